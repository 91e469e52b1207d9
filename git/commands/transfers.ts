import type { Word } from "../../text/word.ts";
import { fetchedBranch } from "../transfer/fetch.ts";
import { branchName, isHead } from "../syntax/ref_name.ts";
import { isDeletion, type Refspec, wildcardPrefix } from "../syntax/refspec.ts";
import { currentBranch, findRef, remember, type RepoState, withBranch } from "../clone/repo_state.ts";
import { isCovered } from "../clone/tracking.ts";
import type { Transfer } from "../transfer/transfer.ts";

/** What a repository knows once a transfer has run. */
export function afterTransfer(repo: RepoState, transfer: Transfer): RepoState {
  if (transfer.dryRun) return repo;
  return transfer.direction === "push" ? afterPush(repo, transfer) : afterFetch(repo, transfer);
}

function track(repo: RepoState, remote: string, branches: readonly Word[]): RepoState {
  if (branches.length === 0) return repo;
  const tracked = repo.tracked.map((one) =>
    one.remote === remote ? { remote, branches: remember(one.branches, ...branches) } : one
  );
  return { ...repo, tracked };
}

function afterPush(repo: RepoState, { refspecs, remote, usesCurrentBranch, events }: Transfer): RepoState {
  const current = currentBranch(repo, events);
  const targets = usesCurrentBranch ? [current] : refspecs.filter((one) => !isDeletion(one) && !one.wildcard)
    .map(({ source, destination = source }) => isHead(destination) ? current : branchName(destination));
  return track(repo, remote.key, targets.filter((branch) => branch !== undefined));
}

function afterFetch(before: RepoState, transfer: Transfer): RepoState {
  const { args, remote, refspecs, span } = transfer;
  const named = refspecs.filter((refspec) => !refspec.configured && refspec.written);
  const sources = (named.length > 0 ? named : refspecs).filter((refspec) => !refspec.negative);
  const takesAll = sources.length === 0 || sources.some((refspec) => refspec.wildcard);
  const branches = sources.flatMap((refspec) => fetchedBranch(refspec) ?? []);
  const stored = sources.flatMap((refspec) => storedBranch(refspec, before, remote.key) ?? []);

  let repo = track(refspecs.reduce(storeLocally, before), remote.key, stored);
  if (takesAll || transfer.open || remote.kind === "unknown") {
    const isOther = (one: { remote: string }): boolean => one.remote !== remote.key && remote.kind !== "unknown";
    repo = { ...repo, tracked: repo.tracked.filter(isOther), unstored: repo.unstored.filter(isOther) };
  }
  const isStored = (branch: Word): boolean => stored.some((one) => one.key === branch.key);
  const others = repo.fetches.filter((one) => one.remote !== remote.key || !takesAll);
  const moved = { remote: remote.key, span, branches: takesAll ? undefined : stored, takenIn: [] };
  const movesTrackingRefs = transfer.command === "fetch" && transfer.verb !== "remote prune";
  return {
    ...repo,
    shallow: args.on("unshallow")
      ? false
      : args.on("depth", "shallow-since") || transfer.open
      ? undefined
      : repo.shallow,
    fetches: movesTrackingRefs ? remember(others, moved) : afterPull(repo, branches, named.length === 0),
    unstored: remember(repo.unstored.filter((one) => !isStored(one.branch)), ...transfer.unstored),
    remoteBranches: remember(repo.remoteBranches, ...branches.map((branch) => `${remote.key}/${branch.key}`)),
  };
}

function afterPull(repo: RepoState, branches: readonly Word[], takesUpstream: boolean): RepoState["fetches"] {
  return takesUpstream ? [] : repo.fetches.map((one) => ({ ...one, takenIn: remember(one.takenIn, ...branches) }));
}

/** The branch whose tracking ref a refspec moves. One that goes into a local branch is taken in at once. */
function storedBranch(refspec: Refspec, repo: RepoState, remote: string): Word | undefined {
  const branch = fetchedBranch(refspec);
  if (!branch) return undefined;
  return refspec.destination?.text.includes("remotes/") || isCovered(repo, remote, branch) !== false
    ? branch
    : undefined;
}

function storeLocally(repo: RepoState, { destination, wildcard }: Refspec): RepoState {
  if (!destination?.text) return repo;
  if (wildcard) {
    const takesAll = "refs/heads/".startsWith(wildcardPrefix(destination));
    return takesAll ? { ...repo, holdsAllBranches: true, branchesComplete: false } : repo;
  }
  const name = branchName(destination);
  return name && !findRef(repo.branches, name) ? withBranch(repo, { name, created: false }) : repo;
}

/** Records each place where a command uses `remote/branch` for a branch that no fetch stored. */
export function noteUses(repo: RepoState, words: readonly Word[]): void {
  if (repo.unstored.length === 0) return;
  for (const word of words) {
    const revisions = word.key.split(/\.\.\.?|[:^~=]/).map((part) => part.replace(/^(?:refs\/)?remotes\//, ""));
    for (const { remote, branch, uses } of repo.unstored) {
      if (revisions.includes(`${remote}/${branch.key}`)) uses.push(word.span);
    }
  }
}
