import type { Word } from "../../text/word.ts";
import { type ConfigEntry, inlineEntry } from "./config_syntax.ts";

/** The words after `git`, with git's own options taken off. */
export interface CommandLine {
  /** The folders of `-C` and `--git-dir`, each relative to the one before. */
  readonly folders: readonly Word[];
  /** The settings of `-c`. */
  readonly settings: readonly ConfigEntry[];
  readonly name: Word;
  readonly words: readonly Word[];
}

const TAKES_VALUE = /^(?:-[Cc]|--(?:git-dir|work-tree|namespace|config-env|attr-source))$/;
const FOLLOWS_UNKNOWN_OPTIONS = /^(?:push|fetch|pull|-C|-c)$/;

export function readCommandLine(words: readonly Word[]): CommandLine | undefined {
  const folders: Word[] = [];
  const settings: ConfigEntry[] = [];
  for (let index = 0; index < words.length; index++) {
    const word = words[index]!;
    if (
      word.hole && FOLLOWS_UNKNOWN_OPTIONS.test(words.slice(index + 1, index + 4).find((one) => !one.hole)?.text ?? "")
    ) {
      continue;
    }
    if (!word.text.startsWith("-")) return { folders, settings, name: word, words: words.slice(index + 1) };
    if (/^(?:--help|-h|--version)$/.test(word.text)) return undefined;
    const value = TAKES_VALUE.test(word.text) ? words[++index] : undefined;
    if (word.text.startsWith("--git-dir=")) folders.push(word.slice("--git-dir=".length));
    else if (value && (word.text === "-C" || word.text === "--git-dir")) folders.push(value);
    else if (value && word.text === "-c") settings.push(inlineEntry(value));
  }
}
