import type { Word } from "../../text/word.ts";
import type { Config } from "../clone/config.ts";
import type { Arguments } from "../syntax/options.ts";
import { isKnownRemote, looksLikePath, looksLikeUrl } from "./remote.ts";

/** A first operand that git will take for a repository, though it is something else. */
export interface Misplacement {
  readonly kind: "swapped" | "missing" | "joined";
  readonly word: Word;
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

/** A variable that stands for flags, to judge by its name. */
function isFlagVariable({ hole }: Word): boolean {
  return hole?.kind === "any" && !hole.printedBy && FLAG_NAMES.test(hole.label) &&
    !/branch|remote|ref/i.test(hole.label);
}

/** Finds the remote among the operands; the rest are refs. */
export function readOperands(args: Arguments, config: Config, unfinished: boolean): Operands {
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
  if (lacksRef || /^(?:HEAD(?::|$)|refs\/|\+|:.)/.test(first.text)) {
    return { refs: operands, hidden, misplaced: { kind: "missing", word: first } };
  }
  return plain;
}

/** The operands of a call whose order we don't know: only words that can be nothing but refspecs count. */
export function readUnorderedOperands(args: Arguments): Operands {
  const refs = args.operands.filter((word) => /^\+|^refs\/|^[^\s:]*:[^\s:]+$/.test(word.text) && !looksLikeUrl(word));
  return { refs, hidden: true };
}
