import { subjectOf, withDestination, withRefspec } from "../advice/spelling.ts";
import { findBranch, findTag } from "../git/clone/repo_state.ts";
import { howOften, situationsOf } from "../git/clone/situations.ts";
import { isOnRemote } from "../git/clone/tracking.ts";
import { isCommitId, isHead, isRevisionExpression, isShortName, looksLikeRelease } from "../git/syntax/ref_name.ts";
import type { Refspec } from "../git/syntax/refspec.ts";
import { asTrackingRef } from "../git/transfer/remote.ts";
import { isProtected, type Policy } from "../git/transfer/targets.ts";
import type { Transfer } from "../git/transfer/transfer.ts";
import type { Word } from "../text/word.ts";
import type { Level } from "./support/level.ts";
import { replaceDestinationPrefix } from "./support/repairs.ts";
import type { Rule, Verdict } from "./support/rule.ts";

function isKnownToExist(push: Transfer, name: Word, policy: Policy): boolean {
  const { remote } = push;
  if (isOnRemote(push, remote, name)) return true;
  const isBuilt = name.hole?.role === "built-branch" ||
    situationsOf(push).some(({ event }) => event?.branch === name.text);
  return remote.isOrigin && (isBuilt || isProtected(name, policy));
}

function isNoBranchOrTag(push: Transfer, source: Word): boolean {
  return isCommitId(source) || isRevisionExpression(source) || source.text === "FETCH_HEAD" ||
    (asTrackingRef(source, push.repo.config) !== undefined && !findBranch(push.repo, source));
}

function qualify(transfer: Transfer, refspec: Refspec, prefix: string, level: Level, message: string): Verdict {
  return {
    level,
    at: refspec,
    message,
    help: `give the destination's full name: ${withDestination(transfer, refspec, `${prefix}${refspec.destination}`)}`,
    fix: replaceDestinationPrefix(transfer, refspec, 0, prefix),
  };
}

function pushVerdict(push: Transfer, refspec: Refspec, policy: Policy): Verdict | undefined {
  const { source, destination } = refspec;
  const { remote, repo } = push;
  const [branch, tag] = [findBranch(repo, source), findTag(repo, source)];
  if (branch?.presence === "sure" && tag?.presence === "sure") {
    return {
      level: "error",
      at: refspec,
      related: [[branch.name, "the branch"], [tag.name, "the tag"]],
      message: `git refuses this push: ${source} is the name of both a branch and a tag`,
      help: `say which one: ${
        withRefspec(push, refspec, `${refspec.word}`.replace(/^\+?/, "$&refs/heads/"))
      }, or refs/tags/ for the tag`,
    };
  }
  if (!destination || !source.text || !isShortName(destination)) return undefined;
  if (/^(?:heads|tags|remotes)\//.test(destination.text)) {
    const message = `${
      subjectOf(push)
    } creates a ref named refs/heads/${destination} on ${remote.label}, unless refs/${destination} is there already`;
    return qualify(push, refspec, "refs/", "warning", message);
  }

  const exists = isKnownToExist(push, destination, policy);
  const prefix = looksLikeRelease(destination) || destination.hole?.kind === "tag" ? "refs/tags/" : "refs/heads/";
  const fails = `unless ${destination} already exists on ${remote.label}`;
  if (isNoBranchOrTag(push, source)) {
    const message = `this fails ${fails}: ${source} is no branch or tag, so git can't tell which of the two to create`;
    return qualify(push, refspec, prefix, exists && push.events.length > 0 ? "note" : "warning", message);
  }
  const detached = isHead(source) && !exists ? howOften(push, ({ head }) => head.kind === "detached") : undefined;
  if (!detached) return undefined;
  const message = `this fails ${fails}: HEAD is on no branch${
    detached.always ? "" : detached.when
  }, so git can't tell whether to create a branch or a tag`;
  const isUnknown = remote.kind === "unknown" || (remote.url?.hole !== undefined && !remote.isOrigin);
  // A Jenkinsfile has to spell out its own repository's URL to add credentials, so any URL may be origin's.
  const mayBeOrigin = remote.kind === "url" && push.events[0]?.system === "jenkins" && isProtected(destination, policy);
  return qualify(push, refspec, prefix, isUnknown || mayBeOrigin ? "note" : "warning", message);
}

function fetchVerdict(fetch: Transfer, refspec: Refspec): Verdict | undefined {
  const { source, destination } = refspec;
  const isTag = looksLikeRelease(source) || source.hole?.kind === "tag" || /^(?:refs\/)?tags\//.test(source.text);
  const isSameName = destination && (destination.key === source.key || source.key.endsWith(`tags/${destination.key}`));
  if (!isTag || !isSameName || /^(?:refs|tags)\//.test(destination.text)) return undefined;
  return qualify(
    fetch,
    refspec,
    "refs/tags/",
    "warning",
    `${subjectOf(fetch)} stores the tag ${destination} in a local branch of that name`,
  );
}

export const ambiguousDestination: Rule = {
  name: "ambiguous-destination",
  level: "error",
  summary: "Git has to guess what a short name means, and fails or guesses wrong.",
  explanation:
    `A short destination like \`backup\` could be a branch or a tag. Git looks for a ref of that name on the remote, and otherwise copies the kind of the source. When the source is a bare commit, there is nothing to copy: the push works as long as the ref exists, and fails the first time that it doesn't.

Half a name is worse: a push to \`tags/x\` creates a branch named \`tags/x\`, and a fetch of \`v1.2.3:v1.2.3\` creates a branch beside the tag. A name that the script gave to both a branch and a tag can't be pushed at all, which is an error.`,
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
        ? pushVerdict(transfer, refspec, policy)
        : fetchVerdict(transfer, refspec);
      if (verdict) yield verdict;
    }
  },
};
