import type { Word } from "../../text/word.ts";
import { isCurrentBranch } from "../syntax/ref_name.ts";
import type { Transfer } from "../transfer/transfer.ts";
import type { JobEvent } from "./events.ts";
import { type Head, headOn } from "./repo_state.ts";

/** One way in which a transfer can come to run. Outside CI there is only one. */
export interface Situation {
  readonly event?: JobEvent;
  readonly head: Head;
}

export function situationsOf({ repo, events }: Transfer): Situation[] {
  return (events.length > 0 ? events : [undefined]).map((event) => ({ event, head: headOn(repo, event) }));
}

export interface Frequency {
  readonly always: boolean;
  /** " on pull requests", to go inside a sentence; empty outside CI. */
  readonly when: string;
}

/** Whether something holds in every situation, or at least in one that is sure to arise. */
export function howOften(transfer: Transfer, holds: (situation: Situation) => boolean): Frequency | undefined {
  const all = situationsOf(transfer);
  const hits = all.filter(holds);
  const always = hits.length === all.length;
  const sure = hits.filter(({ event }) => event?.certain);
  if (!always && sure.length === 0) return undefined;
  const names = new Set(
    (sure.length > 0 ? sure : hits).flatMap(({ event }) => event ? event.facts.describe(event) : []),
  );
  return { always, when: names.size > 0 ? ` on ${[...names].slice(0, 3).join(" and ")}` : "" };
}

/** What a branch name comes to in a situation, with HEAD and CI variables looked up. It may still hold holes. */
export function nameIn({ event, head }: Situation, name: Word): Word | undefined {
  const branch = !isCurrentBranch(name) ? name : head.kind === "attached" ? head.branch : undefined;
  const isBranchBuild = event?.builds === "branch" && event.branch !== undefined;
  const value = isBranchBuild && branch?.hole?.role === "built-branch"
    ? event.facts.valueOn(event, branch.hole)
    : undefined;
  return value ? branch!.replace(/\uFFFC/g, () => value.replace(/^refs\/heads\//, "")) : branch;
}
