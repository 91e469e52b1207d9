import { spellEdited, withRefspec } from "../advice/spelling.ts";
import { valueOn } from "../ci/variables.ts";
import { lacks } from "../git/clone/lookup.ts";
import { findTag } from "../git/clone/repo_state.ts";
import { howOften, type Situation, situationsOf } from "../git/clone/situations.ts";
import { BRANCHES } from "../git/clone/table.ts";
import { after, isCurrentBranch } from "../git/syntax/ref_name.ts";
import type { Refspec } from "../git/syntax/refspec.ts";
import { isProtected, type Policy } from "../git/transfer/targets.ts";
import type { Transfer } from "../git/transfer/transfer.ts";
import type { Rule, Verdict } from "./support/rule.ts";

const BRANCH_VARIABLES: Readonly<Record<string, string>> = {
  github: "$GITHUB_HEAD_REF",
  gitlab: "$CI_COMMIT_REF_NAME",
  travis: "$TRAVIS_BRANCH",
  jenkins: "$BRANCH_NAME",
};

/** What to call the branch in a corrected command. */
function branchToName(transfer: Transfer): string {
  const event = situationsOf(transfer).find(({ head }) => head.kind === "detached")?.event;
  if (!event || event.builds === "tag") return "BRANCH";
  return event.system === "github" && event.builds === "branch"
    ? "$GITHUB_REF_NAME"
    : BRANCH_VARIABLES[event.system] ?? "BRANCH";
}

/** The source is a branch, and a fresh checkout that is on no branch has none. */
function isMissingBranch(push: Transfer, { source }: Refspec, { event, table }: Situation, policy: Policy): boolean {
  const name = after("refs/heads/", source) ?? source;
  const { hole } = name;
  if (!lacks({ space: BRANCHES, name }, { table, event, config: push.repo.config }) || findTag(push.repo, name)) {
    return false;
  }
  if (!hole?.ciVariable || hole.role === "default-branch") return isProtected(name, policy);
  const value = valueOn(event, hole);
  return hole.role === "built-branch" && value !== undefined && value !== "" && event?.builds !== "tag";
}

function verdictFor(transfer: Transfer, refspec: Refspec | undefined, policy: Policy): Verdict | undefined {
  const isCurrent = !refspec ||
    (!refspec.destination && isCurrentBranch(refspec.source));
  const often = howOften(
    transfer,
    (situation) =>
      situation.head.kind === "detached" && (isCurrent || isMissingBranch(transfer, refspec, situation, policy)),
  );
  if (!often) return undefined;
  const { command, remote } = transfer;
  const [detachedBy] = situationsOf(transfer).flatMap(({ head }) =>
    head.kind === "detached" && head.by ? { span: head.by } : []
  );
  const branch = isCurrent
    ? branchToName(transfer)
    : `${refspec.destination ?? refspec.source}`.replace(/^refs\/heads\//, "");
  const isFull = !isCurrent && (refspec.destination ?? refspec.source).hole?.kind === "full-ref";
  const named = command === "pull" ? branch : `HEAD:${isFull ? "" : "refs/heads/"}${branch}`;
  const corrected = refspec
    ? withRefspec(transfer, refspec, (refspec.plus ? "+" : "") + named).replace(/'(\S*\$\S*)'/, '"$1"')
    : spellEdited(transfer, undefined, remote.word ? "" : "origin", named);
  const where = detachedBy ? "HEAD" : "the checkout";
  const when = detachedBy || (often.always && transfer.events[0]?.system !== "github") ? "" : often.when;
  const missing = isCurrent
    ? `git can't tell which branch to ${command}`
    : `there is no local branch ${refspec.source} to push`;
  return {
    level: often.always ? "error" : "warning",
    at: refspec ?? transfer,
    related: [[detachedBy, "HEAD leaves its branch here"]],
    message: `this fails${when}: ${where} is on no branch, so ${missing}`,
    help: `check a branch out first, or name it: ${corrected}`,
  };
}

export const detachedHead: Rule = {
  name: "detached-head",
  level: "error",
  summary: "A push or pull needs a current branch, and the checkout is on none.",
  explanation:
    `Most CI systems check out a commit, not a branch: GitLab, Azure, Travis and Jenkins always do, and GitHub does for pull requests, tags and releases. There, \`git push\` and \`git pull\` have no current branch to go by, and \`git push origin main\` finds no local main.

It is an error where that holds on all of the job's events, and a warning where it holds on some. The rule is quiet once anything may have checked out a branch, and where a condition that it can't read may rule the event out.`,
  ignorable: "When the branch is checked out by a setting of the CI server, such as Jenkins's local-branch extension.",
  proofs: [{
    given: "The checkout has a commit to publish on main.",
    setup: "commit",
    bad: { script: "git checkout --detach\ngit push", error: "not currently on a branch" },
    good: {
      script: "git checkout --detach\ngit push origin HEAD:refs/heads/main",
      remote: { "refs/heads/main": "advanced" },
    },
  }],

  *check(transfer, policy) {
    if (!transfer.invocation || transfer.repo.kind === "replica") return;
    const named = transfer.command === "push"
      ? transfer.refspecs.filter((one) => one.written && !one.configured && !one.wildcard)
      : [];
    const needsCurrent = transfer.usesCurrentBranch && !transfer.open;
    const [verdict] = (needsCurrent ? [undefined] : named).flatMap((refspec) =>
      verdictFor(transfer, refspec, policy) ?? []
    );
    if (verdict) yield verdict;
  },
};
