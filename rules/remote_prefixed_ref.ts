import { spellEdited, subjectOf, withDestination, withRefspec } from "../advice/spelling.ts";
import { findBranch, findTag } from "../git/clone/repo_state.ts";
import { hasDeletedRemoteHead } from "../git/clone/tracking.ts";
import type { Refspec } from "../git/syntax/refspec.ts";
import { asTrackingRef } from "../git/transfer/remote.ts";
import { copiesTrackingRefs } from "../git/transfer/targets.ts";
import type { Transfer } from "../git/transfer/transfer.ts";
import type { Word } from "../text/word.ts";
import { replaceDestinationPrefix, replacePart } from "./support/repairs.ts";
import type { Rule, Verdict } from "./support/rule.ts";

/** The `x` of `origin/x`, unless the script made a ref of that whole name. */
function unprefixed({ repo, remote }: Transfer, name: Word | undefined): Word | undefined {
  if (!name || findBranch(repo, name) || findTag(repo, name)) return undefined;
  return asTrackingRef(name, repo.config, remote)?.branch;
}

function isSpelledInFull(name: Word | undefined): boolean {
  return /^(?:refs\/)?remotes\//.test(name?.text ?? "");
}

function pushVerdict(push: Transfer, refspec: Refspec): Verdict | undefined {
  const { word, source, destination } = refspec;
  const { label } = push.remote;
  const branch = isSpelledInFull(destination) ? undefined : unprefixed(push, destination ?? source);
  if (!branch) return undefined;
  const error = { level: "error", at: refspec } as const;
  if (!destination) {
    const message = `${
      subjectOf(push)
    } creates a tracking ref ${source} on ${label}, where nobody looks, and doesn't update the branch ${branch}`;
    return {
      ...error,
      message,
      help: `name the branch that gets it: ${withDestination(push, refspec, `refs/heads/${branch}`)}`,
    };
  }
  const length = destination.text.length - branch.text.length;
  return {
    ...error,
    message: source.text === ""
      ? `this fails: ${label} has no branch named ${destination}, which is only this clone's name for ${branch}`
      : `${subjectOf(push)} creates a branch named ${destination} on ${label}, and doesn't update ${branch}`,
    help: `the remote calls it ${branch}: ${withDestination(push, refspec, `${branch}`)}`,
    fix: word.text.includes(":")
      ? replaceDestinationPrefix(push, refspec, length, "")
      : replacePart(word, 0, length, ""),
  };
}

function fetchVerdict(fetch: Transfer, refspec: Refspec): Verdict | undefined {
  const { word, source, destination, plus } = refspec;
  const branch = isSpelledInFull(source) && destination ? undefined : unprefixed(fetch, source);
  const start = plus ? 1 : 0;
  if (branch) {
    const length = source.text.length - branch.text.length;
    return {
      level: "error",
      at: refspec,
      message: `${
        subjectOf(fetch)
      } fails: ${fetch.remote.label} has no ref named ${source}, which is only this clone's name for ${branch}`,
      help: `the remote calls it ${branch}: ${
        withRefspec(fetch, refspec, `${word.slice(0, start)}${word.slice(start + length)}`)
      }`,
      fix: replacePart(word, start, start + length, ""),
    };
  }
  if (isSpelledInFull(destination) || !unprefixed(fetch, destination)) return undefined;
  return {
    level: "error",
    at: refspec,
    message: `${
      subjectOf(fetch)
    } creates a local branch named ${destination}, which then hides the tracking ref of that name`,
    help: `give the tracking ref's full name: ${withDestination(fetch, refspec, `refs/remotes/${destination}`)}`,
    fix: replaceDestinationPrefix(fetch, refspec, 0, "refs/remotes/"),
  };
}

function pushesRemoteHead(push: Transfer, refspec: Refspec): Verdict | undefined {
  const isExcluded = hasDeletedRemoteHead(push.repo) ||
    push.refspecs.some((one) => one.negative && one.source.text.endsWith("HEAD"));
  const takesHead = copiesTrackingRefs(refspec) && /^refs\/remotes\/[^/]+\/\*$/.test(refspec.source.text);
  if (!takesHead || isExcluded || refspec.destination?.text !== "refs/heads/*") return undefined;
  const head = `${refspec.source}`.replace("*", "HEAD");
  return {
    level: "note",
    at: refspec,
    message: `${
      subjectOf(push)
    } also creates a branch named HEAD on ${push.remote.label}, wherever the clone has ${head}`,
    help: `delete that pointer first with \`git remote set-head ${head.split("/")[2]} --delete\`, then run ${
      spellEdited(push)
    }`,
  };
}

export const remotePrefixedRef: Rule = {
  name: "remote-prefixed-ref",
  level: "error",
  summary: "`origin/name` is used where the remote's own name for the branch belongs.",
  explanation:
    `\`origin/main\` is your clone's record of origin's main. On origin itself that branch is just \`main\`. Asking the remote for \`origin/main\` fails, and pushing to that name creates a second branch with a slash in it, which every clone then sees as \`origin/origin/main\`.

Copying \`refs/remotes/origin/*\` to branches takes the pointer \`origin/HEAD\` along, as a branch named HEAD. That is a note.`,
  ignorable:
    "When a branch's name really starts with the name of a remote. Writing it in full, as `refs/heads/origin/x`, says so.",
  hides: ["ambiguous-destination", "prune-short-source"],
  proofs: [{
    given: "main has a commit that origin lacks.",
    setup: "commit",
    bad: { script: "git push origin main:origin/main", remote: { "refs/heads/origin/main": "created" } },
    good: { script: "git push origin main:main", remote: { "refs/heads/main": "advanced" } },
  }],

  *check(transfer) {
    if (transfer.remote.kind === "path") return;
    const isPush = transfer.direction === "push";
    for (const refspec of transfer.refspecs.filter((one) => one.written && !one.negative)) {
      const judge = refspec.wildcard ? (isPush ? pushesRemoteHead : undefined) : isPush ? pushVerdict : fetchVerdict;
      const verdict = judge?.(transfer, refspec);
      if (verdict) yield verdict;
    }
  },
};
