import type { Span } from "../../text/source.ts";
import type { Word } from "../../text/word.ts";
import { type History, UNKNOWN_HISTORY, withCommit, withMoreCommits } from "../clone/history.ts";
import type { View } from "../clone/lookup.ts";
import type { Need } from "../clone/need.ts";
import { afterUnseenCode, type RepoState } from "../clone/repo_state.ts";
import { BRANCHES, branchOnHead, refIn, type Table, withHistory, withRef } from "../clone/table.ts";
import { optionTable } from "../syntax/option_table.ts";
import type { Arguments } from "../syntax/options.ts";
import { ancestorNeed, change, type GitCommand, operandNeeds, parentNeed, revisionNeeds } from "./command.ts";
import { takeIn, withSeen } from "./taking_in.ts";

export const UNRELATED = 'fails with "unrelated histories"';
export const SQUASHES = "squashes the whole branch into one commit, or stops at a conflict";

function amended(history: History, span: Span): History {
  return history.mostAdded === 0
    ? { ...history, commit: span, amended: history.amended ?? span }
    : { ...history, commit: span };
}

const commit: GitCommand = {
  options: optionTable(
    "amend m/message= F/file= C/reuse-message= c/reedit-message= a/all s/signoff author= date= dry-run",
  ),
  effect: (repo, args, span) =>
    args.on("dry-run") ? repo : change(repo, ({ table }) => {
      const amend = args.on("amend");
      const history = !amend
        ? withCommit(table.history, span)
        : amend.word.conditional
        ? { ...withMoreCommits(table.history), commit: span }
        : amended(table.history, span);
      const branch = refIn(table, BRANCHES, branchOnHead(table));
      return withHistory(branch?.origin === "made" ? withRef(table, { ...branch, built: true }) : table, history);
    }),
};

/** HEAD once another history has been merged into it, or it has been rebased onto that. */
export function withMerged(table: Table, other: History): Table {
  const { history } = table;
  const isSameLine = history.base !== undefined && history.base === other.base;
  const merged = isSameLine
    ? { ...withMoreCommits(history), amended: undefined }
    : { ...UNKNOWN_HISTORY, commit: history.commit };
  return withHistory(table, merged);
}

function merge(view: View, revision: Word | undefined): Table {
  if (!revision) return withHistory(withSeen(view.table, undefined), withMoreCommits(view.table.history));
  const { table, history } = takeIn(view, revision);
  return withMerged(table, history);
}

function integrate(repo: RepoState, args: Arguments): RepoState {
  const revisions = [args.on("onto")?.value ?? [], args.operands].flat();
  return (revisions.length > 0 ? revisions : [undefined]).reduce(
    (result: RepoState, revision) => change(result, (view) => merge(view, revision)),
    repo,
  );
}

const INTEGRATE = optionTable(`m/message= s/strategy= X/strategy-option= x/exec= F/file= onto= abort continue
  ff-only allow-unrelated-histories root into-name=`);

function mergeNeeds(args: Arguments): Need[] {
  const needsNoAncestor = args.on("allow-unrelated-histories", "ff-only") || args.hasUnknownFlag;
  return args.operands.flatMap((word) => [
    ...revisionNeeds(word),
    ...needsNoAncestor ? [] : [ancestorNeed(undefined, word, UNRELATED)],
  ]);
}

function rebaseNeeds(args: Arguments): Need[] {
  const [upstream, branch] = args.operands;
  return [
    ...revisionNeeds(args.on("onto")?.value),
    ...revisionNeeds(upstream),
    ...upstream && !args.on("onto", "root") ? [ancestorNeed(branch, upstream, SQUASHES, true)] : [],
  ];
}

const PICK = optionTable("m/mainline= strategy= X/strategy-option= abort continue");

/** `withoutParent` is what the command does with a commit whose parent the clone lacks. */
function pick(withoutParent: string): GitCommand {
  return {
    options: PICK,
    effect: (repo, args) =>
      change(repo, (view) => {
        const table = args.operands.reduce(
          (result, word) => takeIn({ ...view, table: result }, word).table,
          view.table,
        );
        return withHistory(table, withMoreCommits(table.history));
      }),
    needs: (args) =>
      args.operands.flatMap((word) => [
        ...revisionNeeds(word, { isOther: true }),
        ...parentNeed(word, word.span, withoutParent).map((need) => ({ ...need, isSilent: false })),
      ]),
  };
}

const reset: GitCommand = {
  options: optionTable("hard soft mixed keep merge q/quiet"),
  effect(repo, args) {
    const { operands, separator = operands.length } = args;
    if (operands.length !== 1 || separator === 0) return repo;
    return change(repo, (view) => {
      const { table, history } = takeIn(view, operands[0]);
      return withHistory(table, history);
    });
  },
  needs: (args) => args.on("hard", "soft", "keep", "merge") ? revisionNeeds(args.operands[0]) : operandNeeds(args),
};

/** The commands that add commits to HEAD or move it. */
export const COMMIT_COMMANDS: Readonly<Record<string, GitCommand>> = {
  commit,
  reset,
  "merge": { options: INTEGRATE, effect: integrate, needs: mergeNeeds },
  "rebase": {
    options: INTEGRATE,
    // A second operand is checked out first.
    effect: (repo, args) => args.operands.length > 1 ? afterUnseenCode(integrate(repo, args)) : integrate(repo, args),
    needs: rebaseNeeds,
  },
  "cherry-pick": pick("takes every file for one that the commit added"),
  "revert": pick("deletes every file, as if that commit had added them all"),
  "am": {
    options: PICK,
    effect: (repo) => change(repo, ({ table }) => withHistory(table, withMoreCommits(table.history))),
  },
};
