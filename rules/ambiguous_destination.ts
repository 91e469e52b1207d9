import { replaceStart } from "../advice/edits.ts";
import { subjectOf } from "../advice/spelling.ts";
import { isSurelyBranch } from "../git/clone/lookup.ts";
import { findBranch, findTag } from "../git/clone/repo_state.ts";
import { howOften, situationsOf } from "../git/clone/situations.ts";
import { isOnRemote } from "../git/clone/tracking.ts";
import {
  isCommitId,
  isHead,
  isOlderCommit,
  isRevisionExpression,
  isShortName,
  looksLikeRelease,
  missingPrefix,
} from "../git/syntax/ref_name.ts";
import type { Refspec } from "../git/syntax/refspec.ts";
import { trackingSource } from "../git/transfer/remote.ts";
import { isProtected, type Policy } from "../git/transfer/targets.ts";
import type { Transfer } from "../git/transfer/transfer.ts";
import type { Word } from "../text/word.ts";
import type { Rule, Verdict } from "./support/rule.ts";

function isKnownToExist(push: Transfer, name: Word, policy: Policy): boolean {
  return isOnRemote(push, push.remote, name) || (push.remote.isOrigin && isOnOrigin(push, name, policy));
}

/** The project's own repository has the branch that is being built, and those that it protects. */
function isOnOrigin(push: Transfer, name: Word, policy: Policy): boolean {
  const isBuilt = name.hole?.role === "built-branch" ||
    situationsOf(push).some(({ event }) => event?.branch === name.text);
  return isBuilt || valuesOf(name).some((value) => isProtected(value, policy));
}

/** The values that the script gives a word, as in `${name:-default}`. */
function valuesOf(word: Word): readonly Word[] {
  return word.hole?.options ?? [word];
}

function isNoBranchOrTag(push: Transfer, source: Word): boolean {
  return valuesOf(source).some(isCommitId) || isRevisionExpression(source) || source.text === "FETCH_HEAD" ||
    trackingSource(source, push.repo) !== undefined;
}

function inFull(refspec: Refspec, prefix: string): Pick<Verdict, "at" | "help" | "cure"> {
  return {
    at: refspec,
    help: `write the destination in full, starting with ${prefix}`,
    cure: { edits: [replaceStart(refspec, "destination", 0, prefix)], fix: "unsafe" },
  };
}

function twoSources({ repo }: Transfer, refspec: Refspec): Verdict | undefined {
  const { source } = refspec;
  const [branch, tag] = [findBranch(repo, source), findTag(repo, source)];
  if (branch?.presence !== "sure" || tag?.presence !== "sure" || branch.origin === "checkout") return undefined;
  // What `git checkout "$name"` found may have been an earlier tag.
  if (branch.origin === "found" && !isSurelyBranch(source)) return undefined;
  return {
    level: "error",
    outcome: "fails",
    at: refspec,
    related: [[branch.name, "the branch"], [tag.name, "the tag"]],
    message: `git refuses this push: ${source} is the name of both a branch and a tag`,
    help: "to push the branch, put refs/heads/ before the name",
    aside: "For the tag, put refs/tags/ there",
    cure: { edits: [replaceStart(refspec, "source", 0, "refs/heads/")] },
  };
}

function pushVerdict(push: Transfer, refspec: Refspec, policy: Policy): Verdict | undefined {
  const { source, destination } = refspec;
  const { remote, repo } = push;
  if (!destination || !source.text || !valuesOf(destination).some(isShortName)) return undefined;
  if (valuesOf(destination).some(({ text }) => text.startsWith("refs/"))) return undefined;
  if (/^(?:heads|tags|remotes)\//.test(destination.text)) {
    const created = `a ref named refs/heads/${destination} on ${remote.label}`;
    const message = `${subjectOf(push)} creates ${created}, unless refs/${destination} is there already`;
    return { level: "warning", message, ...inFull(refspec, "refs/") };
  }

  const exists = isKnownToExist(push, destination, policy);
  const isTag = looksLikeRelease(destination) || destination.hole?.kind === "tag" ||
    (findTag(repo, destination) !== undefined && !findBranch(repo, destination));
  const advice = { outcome: "may-fail", ...inFull(refspec, missingPrefix(destination, isTag)) } as const;
  const fails = `this fails unless ${destination} already exists on ${remote.label}`;
  if (isNoBranchOrTag(push, source)) {
    const message = `${fails}: ${source} is no branch or tag, so git can't tell which of the two to create`;
    // Only a branch that is there can be set back.
    const setsBack = (push.force !== undefined || refspec.plus) && isOlderCommit(source);
    const isExpected = exists && (push.events.length > 0 || setsBack);
    return { level: isExpected ? "note" : "warning", message, ...advice };
  }
  const detached = isHead(source) && !exists ? howOften(push, ({ head }) => head.kind === "detached") : undefined;
  if (!detached) return undefined;
  const when = detached.always ? "" : detached.when;
  const message = `${fails}: HEAD is on no branch${when}, so git can't tell whether to create a branch or a tag`;
  const isUnknown = remote.kind === "unknown" || (remote.url?.hole !== undefined && !remote.isOrigin);
  // A URL in a job is its own repository with credentials, or else a copy of it, which has the same main branches.
  const isLikelyThere = remote.url !== undefined && push.repo.kind === "checkout" &&
    isOnOrigin(push, destination, policy);
  return { level: isUnknown || isLikelyThere ? "note" : "warning", message, ...advice };
}

function fetchVerdict(fetch: Transfer, refspec: Refspec): Verdict | undefined {
  const { source, destination } = refspec;
  const isTag = looksLikeRelease(source) || source.hole?.kind === "tag" || /^(?:refs\/)?tags\//.test(source.text);
  const isSameName = destination && (destination.key === source.key || source.key.endsWith(`tags/${destination.key}`));
  if (!isTag || !isSameName || /^(?:refs|tags)\//.test(destination.text)) return undefined;
  const message = `${subjectOf(fetch)} stores the tag ${destination} in a local branch of that name`;
  return { level: "warning", message, ...inFull(refspec, "refs/tags/") };
}

export const ambiguousDestination: Rule = {
  name: "ambiguous-destination",
  level: "error",
  summary: "Git has to guess what a short name means, and fails or guesses wrong.",
  explanation:
    `A short destination like \`backup\` could be a branch or a tag. Git looks for a ref of that name on the remote, and otherwise copies the kind of the source. When the source is a bare commit, there is nothing to copy: the push works as long as the ref exists, and fails the first time that it doesn't.

Half a name is worse: a push to \`tags/x\` creates a branch named \`tags/x\`, and a fetch of \`v1.2.3:v1.2.3\` creates a branch beside the tag. A name that the script gave to both a branch and a tag can't be pushed at all, which is an error.`,
  fixes: "Unsafe: it writes the destination in full, and has to guess between a branch and a tag.",
  ignorable:
    "When the ref is sure to exist on the remote. Writing `refs/heads/` is shorter than the ignore comment, though.",
  proofs: [{
    given: "Origin has no branch named backup.",
    bad: { script: "git push origin HEAD~1:backup", error: "not a full refname" },
    good: { script: "git push origin HEAD~1:refs/heads/backup", remote: { "refs/heads/backup": "created" } },
  }, {
    given: "Origin has no tag named reviewed.",
    bad: { script: "git push origin HEAD:tags/reviewed", remote: { "refs/heads/tags/reviewed": "created" } },
    good: { script: "git push origin HEAD:refs/tags/reviewed", remote: { "refs/tags/reviewed": "created" } },
  }],

  *check(transfer, policy) {
    for (const refspec of transfer.refspecs) {
      if (!refspec.written || refspec.wildcard || refspec.negative) continue;
      const verdict = transfer.direction === "push"
        ? twoSources(transfer, refspec) ?? pushVerdict(transfer, refspec, policy)
        : fetchVerdict(transfer, refspec);
      if (verdict) yield verdict;
    }
  },
};
