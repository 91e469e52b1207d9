import { branchName } from "../git/syntax/ref_name.ts";
import { mapThrough, type Refspec, wildcardPrefix } from "../git/syntax/refspec.ts";
import { howOften, nameIn, type Situation } from "../git/clone/situations.ts";
import { subjectOf, trackingName, withDestination, withRefspec } from "../advice/spelling.ts";
import type { Transfer } from "../git/transfer/transfer.ts";
import { Word } from "../text/word.ts";
import type { Rule, Verdict } from "./support/rule.ts";

function writesCurrentBranch(refspec: Refspec, situation: Situation): boolean {
  const { head } = situation;
  const { source, destination } = refspec;
  if (head.kind !== "attached" || !head.branch || !destination) return false;
  if (refspec.wildcard) {
    const ref = Word.join(["refs/heads/", head.branch], refspec.span);
    return source.key === destination.key && mapThrough(refspec, ref) !== undefined;
  }
  const name = branchName(destination);
  if (!name) return false;
  const isBuilt = (word: Word): boolean =>
    /^(?:GITHUB_REF(?:_NAME)?|CIRCLE_BRANCH|BITBUCKET_BRANCH)$/.test(word.hole?.ciVariable ?? "");
  return nameIn(situation, name)?.key === nameIn(situation, head.branch)?.key ||
    (isBuilt(name) && head.branch.hole?.id === "built-branch");
}

function intoCheckedOut(fetch: Transfer, refspec: Refspec): Verdict | undefined {
  // A pull lets its fetch move the current branch, and then updates the files to match.
  const often = fetch.command === "pull"
    ? undefined
    : howOften(fetch, (situation) => writesCurrentBranch(refspec, situation));
  return often && {
    level: often.always ? "error" : "warning",
    at: refspec,
    message: `git refuses this fetch${often.when}: ${
      refspec.wildcard ? "one of the branches that it writes" : refspec.destination
    } is checked out`,
    help: refspec.wildcard
      ? trackingHelp(fetch, refspec)
      : `fetch it without a destination, and use ${trackingName(fetch)}/${branchName(refspec.destination!)}: ${
        withRefspec(fetch, refspec, `${refspec.source}`)
      }`,
  };
}

function trackingHelp(fetch: Transfer, refspec: Refspec): string {
  const rest = `${refspec.destination}`.replace(/^refs\/(?:heads\/)?/, "");
  const destination = rest.startsWith("notes/")
    ? `refs/notes/${trackingName(fetch)}/${rest.slice("notes/".length)}`
    : `refs/remotes/${trackingName(fetch)}/${rest}`;
  return `fetch into refs that hold none of your own work: ${withDestination(fetch, refspec, destination)}`;
}

function overOwnWork(fetch: Transfer, refspec: Refspec): Verdict | undefined {
  const { source, destination, wildcard, plus, configured } = refspec;
  const prefix = wildcardPrefix(destination!);
  const isSameName = source.key === destination!.key || `refs/heads/${source.key}` === destination!.key;
  const coversBranches = wildcard &&
    ("refs/heads/".startsWith(prefix) || (isSameName && prefix.startsWith("refs/heads/")));
  const isDetached = howOften(fetch, ({ head }) => head.kind === "detached")?.always;
  const overwrites = plus && configured &&
    (prefix.startsWith("refs/notes/")
      ? isSameName
      : branchName(destination!) && !prefix.startsWith("remotes/") && !destination!.hole);
  if (fetch.repo.kind !== "working" || isDetached || !(coversBranches || overwrites)) return undefined;
  const what = prefix.startsWith("refs/notes/")
    ? "your notes"
    : wildcard
    ? "your local branches"
    : `your ${branchName(destination!)}`;
  const harm = [
    plus || fetch.force ? "drops what you haven't pushed" : "",
    coversBranches ? "fails while one of them is checked out" : "",
  ];
  const message = `${subjectOf(fetch)} writes straight into ${what}, so it ${harm.filter((one) => one).join(", or ")}`;
  return { level: "warning", at: refspec, message, help: trackingHelp(fetch, refspec) };
}

export const fetchIntoBranch: Rule = {
  name: "fetch-into-branch",
  level: "error",
  summary: "A fetch writes into a branch that is checked out, or that holds your own work.",
  explanation:
    `Git refuses to fetch into the branch that is checked out, even when nothing would change. In CI, \`git fetch origin main:main\` therefore passes on every pull request and fails after the merge. It is an error where the branch is always checked out, and a warning where it is on some of the job's events.

A wildcard into \`refs/heads/*\`, or a configured \`+\` over local branches or notes, is a warning in an ordinary clone: each fetch replaces what you haven't pushed yet.`,
  ignorable: "When the clone is never worked in, and HEAD is detached in a way that the linter can't see.",
  proofs: [{
    given: "A colleague has pushed to main.",
    setup: "colleague_pushes main",
    bad: { script: "git checkout main\ngit fetch origin main:main", error: "refusing to fetch into", local: {} },
    good: { script: "git checkout main\ngit fetch origin main", local: { "refs/remotes/origin/main": "advanced" } },
  }],

  *check(fetch) {
    const isAllowed = fetch.repo.kind === "replica" || fetch.args.on("update-head-ok") || fetch.verb === "remote prune";
    if (fetch.direction !== "fetch" || isAllowed) return;
    for (const refspec of fetch.refspecs.filter(({ destination }) => destination?.text)) {
      const verdict = intoCheckedOut(fetch, refspec) ?? overOwnWork(fetch, refspec);
      if (verdict) yield verdict;
    }
  },
};
