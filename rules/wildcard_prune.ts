import { addOptions, dropFlag, type WordEdit } from "../advice/edits.ts";
import { subjectOf } from "../advice/spelling.ts";
import { type Refspec, wildcardPrefix } from "../git/syntax/refspec.ts";
import { configuredRefspecs } from "../git/transfer/remote.ts";
import { copiesTrackingRefs, isFullCopy, targetOf } from "../git/transfer/targets.ts";
import type { Transfer } from "../git/transfer/transfer.ts";
import type { Level } from "./support/level.ts";
import type { Rule, Verdict } from "./support/rule.ts";
import { intoTrackingRefs } from "./support/tracking_refs.ts";

type Loss = Pick<Verdict, "level" | "message" | "help" | "cure" | "related"> | undefined;

/** It moves refs into a folder of their own, like `refs/heads/*:refs/heads/backup/*`. */
function hasOwnFolder({ source, destination = source }: Refspec, namespace: string): boolean {
  return wildcardPrefix(destination).length > namespace.length && source.key !== destination.key;
}

/** Switches an option off, whether the command or the config switched it on. */
function switchOff({ args, invocation }: Transfer, name: string): WordEdit[] {
  const flag = args.on(name);
  return flag ? dropFlag(args.words, flag) : invocation ? [addOptions(`--no-${name}`)] : [];
}

function pushLoss(push: Transfer, refspec: Refspec): Loss {
  const { kind, name } = targetOf(refspec, push.repo);
  if (kind === "others" || (kind === "tags" ? push.repo.kind === "replica" : isFullCopy(push.repo))) return undefined;
  const isSure = kind === "branches" && push.repo.kind !== "unknown" && !hasOwnFolder(refspec, "refs/heads/");
  const level: Level = push.refspecs.some(copiesTrackingRefs) ? "note" : isSure ? "error" : "warning";
  const refs = `${kind === "tags" ? "tag" : "branch"}${name.text === "*" ? "" : ` matching ${name}`}`;
  const holder = refspec.source.text.startsWith("refs/remotes/")
    ? `${refspec.source}`
    : push.repo.kind === "checkout"
    ? "this CI checkout"
    : "this clone";
  return {
    level,
    message: `this deletes every ${refs} on ${push.remote.label} that ${holder} lacks, including other people's`,
    help: "delete by name, and push without --prune",
    cure: { edits: switchOff(push, "prune") },
  };
}

function fetchLoss(fetch: Transfer, refspec: Refspec): Loss {
  const { repo, remote } = fetch;
  const prefix = wildcardPrefix(refspec.destination!);
  const subject = subjectOf(fetch);
  if (prefix.startsWith("refs/remotes/")) return coveredRemote(fetch, refspec);
  if (repo.kind === "replica" || repo.kind === "checkout") return undefined;
  if (prefix.startsWith("refs/tags/") && !hasOwnFolder(refspec, "refs/tags/")) {
    // A clone that a CI job has just made holds no tag of its own.
    if (fetch.events.length > 0 && repo.kind === "working") return undefined;
    // A script that asks for this in some other folder keeps a copy there, not a clone that someone works in.
    // So does one that overwrites its tags as well.
    const isMeant = fetch.invocation
      ? (repo.kind === "unknown" || fetch.args.on("force")) && fetch.args.on("prune-tags")
      : repo.config.remotes.length <= 1;
    return {
      level: isMeant ? "note" : "warning",
      message:
        `${subject} deletes every local tag that ${remote.label} lacks, including unpushed ones and other remotes'`,
      ...refspec.written ? { help: "fetch the tags with --tags instead, which never prunes them" } : {
        help: fetch.invocation ? "prune only the branches" : "set `pruneTags = false`, to prune only the branches",
        cure: { edits: fetch.command === "fetch" ? switchOff(fetch, "prune-tags") : [] },
      },
    };
  }
  const intoBranches = "refs/heads/".startsWith(prefix) ||
    (prefix.startsWith("refs/heads/") && !hasOwnFolder(refspec, "refs/heads/"));
  if (!intoBranches) return undefined;
  // The flag shows that the author knows what the fetch writes to.
  const isMeant = fetch.args.on("update-head-ok") !== undefined;
  const otherwise = isMeant ? "" : `, or fails if one of ${remote.label}'s is checked out`;
  return {
    level: repo.kind === "working" ? "error" : isMeant ? "note" : "warning",
    message: `${subject} deletes every local branch that ${remote.label} lacks${otherwise}`,
    help: "fetch into tracking refs, which hold none of your own work",
    cure: { edits: intoTrackingRefs(fetch, refspec) },
  };
}

function coveredRemote(fetch: Transfer, refspec: Refspec): Loss {
  const { repo: { config }, remote } = fetch;
  const prefix = wildcardPrefix(refspec.destination!);
  if (fetch.refspecs.some((one) => one.negative)) return undefined;
  const isBelow = ({ destination }: Refspec): boolean =>
    destination !== undefined && destination.key.startsWith(prefix) && destination.key !== refspec.destination!.key &&
    refspec.destination!.text.endsWith("*") && !prefix.includes("\uFFFC");
  const other = config.remotes.filter((name) => name !== remote.key).flatMap((name) =>
    configuredRefspecs(config, name, "fetch")
  ).find(isBelow);
  if (!other && prefix !== "refs/remotes/") return undefined;
  return {
    level: "warning",
    related: [[other, "another remote stores its refs here"]],
    message: `${
      subjectOf(fetch)
    } deletes other remotes' tracking refs too, since they lie below ${prefix} and ${remote.label} lacks them`,
    help: "give each remote a folder of its own, as in refs/remotes/NAME/*",
  };
}

export const wildcardPrune: Rule = {
  name: "wildcard-prune",
  level: "error",
  summary: "Pruning through a wildcard deletes refs that exist on one side only.",
  explanation:
    `Pruning deletes every ref that matches a wildcard's destination and has no source. That is harmless for tracking refs, which only mirror the remote. Aimed at real branches or tags, it deletes work: a push removes the branches that your clone never checked out, and a fetch removes the branches and tags that you haven't pushed.

The pruning and the wildcard often come from different places, such as \`fetch.prune\` in the config and a refspec in a script. A bare repository is meant to follow its source, so it is never reported.`,
  ignorable: "When the pruned side is a pure copy that nobody works in.",
  hides: ["fetch-into-branch", "matching-push"],
  proofs: [{
    given: "Origin has a branch named shared that you never checked out.",
    setup: "commit",
    bad: {
      script: "git push --prune origin 'refs/heads/*:refs/heads/*'",
      remote: { "refs/heads/main": "advanced", "refs/heads/shared": "deleted" },
    },
    good: { script: "git push origin 'refs/heads/*:refs/heads/*'", remote: { "refs/heads/main": "advanced" } },
  }, {
    given: "You have a tag that you haven't pushed.",
    setup: "git tag v1.1.0",
    bad: { script: "git fetch --prune --prune-tags origin", local: { "refs/tags/v1.1.0": "deleted" } },
    good: { script: "git fetch --prune --tags origin", local: {} },
  }],

  *check(transfer) {
    const { prune, direction } = transfer;
    if (!prune || transfer.dryRun || transfer.mirror) return;
    const isOptional = transfer.args.on("prune")?.word.conditional;
    for (const refspec of transfer.refspecs) {
      // That is a fault of the config alone, and was reported there.
      if (transfer.invocation && prune.configured && refspec.configured) continue;
      const isPruned = direction === "push"
        ? refspec.wildcard || refspec.matching
        : refspec.destination?.text.includes("*");
      const loss = isPruned && !refspec.negative && !refspec.isExtra
        ? (direction === "push" ? pushLoss : fetchLoss)(transfer, refspec)
        : undefined;
      if (!loss) continue;
      const related = [[prune, "pruning is switched on here"] as const, ...loss.related ?? []];
      const level = isOptional ? "note" : loss.level;
      const mayBeFeature = transfer.repo.kind === "unknown";
      yield { ...loss, level, mayBeFeature, outcome: "harms", at: refspec, label: "these refs are pruned", related };
    }
  },
};
