import type { Site } from "../git/transfer/transfer.ts";
import { RULE_NAMES } from "../rules/mod.ts";
import { unusedSuppression } from "../rules/unused_suppression.ts";
import { groupBy } from "../text/group.ts";
import { closeTo } from "../text/nearest.ts";
import { lineText, offsetAt, regionOf, type SourceFile, type Span } from "../text/source.ts";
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

/** Whether a word that is no rule's name was meant as one, and is not the start of a reason. */
function looksLikeRule(word: string, before: string, after: string): boolean {
  const standsInList = /(?:^|,)\s*$/.test(before) && /^\s*(?:,|$)/.test(after);
  return word.includes("-") && (standsInList || closeTo(word, RULE_NAMES) !== undefined);
}

function suppressionsIn(comment: Word): Suppression[] {
  const match = DIRECTIVE.exec(comment.text);
  if (!match) return [];
  const line = match[2] ? undefined : coveredLine(comment.span.file, comment.span);
  const list = comment.slice(...match.indices![3]!);
  const suppressions: Suppression[] = [];
  let isInReason = false;
  for (const { 0: rule, index } of list.text.matchAll(/\w[\w-]*/g)) {
    const end = index + rule.length;
    const isKnown = RULE_NAMES.includes(rule);
    const isAlone = list.text.trim() === rule;
    isInReason ||= !isKnown && !isAlone && !looksLikeRule(rule, list.text.slice(0, index), list.text.slice(end));
    // A rule that the reason mentions is ignored too, but need not have a finding.
    if (isKnown || !isInReason) suppressions.push({ rule, span: list.spanOf(index, end), line, used: isInReason });
  }
  if (suppressions.length > 0) return suppressions;
  return [{ rule: "", span: comment.spanOf(...match.indices![1]!), line, used: false }];
}

const MOST_LINES_OF_A_COMMAND = 500;

function placeKey(path: string, line: number | undefined): string {
  return `${line ?? "all"} ${path}`;
}

/**
 * Where a comment covers a finding: on the lines of its command and of each call that leads there from another file,
 * on the first line of each block around those, and anywhere in their files if it is for the whole file.
 */
function placesOf({ span, command, site }: Judgement): Set<string> {
  const places = new Set<string>();
  const add = (part: Span, mostLines: number): void => {
    const { line, endLine } = regionOf(part);
    places.add(placeKey(part.file.path, undefined));
    for (let one = line; one <= endLine && one < line + mostLines; one++) places.add(placeKey(part.file.path, one));
  };
  add(span, MOST_LINES_OF_A_COMMAND);
  add(command, MOST_LINES_OF_A_COMMAND);
  for (let around: Site | undefined = site; around; around = around.outer) {
    add(around.span, around === site || around.calls ? MOST_LINES_OF_A_COMMAND : 1);
  }
  return places;
}

/** Drops what the comments silence, and adds a finding for each comment that silences nothing. */
export function suppress(judgements: readonly Judgement[], comments: readonly Word[]): Judgement[] {
  if (comments.length === 0) return [...judgements];
  const unique = new Map(comments.map((comment) => [`${comment.span.file.path} ${comment.span.start}`, comment]));
  const suppressions = [...unique.values()].flatMap(suppressionsIn);
  const byPlace = groupBy(suppressions, ({ rule, line, span }) => `${rule} ${placeKey(span.file.path, line)}`);
  const survives = (judgement: Judgement): boolean => {
    const covering = [...placesOf(judgement)].flatMap((place) => byPlace.get(`${judgement.rule} ${place}`) ?? []);
    for (const suppression of covering) suppression.used = true;
    return covering.length === 0;
  };
  const kept = judgements.filter(survives);
  const unused = suppressions.filter((one) => !one.used && one.rule !== unusedSuppression.name).map(unusedJudgement);
  return [...kept, ...unused.filter(survives)];
}

function unknownRuleHelp(name: string): string {
  const meant = closeTo(name, RULE_NAMES);
  return meant ? `did you mean ${meant}?` : "name the finding's rule; `lint-refspecs rules` lists them all";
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
      unknownRuleHelp(rule),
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
