import { type CodeAction, CodeActionKind, Position, type Range, TextEdit } from "vscode-languageserver";
import { resolve } from "../files/paths.ts";
import { textIn } from "../files/tree.ts";
import type { Finding, Fix } from "../lint/types.ts";
import { printable } from "../report/printable.ts";
import type { Analysis } from "./analysis.ts";
import { rangeOf, toDiagnostic } from "./diagnostics.ts";
import type { Editor } from "./editor.ts";
import { ignoreCommentFor } from "./ignore_comment.ts";

/** Each costs a few runs, and a selection can span a whole file. */
const MOST_IGNORE_ACTIONS = 10;

type Action = Pick<CodeAction, "title" | "edit" | "isPreferred">;

function withLineEndsOf(fileText: string, text: string): string {
  return text.replaceAll("\n", /\r\n?|\n/.exec(fileText)?.[0] ?? "\n");
}

function fixAction(editor: Editor, root: string, { path, rule, help }: Finding, fix: Fix): Action {
  const { safe, edits, otherFiles = [] } = fix;
  const changes = [{ path, edits }, ...otherFiles].filter((file) => file.edits.length > 0).map((file) => {
    const absolute = resolve(root, file.path);
    const fileText = textIn(editor.tree(), absolute);
    const textEdits = file.edits.map((edit) => TextEdit.replace(rangeOf(edit), withLineEndsOf(fileText, edit.text)));
    return [editor.uriOf(absolute), textEdits];
  });
  const where = otherFiles.length > 0 ? ` in ${otherFiles.map((file) => file.path).join(" and ")}` : "";
  return {
    title: printable(`Fix ${rule}${where}${safe ? "" : " (check the result)"}: ${help}`),
    isPreferred: safe,
    edit: { changes: Object.fromEntries(changes) },
  };
}

async function ignoreActions(editor: Editor, analysis: Analysis, finding: Finding): Promise<Action[]> {
  const comment = await ignoreCommentFor(editor, analysis, finding);
  if (!comment) return [];
  const { uri, text } = analysis.document;
  const insertion = TextEdit.insert(Position.create(comment.line - 1, 0), withLineEndsOf(text, `${comment.text}\n`));
  return [{ title: `Ignore this ${finding.rule} finding`, edit: { changes: { [uri]: [insertion] } } }];
}

/** The quick fixes for the findings on the lines of a range: each one's fix, and a comment that ignores it. */
export async function codeActionsAt(editor: Editor, analysis: Analysis, { start, end }: Range): Promise<CodeAction[]> {
  const { root, path } = analysis.document;
  const here = analysis.findings.filter((finding) =>
    resolve(root, finding.path) === path && finding.line <= end.line + 1 && start.line + 1 <= finding.endLine
  );
  const actions: CodeAction[] = [];
  for (const [index, finding] of here.entries()) {
    const fixes = finding.fix ? [fixAction(editor, root, finding, finding.fix)] : [];
    const ignores = index < MOST_IGNORE_ACTIONS ? await ignoreActions(editor, analysis, finding) : [];
    const diagnostics = [toDiagnostic(editor, root, finding)];
    actions.push(...[...fixes, ...ignores].map((one) => ({ ...one, kind: CodeActionKind.QuickFix, diagnostics })));
  }
  return actions;
}
