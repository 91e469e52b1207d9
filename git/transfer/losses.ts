import type { Word } from "../../text/word.ts";
import { isShortName, shortName } from "../syntax/ref_name.ts";
import { isDeletion, type Refspec } from "../syntax/refspec.ts";
import { branchOf, leaseFor } from "./leases.ts";
import { rebases } from "./pull.ts";
import { type Target, targetsOf } from "./targets.ts";
import type { Transfer } from "./transfer.ts";

/** Refs that a transfer may delete or overwrite. Tracking refs don't count: they only copy the remote. */
export interface Loss {
  readonly transfer: Transfer;
  /** "prunes" deletes the refs that have no source; "unknown" stands for whatever flags in a variable may do. */
  readonly how: "deletes" | "prunes" | "overwrites" | "mirrors" | "rebases" | "unknown";
  readonly refspec?: Refspec;
  /** What a push writes. */
  readonly target?: Target;
  /** Equal for two losses of the same refs in the same way. */
  readonly key: string;
}

/** A source or destination, in one spelling. A wildcard is taken as written, since git doesn't complete it. */
function keyOf(side: Word | undefined): string {
  return side ? (side.text.includes("*") ? side : shortName(side)).key : "";
}

function* pushLosses(push: Transfer): Iterable<Omit<Loss, "transfer">> {
  if (push.mirror) yield { how: "mirrors", key: "" };
  for (const target of targetsOf(push)) {
    const { refspec, kind, name } = target;
    const key = `${kind} ${(branchOf(push, target) ?? name).key} ${keyOf(refspec?.source)}`;
    if (push.prune && (refspec?.wildcard || refspec?.matching)) yield { how: "prunes", refspec, target, key };
    // The remote refuses whatever a wildcard writes outside refs/, but not what it prunes.
    if (refspec?.wildcard && refspec.destination?.known?.startsWith("refs/") === false) continue;
    if (refspec && isDeletion(refspec)) yield { how: "deletes", refspec, target, key };
    else if (push.force || refspec?.plus || leaseFor(push, target)) yield { how: "overwrites", refspec, target, key };
  }
}

function* fetchLosses(fetch: Transfer): Iterable<Omit<Loss, "transfer">> {
  for (const refspec of fetch.refspecs) {
    const { source, destination } = refspec;
    if (!destination?.text || /^(?:refs\/)?remotes\//.test(destination.text)) continue;
    const namespace = /^(?:refs\/)?tags\//.test(destination.text) ? "tag" : "";
    const key = `${namespace} ${keyOf(destination)} ${keyOf(source)}`;
    if (refspec.plus || fetch.force) yield { how: "overwrites", refspec, key };
    if (fetch.prune && (refspec.wildcard || isShortName(source))) yield { how: "prunes", refspec, key };
  }
  if (fetch.force && fetch.args.on("tags")) yield { how: "overwrites", key: "tags" };
  if (rebases(fetch)) yield { how: "rebases", key: fetch.refspecs.map(({ source }) => keyOf(source)).join(" ") };
}

/** Some operand is neither the remote nor a refspec, so it may hold any flag. */
function mayHoldFlags({ args, remote, refspecs }: Transfer): boolean {
  return args.hasUnknownFlag ||
    args.operands.some((word) => word.hole && word !== remote.word && refspecs.every((one) => one.word !== word));
}

/** What a transfer may delete or overwrite, if git accepts it. */
export function lossesOf(transfer: Transfer): Loss[] {
  if (transfer.dryRun) return [];
  const losses = [...transfer.direction === "push" ? pushLosses(transfer) : fetchLosses(transfer)];
  if (mayHoldFlags(transfer)) losses.push({ how: "unknown", key: "" });
  return losses.map((loss) => ({ ...loss, transfer, key: `${loss.how} ${transfer.remote.key} ${loss.key}` }));
}

/** The losses that are not among the earlier ones. */
export function lossesBeyond(losses: readonly Loss[], earlier: readonly Loss[]): Loss[] {
  if (earlier.some(({ how }) => how === "mirrors")) return [];
  const keys = new Set(earlier.map(({ key }) => key));
  return losses.filter(({ key }) => !keys.has(key));
}
