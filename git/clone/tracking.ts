import type { Span } from "../../text/source.ts";
import { HOLE, Word } from "../../text/word.ts";
import { branchName } from "../syntax/ref_name.ts";
import { mapThrough } from "../syntax/refspec.ts";
import { configuredRefspecs, type Remote } from "../transfer/remote.ts";
import type { JobEvent } from "./events.ts";
import { candidatesFor, lacks } from "./lookup.ts";
import { mayBeSame } from "./names.ts";
import { findBranch, type RepoState } from "./repo_state.ts";
import { type Scene, situationsOf } from "./situations.ts";
import { BRANCHES, isComplete, isPattern, refsIn, rowOf, TAGS, trackingSpace } from "./table.ts";

/** A branch that the script made under an unknown name is not one that the clone came with. */
function isNewName(repo: RepoState, branch: Word): boolean {
  return branch.known === undefined && !branch.hole?.role && findBranch(repo, branch)?.origin === "made";
}

/** Whether a remote's fetch refspecs give a branch a tracking ref; undefined where we can't tell. */
export function isCovered(repo: RepoState, remote: string, branch: Word): boolean | undefined {
  const refspecs = configuredRefspecs(repo.config, remote, "fetch").filter((refspec) => !refspec.negative);
  if (refspecs.length === 0) return repo.config.get(`remote.${remote}.url`) ? false : undefined;
  const ref = Word.join(["refs/heads/", branch], branch.span);
  if (refspecs.some((refspec) => refspec.destination && mapThrough(refspec, ref))) return true;
  const mayCover = refspecs.some(({ source, wildcard }) => {
    const name = branchName(source);
    if (!name || wildcard) return name && (branch.text + name.text).includes(HOLE);
    return mayBeSame(name, branch) && !isNewName(repo, branch);
  });
  return mayCover ? undefined : false;
}

/** An event that says nothing of its branch leaves us to assume the default one. */
function ifTelling(event: JobEvent | undefined): JobEvent | undefined {
  return event?.branch || event?.branchPattern ? event : undefined;
}

/** Known to have no ref under `refs/remotes/` for this branch of the remote, on any event. */
export function lacksTrackingRef(scene: Scene, remote: Remote, branch: Word | undefined): boolean {
  if (remote.kind === "url" || remote.kind === "path") return true;
  const { repo } = scene;
  const space = trackingSpace(remote.key);
  const isMissing = situationsOf(scene).every(({ table, event }) => {
    if (!isComplete(table, space)) return false;
    if (!branch) return refsIn(table, space).length === 0;
    const view = { table, config: repo.config, event: ifTelling(event) };
    if (!isNewName(repo, branch)) return lacks({ space, name: branch }, view);
    return !candidatesFor({ space, name: branch }, view).some((ref) => isPattern(ref) || ref.name.key === branch.key);
  });
  // A lease finds its tracking ref through the fetch refspecs, so one that they don't cover is no use.
  return isMissing || (branch !== undefined && isCovered(repo, remote.key, branch) === false);
}

/** The fetch that moved a branch's tracking ref on to commits which the script never looked at. */
export function unseenFetchOf(scene: Scene, remote: Remote, branch: Word | undefined): Span | undefined {
  const space = trackingSpace(remote.key);
  const { table } = situationsOf(scene)[0]!;
  const rows = table.refs.filter((ref) => ref.space === space);
  const row = rowOf(table, space, branch) ?? rows.findLast(isPattern);
  // A name that we can't read may be that of any branch that was looked at.
  const mayBeSeen = !branch?.known && rows.some((ref) => ref.origin === "found" && ref.fetch);
  return row?.unseen && !mayBeSeen ? row.fetch : undefined;
}

/** An earlier command showed that the remote has this branch. */
export function isOnRemote(scene: Scene, remote: Remote, branch: Word): boolean {
  return situationsOf(scene).every(({ table }) => {
    const row = rowOf(table, trackingSpace(remote.key), branch);
    return row !== undefined && row.presence !== "possible" && row.origin !== "made";
  });
}

/** The script copied every branch of a remote into local branches. */
export function holdsAllBranches({ variants }: RepoState): boolean {
  return variants.some(({ table }) => refsIn(table, BRANCHES).some(({ name }) => name.text === "*"));
}

/** The script deleted the pointer `refs/remotes/R/HEAD`. */
export function hasDeletedRemoteHead({ variants }: RepoState): boolean {
  return variants.some(({ table }) =>
    table.refs.some(({ presence, origin }) => presence === "absent" && origin === "made")
  );
}

/** Every tag of the clone is one that the script made. */
export function holdsOnlyOwnTags(scene: Scene): boolean {
  return situationsOf(scene).every(({ table }) =>
    isComplete(table, TAGS) && refsIn(table, TAGS).every(({ origin }) => origin === "made")
  );
}
