import type { Span } from "../../text/source.ts";
import type { Word } from "../../text/word.ts";

/** A change to a checkout, a clone or a fetch that makes it bring more. */
export interface Cure {
  /** In the words of whatever made the clone, to follow "…, so": "set `fetch-depth: 0` on the checkout". */
  readonly advice: string;
  /** The same as text in the file, where it can be written. */
  readonly edit?: { readonly span: Span; readonly text: string };
}

/** A checkout, clone or fetch, as the cause of what a clone has and lacks. */
export interface Download {
  readonly span: Span;
  readonly noun: "checkout" | "clone" | "fetch" | "init";
  /** How to make it bring this many commits. `Infinity` stands for all history, with every branch and tag. */
  readonly cure?: (depth: number) => Cure | undefined;
}

/** The fetched commit that a line of history grows from. */
export interface Base {
  /** "merge" is a pull request's test merge, and "head" the tip of its branch. "new" was never fetched. */
  readonly commit: "built" | "merge" | "head" | "other" | "new";
  readonly remote?: string;
  /** The branch or tag that it was fetched as. */
  readonly branch?: Word;
  readonly tag?: Word;
}

/** How much history lies behind a ref. */
export interface History {
  readonly base?: Base;
  /** How many commits are there from the base down, itself included. `Infinity` is all of them. */
  readonly depth?: number;
  /** What set that depth. */
  readonly cut?: Download;
  /** How many commits lie on top of the base, at least and at most. */
  readonly fewestAdded: number;
  readonly mostAdded: number;
  /** The script's latest commit on it. */
  readonly commit?: Span;
  /** Where the script replaced the base by amending it. */
  readonly amended?: Span;
  /** Where the script began it with no parent. */
  readonly orphaned?: Span;
}

export const UNKNOWN_HISTORY: History = { fewestAdded: 0, mostAdded: Infinity };

export function fetchedHistory(base: Base, depth: number | undefined, cut?: Download): History {
  return { base, depth, cut: depth === Infinity ? undefined : cut, fewestAdded: 0, mostAdded: 0 };
}

export function newHistory(orphaned: Span): History {
  return { ...fetchedHistory({ commit: "new" }, Infinity), orphaned };
}

export function withCommit(history: History, commit: Span): History {
  return { ...history, fewestAdded: history.fewestAdded + 1, mostAdded: history.mostAdded + 1, commit };
}

/** The same history once any number of commits may have come on top. */
export function withMoreCommits(history: History): History {
  return history.mostAdded === Infinity ? history : { ...history, mostAdded: Infinity };
}

export function joinHistories(first: History, second: History): History {
  if (first === second) return first;
  const shared = <K extends keyof History>(key: K): History[K] | undefined =>
    first[key] === second[key] ? first[key] : undefined;
  const base = shared("base");
  const depth = base || first.depth === Infinity ? shared("depth") : undefined;
  return {
    base,
    depth,
    cut: depth === undefined ? undefined : first.cut,
    fewestAdded: Math.min(first.fewestAdded, second.fewestAdded),
    mostAdded: Math.max(first.mostAdded, second.mostAdded),
    commit: first.commit ?? second.commit,
    amended: shared("amended"),
    orphaned: shared("orphaned"),
  };
}

/** The script's latest commit, where every path through it makes one. */
export function sureCommit({ commit, fewestAdded, amended }: History): Span | undefined {
  return fewestAdded > 0 || amended ? commit : undefined;
}
