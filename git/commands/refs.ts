import type { Span } from "../../text/source.ts";
import type { Word } from "../../text/word.ts";
import { optionTable } from "../syntax/option_table.ts";
import { Arguments } from "../syntax/options.ts";
import { after, isCommitId, isHead, isRevisionExpression, looksLikeRelease } from "../syntax/ref_name.ts";
import { asTrackingRef } from "../transfer/remote.ts";
import {
  afterUnseenCode,
  currentBranch,
  findRef,
  remember,
  type RepoState,
  UNKNOWN_HEAD,
  withBranch,
  withoutRef,
  withRef,
} from "../clone/repo_state.ts";
import type { Effect } from "./effect.ts";

// These tables hold only the options that matter here, and those that take a value.
const CHECKOUT = optionTable(`b/create= B/force-create= c/create= C/force-create= orphan= d/detach t/track? p/patch
  q/quiet f/force m/merge conflict= pathspec-from-file=`);
const BRANCH = optionTable(`d/delete D/ m/move M/ c/copy C/ f/force q/quiet t/track? l/list a/all r/remotes v/verbose
  u/set-upstream-to= unset-upstream show-current contains= merged? points-at= format= sort=`);
const TAG = optionTable(`a/annotate s/sign u/local-user= m/message= F/file= f/force d/delete l/list v/verify n/?
  contains= merged? points-at= format= sort= cleanup= e/edit`);
const SUBTREE = optionTable("P/prefix= b/branch= annotate= onto= m/message= q/quiet rejoin squash");
const INTEGRATE = optionTable("m/message= s/strategy= X/strategy-option= x/exec= F/file= onto= abort continue");

/** Notes that the commits fetched for a branch are now part of the local history. */
function takeIn(repo: RepoState, revision: Word | undefined): RepoState {
  const tracking = revision && asTrackingRef(revision, repo.config);
  if (repo.fetches.length === 0 && !tracking) return repo;
  const branch = tracking?.branch ?? revision;
  const remoteBranches = remember(
    repo.remoteBranches,
    ...tracking ? [`${tracking.remote}/${tracking.branch.key}`] : [],
  );
  const isVague = !branch?.known || /^FETCH_HEAD|@\{/.test(branch.text);
  const fetches = isVague ? [] : repo.fetches.map((one) => ({ ...one, takenIn: remember(one.takenIn, branch) }));
  return { ...repo, fetches, remoteBranches };
}

function attach(repo: RepoState, branch: Word, created: boolean): RepoState {
  const known = created ? undefined : findRef(repo.branches, branch);
  const ref = known ? { ...known, possible: false } : { name: branch, created };
  return { ...withBranch(repo, ref), head: { kind: "attached", branch }, commit: undefined };
}

function namesNoBranch(repo: RepoState, target: Word): boolean {
  if (findRef(repo.branches, target)) return false;
  return isCommitId(target) || isRevisionExpression(target) || target.hole?.kind === "tag" ||
    /^(?:FETCH_HEAD$|refs\/|tags\/)/.test(target.text) || findRef(repo.tags, target) !== undefined ||
    asTrackingRef(target, repo.config) !== undefined;
}

function switchTo(repo: RepoState, args: Arguments, span: Span): RepoState {
  const [target] = args.operands;
  const created = args.on("create", "force-create", "orphan")?.value;
  const moved = target ? takeIn(repo, target) : repo;
  if (created) return attach(moved, created, true);
  const detached: RepoState = { ...moved, head: { kind: "detached", by: span }, commit: undefined };
  if (args.on("detach")) return detached;
  if (!target || isHead(target) || target.text === ".") return repo;
  const tracked = args.on("track") && asTrackingRef(target, repo.config)?.branch;
  if (tracked) return attach(moved, tracked, false);
  if (args.on("track") || args.hasUnknownFlag || args.operands.length > 1) return afterUnseenCode(repo);
  if (target.text === "-" || target.text.startsWith("@{-")) return { ...repo, head: UNKNOWN_HEAD };
  if (namesNoBranch(repo, target)) return detached;
  const mayBeNoBranch = looksLikeRelease(target) || target.hole?.kind === "full-ref" ||
    /\.[a-z]+$|\/$/.test(target.text);
  return mayBeNoBranch && !findRef(repo.branches, target)
    ? { ...moved, head: UNKNOWN_HEAD }
    : attach(moved, target, false);
}

const checkout: Effect = (repo, words, span) => {
  const args = new Arguments(words, CHECKOUT);
  const { operands, separator = operands.length } = args;
  const namesPaths = separator < operands.length || (operands.length > 1 && operands[0]!.known !== undefined);
  return (namesPaths && !args.on("create", "force-create", "orphan")) || args.on("patch")
    ? repo
    : switchTo(repo, args, span);
};

const branch: Effect = (repo, words) => {
  const args = new Arguments(words, BRANCH);
  const [first, second] = args.operands;
  if (!first || args.on("list", "all", "remotes", "set-upstream-to", "unset-upstream", "contains", "merged")) {
    return repo;
  }
  if (args.on("delete", "D")) return { ...repo, branches: args.operands.reduce(withoutRef, repo.branches) };
  if (args.on("copy", "C")) return withBranch(repo, { name: second ?? first, created: true });
  if (!args.on("move", "M")) return withBranch(second ? takeIn(repo, second) : repo, { name: first, created: true });
  const old = second ? first : currentBranch(repo);
  const rest = old ? { ...repo, branches: withoutRef(repo.branches, old) } : repo;
  const renamesCurrent = !second || first.key === currentBranch(repo)?.key;
  return renamesCurrent ? attach(rest, second ?? first, true) : withBranch(rest, { name: second, created: true });
};

const tag: Effect = (repo, words) => {
  const args = new Arguments(words, TAG);
  const [name] = args.operands;
  if (!name || args.on("list", "verify", "n", "contains", "merged", "points-at")) return repo;
  if (args.on("delete")) return { ...repo, tags: args.operands.reduce(withoutRef, repo.tags) };
  const mayBeAnnotated = args.on("annotate", "sign", "local-user", "message", "file") || args.hasUnknownFlag ||
    repo.config.get("tag.gpgsign") ||
    (args.operands.length > 1 && args.operands.some((word) => word.hole && word.splits));
  return { ...repo, tags: withRef(repo.tags, { name, created: true, lightweight: !mayBeAnnotated }) };
};

const commit: Effect = (repo, _, span) => {
  const current = findRef(repo.branches, currentBranch(repo));
  return { ...current?.created ? withBranch(repo, { ...current, built: true }) : repo, commit: span };
};

const subtree: Effect = (repo, words) => {
  const args = new Arguments(words, SUBTREE);
  const name = args.operands[0]?.text === "split" ? args.on("branch")?.value : undefined;
  return name ? withBranch(repo, { name, created: true, built: true }) : repo;
};

const integrate: Effect = (repo, words) => {
  const args = new Arguments(words, INTEGRATE);
  const revisions = [args.on("onto")?.value ?? [], args.operands].flat();
  return revisions.length === 0 ? takeIn(repo, undefined) : revisions.reduce(takeIn, repo);
};

const rebase: Effect = (repo, words, span) => {
  const rebased = integrate(repo, words, span);
  // A second operand is checked out first.
  return new Arguments(words, INTEGRATE).operands.length > 1 ? afterUnseenCode(rebased) : rebased;
};

const symbolicRef: Effect = (repo, words) => {
  const [name, target] = words.filter((word) => !word.text.startsWith("-"));
  if (name?.text.startsWith("refs/remotes/") && words.some((word) => /^(?:-d|--delete)$/.test(word.text))) {
    return { ...repo, remoteHeadDeleted: true };
  }
  if (name?.text !== "HEAD" || !target) return repo;
  const attached = after("refs/heads/", target);
  return attached ? attach(repo, attached, false) : afterUnseenCode(repo);
};

const updateRef: Effect = (repo, words) => {
  const name = words.find((word) => !word.text.startsWith("-"));
  const deletes = words.some((word) => word.text === "-d");
  if (deletes) return /^refs\/remotes\/.*\/HEAD$/.test(name?.text ?? "") ? { ...repo, remoteHeadDeleted: true } : repo;
  const created = name && after("refs/heads/", name);
  return created ? withBranch(repo, { name: created, created: true }) : afterUnseenCode(repo);
};

/** The commands that move HEAD or make branches and tags. */
export const REF_EFFECTS: ReadonlyMap<string, Effect> = new Map(Object.entries({
  checkout,
  "switch": checkout,
  branch,
  tag,
  commit,
  subtree,
  rebase,
  "merge": integrate,
  "reset": integrate,
  "cherry-pick": integrate,
  "symbolic-ref": symbolicRef,
  "update-ref": updateRef,
  "bisect": afterUnseenCode,
  "flow": afterUnseenCode,
}));
