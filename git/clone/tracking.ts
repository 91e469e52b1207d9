import { HOLE, Word } from "../../text/word.ts";
import { branchName } from "../syntax/ref_name.ts";
import { mapThrough } from "../syntax/refspec.ts";
import { configuredRefspecs, type Remote } from "../transfer/remote.ts";
import { findBranch, type RepoState } from "./repo_state.ts";

const USUAL_DEFAULTS = /^(?:main|master|trunk|develop)$/;

/** Whether two names may be the same branch. An unknown default or built branch is taken to have a usual name. */
function mayBeSame(known: Word, branch: Word, repo: RepoState): boolean {
  if (known.key === branch.key) return true;
  const isNew = findBranch(repo, branch)?.created === true;
  if (known.hole?.role) {
    return USUAL_DEFAULTS.test(branch.text) || (branch.hole !== undefined && (!isNew || Boolean(branch.hole.role)));
  }
  return known.text.includes(HOLE) || (branch.text.includes(HOLE) && !isNew);
}

/** Whether a remote's fetch refspecs give a branch a tracking ref; undefined where we can't tell. */
export function isCovered(repo: RepoState, remote: string, branch: Word): boolean | undefined {
  const refspecs = configuredRefspecs(repo.config, remote, "fetch").filter((refspec) => !refspec.negative);
  if (refspecs.length === 0) return repo.config.get(`remote.${remote}.url`) ? false : undefined;
  const ref = Word.join(["refs/heads/", branch], branch.span);
  if (refspecs.some((refspec) => refspec.destination && mapThrough(refspec, ref))) return true;
  const mayCover = refspecs.some(({ source, wildcard }) => {
    const name = branchName(source);
    return name && (wildcard ? (branch.text + name.text).includes(HOLE) : mayBeSame(name, branch, repo));
  });
  return mayCover ? undefined : false;
}

/** Known to have no ref under `refs/remotes/` for this branch of the remote. */
export function lacksTrackingRef(repo: RepoState, remote: Remote, branch: Word | undefined): boolean {
  if (remote.kind === "url" || remote.kind === "path") return true;
  const tracked = repo.tracked.find((one) => one.remote === remote.key);
  if (tracked?.branches.length === 0) return true;
  if (!branch) return false;
  if (tracked && !tracked.branches.some((known) => mayBeSame(known, branch, repo))) return true;
  // A lease finds its tracking ref through the fetch refspecs, so one that they don't cover is no use.
  return isCovered(repo, remote.key, branch) === false;
}
