// Compares a need with the table. Whatever is unknown counts as met.
import { Word } from "../../text/word.ts";
import type { Revision } from "../syntax/revision.ts";
import type { Base, Download, History } from "./history.ts";
import { historyAt, historyOf, type View } from "./lookup.ts";
import { mayBeSame } from "./names.ts";
import type { Want } from "./need.ts";
import { isPattern, refsIn, TAGS } from "./table.ts";

/** History that a command needs, and that the clone was cut off from. */
export interface Shortfall {
  /** The histories that are too short. */
  readonly short: readonly History[];
  /** The depth that would do. */
  readonly depth: number;
}

function cutOff(depth: number, ...short: History[]): Shortfall {
  return { short, depth };
}

function at(revision: Revision | undefined, view: View): History {
  return revision ? historyAt(revision, view) : view.table.history;
}

/** Above one commit, how far a history reaches depends on the repository. */
function isOneCommit({ depth, base }: History): boolean {
  return depth === 1 && base !== undefined;
}

/** Whether two histories may grow from one commit, so that they meet without any older one. */
function mayShareBase(first: Base | undefined, second: Base | undefined, { event }: View): boolean {
  if (!first || !second || first === second || first.commit === "new" || second.commit === "new") return true;
  const isPullRequest = ({ commit }: Base): boolean => commit === "merge" || commit === "head";
  if (first.commit === "merge" || second.commit === "merge") return false;
  if (first.branch && second.branch) {
    return first.remote === second.remote && mayBeSame(first.branch, second.branch, event);
  }
  const [named, other] = first.branch ? [first, second] : [second, first];
  if (isPullRequest(other)) {
    return !named.branch || (named.branch.known === undefined && named.branch.hole?.side !== "base");
  }
  return !first.tag && !second.tag;
}

function ancestorShortfall(of: History, other: History | undefined, view: View): Shortfall | undefined {
  if (!other) return isOneCommit(of) ? cutOff(Infinity, of) : undefined;
  const short = [of, other].filter(isOneCommit);
  if (short.length === 0 || mayShareBase(of.base, other.base, view)) return undefined;
  // A tag is usually on the other branch, and a test merge has the tip of its target for a parent.
  const [cut, rest] = isOneCommit(of) ? [of, other] : [other, of];
  const mayBeReached = short.length === 1 && (cut.base?.tag || rest.base?.commit === "merge");
  return mayBeReached ? undefined : cutOff(Infinity, ...short);
}

function historyShortfall(of: History, since: Revision | undefined, view: View): Shortfall | undefined {
  if (!isOneCommit(of)) return undefined;
  if (!since) return cutOff(Infinity, of);
  const start = historyAt(since, view);
  // An unknown start may be a commit that the script noted before it added its own.
  const isOwnWork = start.base ? mayShareBase(of.base, start.base, view) : of.mostAdded > 0 || since.steps !== 0;
  return isOwnWork ? undefined : cutOff(Infinity, of);
}

/** Whether a tag may point at one of the commits that a history has. */
function mayBeTagged(history: History, { table }: View): boolean {
  return history.base?.tag !== undefined || refsIn(table, TAGS).some((tag) => !isPattern(tag));
}

/** A commit of the event that lies outside a checkout of one commit, as the one before a push does. */
function commitShortfall(name: Word, isOther: boolean, view: View): Shortfall | undefined {
  const { history, refs } = view.table;
  if (!isOneCommit(history) || refs.some((ref) => ref.fetch) || !view.table.maker) return undefined;
  const side = name.hole?.kind === "commit" ? name.hole.side : undefined;
  const { commit } = history.base!;
  if (side === "before") {
    return commit === "built" && view.event?.builds === "branch" ? cutOff(Infinity, history) : undefined;
  }
  if (side === "base") {
    return commit === "merge" ? cutOff(2, history) : commit === "head" ? cutOff(Infinity, history) : undefined;
  }
  if (side === "head") return commit === "merge" ? cutOff(2, history) : undefined;
  return isOther && name.hole && !side && history.mostAdded === 0 ? cutOff(Infinity, history) : undefined;
}

export function shortfallOf(want: Want, view: View): Shortfall | undefined {
  switch (want.kind) {
    case "ref":
      return commitShortfall(want.name, want.isOther ?? false, view);
    case "parents": {
      const history = want.of ? historyOf(want.of, view) : view.table.history;
      const { depth, mostAdded, cut } = history;
      return cut && depth !== undefined && want.count >= depth + mostAdded
        ? cutOff(want.count - mostAdded + 1, history)
        : undefined;
    }
    case "ancestor":
      return ancestorShortfall(at(want.of, view), want.other && at(want.other, view), view);
    case "history":
      return historyShortfall(at(want.of, view), want.since, view);
    case "tag": {
      const history = at(want.of, view);
      const isMissing = isOneCommit(history) && !want.onIt && (want.earlier || !mayBeTagged(history, view));
      return isMissing ? cutOff(Infinity, history) : undefined;
    }
    default:
      return undefined;
  }
}

/** What cut these histories, each once. */
export function causesOf({ short }: Shortfall): Download[] {
  return [...new Set(short.flatMap(({ cut }) => cut ?? []))];
}
