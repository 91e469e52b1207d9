import { replaceStart, setDestination } from "../advice/edits.ts";
import { subjectOf } from "../advice/spelling.ts";
import { findBranch, findTag } from "../git/clone/repo_state.ts";
import { hasDeletedRemoteHead } from "../git/clone/tracking.ts";
import { isDeletion, type Refspec } from "../git/syntax/refspec.ts";
import { asTrackingRef } from "../git/transfer/remote.ts";
import { copiesTrackingRefs } from "../git/transfer/targets.ts";
import type { Transfer } from "../git/transfer/transfer.ts";
import type { Word } from "../text/word.ts";
import type { Rule, Verdict } from "./support/rule.ts";

/** The `x` of `origin/x`, unless the script made a ref of that whole name. */
function unprefixed({ repo, remote }: Transfer, name: Word | undefined): Word | undefined {
  if (!name || findBranch(repo, name) || findTag(repo, name)) return undefined;
  return asTrackingRef(name, repo.config, remote)?.branch;
}

function isSpelledInFull(name: Word | undefined): boolean {
  return /^(?:refs\/)?remotes\//.test(name?.text ?? "");
}

function withoutPrefix(refspec: Refspec, side: "source" | "destination", branch: Word): Pick<Verdict, "help" | "cure"> {
  const edits = [replaceStart(refspec, side, refspec[side]!.text.length - branch.text.length, "")];
  return { help: `use the remote's own name for it, ${branch}`, cure: { edits, fix: "unsafe", isLossMeant: true } };
}

function pushVerdict(push: Transfer, refspec: Refspec): Verdict | undefined {
  const { source, destination } = refspec;
  const { label, key } = push.remote;
  const branch = isSpelledInFull(destination) ? undefined : unprefixed(push, destination ?? source);
  if (!branch) return undefined;
  const error = { level: "error", at: refspec } as const;
  if (!destination) {
    const created = `a tracking ref ${source} on ${label}, where nobody looks`;
    const message = `${subjectOf(push)} creates ${created}, and doesn't update the branch ${branch}`;
    if (asTrackingRef(source, push.repo.config, push.remote)?.remote === key) {
      return { ...error, message, ...withoutPrefix(refspec, "source", branch) };
    }
    const cure = { edits: [setDestination(refspec, ["refs/heads/", branch])], isLossMeant: true };
    return { ...error, message, help: "name the branch that gets it", cure };
  }
  const advice = withoutPrefix(refspec, "destination", branch);
  if (!isDeletion(refspec)) {
    const message = `${
      subjectOf(push)
    } creates a branch named ${destination} on ${label}, and doesn't update ${branch}`;
    return { ...error, message, ...advice };
  }
  return {
    ...error,
    ...advice,
    outcome: "fails",
    message: `this fails: ${label} has no branch named ${destination}, which is only this clone's name for ${branch}`,
    aside: `To delete a stray branch that really is named ${destination}, write refs/heads/${destination}`,
  };
}

function fetchVerdict(fetch: Transfer, refspec: Refspec): Verdict | undefined {
  const { source, destination } = refspec;
  const branch = isSpelledInFull(source) && destination ? undefined : unprefixed(fetch, source);
  if (branch) {
    const missing = `${fetch.remote.label} has no ref named ${source}, which is only this clone's name for ${branch}`;
    const message = `${subjectOf(fetch)} fails: ${missing}`;
    return { level: "error", outcome: "fails", at: refspec, message, ...withoutPrefix(refspec, "source", branch) };
  }
  if (isSpelledInFull(destination) || !unprefixed(fetch, destination)) return undefined;
  return {
    level: "error",
    at: refspec,
    message: `${
      subjectOf(fetch)
    } creates a local branch named ${destination}, which then hides the tracking ref of that name`,
    help: "write the tracking ref in full, starting with refs/remotes/",
    cure: { edits: [replaceStart(refspec, "destination", 0, "refs/remotes/")], fix: "unsafe" },
  };
}

function pushesRemoteHead(push: Transfer, refspec: Refspec): Verdict | undefined {
  const takesHead = copiesTrackingRefs(refspec) && /^refs\/remotes\/[^/]+\/\*$/.test(refspec.source.text);
  if (!takesHead || refspec.destination?.text !== "refs/heads/*") return undefined;
  if (
    hasDeletedRemoteHead(push.repo) || push.refspecs.some((one) => one.negative && one.source.text.endsWith("HEAD"))
  ) {
    return undefined;
  }
  const head = `${refspec.source}`.replace("*", "HEAD");
  return {
    level: "note",
    at: refspec,
    message: `${
      subjectOf(push)
    } also creates a branch named HEAD on ${push.remote.label}, wherever the clone has ${head}`,
    help: `delete that pointer first, with \`git remote set-head ${head.split("/")[2]} --delete\``,
  };
}

export const remotePrefixedRef: Rule = {
  name: "remote-prefixed-ref",
  level: "error",
  summary: "`origin/name` is used where the remote's own name for the branch belongs.",
  explanation:
    `\`origin/main\` is your clone's record of origin's main. On origin itself that branch is just \`main\`. Asking the remote for \`origin/main\` fails, and pushing to that name creates a second branch with a slash in it, which every clone then sees as \`origin/origin/main\`.

Copying \`refs/remotes/origin/*\` to branches takes the pointer \`origin/HEAD\` along, as a branch named HEAD. That is a note.`,
  fixes:
    "Unsafe: it drops or completes the prefix, so the command then reaches another ref. A deletion or a forced push gets no fix.",
  ignorable:
    "When a branch's name really starts with the name of a remote. Writing it in full, as `refs/heads/origin/x`, says so.",
  hides: ["ambiguous-destination", "prune-short-source", "unguarded-force", "ineffective-lease"],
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
