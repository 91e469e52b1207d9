import { fitsPattern } from "../../text/glob.ts";
import { type Hole, newHole } from "../../text/hole.ts";
import type { Span } from "../../text/source.ts";
import { HOLE, Word } from "../../text/word.ts";
import { DEFAULT_BRANCH, type JobEvent } from "./events.ts";

const CLONED = "cloned-branch";
const BUILT = "built-branch";
const SOME_BRANCH = { kind: "branch", role: "built-branch", empty: "never" } as const;

/** The branch that a clone checks out when none is asked for. */
export function clonedBranchAt(span: Span): Word {
  return Word.unknown(newHole("the cloned branch", { ...SOME_BRANCH, id: CLONED }), span);
}

export function isClonedBranch(name: Word | undefined): boolean {
  return name?.hole?.id === CLONED;
}

export function builtBranchAt(span: Span): Word {
  return Word.unknown(newHole("the branch being built", { ...SOME_BRANCH, id: BUILT }), span);
}

/** A name that projects give to their default branch. */
export function isUsualDefault({ text }: Word): boolean {
  return /^(?:main|master|trunk|default|dev(?:el(?:op(?:ment)?)?)?|next|canary|(?:un)?stable|source|v?\d+(?:\.\d+)?(?:\.x)?)$/
    .test(text);
}

/** A name with the branch that is being built filled in, where the event says which that is. */
export function nameOn(event: JobEvent | undefined, name: Word): Word {
  const { hole } = name;
  if (event?.builds !== "branch" || !event.branch || hole?.role !== "built-branch") return name;
  const value = hole.id === BUILT ? event.branch : event.facts.valueOn(event, hole);
  return value && !value.includes(HOLE) ? Word.literal(value.replace(/^refs\/heads\//, ""), name.span) : name;
}

/** Whether some text fits both, where a hole and a `*` each stand for any text. */
function mayFit(first: string, second: string): boolean {
  const [one, other] = [first, second].map((text) => text.replaceAll(HOLE, "*")) as [string, string];
  if (!one.includes("*")) return fitsPattern(one, other);
  if (!other.includes("*")) return fitsPattern(other, one);
  const [mine, theirs] = [one.split("*"), other.split("*")];
  const [start, otherStart, end, otherEnd] = [mine[0]!, theirs[0]!, mine.at(-1)!, theirs.at(-1)!];
  return (start.startsWith(otherStart) || otherStart.startsWith(start)) &&
    (end.endsWith(otherEnd) || otherEnd.endsWith(end));
}

/** Whether the branch that a hole stands for may have a name that is at least partly spelled out. */
function mayBeCalled({ id, role, side }: Hole, name: Word, event: JobEvent | undefined): boolean {
  const isDefault = name.text === DEFAULT_BRANCH || isUsualDefault(name);
  if (!role || role === "current-branch" || name.text.includes("*")) return true;
  if (side === "head") return !isDefault;
  if (role === "default-branch" || id === CLONED || !event) return isDefault;
  if (event.branchPattern) return mayFit(name.text, event.branchPattern);
  // No job runs on the branch that it publishes to, or on one whose name it makes up.
  return name.known !== undefined && name.text !== "gh-pages" && !event.notBranches?.includes(name.text);
}

/** Whether two names may be the same. Without an event, the branch being built is taken to be the default one. */
export function mayBeSame(one: Word, other: Word, event?: JobEvent): boolean {
  const [first, second] = [nameOn(event, one), nameOn(event, other)];
  if (first.key === second.key) return true;
  if (first.hole?.options) return first.hole.options.some((option) => mayBeSame(option, second, event));
  if (second.hole?.options) return mayBeSame(second, first, event);
  if (first.hole && second.hole) return !first.hole.side || !second.hole.side || first.hole.side === second.hole.side;
  if (first.hole) return mayBeCalled(first.hole, second, event);
  if (second.hole) return mayBeCalled(second.hole, first, event);
  if (first.text === DEFAULT_BRANCH) return isUsualDefault(second) || second.text === "*";
  if (second.text === DEFAULT_BRANCH) return mayBeSame(second, first, event);
  return mayFit(first.text, second.text);
}
