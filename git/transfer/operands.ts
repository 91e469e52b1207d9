import type { Word } from "../../text/word.ts";
import type { Config } from "../clone/config.ts";
import type { Arguments, Flag } from "../syntax/options.ts";
import { accepts, valuesOfOption } from "../syntax/values.ts";
import { findBranch, type RepoState } from "../clone/repo_state.ts";
import type { Draft } from "./transfer.ts";
import { isKnownRemote, looksLikePath, looksLikeUrl } from "./remote.ts";

/** A first operand that git will take for a repository, though it is something else. */
export interface Misplacement {
  /** A "value" was meant for the option before it, which takes one only after an `=`. */
  readonly kind: "swapped" | "missing" | "joined" | "value";
  readonly word: Word;
  readonly option?: Flag;
}

/** The operands as their author meant them. */
export interface Operands {
  readonly remote?: Word;
  readonly refs: readonly Word[];
  readonly misplaced?: Misplacement;
  /** Unknown words were set aside that may hold flags or more operands. */
  readonly hidden: boolean;
}

const FLAG_NAMES =
  /(?:flags?|opts?|options?|args|arguments|params|parameters|switches)\W*$|force|verbos|quiet|dry.?run|depth|atomic/i;

/** `host:folder` is an address too, so a plain pair counts only with a usual branch on one side. */
const SURE_REFSPEC =
  /^(?:HEAD(?:[:~^]|$)|refs\/|\+|:.|(?:main|master):(?!.*\.git$)[\w\uFFFC])|:(?:main|master|gh-pages|refs\/heads\/.+)$/;

/** A variable that stands for flags, to judge by its name. */
function isFlagVariable({ hole }: Word): boolean {
  return hole?.kind === "any" && !hole.printedBy && FLAG_NAMES.test(hole.label) &&
    !/branch|remote|ref/i.test(hole.label);
}

/** Finds the remote among the operands; the rest are refs. */
function readOperands(args: Arguments, config: Config, unfinished: boolean): Operands {
  const isRemote = (word: Word): boolean => isKnownRemote(word.key, config);
  const named = args.operands.filter((word) => !isFlagVariable(word));
  // Unknown words before a sure remote can only be flags.
  const firstSure = named.findIndex((word) => !word.hole || isRemote(word));
  const sure = named[firstSure];
  const operands = sure && (isRemote(sure) || looksLikeUrl(sure)) ? named.slice(firstSure) : named;
  const hidden = operands.length < args.operands.length;
  const [first, second, ...rest] = operands;
  const refs = operands.slice(1);
  const plain = { remote: first, refs, hidden };
  if (!first || isRemote(first) || looksLikeUrl(first) || looksLikePath(first)) return plain;

  // A variable before the first operand may hold the remote.
  if (args.operands[0] !== first && first.known) return { refs: operands, remote: args.operands[0], hidden };
  if (args.on("multiple", "all") && !args.last("delete") && isRemote(second ?? first)) return plain;
  if (second && isRemote(second) && !first.hole) {
    return { remote: second, refs: [first, ...rest], hidden, misplaced: { kind: "swapped", word: first } };
  }
  const separator = first.text.search(/[/ ]/);
  if (separator > 0 && isRemote(first.slice(0, separator)) && !first.text.endsWith(".git")) {
    const joined = first.slice(separator + 1).pieces();
    const misplaced = { kind: "joined", word: first } as const;
    return { remote: first.slice(0, separator), refs: [...joined, ...refs], hidden, misplaced };
  }
  const lacksRef = args.on("delete") && !second && first.known && !unfinished && !hidden;
  if (lacksRef || SURE_REFSPEC.test(first.text)) {
    return { refs: operands, hidden, misplaced: { kind: "missing", word: first } };
  }
  return plain;
}

/** Names that people give to a remote as well as to the branch that they push there. */
const DEPLOYMENT_NAMES = /prod|stag|live|deploy|release|dev|test|mirror|backup|fork|pages/i;

function isSurelyBranch(word: Word, repo: RepoState): boolean {
  if (word.known === undefined || isKnownRemote(word.key, repo.config)) return false;
  return /^(?:main|master|gh-pages)$/.test(word.text) ||
    (findBranch(repo, word) !== undefined && !DEPLOYMENT_NAMES.test(word.text));
}

/** Finds the remote and the refs of a command, and also an option's value or a lone branch in the remote's place. */
export function operandsOf({ args, command, repo, invocation }: Draft): Operands {
  if (invocation?.unordered) return readUnorderedOperands(args);
  const operands = readOperands(args, repo.config, invocation?.unfinished ?? false);
  const { hidden, misplaced } = operands;
  const first = misplaced?.word ?? operands.remote;
  if (!first?.known || isKnownRemote(first.key, repo.config)) return operands;
  const before = args.words[args.words.indexOf(first) - 1];
  const option = args.flags.findLast((flag) => flag.word === before && !flag.value && !flag.negated);
  const values = option && valuesOfOption(command, option.name);
  if (values && accepts(values, first)) {
    const [remote, ...rest] = args.operands.slice(args.operands.indexOf(first) + 1);
    return { remote, refs: rest, hidden, misplaced: { kind: "value", word: first, option } };
  }
  // An option that needs a value may have taken the remote for it, and that is then the mistake.
  const isRemoteTaken = args.flags.some(({ name, value }) =>
    name !== "repo" && value && isKnownRemote(value.key, repo.config)
  );
  const isLoneBranch = args.operands.length === 1 && !misplaced && !isRemoteTaken && !invocation?.unfinished &&
    args.faults.length === 0 && isSurelyBranch(first, repo);
  return isLoneBranch ? { refs: [first], hidden, misplaced: { kind: "missing", word: first } } : operands;
}

/** The operands of a call whose order we don't know: only words that can be nothing but refspecs count. */
function readUnorderedOperands(args: Arguments): Operands {
  const refs = args.operands.filter((word) => /^\+|^refs\/|^[^\s:]*:[^\s:]+$/.test(word.text) && !looksLikeUrl(word));
  return { refs, hidden: true };
}
