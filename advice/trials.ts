import type { Config } from "../git/clone/config.ts";
import { lossesOf } from "../git/transfer/losses.ts";
import { resolveAgain } from "../git/transfer/resolve.ts";
import type { Transfer } from "../git/transfer/transfer.ts";
import type { Word } from "../text/word.ts";
import type { Ruling, Trial } from "./cure.ts";
import { anchorOf, editedWord, editedWords, type WordEdit } from "./edits.ts";
import { type Command, spellCommand } from "./spelling.ts";

/** In characters. Of a longer command, only the words that changed are shown. */
const LONGEST_SHOWN = 300;

function editsOnly(words: readonly Word[], edits: readonly WordEdit[]): boolean {
  return edits.map(anchorOf).every((word) => !word || words.includes(word));
}

/** A git command that transfers nothing. `check` puts the rules to an edited version of it. */
export function commandTrial(
  command: Command,
  rulings: readonly Ruling[],
  check: (command: Command) => readonly Ruling[],
): Trial {
  return {
    command,
    rulings,
    losses: [],
    isOpen: false,
    spell: () => spellCommand(command),
    after(edits) {
      if (!editsOnly(command.words, edits)) return undefined;
      const edited = { ...command, words: editedWords(command.words, edits, command.span) };
      return commandTrial(edited, check(edited), check);
    },
  };
}

/** The config with these edits made to the transfer's refspecs. */
function editedConfig({ repo: { config }, remote, direction }: Transfer, edits: readonly WordEdit[]): Config {
  const key = `remote.${remote.key}.${direction}`;
  const entries = config.all(key);
  if (!entries.some(({ value }) => edits.some((edit) => anchorOf(edit) === value))) return config;
  return config.set(key, entries.map((entry) => ({ ...entry, value: entry.value && editedWord(entry.value, edits) })));
}

/** What has changed since `original`: the command or, where that can't be shown, the refspecs. */
function spellChange(transfer: Transfer, command: Command, original: Transfer): string | undefined {
  const isNew = (word: Word): boolean =>
    !original.args.words.includes(word) && original.refspecs.every((refspec) => refspec.word !== word);
  const lines = transfer.refspecs.filter((refspec) => refspec.configured && refspec.written && isNew(refspec.word))
    .map(({ word }) => `\`${transfer.direction} = ${word}\``);
  if (lines.length > 0 || !transfer.invocation) return lines.join(" and ") || undefined;
  const whole = spellCommand(command);
  if (!transfer.invocation.unordered && whole.length <= LONGEST_SHOWN) return whole;
  return command.words.filter(isNew).map((word) => `\`${word}\``).join(" and ") || undefined;
}

/**
 * One push, fetch or pull command; `git fetch --all` is several transfers.
 * An edited version is resolved again in the same state, and `check` puts the rules to it.
 */
export function transferTrial(
  transfers: readonly Transfer[],
  rulings: readonly Ruling[],
  check: (transfers: readonly Transfer[]) => readonly Ruling[],
  original: Transfer = transfers[0]!,
): Trial {
  const transfer = transfers[0]!;
  const { verb, span, invocation, args: { words } } = transfer;
  const command = { verb, words, span, invocation };
  return {
    command,
    rulings,
    losses: transfers.flatMap(lossesOf),
    isOpen: transfer.open,
    spell: () => spellChange(transfer, command, original),
    after(edits) {
      const configured = transfer.refspecs.filter((refspec) => refspec.configured && refspec.written);
      if (!editsOnly([...words, ...configured.map(({ word }) => word)], edits)) return undefined;
      const next = resolveAgain(transfer, editedWords(words, edits, span), editedConfig(transfer, edits));
      return next.length > 0 ? transferTrial(next, check(next), check, original) : undefined;
    },
  };
}
