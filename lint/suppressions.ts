import type { Site } from "../git/transfer/transfer.ts";
import { RULE_NAMES } from "../rules/mod.ts";
import { unusedSuppression } from "../rules/unused_suppression.ts";
import { groupBy } from "../text/group.ts";
import { nearest } from "../text/nearest.ts";
import { lineAt, lineText, offsetAt, regionOf, type SourceFile, type Span } from "../text/source.ts";
import type { Word } from "../text/word.ts";
import type { Judgement } from "./judge.ts";

const DIRECTIVE =
  /(?:[#;*]|\/\/|::|\brem\b)\s*(lint-refspecs-ignore(-file)?)(?![\w-]):?((?:(?!\s--|\*\/|#>|\s#)[^\n])*)/di;
const COMMENT_LINE = /^\s*(?:$|[#;*]|\/[/*]|<#|::|@?rem\b)/i;
const MOST_LINES_BETWEEN = 100;

/** One rule's name in an ignore comment. */
interface Suppression {
  readonly rule: string;
  readonly span: Span;
  /** The line that it covers; undefined for the whole file. */
  readonly line?: number;
  used: boolean;
}

/** A comment covers its own line, or where it stands alone, the next one with code. */
function coveredLine(file: SourceFile, comment: Span): number {
  const { line, column, endLine } = regionOf(comment);
  if (!/^[\s@-]*$/.test(lineText(file, line)!.slice(0, column - 1))) return line;
  let next = endLine + 1;
  while (next < endLine + MOST_LINES_BETWEEN && COMMENT_LINE.test(lineText(file, next) ?? "end")) next++;
  return next;
}

function suppressionsIn(comment: Word): Suppression[] {
  const match = DIRECTIVE.exec(comment.text);
  if (!match) return [];
  const line = match[2] ? undefined : coveredLine(comment.span.file, comment.span);
  const names = comment.slice(...match.indices![3]!).pieces(/[^\s,]+/g);
  const nothing = { text: "", span: comment.spanOf(...match.indices![1]!) };
  return (names.length > 0 ? names : [nothing]).map(({ text, span }) => ({ rule: text, span, line, used: false }));
}

const MOST_LINES_OF_A_COMMAND = 500;

/** The lines at which a comment covers a finding: those of its command, and the first of each thing around that. */
function linesOf({ span, command, site }: Judgement): number[] {
  const lines: number[] = [];
  const addAll = (whole: Span): void => {
    const { line, endLine } = regionOf(whole);
    for (let one = line; whole.file === span.file && one <= Math.min(endLine, line + MOST_LINES_OF_A_COMMAND); one++) {
      lines.push(one);
    }
  };
  addAll(span);
  addAll(command);
  for (let around: Site | undefined = site; around; around = around.outer) {
    if (around === site) addAll(around.span);
    else if (around.span.file === span.file) lines.push(lineAt(span.file, around.span.start));
  }
  return lines;
}

/** Drops what the comments silence, and adds a finding for each comment that silences nothing. */
export function suppress(judgements: readonly Judgement[], comments: readonly Word[]): Judgement[] {
  if (comments.length === 0) return [...judgements];
  const unique = new Map(comments.map((comment) => [`${comment.span.file.path} ${comment.span.start}`, comment]));
  const suppressions = [...unique.values()].flatMap(suppressionsIn);
  const byPlace = groupBy(suppressions, ({ rule, line, span }) => `${rule} ${line} ${span.file.path}`);
  const survives = (judgement: Judgement): boolean => {
    const covering = [undefined, ...linesOf(judgement)].flatMap((line) =>
      byPlace.get(`${judgement.rule} ${line} ${judgement.span.file.path}`) ?? []
    );
    for (const suppression of covering) suppression.used = true;
    return covering.length === 0;
  };
  const kept = judgements.filter(survives);
  const unused = suppressions.filter((one) => !one.used && one.rule !== unusedSuppression.name).map(unusedJudgement);
  return [...kept, ...unused.filter(survives)];
}

function unusedJudgement({ rule, span, line }: Suppression): Judgement {
  const [message, help] = RULE_NAMES.includes(rule)
    ? [
      `this comment silences nothing: ${line ? `line ${line}` : "the file"} has no ${rule} finding`,
      "remove it, or move it to the line above the command",
    ]
    : rule
    ? [
      `this comment silences nothing: there is no rule named ${rule}`,
      `did you mean ${nearest(rule, RULE_NAMES)}? A reason goes after \` -- \``,
    ]
    : [
      "this comment silences nothing: it names no rule",
      "add the name of the rule, as in `lint-refspecs-ignore unguarded-force -- reason`",
    ];
  // Naming unused-suppression in the same comment covers this finding, wherever that comment points.
  const site = line ? { span: lineSpan(span.file, line) } : undefined;
  return {
    rule: unusedSuppression.name,
    level: "warning",
    span,
    related: [],
    message,
    help,
    command: span,
    site,
    words: [],
  };
}

function lineSpan(file: SourceFile, line: number): Span {
  const start = offsetAt(file, line, 1);
  return { file, start, end: start };
}
