import type { Word } from "../../text/word.ts";
import { isCurrentBranch } from "../syntax/ref_name.ts";
import type { JobEvent } from "./events.ts";
import { nameOn } from "./names.ts";
import { type RepoState, tableOn } from "./repo_state.ts";
import { branchOnHead, type Head, type Table } from "./table.ts";

/** Where a command runs. */
export interface Scene {
  readonly repo: RepoState;
  readonly events: readonly JobEvent[];
}

/** One way in which a command can come to run. Outside a job there is only one. */
export interface Situation {
  readonly event?: JobEvent;
  readonly head: Head;
  readonly table: Table;
}

export function situationsOf({ repo, events }: Scene): Situation[] {
  return (events.length > 0 ? events : [undefined]).map((event) => {
    const table = tableOn(repo, event);
    return { event, head: table.head, table };
  });
}

export interface Frequency {
  readonly always: boolean;
  /** " on pull requests", to go inside a sentence; empty outside a job. */
  readonly when: string;
}

/** What `find` finds, if it does so in every situation, or at least in one that is sure to arise. */
export function findOften<T>(
  scene: Scene,
  find: (situation: Situation) => T | undefined | false,
): (Frequency & { readonly found: T; readonly situation: Situation }) | undefined {
  const all = situationsOf(scene);
  const hits = all.flatMap((situation) => {
    const found = find(situation);
    return found ? [{ found, situation }] : [];
  });
  const always = hits.length === all.length;
  const sure = hits.filter(({ situation }) => situation.event?.certain);
  if (!always && sure.length === 0) return undefined;
  const shown = sure.length > 0 ? sure : hits;
  const names = new Set(shown.flatMap(({ situation: { event } }) => event?.facts.describe(event) ?? []));
  return { ...shown[0]!, always, when: names.size > 0 ? ` on ${[...names].slice(0, 3).join(" and ")}` : "" };
}

/** Whether something holds in every situation, or at least in one that is sure to arise. */
export function howOften(scene: Scene, holds: (situation: Situation) => boolean): Frequency | undefined {
  return findOften(scene, holds);
}

/** What a branch name comes to in a situation, with HEAD and the job's variables looked up. It may still hold holes. */
export function nameIn({ event, table }: Situation, name: Word): Word | undefined {
  const branch = isCurrentBranch(name) ? branchOnHead(table) : name;
  return branch && nameOn(event, branch);
}
