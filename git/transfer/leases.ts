import type { Word } from "../../text/word.ts";
import { currentBranch, findBranch } from "../clone/repo_state.ts";
import { howOften, situationsOf } from "../clone/situations.ts";
import { refsIn, trackingSpace } from "../clone/table.ts";
import { lacksTrackingRef, unseenFetchOf } from "../clone/tracking.ts";
import type { Flag } from "../syntax/options.ts";
import { isCurrentBranch, isHead, shortName } from "../syntax/ref_name.ts";
import type { Cause } from "../syntax/refspec.ts";
import { isOwnRemote, isRedirected, startsAfresh } from "./intent.ts";
import type { Target } from "./targets.ts";
import type { Transfer } from "./transfer.ts";

/** The ref that a lease is for; undefined where it is for all. */
export function leasedRef({ value }: Flag): Word | undefined {
  const colon = value?.text.indexOf(":") ?? -1;
  return value && shortName(colon < 0 ? value : value.slice(0, colon));
}

/** It doesn't say which commit to expect, so git expects the one in the tracking ref. */
export function isBare({ value }: Flag): boolean {
  return !value || (!value.text.includes(":") && value.known !== undefined);
}

/** A target's name, with HEAD looked up; undefined where it is a current branch that we don't know. */
export function branchOf(push: Transfer, { name }: Target): Word | undefined {
  return isCurrentBranch(name) ? currentBranch(push.repo, push.events) : name;
}

/** The lease that may apply to a target. One that names its ref wins over a general one. */
export function leaseFor(push: Transfer, target: Target): Flag | undefined {
  const branch = branchOf(push, target);
  const named = push.leases.find((lease) => {
    const ref = leasedRef(lease);
    return ref && (!branch?.known || !ref.known || ref.text === branch.text || branch.text.includes("*"));
  });
  return named ?? push.leases.find((lease) => !lease.value);
}

/** A bare lease on this target has nothing to compare with, so git refuses the push if the ref exists. */
export function hasNothingToLease(push: Transfer, target: Target): boolean {
  return target.kind === "tag" || target.kind === "tags" ||
    lacksTrackingRef(push, push.remote, branchOf(push, target));
}

/** The fetch that moved the target's tracking ref on to commits which the script never took in. */
export function unseenFetch(push: Transfer, target: Target): Cause | undefined {
  const span = unseenFetchOf(push, push.remote, branchOf(push, target));
  return span && { span };
}

/** A bare lease would let a fair push through: the clone tracks this branch on the very repository that gets the push. */
export function canLease(push: Transfer, target: Target): boolean {
  const { remote, repo } = push;
  if (target.kind !== "branch" || remote.kind !== "name" || isRedirected(push) || hasNothingToLease(push, target)) {
    return false;
  }
  if (remote.key === "origin") return isOwnRemote(push);
  // A remote that the script has added has tracking refs only once the script has fetched it.
  const isAddedHere = repo.config.get(`remote.${remote.key}.url`)?.span.file === push.span.file;
  return !isAddedHere || situationsOf(push).every(({ table }) => refsIn(table, trackingSpace(remote.key)).length > 0);
}

/** The local branch that a push sends to a target; undefined where it is HEAD and we don't know its branch. */
function sentBranch(push: Transfer, { refspec }: Target): Word | undefined {
  return !refspec || isCurrentBranch(refspec.source)
    ? currentBranch(push.repo, push.events)
    : shortName(refspec.source);
}

/**
 * Whether `--force-if-includes` would let a fair push through. It looks for the remote's commits in the reflog of the
 * local branch that has the destination's name, so that has to be the branch which is pushed.
 */
export function canCheckIncludes(push: Transfer, target: Target): boolean {
  const isSameName = !target.refspec?.destination || sentBranch(push, target)?.key === target.name.key;
  return isSameName && !startsAfresh(push, target);
}

/** It is sure that the push sends something other than the local branch with the destination's name. */
export function pushesOtherName(push: Transfer, target: Target): boolean {
  const { refspec, name } = target;
  if (!refspec?.destination || refspec.source.text === "" || findBranch(push.repo, name)) return false;
  if (isHead(refspec.source) && howOften(push, ({ head }) => head.kind === "detached")?.always) return true;
  const sent = sentBranch(push, target)?.known;
  return sent !== undefined && name.known !== undefined && sent !== name.known;
}
