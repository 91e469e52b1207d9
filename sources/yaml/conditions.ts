import { equalOn, valueOn } from "../../ci/variables.ts";
import { both, DEFAULT_BRANCH, either, type JobEvent, narrow, negate, type Truth } from "../../git/clone/events.ts";
import type { Hole } from "../../text/hole.ts";
import { HOLE } from "../../text/word.ts";
import { type Expression, leavesOf } from "./expression.ts";
import { answerForForks } from "./forks.ts";

/** What the names in a system's conditions stand for. */
export interface Vocabulary {
  /** The variable that a name reads, if it reads one. */
  variable(name: string): Hole | undefined;
  /** The text that a name has on an event, where the reader knows better than the variable does. */
  textOn?(name: string, event: JobEvent): string | undefined;
  /** The names that can hold anything whatever the event, such as the repository's own name. */
  readonly free: Pick<RegExp, "test">;
  /** Makes texts equal that the system doesn't tell apart. */
  readonly fold?: (text: string) => string;
}

export interface Condition {
  readonly expression: Expression;
  readonly names: Vocabulary;
}

const MOST_EVENTS = 32;

/** The functions that ask how the steps so far went. We follow the run in which all goes well, or a step fails. */
const STATUS: ReadonlyMap<string, Truth> = new Map([
  ...["success", "succeeded", "succeededorfailed", "always"].map((name) => [name, "yes"] as const),
  ...["failure", "failed", "hashfiles"].map((name) => [name, "free"] as const),
  ...["cancelled", "canceled"].map((name) => [name, "no"] as const),
]);

/** The events on which a condition can hold. */
export function narrowBy(events: readonly JobEvent[], condition: Condition): JobEvent[] {
  return narrow(splitByBranch(events, condition), (event) => truthOn(event, condition)).map((event) => {
    const isPullRequest = event.builds === "pull-request" || event.builds === "pull-request-base";
    const excludesForks = isPullRequest && truthOn(event, condition, true) === "no";
    return excludesForks ? { ...event, excludesForks } : event;
  });
}

/** Gives each branch that a condition names an event of its own, so that comparing with it has an answer. */
function splitByBranch(events: readonly JobEvent[], condition: Condition): readonly JobEvent[] {
  const named = [...new Set(comparedBranches(condition.expression, condition.names))];
  if (named.length === 0 || events.length * (named.length + 1) > MOST_EVENTS) return events;
  return events.flatMap((event) => {
    if (event.builds !== "branch" || event.branch) return event;
    const { notBranches = [], branchPattern = "*" } = event;
    const possible = named.filter((name) => !notBranches.includes(name) && name.startsWith(branchPattern.slice(0, -1)));
    return [
      ...possible.map((branch) => ({ ...event, branch, branchPattern: undefined, rarely: undefined })),
      { ...event, notBranches: [...notBranches, ...possible] },
    ];
  });
}

function comparedBranches(expression: Expression, names: Vocabulary): string[] {
  if (expression.type !== "call") return [];
  if (!/^[=!]=$/.test(expression.name)) return expression.args.flatMap((arg) => comparedBranches(arg, names));
  const holes = expression.args.flatMap((arg) => arg.type === "name" && names.variable(arg.name) || []);
  const built = holes.find((hole) => hole.role === "built-branch" && !hole.side);
  if (!built) return [];
  if (holes.some((hole) => hole.role === "default-branch")) return [DEFAULT_BRANCH];
  const texts = leavesOf(expression).flatMap((leaf) => leaf.type === "text" && leaf.text || []);
  return built.kind === "full-ref" ? texts.flatMap((text) => /^refs\/heads\/([^{]+)$/.exec(text)?.[1] ?? []) : texts;
}

/** A condition's answer on one event; with `fromFork`, on a pull request that comes from a fork. */
export function truthOn(event: JobEvent, { expression, names }: Condition, fromFork = false): Truth {
  const truth = (inner: Expression): Truth => truthOn(event, { expression: inner, names }, fromFork);
  if (expression.type === "call") {
    const { name, args } = expression;
    if (name === "&&") return args.map(truth).reduce(both);
    if (name === "||") return args.map(truth).reduce(either);
    if (name === "!") return negate(truth(args[0]!));
    if (STATUS.has(name)) return STATUS.get(name)!;
  }
  const forForks = fromFork ? answerForForks(expression) : undefined;
  if (forForks) return forForks;
  const isFree = (name: string): boolean => names.free.test(name) && names.textOn?.(name, event) === undefined;
  const mentioned = leavesOf(expression).flatMap((leaf) => leaf.type === "name" ? leaf.name : []);
  if (mentioned.length > 0 && mentioned.every(isFree)) return "free";
  return compare(event, expression, names);
}

function textOf(event: JobEvent, operand: Expression | undefined, names: Vocabulary): string | undefined {
  if (operand?.type === "text") return operand.text;
  if (operand?.type !== "name") return undefined;
  return names.textOn?.(operand.name, event) ?? valueOn(event, names.variable(operand.name)) ??
    (names.free.test(operand.name) ? HOLE : undefined);
}

function compare(event: JobEvent, expression: Expression, names: Vocabulary): Truth {
  const { fold = (text: string): string => text } = names;
  const operands = expression.type === "call" ? expression.args : [expression];
  const [left, right] = operands.map((arg) => textOf(event, arg, names)).map((text) => text && fold(text));
  if (expression.type !== "call") return negate(equalOn(event, left, ""));
  const equal = (): Truth => equalOn({ ...event, notBranches: event.notBranches?.map(fold) }, left, right);
  switch (expression.name) {
    case "==":
      return equal();
    case "!=":
      return negate(equal());
    case "=~":
      return left === "" ? "no" : "unreadable";
    case "!~":
      return left === "" ? "yes" : "unreadable";
    case "startswith":
    case "contains":
      return holdsText(left, right, expression.name === "startswith");
    case "endswith":
      return endsWithText(left, right);
    default:
      return "unreadable";
  }
}

function holdsText(value: string | undefined, wanted: string | undefined, atStart: boolean): Truth {
  if (value === undefined || wanted === undefined || wanted.includes(HOLE)) return "unreadable";
  const [known = ""] = value.replace(DEFAULT_BRANCH, HOLE).split(HOLE);
  if (atStart ? known.startsWith(wanted) : known.includes(wanted)) return "yes";
  if (known === value) return "no";
  if (known === "") return "unreadable";
  if (wanted.startsWith(known)) return "free";
  return atStart || /^(?:refs\/|\/)?(?:heads|tags|pull)\b/.test(wanted) ? "no" : "unreadable";
}

function endsWithText(value: string | undefined, wanted: string | undefined): Truth {
  if (value === undefined || wanted === undefined || wanted.includes(HOLE)) return "unreadable";
  const known = value.replace(DEFAULT_BRANCH, HOLE).split(HOLE).at(-1)!;
  if (known.endsWith(wanted)) return "yes";
  return known === value || !wanted.endsWith(known) ? "no" : "unreadable";
}
