import type { Diagnostic, Excerpt, Place, Run } from "../lint/types.ts";
import { type Paint, widthOf } from "./paint.ts";
import { plural, printable } from "./printable.ts";

interface Mark extends Place {
  readonly excerpt: Excerpt;
  /** Missing for the finding's own span. */
  readonly label?: string;
}

/** How much a text report says. */
export interface TextOptions {
  /** "quiet" leaves out the closing lines. "verbose" shows notes in full. */
  readonly verbosity?: "quiet" | "normal" | "verbose";
  /** The ref that the findings are new since. */
  readonly since?: string;
}

const WORST_FIRST = ["error", "warning", "note"] as const;

function shown(text: string): string {
  return printable(text.replaceAll("\t", "    "));
}

/** A finding on one line, in the form that editors and terminals can jump from. */
export function findingLine({ path, line, column, level, rule, message }: Diagnostic, paint: Paint): string {
  return `${printable(`${path}:${line}:${column}:`)} ${paint(level, `${level}[${rule}]`)}: ${printable(message)}\n`;
}

export function formatFinding(finding: Diagnostic, paint: Paint): string {
  const { level, rule, related = [], excerpts } = finding;
  const marks: Mark[] = [finding, ...related].map((place, index) => ({
    ...place,
    excerpt: excerpts[index]!,
    label: related[index - 1]?.message,
  }));
  const margin = " ".repeat(Math.max(...marks.map((mark) => String(mark.line).length)));
  const frame = (text: string): string => paint("frame", text);
  const lines = [paint(level, `${level}[${rule}]`) + paint("strong", `: ${printable(finding.message)}`)];

  const files = [...new Set(marks.map((mark) => mark.path))];
  for (const file of files) {
    const here = marks.filter((mark) => mark.path === file);
    lines.push(`${margin}${frame("-->")} ${printable(file)}:${here[0]!.line}:${here[0]!.column}`, frame(`${margin} |`));
    let previous: { line: number; source: string } | undefined;
    for (const { line, label, excerpt: { before, marked, after } } of here.toSorted((a, b) => a.line - b.line)) {
      const source = shown(before + marked + after);
      if (previous && line > previous.line + 1) lines.push(frame("..."));
      if (previous?.line !== line || previous.source !== source) {
        lines.push(`${frame(`${String(line).padStart(margin.length)} |`)} ${source}`);
      }
      previous = { line, source };
      const indent = widthOf(shown(before));
      const underline = (label ? "-" : "^").repeat(Math.max(1, widthOf(shown(before + marked)) - indent));
      lines.push(
        `${frame(`${margin} |`)} ${" ".repeat(indent)}${
          label ? frame(`${underline} ${printable(label)}`) : paint(level, underline)
        }`,
      );
    }
    if (file !== files.at(-1)) lines.push(frame(`${margin} |`));
  }
  lines.push(`${frame(`${margin} =`)} ${paint("strong", "help:")} ${printable(finding.help)}`);
  return `${lines.join("\n")}\n`;
}

/** Such as "1 error, 2 notes in 5 files." */
export function countLine({ findings, files, problems }: Run, paint: Paint, since?: string): string {
  const counts = WORST_FIRST.flatMap((level) => {
    const count = findings.filter((finding) => finding.level === level).length;
    return count > 0 ? paint(level, plural(count, since ? `new ${level}` : level)) : [];
  });
  const found = counts.join(", ") || (since ? "No new findings" : "No findings");
  const unread = new Set(problems.map((problem) => problem.path)).size;
  const unreadPart = unread > 0 ? `; ${unread} could not be read in full` : "";
  return `${found} in ${plural(files, "file")}${since ? ` since ${printable(since)}` : ""}${unreadPart}.`;
}

function nextSteps(findings: readonly Diagnostic[]): string[] {
  const lines: string[] = [];
  const safe = findings.filter(({ fix }) => fix?.safe).length;
  const unsafe = findings.filter(({ fix }) => fix && !fix.safe).length;
  if (safe > 0) lines.push(`Run with --fix to fix ${plural(safe, "finding")}.`);
  if (unsafe > 0) {
    const which = plural(unsafe, safe > 0 ? "more finding" : "finding");
    lines.push(`Run with --diff --unsafe-fixes to see a likely fix for ${which}.`);
  }
  const [worst] = WORST_FIRST.flatMap((level) => findings.find((finding) => finding.level === level) ?? []);
  if (worst) {
    const rule = findings.every((finding) => finding.rule === worst.rule) ? worst.rule : "RULE";
    lines.push(
      `To learn more: \`lint-refspecs explain ${rule}\`. To ignore one, add the comment \`lint-refspecs-ignore ${rule}\`.`,
    );
  }
  return lines;
}

export function formatText(run: Run, paint: Paint, { verbosity, since }: TextOptions = {}): string {
  const isBrief = ({ level }: Diagnostic): boolean => level === "note" && verbosity !== "verbose";
  const blocks = [
    ...run.findings.filter((finding) => !isBrief(finding)).map((finding) => formatFinding(finding, paint)),
    run.findings.filter(isBrief).map((note) => findingLine(note, paint)).join(""),
    verbosity === "quiet" ? "" : `${[countLine(run, paint, since), ...nextSteps(run.findings)].join("\n")}\n`,
  ];
  return blocks.filter((block) => block !== "").join("\n");
}

export function formatConcise({ findings }: Run, paint: Paint): string {
  return findings.map((finding) => findingLine(finding, paint)).join("");
}
