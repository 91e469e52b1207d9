import type { Word } from "../../text/word.ts";
import { situationsOf } from "../clone/situations.ts";
import type { Flag } from "../syntax/options.ts";
import type { Cause } from "../syntax/refspec.ts";
import { OPTION_VALUES } from "../syntax/transfer_options.ts";
import type { Transfer } from "./transfer.ts";

/** A combination of arguments that git rejects before it does anything. */
export interface Refusal {
  readonly at: Cause;
  /** Completes "git refuses this command: …". */
  readonly reason: string;
  readonly advice: string;
  /** The word without which git would go ahead. */
  readonly drop?: Word;
  readonly because?: Cause;
}

function clash(first: Flag | undefined, second: Flag | undefined, advice: string): Refusal[] {
  if (!first || !second) return [];
  const later = first.span.start > second.span.start ? first : second;
  return [{
    at: later,
    reason: `--${first.name} and --${second.name} can't be used together`,
    advice,
    drop: later.word,
  }];
}

function* pushRefusals(push: Transfer): Iterable<Refusal> {
  const modes = ["all", "mirror", "tags", "delete"].flatMap((name) => push.args.certain(name) ?? []);
  if (modes.length > 1) return yield* clash(modes[0], modes[1], "make two pushes of it, the first one");
  const named = push.refspecs.filter((refspec) => refspec.written && !refspec.configured);
  const ref = named.find(({ word }) => !(word.hole && word.splits) && !word.conditional);
  const everything = push.args.certain("all") ?? push.args.certain("mirror");
  // With a variable for a first operand, that one may be flags and the second the remote.
  const isSure = ref && !(push.remote.word?.splits && push.remote.word.hole && named.length === 1);
  if (isSure && everything) {
    const reason = `--${everything.name} already says what to push, so it can't be combined with ${ref.word}`;
    yield { at: ref, reason, advice: "to push only what is named, drop the flag", drop: everything.word };
  } else if (isSure && push.mirror && !push.args.on("mirror")) {
    const setting = `remote.${push.remote.label}.mirror`;
    const advice = `to push single refs, put \`-c ${setting}=false\` right after \`git\``;
    yield {
      at: ref,
      because: push.mirror,
      advice,
      reason: `${push.remote.label} is a mirror, which takes everything and no named ref`,
    };
  }
  const deletes = push.args.certain("delete");
  if (!deletes) return;
  const pair = named.find(({ word }) => word.text.includes(":"));
  if (pair) {
    yield {
      at: pair,
      reason: `--delete takes plain names, and ${pair.word} has a colon`,
      advice: "give only the name that the remote knows the ref by",
    };
  }
  if (named.length === 0 && !push.open) {
    yield {
      at: deletes,
      reason: "--delete needs the name of a ref",
      advice: `name it after the remote: \`git push --delete ${push.remote.label} NAME\``,
    };
  }
}

function* fetchRefusals(fetch: Transfer): Iterable<Refusal> {
  const all = fetch.args.certain("all");
  const remote = fetch.remote.word;
  if (all && remote && !(remote.hole && remote.splits)) {
    yield {
      at: all,
      reason: `--all means every remote, so it can't be combined with ${remote}`,
      advice: `for all the branches of ${remote}, drop it`,
      drop: all.word,
    };
  }
  const unshallow = fetch.args.certain("unshallow");
  const depth = fetch.args.certain("depth");
  yield* clash(depth, unshallow, "keep one of them");
  yield* clash(depth, fetch.args.certain("deepen"), "keep one of them");
  if (depth?.value?.known !== undefined && !/^\s*\+?0*[1-9]/.test(depth.value.text)) {
    yield {
      at: depth,
      reason: `--depth needs a positive number, not ${depth.value}`,
      advice: "for the whole history of a shallow clone, use --unshallow",
    };
  }
  if (
    unshallow && !depth && situationsOf(fetch).every(({ table }) => table.shallow === false) &&
    !fetch.invocation?.failureHandled
  ) {
    yield {
      at: unshallow,
      reason: "--unshallow fails in a clone that has its whole history, as this one does",
      advice: "drop it",
      drop: unshallow.word,
    };
  }
}

function* valueRefusals({ args }: Transfer): Iterable<Refusal> {
  for (const flag of args.flags) {
    const value = flag.value?.known?.toLowerCase();
    if (!value || !Object.hasOwn(OPTION_VALUES, flag.name) || /^\d+$/.test(value)) continue;
    if (OPTION_VALUES[flag.name]!.includes(value)) continue;
    const advice = value === "preserve"
      ? "git 2.34 removed it; use --rebase=merges"
      : `use one of ${OPTION_VALUES[flag.name]!.filter((one) => one.length > 3).join(", ")}`;
    yield { at: flag, reason: `--${flag.name} has no value named ${flag.value}`, advice };
  }
}

/** Why git refuses a command whose options are each spelled right. */
export function refusalsOf(transfer: Transfer): Refusal[] {
  if (!transfer.invocation || transfer.invocation.unordered || transfer.verb !== transfer.command) return [];
  return [
    ...valueRefusals(transfer),
    ...transfer.direction === "push" ? pushRefusals(transfer) : fetchRefusals(transfer),
  ];
}
