import type { Word } from "../text/word.ts";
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

/** A word as a shell has to be given it. Its variables stay alive. */
export function spellWord(word: Word): string {
  const text = `${word}`;
  if (word.fragments.some(({ glob }) => glob) || (word.splits && !word.text.includes("*"))) return text;
  if (word.known !== undefined) return /^[\w@%+=:,./^~{}-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
  // A CI system fills in `${{ … }}` before any shell sees it.
  const outsideExpressions = text.replace(/\$\{\{.*?\}\}/g, "");
  return /[\s*]|\$[\w({]/.test(outsideExpressions) ? `"${text}"` : text;
}

/** What a sentence calls the transfer. */
export function subjectOf(transfer: Transfer): string {
  return transfer.invocation ? "this" : `a plain \`git ${transfer.command}\``;
}
