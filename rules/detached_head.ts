import { append, replace, type Text } from "../advice/edits.ts";
import { outsideVariable, valueOn } from "../ci/variables.ts";
import type { JobEvent } from "../git/clone/events.ts";
import { sureCommit } from "../git/clone/history.ts";
import { lacks } from "../git/clone/lookup.ts";
import { findTag } from "../git/clone/repo_state.ts";
import { findOften, howOften, type Situation, situationsOf } from "../git/clone/situations.ts";
import { BRANCHES, refIn } from "../git/clone/table.ts";
import { after, isCurrentBranch } from "../git/syntax/ref_name.ts";
import type { Refspec } from "../git/syntax/refspec.ts";
import { pushesOf } from "../git/transfer/script_pushes.ts";
import { isProtected, type Policy } from "../git/transfer/targets.ts";
import type { Transfer } from "../git/transfer/transfer.ts";
import { Word } from "../text/word.ts";
import type { Rule, Verdict } from "./support/rule.ts";

/** Where each system keeps the name of the branch that it builds. */
const BRANCH_VARIABLES: Readonly<Record<string, string>> = {
  github: "GITHUB_REF_NAME",
  gitlab: "CI_COMMIT_REF_NAME",
  travis: "TRAVIS_BRANCH",
  jenkins: "BRANCH_NAME",
};

/** What to call the branch in a corrected command. */
function branchToName({ span }: Transfer, events: readonly JobEvent[]): string | Word {
  const system = events[0]?.system ?? "";
  const name = BRANCH_VARIABLES[system];
  const isSet = system === "gitlab"
    ? events.some(({ builds }) => builds !== "tag")
    : events.every(({ builds }) => builds === "branch" || (builds === "unknown" && system === "jenkins"));
  return name && isSet ? Word.unknown(outsideVariable(name, `$${name}`, system), span) : "BRANCH";
}

/** HEAD, to the ref that a refspec was to write. */
function fromHead({ plus, source, destination = source }: Refspec): Text {
  const isFull = destination.text.startsWith("refs/") || destination.hole?.kind === "full-ref";
  return [plus ? "+" : "", isFull ? "HEAD:" : "HEAD:refs/heads/", destination];
}

function adviceFor(transfer: Transfer, refspec: Refspec | undefined): Pick<Verdict, "help" | "cure"> {
  const { command, remote, misplaced } = transfer;
  const detached = situationsOf(transfer).filter(({ head }) => head.kind === "detached");
  const events = detached.flatMap(({ event, head }) => event && !(head.kind === "detached" && head.by) ? event : []);
  const isCurrent = !refspec || isCurrentBranch(refspec.source);
  // HEAD is a test merge there, or the pull request's own work, and neither belongs on a branch that we could name.
  const pullRequest = events.find(({ builds, system }) =>
    builds === "pull-request" && (system !== "gitlab" || !isCurrent)
  );
  if (pullRequest?.system === "github" && isCurrent) {
    return { help: "check out the pull request's branch: give actions/checkout `ref: ${{ github.head_ref }}`" };
  }
  if (pullRequest || misplaced) return { help: `check out the branch to ${command} first` };
  const help = `check out a branch first, or name the one to ${command === "pull" ? "pull" : "push HEAD to"}`;
  if (refspec && !isCurrent) return { help, cure: { edits: [replace(refspec.word, fromHead(refspec))] } };
  const branch = branchToName(transfer, events);
  const named = command === "pull" ? [branch] : [refspec?.plus ? "+" : "", "HEAD:refs/heads/", branch];
  const edit = refspec ? replace(refspec.word, named) : append(...remote.word ? [] : [remote.label], named);
  return { help, cure: { edits: [edit] } };
}

/** The source is a branch, and a fresh checkout that is on no branch has none. */
function isMissingBranch({ repo }: Transfer, { source }: Refspec, situation: Situation, policy: Policy): boolean {
  const { event, table } = situation;
  const name = after("refs/heads/", source) ?? source;
  const { hole } = name;
  if (!lacks({ space: BRANCHES, name }, { table, event, config: repo.config }) || findTag(repo, name)) return false;
  if (!hole?.ciVariable || hole.role === "default-branch") return isProtected(name, policy);
  const value = valueOn(event, hole);
  return hole.role === "built-branch" && value !== undefined && value !== "" && event?.builds !== "tag";
}

function failure(transfer: Transfer, refspec: Refspec | undefined, policy: Policy): Verdict | undefined {
  const isCurrent = !refspec || (!refspec.destination && isCurrentBranch(refspec.source));
  const often = howOften(
    transfer,
    (situation) =>
      situation.head.kind === "detached" && (isCurrent || isMissingBranch(transfer, refspec, situation, policy)),
  );
  if (!often) return undefined;
  const [detachedBy] = situationsOf(transfer).flatMap(({ head }) =>
    head.kind === "detached" && head.by ? { span: head.by } : []
  );
  // GitHub detaches on some events only, so there the message names them even if the job has no others.
  const when = often.always && (detachedBy || transfer.events[0]?.system !== "github") ? "" : often.when;
  const where = detachedBy ? "HEAD" : "the checkout";
  const missing = isCurrent
    ? `git can't tell which branch to ${transfer.command}`
    : `there is no local branch ${refspec.source} to push`;
  return {
    level: often.always ? "error" : "warning",
    // A pull has fetched by the time that it fails.
    outcome: often.always && transfer.command === "push" ? "fails" : "may-fail",
    at: refspec ?? transfer,
    related: [[detachedBy, "HEAD leaves its branch here"]],
    message: `this fails${when}: ${where} is on no branch, so ${missing}`,
    ...adviceFor(transfer, refspec),
  };
}

/** The script committed on no branch, and then pushes a branch that stayed where it was. */
function commitLeftBehind(push: Transfer, refspec: Refspec, policy: Policy): Verdict | undefined {
  const { source } = refspec;
  const name = after("refs/heads/", source) ?? source;
  if (!isProtected(name, policy) && name.hole?.role !== "built-branch") return undefined;
  const often = findOften(push, ({ head, table }) => {
    const branch = refIn(table, BRANCHES, name);
    const isUnmoved = branch?.origin !== "made" &&
      (!branch || branch.history.mostAdded === 0 || branch.origin === "found");
    return head.kind === "detached" && isUnmoved && sureCommit(table.history);
  });
  if (!often || pushesOf(push).sendsHead || pushesOf(push).anyTag) return undefined;
  return {
    level: "warning",
    at: refspec,
    related: [[{ span: often.found }, "this commit is on no branch"]],
    message:
      `this doesn't send the new commit${often.when}: it was made on a detached HEAD, so ${name} doesn't have it`,
    ...adviceFor(push, refspec),
  };
}

export const detachedHead: Rule = {
  name: "detached-head",
  level: "error",
  summary: "A push or pull needs a current branch, and the checkout is on none.",
  explanation:
    `HEAD is *detached* when a commit is checked out, not a branch. GitLab, Azure, Travis and Jenkins always check out that way, and GitHub does for pull requests, tags and releases. There, \`git push\` and \`git pull\` have no current branch to go by, and \`git push origin main\` finds no local main. Where main does exist, that push succeeds without the commits that the script made on the detached HEAD.

It is an error where the command fails on all of the job's events, and a warning otherwise. The rule is quiet once anything may have checked out a branch, and where a condition that it can't read may rule the event out.`,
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
    const { invocation, repo, command, remote, refspecs, usesCurrentBranch, open } = transfer;
    if (!invocation || repo.kind === "replica") return;
    // A remote that we can't read may be an address, and a pull from one needs no branch.
    const needsCurrent = usesCurrentBranch && !open &&
      !(command === "pull" && (remote.kind === "unknown" || transfer.dryRun));
    const named = command === "push" ? refspecs.filter((one) => one.written && !one.configured && !one.wildcard) : [];
    const [verdict] = needsCurrent
      ? [failure(transfer, undefined, policy)]
      : named.flatMap((one) => failure(transfer, one, policy) ?? commitLeftBehind(transfer, one, policy) ?? []);
    if (verdict) yield verdict;
  },
};
