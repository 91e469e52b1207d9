import type { Word } from "../../text/word.ts";
import { fetchedHistory, type History } from "../clone/history.ts";
import { candidatesFor, historyAmong, historyAt, type View } from "../clone/lookup.ts";
import { isPattern, type Ref, refIn, rowOf, type Table, trackingSpace, withRef } from "../clone/table.ts";
import { isHead } from "../syntax/ref_name.ts";
import { readRevision } from "../syntax/revision.ts";
import { asTrackingRef } from "../transfer/remote.ts";

/** Gives a tracking ref that a command names a row of its own. */
function withFound(view: View, remote: string, name: Word): Table {
  const space = trackingSpace(remote);
  if (refIn(view.table, space, name)) return view.table;
  const rows = candidatesFor({ space, name }, view);
  const history = rows.length > 0
    ? historyAmong(rows, name, view.event)
    : fetchedHistory({ commit: "other", remote, branch: name }, undefined);
  return withRef(view.table, { space, name, presence: "sure", origin: "found", fetch: rows[0]?.fetch, history });
}

/** Notes that the commits fetched for a branch are now part of the local history. Without a name, all of them are. */
export function withSeen(table: Table, branch: Word | undefined): Table {
  if (!table.refs.some((ref) => ref.fetch)) return table;
  const isSeen = (ref: Ref): boolean => ref.fetch !== undefined && (!branch || ref.name.key === branch.key);
  const marked: Table = { ...table, refs: table.refs.map((ref) => isSeen(ref) ? { ...ref, unseen: false } : ref) };
  if (!branch) return marked;
  return table.refs.filter((ref) => ref.unseen && isPattern(ref) && !rowOf(table, ref.space, branch)).reduce(
    (result, all) => {
      const history = historyAmong([all], branch, undefined);
      return withRef(result, { ...all, name: branch, presence: "possible", unseen: false, history });
    },
    marked,
  );
}

/** The table once a command has built on a revision, and the history behind that revision. */
export function takeIn(view: View, word: Word | undefined): { table: Table; history: History } {
  if (!word) return { table: view.table, history: view.table.history };
  const revision = readRevision(word);
  const tracking = asTrackingRef(revision.name, view.config);
  const found = tracking ? withFound(view, tracking.remote, tracking.branch) : view.table;
  const branch = tracking?.branch ?? revision.name;
  const isVague = !branch.known || /^FETCH_HEAD|@\{/.test(branch.text);
  const table = isHead(branch) && !tracking ? found : withSeen(found, isVague ? undefined : branch);
  return { table, history: historyAt(revision, { ...view, table: found }) };
}
