import { Word } from "../../text/word.ts";
import { withUpstream } from "../clone/config_entries.ts";
import { UNKNOWN_HISTORY, withMoreCommits } from "../clone/history.ts";
import { historyOf } from "../clone/lookup.ts";
import type { Command, Need } from "../clone/need.ts";
import { currentBranch, type RepoState } from "../clone/repo_state.ts";
import { branchOnHead, rowOf, trackingSpace, withHistory, withRef } from "../clone/table.ts";
import { branchName, isCurrentBranch } from "../syntax/ref_name.ts";
import { isDeletion, type Refspec } from "../syntax/refspec.ts";
import { fetchedBranch } from "../transfer/fetch.ts";
import { onlyFastForwards, rebases } from "../transfer/pull.ts";
import type { Invocation, Transfer } from "../transfer/transfer.ts";
import { ancestorNeed, change, FAILS, revisionNeeds } from "./command.ts";
import { SQUASHES, UNRELATED, withMerged } from "./commits.ts";
import { afterFetch } from "./fetching.ts";
import { withSeen } from "./taking_in.ts";

/** What a repository holds once a transfer has run. */
export function afterTransfer(repo: RepoState, transfer: Transfer): RepoState {
  if (transfer.dryRun) return repo;
  if (transfer.direction === "push") return afterPush(repo, transfer);
  const fetched = afterFetch(repo, transfer);
  return transfer.command === "pull" ? afterMerge(fetched, transfer) : fetched;
}

function namedRefspecs({ refspecs }: Transfer): Refspec[] {
  return refspecs.filter(({ written, configured, negative, wildcard }) =>
    written && !configured && !negative && !wildcard
  );
}

function afterPush(repo: RepoState, push: Transfer): RepoState {
  const { refspecs, remote, usesCurrentBranch, args, span } = push;
  const head = Word.literal("HEAD", span);
  const pairs = usesCurrentBranch
    ? [{ source: head, destination: head }]
    : refspecs.filter((one) => !isDeletion(one) && !one.wildcard && !one.matching)
      .map(({ source, destination = source }) => ({ source, destination }));
  const space = trackingSpace(remote.key);
  const tracked = remote.kind !== "name"
    ? repo
    : change(repo, (view) =>
      pairs.reduce((table, { source, destination }) => {
        const name = isCurrentBranch(destination) ? branchOnHead(table) : branchName(destination);
        if (!name) return table;
        const history = { ...historyOf(source, view), amended: undefined, orphaned: undefined };
        return withRef(table, { ...rowOf(table, space, name), space, name, presence: "sure", origin: "made", history });
      }, view.table));
  if (!args.on("set-upstream")) return tracked;

  const current = currentBranch(repo, push.events);
  const nameOf = (ref: Word): Word | undefined => isCurrentBranch(ref) ? current : branchName(ref);
  const config = pairs.reduce((result, { source, destination }) => {
    const [branch, upstream] = [nameOf(source), nameOf(destination)];
    return branch && upstream ? withUpstream(result, span, branch, remote.word ?? remote.key, upstream) : result;
  }, repo.config);
  return { ...tracked, config };
}

function afterMerge(repo: RepoState, pull: Transfer): RepoState {
  const branches = namedRefspecs(pull).map(fetchedBranch);
  const fetchHead = Word.literal("FETCH_HEAD", pull.span);
  const merged = change(repo, (view) => {
    const { table } = view;
    if (pull.usesCurrentBranch) return withHistory(withSeen(table, undefined), withMoreCommits(table.history));
    return withMerged(
      branches.reduce(withSeen, table),
      branches.length === 1 ? historyOf(fetchHead, view) : UNKNOWN_HISTORY,
    );
  });
  const [current, upstream] = [currentBranch(repo, pull.events), branches[0]];
  if (!pull.args.on("set-upstream") || !current || !upstream) return merged;
  return { ...merged, config: withUpstream(repo.config, pull.span, current, pull.remote.key, upstream) };
}

/** A transfer with what it needs. A pull needs that of the clone as its own fetch leaves it. */
export function commandOf(transfer: Transfer, invocation: Invocation): Command {
  const { verb, args, span, events } = transfer;
  const repo = transfer.command === "pull" ? afterFetch(transfer.repo, transfer) : transfer.repo;
  return { name: `git ${verb}`, words: args.words, span, invocation, repo, events, needs: transferNeeds(transfer) };
}

function transferNeeds(transfer: Transfer): Need[] {
  const { args, command, remote, invocation } = transfer;
  const named = invocation?.unordered || transfer.misplaced || transfer.verb === "subtree"
    ? []
    : namedRefspecs(transfer);
  if (command === "push") {
    return named.filter(({ source }) => source.text).flatMap(({ source }) => revisionNeeds(source, { isPushed: true }));
  }
  const needs = named.flatMap((refspec): Need[] => {
    const name = remote.isOrigin && fetchedBranch(refspec);
    return name ? [{ want: { kind: "origin-branch", name }, span: refspec.span, otherwise: FAILS }] : [];
  });
  const needsNoAncestor = args.on("allow-unrelated-histories") || onlyFastForwards(transfer) || args.hasUnknownFlag;
  if (command !== "pull" || named.length !== 1 || needsNoAncestor) return needs;
  const isRebase = rebases(transfer);
  return [
    ...needs,
    ancestorNeed(undefined, Word.literal("FETCH_HEAD", named[0]!.span), isRebase ? SQUASHES : UNRELATED, isRebase),
  ];
}
