import { equalOn, valueOn } from "../../ci/variables.ts";
import { both, DEFAULT_BRANCH, either, type JobEvent, narrow, negate, type Truth } from "../../git/clone/events.ts";
import type { Hole } from "../../text/hole.ts";
import { HOLE } from "../../text/word.ts";
import { type Expression, leavesOf } from "./expression.ts";

/** What a name in a condition is: a variable, or something that has nothing to do with the event. */
export type Resolve = (name: string) => Hole | "free";

const MOST_EVENTS = 32;
const STATUS_FUNCTIONS = /^(?:success|always|failure|cancelled|hashfiles)$/;

/** Gives each branch that a condition names an event of its own, so that comparing with it has an answer. */
function splitByBranch(
  events: readonly JobEvent[],
  condition: Expression,
  resolve: Resolve,
): readonly JobEvent[] {
  const named = [...new Set(comparedBranches(condition, resolve))];
  if (named.length === 0 || events.length * (named.length + 1) > MOST_EVENTS) return events;
  return events.flatMap((event) => {
    if (event.builds !== "branch" || event.branch) return event;
    const { notBranches = [] } = event;
    const possible = named.filter((branch) => !notBranches.includes(branch));
    return [...possible.map((branch) => ({ ...event, branch })), {
      ...event,
      notBranches: [...notBranches, ...possible],
    }];
  });
}

function comparedBranches(expression: Expression, resolve: Resolve): string[] {
  if (expression.type !== "call") return [];
  if (!/^[=!]=$/.test(expression.name)) return expression.args.flatMap((arg) => comparedBranches(arg, resolve));
  const holes = expression.args.map((arg) => arg.type === "name" ? resolve(arg.name) : "free").filter((one) =>
    one !== "free"
  );
  const built = holes.find((hole) => hole.role === "built-branch");
  if (!built) return [];
  if (holes.some((hole) => hole.role === "default-branch")) return [DEFAULT_BRANCH];
  const texts = leavesOf(expression).flatMap((leaf) => leaf.type === "text" && leaf.text || []);
  return built.kind === "full-ref" ? texts.flatMap((text) => /^refs\/heads\/([^{]+)$/.exec(text)?.[1] ?? []) : texts;
}

/** The events on which a condition can hold. */
export function narrowBy(events: readonly JobEvent[], condition: Expression, resolve: Resolve): JobEvent[] {
  return narrow(splitByBranch(events, condition, resolve), (event) => truthOn(event, condition, resolve));
}

function truthOn(event: JobEvent, expression: Expression, resolve: Resolve): Truth {
  const truth = (inner: Expression): Truth => truthOn(event, inner, resolve);
  const valueOf = (inner?: Expression): string | undefined => {
    if (inner?.type === "text") return inner.text;
    const hole = inner?.type === "name" ? resolve(inner.name) : "free";
    return hole === "free" ? undefined : valueOn(event, hole);
  };
  if (expression.type === "call") {
    const { name, args } = expression;
    if (name === "&&") return args.map(truth).reduce(both);
    if (name === "||") return args.map(truth).reduce(either);
    if (name === "!") return negate(truth(args[0]!));
    if (STATUS_FUNCTIONS.test(name)) return "free";
  }
  const names = leavesOf(expression).flatMap((leaf) => leaf.type === "name" ? leaf.name : []);
  if (names.length > 0 && names.every((name) => resolve(name) === "free")) return "free";
  if (expression.type !== "call") return negate(equalOn(event, valueOf(expression), ""));

  const [left, right] = expression.args;
  const value = valueOf(left);
  switch (expression.name) {
    case "==":
      return equalOn(event, value, valueOf(right));
    case "!=":
      return negate(equalOn(event, value, valueOf(right)));
    case "=~":
    case "!~":
      return value !== "" ? "unreadable" : expression.name === "=~" ? "no" : "yes";
    case "startswith":
    case "contains":
      return holdsText(value, valueOf(right), expression.name === "startswith");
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
