// A line can be inside a string, a here-document or a folded YAML block, where a comment would change the command.
// So each possible place and syntax is tried on a draft, and taken only if nothing but the finding goes away.
import { resolve, sep } from "../files/paths.ts";
import type { Finding, Listed } from "../lint/types.ts";
import { unusedSuppression } from "../rules/unused_suppression.ts";
import { kindByContent, kindByPath } from "../sources/kinds.ts";
import { IGNORE_MARK } from "../sources/reading.ts";
import { analyse, type Analysis, transfersIn } from "./analysis.ts";
import type { Editor, Snapshot } from "./editor.ts";

/** A line to insert above the line of that number. */
export interface IgnoreComment {
  readonly line: number;
  readonly text: string;
}

const MOST_LINES_ABOVE = 40;
/** The shell, PowerShell and batch files continue a line with these. */
const CONTINUED = /[\\^]$|\s`$/;

/** What starts a comment, by kind of file, where that isn't just `#`. */
const OPENERS: Readonly<Record<string, readonly string[]>> = {
  JavaScript: ["//"],
  Groovy: ["//"],
  Go: ["//"],
  JSON: ["//"],
  batch: ["rem"],
  // A step can be written in any language. Only a batch script takes `rem`, so that has the first turn.
  YAML: ["rem", "#", "//"],
};

function kindName({ path, text }: Snapshot): string {
  const slashed = path.replaceAll(sep, "/");
  const byPath = kindByPath(slashed);
  return (byPath === "by content" ? kindByContent(slashed, text) : byPath)?.name ?? "";
}

/** The nearest first, starting at the line `first`. */
function* candidates(
  document: Snapshot,
  lines: readonly string[],
  first: number,
  rule: string,
): Iterable<IgnoreComment> {
  const kind = kindName(document);
  for (let line = first; line > Math.max(0, first - MOST_LINES_ABOVE); line--) {
    const code = lines[line - 1] ?? "";
    if (code.trim() === "" || code.startsWith("#!") || CONTINUED.test(lines[line - 2] ?? "")) continue;
    // Make would hand an indented comment to the shell, and print it.
    const indent = kind === "Make" ? "" : /^[ \t]*/.exec(code)![0];
    for (const opener of OPENERS[kind] ?? ["#"]) yield { line, text: `${indent}${opener} ${IGNORE_MARK} ${rule}` };
  }
}

function meaningOf(transfers: readonly Listed[]): string {
  return JSON.stringify(transfers.map(({ command, remote, refspecs }) => [command, remote, refspecs]));
}

/** Whether the draft lacks the finding, and has every finding of another rule, and nothing new. */
function silences({ line }: IgnoreComment, finding: Finding, before: Analysis, after: Analysis): boolean {
  const { root, path } = before.document;
  const movedLine = finding.line + (line <= finding.line ? 1 : 0);
  const remains = after.findings.some((one) =>
    one.rule === finding.rule && resolve(root, one.path) === path && one.line === movedLine
  );
  const others = ({ findings }: Analysis): number => findings.filter(({ rule }) => rule !== finding.rule).length;
  return !remains && others(after) === others(before) && after.troubles.length === before.troubles.length;
}

/** The comment that ignores a finding of the analysed document, where its file can hold one. */
export async function ignoreCommentFor(
  editor: Editor,
  before: Analysis,
  finding: Finding,
): Promise<IgnoreComment | undefined> {
  const { document } = before;
  // npm reads plain JSON, which has no comments.
  if (finding.rule === unusedSuppression.name || /package\.json$/i.test(document.path)) return undefined;
  const transfers = await transfersIn(editor, document);
  const command = transfers.find(({ line, endLine }) => line <= finding.line && finding.line <= endLine);
  const lines = document.text.split(/\r\n?|\n/);
  for (const comment of candidates(document, lines, command?.line ?? finding.line, finding.rule)) {
    const draft = { ...document, text: lines.toSpliced(comment.line - 1, 0, comment.text).join("\n") };
    if (!silences(comment, finding, before, await analyse(editor, draft))) continue;
    if (meaningOf(await transfersIn(editor, draft)) === meaningOf(transfers)) return comment;
  }
  return undefined;
}
