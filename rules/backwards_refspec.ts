import { replacePart, replaceStart, type WordEdit } from "../advice/edits.ts";
import { subjectOf } from "../advice/spelling.ts";
import { findBranch } from "../git/clone/repo_state.ts";
import type { Ref } from "../git/clone/table.ts";
import { isCommitId, isCurrentBranch, isHead, isRevisionExpression, shortName } from "../git/syntax/ref_name.ts";
import type { Cause, Refspec } from "../git/syntax/refspec.ts";
import { looksLikePath } from "../git/transfer/remote.ts";
import { pushesOf } from "../git/transfer/script_pushes.ts";
import type { Transfer } from "../git/transfer/transfer.ts";
import type { Word } from "../text/word.ts";
import type { Rule, Verdict } from "./support/rule.ts";

type Swap = Pick<Verdict, "message" | "outcome"> & { readonly madeAt?: Cause } | undefined;

/** `refs/remotes/R/…`, on R itself. A clone on the same disk may really have such refs; a server doesn't. */
function isOwnTrackingRef({ remote }: Transfer, ref: Word): boolean {
  const isClone = remote.url && looksLikePath(remote.url) && !/\.git\/?$/.test(remote.url.text);
  const names = remote.kind === "name" || remote.kind === "unknown" ? [remote.key] : remote.isOrigin ? ["origin"] : [];
  return !isClone && names.some((name) => ref.key.startsWith(`refs/remotes/${name}/`));
}

/** A branch that the script filled with new work, and that none of its pushes sends. */
function builtAndNeverPushed(push: Transfer, name: Word): Ref | undefined {
  const branch = findBranch(push.repo, name);
  if (!branch?.built || branch.presence !== "sure") return undefined;
  const { everyBranch, sources } = pushesOf(push);
  return everyBranch || sources.has(name.key) ? undefined : branch;
}

function pushSwap(push: Transfer, source: Word, destination: Word): Swap {
  const { label } = push.remote;
  const subject = subjectOf(push);
  if (source.text.startsWith("refs/for/")) {
    return {
      outcome: "fails",
      message: `${subject} looks for a local ref named ${source}, but refs/for/ exists only on the review server`,
    };
  }
  if (destination.text === "HEAD") {
    return { message: `${subject} creates a branch named HEAD on ${label}, from ${source}` };
  }
  if (isRevisionExpression(destination) && !isHead(source) && !isRevisionExpression(source)) {
    return {
      outcome: "fails",
      message: `git refuses this push: ${destination} names a commit, where the name of a branch on ${label} belongs`,
    };
  }
  if (isCommitId(destination) && !isHead(source) && !isCommitId(source)) {
    return {
      message: `${subject} pushes ${source} to a new branch on ${label} that is named after the commit ${destination}`,
    };
  }
  if (isOwnTrackingRef(push, destination) && !source.text.startsWith("refs/remotes/")) {
    return {
      message: `${subject} writes ${destination} on ${label}, where nobody looks, and updates none of its branches`,
    };
  }
  // The source of a subtree push is no word of the command.
  const isOtherBranch = push.verb === "push" && !isCurrentBranch(source) && !isCommitId(source) &&
    !isRevisionExpression(source);
  const unpushed = isOtherBranch && !findBranch(push.repo, shortName(source))?.built &&
    builtAndNeverPushed(push, shortName(destination));
  return unpushed
    ? { message: `${subject} pushes ${source} to a remote branch named ${destination}`, madeAt: unpushed.name }
    : undefined;
}

function fetchSwap(fetch: Transfer, source: Word, destination: Word): Swap {
  const { label } = fetch.remote;
  const subject = subjectOf(fetch);
  const intoBranches = destination.text.startsWith("refs/heads/") ||
    !/^(?:refs|remotes)\/|^\uFFFC/.test(destination.text);
  if (isOwnTrackingRef(fetch, source) && intoBranches) {
    const effect = !source.text.includes("*")
      ? "fails"
      : fetch.prune
      ? "deletes every local branch as it prunes"
      : "fetches nothing";
    const message = `${subject} asks ${label} for ${source}, which exists only in this clone, so it ${effect}`;
    return { message, outcome: effect === "fails" ? "fails" : undefined };
  }
  const isPlain = !/^(?:\uFFFC|refs\/|pull\/|merge-requests\/|HEAD$)|\*/.test(source.text);
  if (isPlain && /^(?:HEAD|(?:refs\/)?(?:pull|merge-requests)\/[^/]+\/(?:head|merge))$/.test(destination.text)) {
    return { message: `${subject} asks ${label} for ${source} and stores it in a local ref named ${destination}` };
  }
}

function swapSides({ word, source, destination }: Refspec): WordEdit {
  const colon = word.text.lastIndexOf(":");
  return replacePart(word, colon - source.text.length, word.text.length, [destination!, ":", source]);
}

function adviceFor({ direction }: Transfer, refspec: Refspec): Pick<Verdict, "help" | "cure"> {
  const { source, destination } = refspec;
  // A fetch refspec that was copied into a push is cured by naming the branches, not by swapping.
  const tracking = direction === "push" ? /^refs\/remotes\/[^/]+\//.exec(destination!.text)?.[0] : undefined;
  if (tracking) {
    const edits = [replaceStart(refspec, "destination", tracking.length, "refs/heads/")];
    return {
      help: "the remote keeps its branches below refs/heads/, so push there",
      cure: { edits, isLossMeant: true },
    };
  }
  if (source.key === destination!.key) return { help: "put the name of the remote's branch after the colon" };
  return {
    help: `a ${direction} refspec reads ${direction === "push" ? "local:remote" : "remote:local"}, so swap its sides`,
    cure: { edits: [swapSides(refspec)], fix: "unsafe", isLossMeant: true },
  };
}

export const backwardsRefspec: Rule = {
  name: "backwards-refspec",
  level: "error",
  summary: "The two sides of a refspec are swapped.",
  explanation:
    `A refspec is the \`source:destination\` argument of a push or fetch. The source is where the commits are now: your repository in a push, the remote in a fetch. With the sides swapped, git often reports success and writes a ref that nobody wanted.

The rule knows a swap by what can only be a source standing on the right: \`HEAD\`, a commit id, \`HEAD~1\`, a branch that the script built and never pushes, or \`refs/remotes/origin/\` on origin itself. A swapped fetch refspec finds nothing, so with \`--prune\` it deletes every local branch.`,
  fixes: "Unsafe: it swaps the sides, so the command then writes another ref. A forced push gets no fix.",
  ignorable:
    "When the remote is another clone whose tracking refs you really mean. A remote given as `.` or a local path is never reported.",
  hides: [
    "invalid-refspec",
    "ambiguous-destination",
    "wildcard-prune",
    "fetch-into-branch",
    "remote-prefixed-ref",
    "read-only-ref",
    "detached-head",
    "empty-source",
    "unguarded-force",
    "ineffective-lease",
  ],
  proofs: [{
    given: "main has a commit that origin lacks.",
    setup: "commit",
    bad: { script: "git push origin main:HEAD", remote: { "refs/heads/HEAD": "created" } },
    good: { script: "git push origin HEAD:main", remote: { "refs/heads/main": "advanced" } },
  }, {
    given: "A colleague has pushed to topic, and HEAD is detached.",
    setup: "colleague_pushes topic; git checkout --detach",
    bad: {
      script: "git fetch --prune origin '+refs/remotes/origin/*:refs/heads/*'",
      local: { "refs/heads/main": "deleted", "refs/heads/topic": "deleted" },
    },
    good: {
      script: "git fetch --prune origin '+refs/heads/*:refs/remotes/origin/*'",
      local: { "refs/remotes/origin/topic": "advanced" },
    },
  }],

  *check(transfer) {
    if (transfer.remote.kind === "path") return;
    for (const refspec of transfer.refspecs) {
      const { source, destination } = refspec;
      if (!refspec.written || refspec.mappedBy || refspec.negative || !source.text || !destination?.text) continue;
      // With a * on one side only, it is invalid either way round.
      if (source.text.includes("*") !== destination.text.includes("*") || source.text.includes(":")) continue;
      const swap = (transfer.direction === "push" ? pushSwap : fetchSwap)(transfer, source, destination);
      if (!swap) continue;
      const { message, outcome, madeAt } = swap;
      const related = [[madeAt, "created here, and never pushed"] as const];
      yield { level: "error", outcome, at: refspec, related, message, ...adviceFor(transfer, refspec) };
    }
  },
};
