import { Word } from "../../text/word.ts";
import { after, isCommitId, isCurrentBranch, looksLikeRelease } from "../syntax/ref_name.ts";
import type { Revision } from "../syntax/revision.ts";
import { asTrackingRef } from "../transfer/remote.ts";
import type { Config } from "./config.ts";
import type { JobEvent } from "./events.ts";
import { type History, UNKNOWN_HISTORY } from "./history.ts";
import { isUsualDefault, mayBeSame, nameOn } from "./names.ts";
import {
  BRANCHES,
  isComplete,
  isPattern,
  type Ref,
  refsIn,
  REMOTES,
  rowOf,
  type Table,
  TAGS,
  TOP,
  trackingSpace,
} from "./table.ts";

/** All that it takes to find out what a name means. */
export interface View {
  readonly table: Table;
  readonly config: Config;
  readonly event?: JobEvent;
}

/** One full name that a word may stand for. */
export interface Place {
  readonly space: string;
  readonly name: Word;
}

/** A word that names a branch, if it names a ref at all. */
export function isSurelyBranch(word: Word): boolean {
  return word.hole?.kind === "branch" || word.text === "gh-pages" || (isUsualDefault(word) && !/\d/.test(word.text));
}

/** The full names that a word may stand for. Empty where it may be a commit id, or anything else. */
export function placesOf(word: Word, { table, config, event }: View): Place[] {
  const within = (space: string): Place[] => {
    const name = after(space, word) ?? after(space.slice("refs/".length), word);
    return name ? [{ space, name }] : [];
  };
  const tracking = asTrackingRef(word, config);
  if (tracking && !rowOf(table, BRANCHES, word)) {
    // A checkout keeps a pull request's commit under refs/remotes/pull/, by a number that the table doesn't hold.
    const isPullRequest = tracking.remote === "pull" && event !== undefined;
    return isPullRequest ? [] : [{ space: trackingSpace(tracking.remote), name: tracking.branch }];
  }
  const full = [...within(BRANCHES), ...within(TAGS)];
  if (full.length > 0) return full;
  if (word.text === "FETCH_HEAD") return [{ space: TOP, name: word }];
  const kind = word.fragments[0]?.hole?.kind;
  const isOpaque = kind === "any" || kind === "full-ref" || isCommitId(word) ||
    /^refs\/|^pull\/|^stash$|(?:^|_)HEAD$|@|^-$|^[0-9a-f]{4,}$/.test(word.text) || config.remotes.includes(word.key);
  const spaces = isSurelyBranch(word) && !rowOf(table, TAGS, word)
    ? [BRANCHES]
    : word.hole?.kind === "tag" || looksLikeRelease(word)
    ? [TAGS, BRANCHES]
    : [BRANCHES, TAGS];
  const isListed = ({ space, name }: Place): boolean => rowOf(table, space, name) !== undefined;
  const places = spaces.map((space) => ({ space, name: word }));
  return isOpaque ? places.filter(isListed) : places;
}

/** The rows that may be the ref of a name: its own, or else those with a wildcard or an unknown name. */
export function candidatesFor({ space, name }: Place, { table, event }: View): Ref[] {
  const own = rowOf(table, space, name) ?? rowOf(table, space, nameOn(event, name));
  if (own && own.presence !== "absent") return [own];
  if (own && name.text === "HEAD") return [];
  return refsIn(table, space).filter((ref) =>
    ref.space === space && ref.name.text !== "HEAD" && mayBeSame(ref.name, name, event)
  );
}

export function lacks(place: Place, view: View): boolean {
  return isComplete(view.table, place.space) && candidatesFor(place, view).length === 0;
}

/** The tracking refs from which `git checkout NAME` may make a branch. */
export function trackingRefsFor(name: Word, view: View): Ref[] {
  const spaces = new Set(refsIn(view.table, REMOTES).map(({ space }) => space));
  return [...spaces].flatMap((space) => candidatesFor({ space, name }, view));
}

/** The history behind a name, where one row answers for it. */
export function historyAmong(rows: readonly Ref[], name: Word, event: JobEvent | undefined): History {
  const [row] = rows;
  if (!row || rows.length > 1) return UNKNOWN_HISTORY;
  const { history } = row;
  if (!isPattern(row)) return nameOn(event, row.name).key === nameOn(event, name).key ? history : UNKNOWN_HISTORY;
  const base = history.base && { ...history.base, ...row.space === TAGS ? { tag: name } : { branch: name } };
  return { ...history, base };
}

/** The history behind the commit that a name stands for. */
export function historyOf(name: Word, view: View): History {
  const { table, event } = view;
  if (name.text === "" || isCurrentBranch(name)) return table.history;
  const side = name.hole?.kind === "commit" ? name.hole.side : undefined;
  if (side) {
    const wanted = side === "built" ? ["built", "merge"] : [side];
    const found = [table, ...table.refs].find(({ history }) => wanted.includes(history.base?.commit ?? ""))?.history;
    return found
      ? { base: found.base, depth: found.depth, cut: found.cut, fewestAdded: 0, mostAdded: 0 }
      : UNKNOWN_HISTORY;
  }
  for (const place of placesOf(name, view)) {
    const rows = candidatesFor(place, view);
    if (rows.length > 0) return historyAmong(rows, place.name, event);
  }
  return UNKNOWN_HISTORY;
}

/** The history behind a revision. Only a step back over the script's own commits keeps it known. */
export function historyAt({ name, steps }: Revision, view: View): History {
  const history = historyOf(name, view);
  if (steps === 0) return history;
  if (steps === undefined || steps > history.fewestAdded) return UNKNOWN_HISTORY;
  return {
    ...history,
    fewestAdded: history.fewestAdded - steps,
    mostAdded: history.mostAdded - steps,
    commit: undefined,
  };
}
