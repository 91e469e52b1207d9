import { LimitError, LIMITS } from "../../text/limits.ts";
import type { Word } from "../../text/word.ts";
import type { Config } from "../clone/config.ts";
import { Arguments } from "../syntax/options.ts";
import { TRANSFER_OPTIONS } from "../syntax/transfer_options.ts";
import { fetchFromEachOperand, fetchFromEvery, resolveFetch, resolveFetches } from "./fetch.ts";
import { operandsOf } from "./operands.ts";
import { resolvePush } from "./push.ts";
import { resolveSubtree } from "./subtree.ts";
import type { Draft, Transfer } from "./transfer.ts";

/** Where and in what state a command runs. */
export type Setting = Omit<Draft, "command" | "args">;

/** What `git push`, `fetch` or `pull` does with these words: one transfer for each remote that it reaches. */
export function resolveCommand(command: Transfer["command"], words: readonly Word[], setting: Setting): Transfer[] {
  if (words.length > LIMITS.arguments) {
    throw new LimitError("the number of a git command's arguments", LIMITS.arguments);
  }
  const args = new Arguments(words, TRANSFER_OPTIONS[command]);
  if (args.on("help")) return [];
  const draft = { ...setting, command, args };
  const operands = operandsOf(draft);
  return command === "push" ? [resolvePush(draft, operands)] : resolveFetches(draft, operands);
}

/** The same for the words after `git remote`: `update` is a fetch, and `prune` is the pruning half of one. */
export function resolveRemoteCommand(all: readonly Word[], setting: Setting): Transfer[] | undefined {
  const [action, ...words] = all.filter((word) => !/^(?:-v|--verbose)$/.test(word.text));
  if (action?.text === "update") return remoteUpdates(words, setting);
  if (action?.text !== "prune") return undefined;
  return remoteUpdates(words, setting).map((fetch) => asPrune(fetch, action));
}

function remoteUpdates(words: readonly Word[], setting: Setting): Transfer[] {
  const args = new Arguments(words, TRANSFER_OPTIONS.fetch);
  const draft: Draft = { ...setting, command: "fetch", args };
  const fetches = args.operands.length === 0 ? fetchFromEvery(draft, false) : fetchFromEachOperand(draft, false);
  return fetches.map((fetch) => ({ ...fetch, verb: "remote update" }));
}

function asPrune(fetch: Transfer, prune: Transfer["prune"]): Transfer {
  return {
    ...fetch,
    verb: "remote prune",
    prune,
    dryRun: fetch.args.on("dry-run", "n") !== undefined,
    refspecs: fetch.refspecs.filter((refspec) => refspec.written),
  };
}

/** What a transfer's command would do in the same state, with other words or another config. */
export function resolveAgain(transfer: Transfer, words: readonly Word[], config: Config): Transfer[] {
  const { command, verb, span, invocation, events, script, remote, args } = transfer;
  const repo = config === transfer.repo.config ? transfer.repo : { ...transfer.repo, config };
  const setting = { span, invocation, repo, events, script };
  if (!invocation) {
    const [draft, none] = [{ ...setting, command, args }, { refs: [], hidden: false }];
    return [command === "push" ? resolvePush(draft, none, remote) : resolveFetch(draft, remote, none)];
  }
  if (verb === "subtree") {
    return resolveSubtree(words, setting)?.map((next) => ({ ...next, isHypothetical: true })) ?? [];
  }
  if (verb === "remote update") return remoteUpdates(words, setting);
  if (verb === "remote prune") return remoteUpdates(words, setting).map((fetch) => asPrune(fetch, transfer.prune));
  return resolveCommand(command, words, setting).map((next) => ({ ...next, verb, isHypothetical: true }));
}
