import { addOptions, replacePart } from "../advice/edits.ts";
import { historyOf, type View } from "../git/clone/lookup.ts";
import { mayBeSame } from "../git/clone/names.ts";
import { type Command, earlierCommands } from "../git/clone/need.ts";
import { howOften, nameIn, situationsOf } from "../git/clone/situations.ts";
import { refsIn, TAGS } from "../git/clone/table.ts";
import { shortName } from "../git/syntax/ref_name.ts";
import { isDeletion } from "../git/syntax/refspec.ts";
import { leaseFor } from "../git/transfer/leases.ts";
import { describeTarget, type Target, targetsOf } from "../git/transfer/targets.ts";
import type { Invocation, Transfer } from "../git/transfer/transfer.ts";
import type { Word } from "../text/word.ts";
import { findInTables } from "./support/needs.ts";
import type { Rule, Verdict } from "./support/rule.ts";

/** The job may have deleted the ref on the remote, so that the push creates it anew. */
function mayBeDeleted(push: Transfer, { job }: Invocation, name: Word): boolean {
  return job.mayDeleteRefs === true ||
    push.script.some(({ refspecs }) =>
      refspecs.some((refspec) => isDeletion(refspec) && mayBeSame(shortName(refspec.destination!), name))
    );
}

/** The script has a forced push of the same ref, so it is ready for the day when the remote has it. */
function isForcedElsewhere({ script, invocation }: Transfer, name: Word): boolean {
  const isOneOfTwoWays = invocation?.guard !== undefined || invocation?.failureHandled === true;
  return isOneOfTwoWays &&
    script.some((other) =>
      other.direction === "push" &&
      targetsOf(other).some((target) => (other.force || target.refspec?.plus) && target.name.key === name.key)
    );
}

/** A tag that is the same from one run to the next: a fixed name, or the major version of a release. */
function isLastingTag(name: Word): boolean {
  return name.known !== undefined || /major/i.test(`${name}`);
}

function movedTag(push: Transfer, target: Target, invocation: Invocation): Verdict | undefined {
  const often = findInTables(
    push,
    ({ table }) =>
      refsIn(table, TAGS).find(({ name, moved, presence }) =>
        moved && presence === "sure" && isLastingTag(name) && (target.kind === "tags" || name.key === target.name.key)
      ),
  );
  if (!often || mayBeDeleted(push, invocation, often.found.name)) return undefined;
  const { name, moved } = often.found;
  if (invocation.guard === "git" || isForcedElsewhere(push, name)) return undefined;
  return {
    level: "warning",
    at: target.refspec ?? push,
    related: [[{ span: moved! }, "the tag is moved here"]],
    message:
      `git refuses this once ${push.remote.label} has the tag ${name}: a tag that exists is replaced only by force`,
    help:
      `if the tag is meant to move, force it alone with the refspec +refs/tags/${name}, or delete it on ${push.remote.label} first`,
  };
}

function isRepeated({ events }: Transfer): boolean {
  return events.some(({ name, builds }) => name !== "workflow_dispatch" && builds !== "unknown");
}

/** A checkout with no tags lets the job make the same tag again, and then the remote refuses it. */
function remadeTag(push: Transfer, target: Target, invocation: Invocation): Verdict | undefined {
  const isUnconditional = !invocation.guard && push.events.every(({ certain }) => certain);
  if (!isRepeated(push) || !isUnconditional || !push.remote.isOrigin) return undefined;
  const often = findInTables(
    push,
    ({ table }) =>
      table.maker &&
      refsIn(table, TAGS).find(({ name, origin, presence }) =>
        origin === "made" && presence === "sure" && /^[a-z-]+$/i.test(name.text) &&
        (target.kind === "tags" || name.key === target.name.key)
      ),
  );
  if (!often || mayBeDeleted(push, invocation, often.found.name)) return undefined;
  const { name } = often.found;
  return {
    level: "warning",
    at: target.refspec ?? push,
    related: [[name, "each run makes the tag anew"]],
    message: `git refuses this on every run but the first: ${push.remote.label} has the tag ${name} by then`,
    help: `if the tag is meant to move, force it alone with the refspec +refs/tags/${name}`,
  };
}

/** On a tag build, the variable for the built ref names that tag, and no branch. */
function ontoBuiltTag(push: Transfer, target: Target, invocation: Invocation): Verdict | undefined {
  const destination = target.refspec?.destination;
  if (!push.remote.isOrigin || destination?.hole?.role !== "built-branch" || destination.hole.side) return undefined;
  const often = findInTables(push, (view) => {
    const { history } = pushedIn(view, target);
    return view.event?.builds === "tag" && history.base?.commit === "built" && history.commit;
  });
  if (!often || mayBeDeleted(push, invocation, destination)) return undefined;
  return {
    level: "warning",
    at: target.refspec!,
    related: [[{ span: often.found }, "this commit is not the tagged one"]],
    message: `git refuses this push${often.when}: ${destination} names the tag there, and only force moves a tag`,
    help: "name the branch that should get the commit",
  };
}

/** The job asked about the branch, and may begin a new history only where there is none yet. */
function asksAbout({ name: verb, words }: Command, name: Word): boolean {
  const isOrphaning = words.some(({ text }) => text.startsWith("--orphan"));
  const isQuestion = /^git (?:ls-remote|show-ref|rev-parse|fetch|pull|clone|checkout|switch|branch)$/.test(verb);
  const isNaming = words.some(({ text }) => /^-[bBcCmMD]$/.test(text)) && verb !== "git clone";
  return verb === "git ls-remote" ||
    (isQuestion && !isOrphaning && !isNaming && words.some(({ key }) => key.includes(name.key)));
}

function pushedIn(view: View, { refspec, name }: Target): { history: View["table"]["history"]; name?: Word } {
  return {
    history: refspec ? historyOf(refspec.source, view) : view.table.history,
    name: nameIn({ ...view, head: view.table.head }, name),
  };
}

function newHistory(push: Transfer, target: Target, invocation: Invocation): Verdict | undefined {
  // A script that is run by hand may be the one that sets the branch up.
  if (!isRepeated(push) || invocation.guard === "git") return undefined;
  const often = findInTables(push, (view) => {
    const { history: { orphaned }, name } = pushedIn(view, target);
    const isLasting = name?.known &&
      (name.text === "gh-pages" || (push.repo.kind === "checkout" && push.remote.kind !== "path"));
    return orphaned && name && isLasting ? { orphaned, name } : undefined;
  });
  if (!often) return undefined;
  const { orphaned, name } = often.found;
  if (mayBeDeleted(push, invocation, name) || earlierCommands({ invocation }).some((one) => asksAbout(one, name))) {
    return undefined;
  }
  return {
    level: "warning",
    at: target.refspec ?? push,
    related: [[{ span: orphaned }, "a new history starts here"]],
    message:
      `git refuses this on every run but the first: the new history doesn't hold the commits that ${name} has by then`,
    help: `check ${name} out and commit on top of it; or, if each run is meant to replace it, force the push`,
  };
}

function amendedCommit(push: Transfer, target: Target): Verdict | undefined {
  const often = findInTables(push, (view) => {
    const { history: { amended, base }, name } = pushedIn(view, target);
    const isSameBranch = base?.branch && base.remote === push.remote.key &&
      nameIn({ ...view, head: view.table.head }, base.branch)?.key === name?.key;
    return isSameBranch && amended;
  });
  return often && {
    level: often.always ? "error" : "warning",
    at: target.refspec ?? push,
    related: [[{ span: often.found }, "this replaces a commit that was pushed already"]],
    message: `git refuses this push: it would drop the newest commit of ${
      describeTarget(push, target)
    }, which the script amended`,
    help: "make a new commit in place of amending",
  };
}

function onTestMerge(push: Transfer, target: Target): Verdict | undefined {
  const often = target.name.hole?.side === "head" && findInTables(push, (view) => {
    const { history } = pushedIn(view, target);
    return history.base?.commit === "merge" && history.depth === 1 && history.mostAdded > 0 && history;
  });
  if (!often) return undefined;
  return {
    level: often.always && !push.invocation?.guard ? "error" : "warning",
    at: target.refspec ?? push,
    related: [[often.found.cut, "this checks out a test merge, without its parents"]],
    message:
      `git refuses this push${often.when}: HEAD is a test merge of the pull request, and the clone lacks the branch's own commits`,
    help: "check out the pull request's branch itself, and commit there",
  };
}

function* pushVerdicts(push: Transfer, invocation: Invocation): Iterable<Verdict | undefined> {
  if (push.open && push.usesCurrentBranch) return;
  for (const target of targetsOf(push)) {
    const { refspec, kind } = target;
    if (refspec?.plus || (refspec && isDeletion(refspec)) || leaseFor(push, target)) continue;
    if (kind === "tag" || kind === "tags") {
      yield movedTag(push, target, invocation) ?? remadeTag(push, target, invocation);
    }
    yield ontoBuiltTag(push, target, invocation);
    if (kind === "branch") {
      yield newHistory(push, target, invocation) ?? amendedCommit(push, target) ?? onTestMerge(push, target);
    }
  }
}

/** The host makes a pull request's merge ref anew on each change, so it is never a fast-forward. */
function* remadeRefs(fetch: Transfer): Iterable<Verdict> {
  const isFresh = fetch.events.length > 0 || situationsOf(fetch).some(({ table }) => table.maker);
  for (const refspec of isFresh ? [] : fetch.refspecs) {
    const { word, source, destination, plus } = refspec;
    if (plus || !destination?.text || !/^(?:refs\/)?(?:pull|merge-requests)\/[^/]+\/merge$/.test(source.text)) continue;
    const isRemoved = fetch.invocation!.job.commands.some(({ name, words }) =>
      /^git (?:branch|update-ref)$/.test(name) && words.some(({ key }) => key === destination.key)
    );
    if (isRemoved) continue;
    yield {
      level: "warning",
      at: refspec,
      message:
        `git refuses this the second time, once the pull request has changed: ${source} is made anew each time, and doesn't continue ${destination}`,
      help: "force the refspec",
      cure: { edits: [replacePart(word, 0, 0, "+")], isLossMeant: true },
    };
  }
}

function strippedTag(fetch: Transfer): Verdict | undefined {
  const tags = fetch.args.on("tags") ??
    fetch.refspecs.find(({ plus, destination }) => !plus && destination?.text === `${TAGS}*`);
  const often = tags &&
    howOften(fetch, ({ table }) => refsIn(table, TAGS).some((tag) => tag.lightweight && tag.origin === "checkout"));
  if (!often?.always || !fetch.remote.isOrigin) return undefined;
  return {
    level: "warning",
    at: tags!,
    related: [[situationsOf(fetch)[0]!.table.maker, "this stores the tag without its annotation"]],
    message:
      'this fails with "would clobber existing tag" if the tag being built is annotated: the checkout made a lightweight tag of that name',
    help: "let the fetch replace the checkout's copy",
    cure: { edits: [addOptions("--force")], isLossMeant: true },
  };
}

export const rejectedUpdate: Rule = {
  name: "rejected-update",
  level: "error",
  summary: "Git will refuse to update a ref, because the new commit doesn't continue the old one.",
  explanation:
    `Without force, git moves a branch only forward, and never moves a tag. Some scripts break that rule by the way that they are built, so they work once and fail from then on: they move a tag with \`git tag -f\` and push it, push a new history to a branch that stays, or fetch a pull request's merge ref into the same branch each time.

More fail in CI: pushing an amended commit, pushing a new commit to the name of the tag being built, pushing a commit that sits on a pull request's test merge, and \`git fetch --tags\` in a tag build with actions/checkout before v6.0.2, which stores an annotated tag as a lightweight one.

A race with another writer can't be seen in a file, and is not reported.`,
  ignorable: "When something that the linter can't see deletes the ref between runs.",
  hides: ["ambiguous-destination"],
  proofs: [{
    given: "The last run pushed the tag nightly, and main has a new commit.",
    setup: "git tag nightly; git push origin nightly; commit",
    bad: { script: "git tag -f nightly\ngit push origin nightly", error: "already exists" },
    good: {
      script: "git tag -f nightly\ngit push origin :refs/tags/nightly\ngit push origin nightly",
      remote: { "refs/tags/nightly": "advanced" },
    },
  }, {
    given: "The last run fetched pull request 7, and its merge ref has been made anew since.",
    setup: "git branch trial origin/topic; git push origin origin/shared:refs/pull/7/merge",
    bad: { script: "git fetch origin pull/7/merge:trial", error: "non-fast-forward", local: {} },
    good: { script: "git fetch origin +pull/7/merge:trial", local: { "refs/heads/trial": "overwritten" } },
  }],

  *check(transfer) {
    const { invocation, force, mirror, dryRun, args, direction } = transfer;
    const mayBeForced = force || mirror || args.hasUnknownFlag || invocation?.unordered || invocation?.unfinished ||
      args.operands.length > transfer.refspecs.filter(({ written, configured }) => written && !configured).length + 1 &&
        transfer.open;
    if (!invocation || invocation.failureHandled || mayBeForced || dryRun) return;
    const verdicts = direction === "push"
      ? [...pushVerdicts(transfer, invocation)]
      : [...remadeRefs(transfer), strippedTag(transfer)];
    const verdict = verdicts.find((one) => one);
    if (verdict) yield verdict;
  },
};
