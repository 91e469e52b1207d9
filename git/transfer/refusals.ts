import { nearest } from "../../text/nearest.ts";
import type { Word } from "../../text/word.ts";
import { situationsOf } from "../clone/situations.ts";
import type { Flag } from "../syntax/options.ts";
import type { Cause } from "../syntax/refspec.ts";
import { accepts, choicesOf, valuesOfOption } from "../syntax/values.ts";
import { looksLikePath, looksLikeUrl } from "./remote.ts";
import { rebases } from "./pull.ts";
import type { Transfer } from "./transfer.ts";

/** A combination of arguments that git rejects before it changes anything. */
export interface Refusal {
  readonly at: Cause;
  /** Completes "git refuses this command: …". */
  readonly reason: string;
  readonly advice: string;
  /** The option without which git would go ahead, or which it would take as `instead`. */
  readonly culprit?: Flag;
  readonly instead?: string;
  readonly because?: Cause;
}

function clash(first: Flag | undefined, second: Flag | undefined): Refusal[] {
  if (!first || !second) return [];
  const [earlier, later] = first.span.start > second.span.start ? [second, first] : [first, second];
  const [kept, dropped] = [earlier, later].map(({ negated, name }) => `--${negated ? "no-" : ""}${name}`);
  const reason = `${kept} and ${dropped} can't be used together`;
  return [{ at: later, reason, advice: `keep one of them, such as ${kept}`, culprit: later }];
}

/** Each of these flags says what to push, so git takes only one. */
function modeClash([first, second]: readonly Flag[], hasNames: boolean): Refusal[] {
  const [refusal] = clash(first, second);
  if (!refusal || !first || !second) return [];
  if (second.name === "delete" && hasNames) {
    return [{
      ...refusal,
      advice: `--delete finds what it is to delete by name, so drop --${first.name}`,
      culprit: first,
    }];
  }
  if (first.name === "all" && second.name === "tags") {
    const advice = "push the tags in a second command, after the branches";
    return [{ ...refusal, advice, culprit: second }];
  }
  return [{ ...refusal, advice: "keep one of them", culprit: undefined }];
}

function* pushRefusals(push: Transfer): Iterable<Refusal> {
  const named = push.refspecs.filter((refspec) => refspec.written && !refspec.configured);
  const modes = ["all", "mirror", "tags", "delete"].flatMap((name) => push.args.certain(name) ?? []);
  if (modes.length > 1) return yield* modeClash(modes, named.length > 0);
  const ref = named.find(({ word }) => !(word.hole && word.splits) && !word.conditional);
  const everything = push.args.certain("all") ?? push.args.certain("mirror");
  // With a variable for a first operand, that one may be flags and the second the remote.
  const isSure = ref && !(push.remote.word?.splits && push.remote.word.hole && named.length === 1);
  if (isSure && everything) {
    const reason = `--${everything.name} already says what to push, so it can't be combined with ${ref.word}`;
    yield { at: ref, reason, advice: `to push only what is named, drop --${everything.name}`, culprit: everything };
  } else if (isSure && push.mirror && !push.args.on("mirror")) {
    yield {
      at: ref,
      because: push.mirror,
      advice: `to push single refs, put \`-c remote.${push.remote.label}.mirror=false\` right after \`git\``,
      reason: `${push.remote.label} is a mirror, which takes everything and no named ref`,
    };
  }
  const deletes = push.args.certain("delete");
  if (!deletes) return;
  const pair = named.find(({ word }) => /:|^\+/.test(word.text));
  if (pair) {
    yield {
      at: pair,
      reason: `--delete takes plain names, and ${pair.word} has a ${pair.word.text.includes(":") ? "colon" : "+"}`,
      advice: "give only the name that the remote knows the ref by",
    };
  }
  if (named.length === 0 && !push.open) {
    yield { at: deletes, reason: "--delete needs the name of a ref", advice: "name the ref after the remote" };
  }
}

function* depthRefusals(fetch: Transfer): Iterable<Refusal> {
  const { args } = fetch;
  const [unshallow, depth, anyDeepen] = ["unshallow", "depth", "deepen"].map((name) => args.certain(name));
  // Git takes --deepen=0 for no option at all.
  const deepen = /^[-+]?0+$/.test(anyDeepen?.value?.text ?? "") ? undefined : anyDeepen;
  const byCount = depth ?? deepen;
  yield* clash(depth, deepen);
  yield* clash(byCount, unshallow);
  yield* clash(byCount ?? unshallow, args.certain("shallow-since") ?? args.certain("shallow-exclude"));
  if (depth?.value?.known !== undefined && !/^\s*\+?0*[1-9]\d*$/.test(depth.value.text)) {
    const advice = /^-?\d+$/.test(depth.value.text)
      ? "give a number of commits; for the whole history of a shallow clone, use --unshallow"
      : "put the number of commits right after it, as in --depth=1";
    yield { at: depth, reason: `--depth needs a positive number, not '${depth.value}'`, advice };
  }
  if (deepen?.value && /^-\d/.test(deepen.value.text)) {
    const advice = "give a positive number; to shorten the history, use --depth";
    yield { at: deepen, reason: "--deepen can't be negative", advice };
  }
  const isWhole = situationsOf(fetch).every(({ table }) => table.shallow === false);
  if (unshallow && !byCount && isWhole && !fetch.invocation?.failureHandled) {
    yield {
      at: unshallow,
      reason: "--unshallow fails in a clone that has its whole history, as this one does",
      advice: "drop --unshallow",
      culprit: unshallow,
    };
  }
}

function isNoRemoteName(word: Word): boolean {
  return looksLikePath(word) || looksLikeUrl(word) || /[:*]|^[+^]|^refs\//.test(word.text);
}

function* remoteRefusals({ args, remote, repo }: Transfer): Iterable<Refusal> {
  const all = args.certain("all");
  const multiple = args.operands.length > 0 ? args.certain("multiple") : undefined;
  if (all && remote.word && !(remote.word.hole && remote.word.splits)) {
    yield {
      at: all,
      reason: `--all means every remote, so it can't be combined with ${args.operands[0]}`,
      advice: `to reach only ${args.operands[0]}, drop --all`,
      culprit: all,
    };
  }
  const stranger = multiple && args.operands.find(isNoRemoteName);
  if (stranger) {
    const reason = `after --multiple each word names a remote, and ${stranger} doesn't`;
    yield { at: multiple, reason, advice: "drop --multiple", culprit: multiple };
  }
  yield* clash(args.certain("atomic"), multiple ?? (repo.config.remotes.length > 1 ? all : undefined));
}

function* fetchRefusals(fetch: Transfer): Iterable<Refusal> {
  const { args, open, repo } = fetch;
  yield* remoteRefusals(fetch);
  yield* depthRefusals(fetch);
  const refmap = args.certain("refmap");
  // With several remotes git starts a fetch for each, and doesn't hand --refmap on.
  const reachesSeveral = fetch.everyRemote ? repo.config.remotes.length > 1 : args.on("multiple") && fetch.remote.word;
  if (refmap && !open && !reachesSeveral && args.operands.length <= 1) {
    const reason = "--refmap applies only to refs that the command names, and it names none";
    yield { at: refmap, reason, advice: "name the refs to fetch, or drop --refmap", culprit: refmap };
  }
  const negotiates = args.certain("negotiate-only");
  if (negotiates && !open && !args.on("negotiation-restrict")) {
    yield { at: negotiates, reason: "--negotiate-only needs a commit to start from", advice: "add --negotiation-tip" };
  }
}

/** The options that a pull hands to its fetch after `--jobs`, so that they come between it and a separate number. */
const AFTER_JOBS = [
  ...["dry-run", "keep", "depth", "unshallow", "update-shallow", "refmap", "ipv4", "ipv6", "show-forced-updates"],
  ...["set-upstream", "shallow-since", "shallow-exclude", "deepen", "server-option", "negotiation-restrict"],
];

function* pullRefusals(pull: Transfer): Iterable<Refusal> {
  const { args } = pull;
  const jobs = args.certain("jobs");
  const position = jobs?.value ? args.words.indexOf(jobs.value) : -1;
  const isCutOff = args.operands.some((word) => args.words.indexOf(word) < position) || args.on(...AFTER_JOBS);
  if (jobs?.value?.known && position >= 0 && isCutOff) {
    const reason = `a pull doesn't keep --jobs and ${jobs.value} together here`;
    yield { at: jobs, reason, advice: "join them with =", culprit: jobs, instead: `--jobs=${jobs.value}` };
  }
  if (rebases(pull)) return;
  const forward = args.flags.findLast(({ name }) => name === "ff" || name === "ff-only");
  const noForward = forward?.negated && !forward.word.conditional ? forward : undefined;
  yield* clash(args.certain("squash"), args.certain("commit") ?? noForward);
}

function* valueRefusals({ args, command }: Transfer): Iterable<Refusal> {
  for (const flag of args.flags) {
    const { name, value } = flag;
    const values = valuesOfOption(command, name);
    if (!value || !values || accepts(values, value)) continue;
    if (values.isNumber) {
      const advice = `put the number right after it, as in --${name}=2`;
      yield { at: flag, reason: `--${name} needs a number, not '${value}'`, advice };
      continue;
    }
    const isRemoved = name === "rebase" && /^p(?:reserve)?$/.test(value.text);
    const meant = isRemoved ? "merges" : nearest(value.text.toLowerCase(), choicesOf(values), 2);
    yield {
      at: flag,
      reason: `--${name} has no value named ${value}${isRemoved ? " since git 2.34" : ""}`,
      advice: meant ? `use --${name}=${meant}` : `use one of ${choicesOf(values).join(", ")}`,
      ...meant && { culprit: flag, instead: `--${name}=${meant}` },
    };
  }
}

/** Why git refuses a command whose options are each spelled right. */
export function refusalsOf(transfer: Transfer): Refusal[] {
  if (!transfer.invocation || transfer.invocation.unordered || transfer.verb !== transfer.command) return [];
  return [
    ...valueRefusals(transfer),
    ...transfer.direction === "push" ? pushRefusals(transfer) : fetchRefusals(transfer),
    ...transfer.command === "pull" ? pullRefusals(transfer) : [],
  ];
}
