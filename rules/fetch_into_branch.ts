import { replace } from "../advice/edits.ts";
import { subjectOf } from "../advice/spelling.ts";
import { howOften, nameIn, type Situation } from "../git/clone/situations.ts";
import { BRANCHES, refIn } from "../git/clone/table.ts";
import { isCovered } from "../git/clone/tracking.ts";
import { DEFAULT_BRANCH } from "../git/clone/events.ts";
import { isUsualDefault, mayBeSame, nameOn } from "../git/clone/names.ts";
import { branchName, isHead, shortName } from "../git/syntax/ref_name.ts";
import { mapThrough, type Refspec, wildcardPrefix } from "../git/syntax/refspec.ts";
import type { Transfer } from "../git/transfer/transfer.ts";
import { Word } from "../text/word.ts";
import type { Rule, Verdict } from "./support/rule.ts";
import { intoTrackingRefs, trackingName } from "./support/tracking_refs.ts";

function writesCurrentBranch(fetch: Transfer, refspec: Refspec, situation: Situation): boolean {
  const { head, table } = situation;
  const { source, destination } = refspec;
  if (head.kind !== "attached" || !head.branch || !destination) return false;
  if (refspec.wildcard) {
    const ref = Word.join(["refs/heads/", head.branch], refspec.span);
    // A wildcard writes only the branches that the remote has, which one that the script made need not be among.
    const isLocalOnly = refIn(table, BRANCHES, head.branch)?.origin === "made" && !isUsualDefault(head.branch);
    const isExcluded = fetch.refspecs.some((one) =>
      one.negative && one.source.text.startsWith("refs/") && mapThrough(one, ref)
    );
    return source.key === destination.key && mapThrough(refspec, ref) !== undefined && !isLocalOnly && !isExcluded;
  }
  const name = branchName(destination);
  // As a destination, HEAD is a branch of that name.
  if (!name || isHead(name)) return false;
  const isBuilt = /^(?:GITHUB_REF(?:_NAME)?|CIRCLE_BRANCH|BITBUCKET_BRANCH)$/.test(name.hole?.ciVariable ?? "");
  return nameIn(situation, name)?.key === nameIn(situation, head.branch)?.key ||
    (isBuilt && head.branch.hole?.id === "built-branch");
}

/** The job builds a branch that the file doesn't name, and nothing keeps it from being this default branch. */
function mayBeBuilt({ destination, wildcard }: Refspec, { event, head }: Situation): boolean {
  const name = wildcard ? undefined : branchName(destination!);
  const current = head.kind === "attached" ? head.branch : undefined;
  if (!name || !current || !event?.certain || !/^(?:main|master)$/.test(name.text)) return false;
  const isDefault = nameOn(event, current).text === DEFAULT_BRANCH || current.hole?.role === "default-branch";
  return isDefault || (current.hole?.id === "built-branch" && event.name === "push" && mayBeSame(current, name, event));
}

function adviceFor(fetch: Transfer, refspec: Refspec): Pick<Verdict, "help" | "cure"> {
  const { word, source, wildcard, configured, mappedBy } = refspec;
  const { remote, repo, command } = fetch;
  if (mappedBy) return { help: "give --refmap a destination below refs/remotes/, where none of your own work lies" };
  if (wildcard || configured) {
    const help = "fetch into tracking refs, which hold none of your own work";
    return { help, cure: { edits: intoTrackingRefs(fetch, refspec) } };
  }
  const cure = source.text ? { edits: [replace(word, source)] } : undefined;
  if (command === "pull") return { help: "a pull updates the current branch by itself, so drop the destination", cure };
  if (remote.word?.text === ".") return { help: `move the current branch with \`git merge --ff-only ${source}\`` };
  const branch = source.text ? branchName(source) : undefined;
  const isStored = branch && remote.kind === "name" && isCovered(repo, remote.key, branch) !== false;
  const result = isStored ? `${trackingName(fetch)}/${branch}` : "FETCH_HEAD";
  return { help: `fetch without a destination, and use ${result} in the commands that follow`, cure };
}

function intoCheckedOut(fetch: Transfer, refspec: Refspec): Verdict | undefined {
  const surely = howOften(fetch, (situation) => writesCurrentBranch(fetch, refspec, situation));
  const possibly = howOften(fetch, (situation) => mayBeBuilt(refspec, situation));
  const often = surely ?? (possibly && { always: false, when: `${possibly.when}, whenever it builds that branch` });
  if (!often) return undefined;
  const what = refspec.wildcard ? "one of the branches that it writes" : shortName(refspec.destination!);
  // A pull lets its fetch move the current branch, and then updates the files to match.
  if (fetch.command !== "pull" && !fetch.args.on("update-head-ok")) {
    return {
      level: often.always ? "error" : "warning",
      outcome: often.always ? "fails" : "may-fail",
      at: refspec,
      message: `git refuses this fetch${often.when}: ${what} is checked out`,
      ...adviceFor(fetch, refspec),
    };
  }
  const isForced = refspec.plus || fetch.force;
  if (fetch.command !== "pull" || !isForced || refspec.wildcard || !holdsOwnWork(fetch)) return undefined;
  const message = `this overwrites ${what}, which is checked out, and drops the commits that you haven't pushed`;
  return { level: "warning", outcome: "harms", at: refspec, message, ...adviceFor(fetch, refspec) };
}

/** Someone may work in the clone. One that a CI job has made holds nothing that the job didn't put there. */
function holdsOwnWork({ repo, events, dryRun }: Transfer): boolean {
  return repo.kind === "working" && events.length === 0 && !dryRun;
}

function overOwnWork(fetch: Transfer, refspec: Refspec): Verdict | undefined {
  const { source, destination, wildcard, plus, configured, isExtra } = refspec;
  const prefix = wildcardPrefix(destination!);
  const isForced = plus || fetch.force !== undefined;
  const isSameName = source.key === destination!.key || `refs/heads/${source.key}` === destination!.key;
  const coversBranches = wildcard && (prefix.startsWith("refs/") || isSameName) &&
    ("refs/heads/".startsWith(prefix) || (isSameName && prefix.startsWith("refs/heads/")));
  const isNotes = prefix.startsWith("refs/notes/");
  const isBranch = branchName(destination!) && !prefix.startsWith("remotes/") && !destination!.hole;
  const overwritesUnasked = (isExtra ? isForced : plus && configured) && (isNotes ? isSameName : isBranch);
  if (!holdsOwnWork(fetch) || !(coversBranches || overwritesUnasked)) return undefined;
  // Leaving the branch first, or --update-head-ok, shows that the author knows where the refs go.
  const isPrepared = fetch.args.on("update-head-ok") || howOften(fetch, ({ head }) => head.kind === "detached")?.always;
  const harms = [
    ...isForced ? ["drops what you haven't pushed"] : [],
    ...coversBranches && !isPrepared && fetch.command !== "pull" ? ["fails while one of them is checked out"] : [],
  ];
  if (harms.length === 0) return undefined;
  const what = isNotes ? "notes" : wildcard ? "local branches" : branchName(destination!);
  return {
    level: isPrepared ? "note" : "warning",
    outcome: isForced ? "harms" : "may-fail",
    at: refspec,
    message: `${subjectOf(fetch)} writes straight into your ${what}, so it ${harms.join(", or ")}`,
    ...adviceFor(fetch, refspec),
  };
}

export const fetchIntoBranch: Rule = {
  name: "fetch-into-branch",
  level: "error",
  summary: "A fetch writes into a branch that is checked out, or that holds your own work.",
  explanation:
    `Git refuses to fetch into the branch that is checked out, even when nothing would change. In CI, \`git fetch origin main:main\` therefore passes on every pull request and fails after the merge. It is an error where the branch is always checked out, and a warning where it is on some of the job's events.

In a clone that someone works in, a fetch that may replace unpushed commits is a warning: a wildcard into \`refs/heads/*\`, a \`+\` over local branches or notes in the config or in \`--refmap\`, or a forced pull into the current branch.`,
  ignorable: "When the clone is never worked in, and HEAD is detached in a way that the linter can't see.",
  proofs: [{
    given: "A colleague has pushed to main.",
    setup: "colleague_pushes main",
    bad: { script: "git checkout main\ngit fetch origin main:main", error: "refusing to fetch into", local: {} },
    good: { script: "git checkout main\ngit fetch origin main", local: { "refs/remotes/origin/main": "advanced" } },
  }],

  *check(fetch) {
    if (fetch.direction !== "fetch" || fetch.repo.kind === "replica" || fetch.verb === "remote prune") return;
    for (const refspec of fetch.refspecs.filter(({ destination }) => destination?.text)) {
      const verdict = intoCheckedOut(fetch, refspec) ?? overOwnWork(fetch, refspec);
      if (verdict) yield verdict;
    }
  },
};
