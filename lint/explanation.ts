import { Config } from "../git/clone/config.ts";
import { isBare, leasedRef } from "../git/transfer/leases.ts";
import { isDeletion, type Refspec } from "../git/syntax/refspec.ts";
import { configuredRepo } from "../git/clone/repo_state.ts";
import { describeLocal, prunedRefs, remoteOf } from "../advice/summary.ts";
import { isAddress } from "../git/transfer/remote.ts";
import { describeTarget, targetOf } from "../git/transfer/targets.ts";
import type { Transfer } from "../git/transfer/transfer.ts";
import { Reading } from "../sources/reading.ts";
import { readShellScript } from "../sources/shell/mod.ts";
import { textOf } from "../text/source.ts";
import { behaviourOf } from "./behaviour.ts";
import { withoutSecrets } from "./diagnostics.ts";

/** One command taken apart. */
export interface Explanation {
  readonly command: string;
  readonly summary: string;
  readonly parts: readonly (readonly [name: string, meaning: string])[];
}

function refspecParts(transfer: Transfer, refspec: Refspec): [string, string][] {
  const { word, source, destination, negative, matching } = refspec;
  const remote = remoteOf(transfer);
  const head: [string, string] = [
    "refspec",
    refspec.written
      ? `${word}`
      : refspec.isExtra
      ? `${word}, through --refmap`
      : `${word}, which ${textOf(refspec.span)} stands for`,
  ];
  if (negative) return [head, ["  leaves out", `${source}`]];
  if (transfer.direction === "fetch") {
    const stored = destination?.text
      ? describeLocal(destination)
      : isAddress(transfer.remote)
      ? "FETCH_HEAD"
      : "FETCH_HEAD, and its tracking ref if the config has one for it";
    return [head, ["  source", `${source.text ? source : "HEAD"}, on ${remote}`], ["  destination", stored]];
  }
  const from = matching
    ? "each local branch"
    : isDeletion(refspec)
    ? "nothing, which means delete"
    : `${source}, in this repository`;
  return [head, ["  source", from], [
    "  destination",
    `${describeTarget(transfer, targetOf(refspec, transfer.repo))}, on ${remote}`,
  ]];
}

function partsOf(transfer: Transfer, isRefused: boolean): [string, string][] {
  const { remote, refspecs, force, mirror, leases, direction, everyRemote } = transfer;
  const byDefault = direction === "push"
    ? "the current branch, to the branch of the same name"
    : isAddress(remote)
    ? "the remote's HEAD, into FETCH_HEAD"
    : "those of the remote's config";
  const forces = [
    ...force ? [`${force.word}, for every ref of the command`] : [],
    ...mirror ? ["mirroring, for every ref"] : [],
    ...refspecs.filter((refspec) => refspec.plus).map((refspec) => `the + of ${refspec.word}, for that refspec alone`),
    ...leases.map((lease) =>
      `${lease.word}, if ${leasedRef(lease) ?? "the destination"} is still ${
        isBare(lease) ? "where the last fetch saw it" : "at the commit given"
      }`
    ),
  ];
  const deleted = direction === "push"
    ? refspecs.filter(isDeletion).map((refspec) => `${refspec.destination} on ${remoteOf(transfer)}`)
    : [];
  const deletes = isRefused || transfer.dryRun ? [] : [...deleted, ...prunedRefs(transfer)];
  return [
    ["remote", remote.word || everyRemote ? remoteOf(transfer) : "none given: the current branch's, or else origin"],
    ...refspecs.length > 0 || mirror
      ? refspecs.flatMap((refspec) => refspecParts(transfer, refspec))
      : [["refspec", `none given: ${byDefault}`] as [string, string]],
    ...(forces.length > 0 ? forces : ["nothing"]).map((one): [string, string] => ["forced by", one]),
    ...(deletes.length > 0 ? deletes : ["nothing"]).map((one): [string, string] => ["may delete", one]),
  ];
}

/** Takes apart each push, fetch and pull of a shell command line, as it would run in a clone with no config. */
export async function explainCommands(text: string): Promise<Explanation[]> {
  const reading = new Reading({ repo: configuredRepo(Config.EMPTY), userConfig: Config.EMPTY, wrappers: [] });
  await readShellScript({ path: "command", text }, reading);
  return reading.transfers.filter((transfer) => transfer.invocation).map((transfer) => {
    const masked = (part: string): string =>
      withoutSecrets(part, transfer.args.words.map(String), [transfer.span.file]);
    const { summary, isRefused } = behaviourOf(transfer);
    return {
      command: masked(textOf(transfer.span)),
      summary: masked(summary),
      parts: partsOf(transfer, isRefused).map(([name, meaning]) => [name, masked(meaning)]),
    };
  });
}
