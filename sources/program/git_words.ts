// Tells git's arguments from other words, where no program is named.

import { isTransferCommand } from "../../git/commands/replay.ts";
import { readCommandLine } from "../../git/syntax/command_line.ts";
import type { Word } from "../../text/word.ts";
import { nameWords } from "../launch.ts";

const SUBCOMMANDS = new Set(
  `push fetch pull clone init checkout switch branch tag commit config remote subtree rebase merge reset rev-parse
  describe ls-remote symbolic-ref submodule diff log show rev-list merge-base cherry-pick worktree update-ref archive
  shortlog status add stash`.split(/\s+/),
);

export function isSubcommand(word: Word | undefined): boolean {
  return SUBCOMMANDS.has(word?.text ?? "");
}

/** Whether these can be the words after `git`. */
export function startsWithSubcommand(words: readonly Word[]): boolean {
  return isSubcommand(readCommandLine(words)?.name);
}

const ONLY_GIT =
  /^(?:origin|upstream|--(?:tags|no-tags|follow-tags|force-with-lease|set-upstream|rebase|ff-only|unshallow|mirror))$|^\+?refs\/|^HEAD\b|:refs\//;

/** Whether a list that starts with push, fetch or pull goes on in a way that only git would take. */
export function areGitArguments([verb, ...rest]: readonly Word[]): boolean {
  return isTransferCommand(verb?.text ?? "") && !rest.some(({ text }) => SUBCOMMANDS.has(text) && text !== "tag") &&
    rest.some((word) => ONLY_GIT.test(word.text) || /refspec|remote_?name/i.test(word.hole?.label ?? ""));
}

/** `runGit`, `_git`, `gitcmd`, and `agit` for one that is asynchronous. */
export function isNamedForGit(name: string): boolean {
  return /git/i.test(name) &&
    nameWords(name).some((word) => /^(?:a|sh|run|exec|do|call)?git(?:cmd|exec|run|call|command|cli)?$/.test(word));
}

/** Whether the name of a value that we can't read says that it is a folder. */
export function isNamedFolder(word: Word): boolean {
  return /dir|path|cwd|folder|root|repo|clone|checkout|work/i.test(word.hole?.label ?? "");
}
