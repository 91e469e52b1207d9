import type { Word } from "../text/word.ts";
import { leaseFor } from "../git/transfer/leases.ts";
import { after, isCommitId, isHead, isShortName, shortName } from "../git/syntax/ref_name.ts";
import { type Cause, isDeletion, type Refspec, wildcardPrefix } from "../git/syntax/refspec.ts";
import type { Loss } from "../git/transfer/losses.ts";
import { onlyFastForwards, rebases } from "../git/transfer/pull.ts";
import { isAddress } from "../git/transfer/remote.ts";
import { describeTarget, type Target, targetOf, targetsOf } from "../git/transfer/targets.ts";
import type { Transfer } from "../git/transfer/transfer.ts";

export function remoteOf({ remote, everyRemote }: Transfer): string {
  return everyRemote ? "every remote" : remote.label;
}

function describeSource({ refspec, name }: Target): string {
  if (!refspec || isHead(refspec.source)) return "the current commit";
  if (isCommitId(refspec.source)) return `the commit ${refspec.source}`;
  if (refspec.matching || refspec.source.key === (refspec.destination ?? refspec.source).key) {
    return refspec.matching || refspec.wildcard || name.text === "" ? "the local one" : `the local ${name}`;
  }
  return `${shortName(refspec.source)}`;
}

/** What a push does to one target. */
function pushEffect(push: Transfer, target: Target): string {
  const { refspec } = target;
  const where = `${describeTarget(push, target)} on ${remoteOf(push)}`;
  if (refspec && isDeletion(refspec)) return `deletes ${where}`;
  const source = describeSource(target);
  if (refspec?.plus || (push.force && !push.force.word.conditional)) {
    return `overwrites ${where} with ${source}, whatever it holds`;
  }
  if (leaseFor(push, target)) return `overwrites ${where} with ${source}, unless someone else has pushed to it`;
  const forcedAtTimes = push.force ? `, or overwrites it where --force is set` : "";
  if (target.kind === "tag" || target.kind === "tags") return `creates ${where}${forcedAtTimes}`;
  return `updates ${where} to ${source} if no commit is lost${forcedAtTimes}`;
}

/** The local refs that a fetch destination names. */
export function describeLocal(destination: Word): string {
  const many = destination.text.includes("*");
  const whole =
    { "refs/heads/*": "local branches", "refs/tags/*": "local tags", "refs/*": "local refs" }[destination.text];
  if (whole) return whole;
  const tracking = after("refs/remotes/", destination) ?? after("remotes/", destination);
  if (tracking) return `the tracking ref${many ? "s" : ""} ${tracking}`;
  if (many) return `the local refs ${destination}`;
  if (/^(?:refs\/)?tags\//.test(destination.text)) return `the local tag ${shortName(destination)}`;
  const isBranch = destination.text.startsWith("refs/heads/") || isShortName(destination);
  return isBranch ? `the local branch ${shortName(destination)}` : `${destination}`;
}

function describeFetched({ source }: Refspec): string {
  const whole = {
    "refs/heads/*": "every branch",
    "refs/tags/*": "every tag",
    "refs/*": "every ref",
    "": "the default branch",
  }[source.text];
  return whole ?? `${shortName(source)}`;
}

/** What a fetch does with one refspec. */
function fetchEffect(fetch: Transfer, refspec: Refspec): string {
  const from = `${describeFetched(refspec)} from ${remoteOf(fetch)}`;
  if (!refspec.destination?.text) return `downloads ${from}`;
  const isForced = (refspec.plus || fetch.force) && !refspec.destination.text.startsWith("refs/remotes/");
  return `copies ${from} into ${describeLocal(refspec.destination)}${isForced ? ", overwriting what is there" : ""}`;
}

function refspecEffect(transfer: Transfer, refspec: Refspec): string {
  if (refspec.negative) return `leaves out ${refspec.source}`;
  return transfer.direction === "push"
    ? pushEffect(transfer, targetOf(refspec, transfer.repo))
    : fetchEffect(transfer, refspec);
}

/** What pruning or mirroring deletes. */
export function prunedRefs(transfer: Transfer): string[] {
  const remote = remoteOf(transfer);
  if (transfer.mirror) return [`every ref on ${remote} that this repository lacks`];
  if (!transfer.prune) return [];
  const lacks = transfer.everyRemote ? "that their remote lacks" : `that ${remote} lacks`;
  if (transfer.direction === "fetch" && transfer.refspecs.length === 0) {
    return isAddress(transfer.remote) ? [] : [`the tracking refs ${lacks}`];
  }
  return transfer.refspecs.filter((refspec) =>
    (refspec.wildcard || refspec.matching) && !refspec.negative && !refspec.isExtra
  ).map(
    (refspec) => {
      const { source, destination = source } = refspec;
      if (transfer.direction === "fetch") return `${describeLocal(destination)} ${lacks}`;
      const what = refspec.matching || wildcardPrefix(destination) === "refs/heads/"
        ? "branches"
        : wildcardPrefix(destination) === "refs/tags/"
        ? "tags"
        : `refs ${destination}`;
      return `the ${what} on ${remote} that this repository lacks`;
    },
  );
}

function describeLoss({ transfer, how, refspec, target }: Loss): string {
  if (how === "unknown") return "does whatever its variables ask for";
  if (how === "rebases") return "rebases the current branch";
  if (how === "prunes" && !refspec?.wildcard && refspec?.destination?.text) {
    return `deletes ${describeLocal(refspec.destination)}`;
  }
  if (how === "mirrors" || how === "prunes") return `deletes ${prunedRefs(transfer).join(" and ")}`;
  if (target) return `${how} ${describeTarget(transfer, target)} on ${remoteOf(transfer)}`;
  return `${how} ${refspec?.destination ? describeLocal(refspec.destination) : "local tags"}`;
}

/** What is deleted or overwritten, as a sentence without a subject. */
export function describeLosses(losses: readonly Loss[]): string {
  return [...new Set(losses.map(describeLoss))].join(" and ");
}

function mainEffects(transfer: Transfer, told: ReadonlyMap<Cause, string>): string[] {
  const { refspecs, direction, open, usesCurrentBranch } = transfer;
  const remote = remoteOf(transfer);
  if (transfer.verb === "remote prune") return [];
  if (transfer.mirror) return [`overwrites every ref on ${remote} with the local one`];
  const isVague = refspecs.length === 0 && open;
  if (direction === "push" && isVague) {
    const verb = transfer.args.on("delete") ? "deletes" : transfer.force ? "overwrites" : "updates";
    return [`${verb} the refs that it is given on ${remote}`];
  }
  if (direction === "push" && usesCurrentBranch) {
    return targetsOf(transfer).map((target) => pushEffect(transfer, target));
  }
  const known = refspecs.filter(({ configured, word }) => !(configured && word.hole));
  if (known.length > 0) return known.map((refspec) => told.get(refspec) ?? refspecEffect(transfer, refspec));
  if (direction === "push") return [`updates the refs that its config names on ${remote}`];
  if (isAddress(transfer.remote)) return [`downloads the default branch from ${remote}`];
  return [
    isVague || refspecs.length > 0 ? `downloads from ${remote}` : `copies the branches of ${remote} into tracking refs`,
  ];
}

function pullEffect(pull: Transfer): string {
  const what = pull.usesCurrentBranch ? "its upstream" : "that";
  if (pull.args.on("ff-only") || (onlyFastForwards(pull) && !rebases(pull))) {
    return `fast-forwards the current branch to ${what}`;
  }
  if (rebases(pull)) return `rebases the current branch onto ${what}`;
  return pull.args.on("squash") ? `stages the changes of ${what}` : `brings the current branch up to date with ${what}`;
}

/** What a transfer that git accepts does, as a sentence without a subject. `told` has that for some refspecs. */
export function summarise(transfer: Transfer, told: ReadonlyMap<Cause, string>): string {
  const { args, command, direction, dryRun } = transfer;
  const effects = [...mainEffects(transfer, told), ...prunedRefs(transfer).map((refs) => `deletes ${refs}`)];
  if (direction === "fetch" && args.on("tags")) effects.push("copies every tag");
  if (args.on("follow-tags")) effects.push("sends the annotated tags on those commits");
  if (command === "pull" && !dryRun) effects.push(pullEffect(transfer));
  return `${dryRun ? "changes nothing, and only shows that it " : ""}${effects.join("; ") || "changes nothing"}`;
}
