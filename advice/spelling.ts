import type { Word } from "../text/word.ts";
import type { Refspec } from "../git/syntax/refspec.ts";
import type { Invocation, Transfer } from "../git/transfer/transfer.ts";
import { type Span, textOf } from "../text/source.ts";

/** Any git command, as far as advice needs to know it. */
export interface Command {
  /** What stands between `git` and the words, such as `fetch` or `remote prune`. */
  readonly verb: string;
  readonly words: readonly Word[];
  readonly span: Span;
  readonly invocation?: Invocation;
}

/** A command in backticks, with the `-C` that it was written with. */
export function spellCommand({ verb, words, span }: Command): string {
  const git = /^git -C (?:"[^"`\n]*"|[^\s"'`]+)(?= [a-z])/.exec(textOf(span))?.[0] ?? "git";
  return `\`${[git, verb, ...words.map(spellWord)].join(" ")}\``;
}

/** Text as one word of a shell command. `hasHoles` keeps its variables alive. */
export function quoted(text: string, hasHoles = false): string {
  if (hasHoles) {
    return /^\$\{\{|^[^\s*]*$/.test(text) && !/\$[\w({]/.test(text.replaceAll("${{", "")) ? text : `"${text}"`;
  }
  return /^[\w@%+=:,./^~{}-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}

export function spellWord(word: Word): string {
  return word.splits && !word.text.includes("*") ? `${word}` : quoted(`${word}`, word.known === undefined);
}

/** A command in backticks. `change` may give other text for a word, or "" to drop it. */
export function spellEdited(
  transfer: Transfer,
  change: (word: Word) => string | undefined = () => undefined,
  ...added: readonly string[]
): string {
  const words = transfer.args.words.map((word) => change(word) ?? spellWord(word));
  return `\`${["git", transfer.verb, ...words, ...added].filter((word) => word !== "").join(" ")}\``;
}

export function withWord(transfer: Transfer, old: Word, text: string): string {
  return spellEdited(transfer, (word) => word === old ? text : undefined);
}

/** The command, or the config line, with other text for one refspec. */
export function withRefspec(transfer: Transfer, refspec: Refspec, text: string): string {
  if (refspec.configured) return `\`${transfer.direction} = ${text}\``;
  const spelled = quoted(text, refspec.word.known === undefined);
  const isListed = transfer.args.words.includes(refspec.word) && !transfer.invocation?.unordered;
  return isListed ? withWord(transfer, refspec.word, spelled) : `\`${text}\``;
}

/** A refspec's text with another destination. */
export function withDestination(transfer: Transfer, refspec: Refspec, destination: string): string {
  const isNameAlone = !refspec.word.text.includes(":") && refspec.source.text === "";
  const source = `${refspec.plus ? "+" : ""}${refspec.source}`;
  return withRefspec(transfer, refspec, isNameAlone ? destination : `${source}:${destination}`);
}

/** What is left of a word that holds the force flag: nothing, or the other letters of its cluster. */
export function withoutForce({ text }: Word): string {
  return /^--|^-f$/.test(text) ? "" : text.replace("f", "");
}

/** The folder below `refs/remotes/` to suggest for a transfer's remote. */
export function trackingName({ remote }: Transfer): string {
  return remote.kind === "name" ? remote.label : "origin";
}

/** What a sentence calls the transfer. */
export function subjectOf(transfer: Transfer): string {
  return transfer.invocation ? "this" : `a plain \`git ${transfer.command}\``;
}
