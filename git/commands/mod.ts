import type { Word } from "../../text/word.ts";
import type { Command } from "../clone/need.ts";
import { Arguments } from "../syntax/options.ts";
import { BRANCH_COMMANDS } from "./branches.ts";
import type { GitCommand } from "./command.ts";
import { COMMIT_COMMANDS } from "./commits.ts";
import { PLUMBING_COMMANDS } from "./plumbing.ts";
import { QUERY_COMMANDS } from "./queries.ts";
import { TAG_COMMANDS } from "./tags.ts";

/** The git commands that read or change refs and history, apart from those that make a clone or reach a remote. */
export const GIT_COMMANDS: ReadonlyMap<string, GitCommand> = new Map(
  [BRANCH_COMMANDS, TAG_COMMANDS, COMMIT_COMMANDS, QUERY_COMMANDS, PLUMBING_COMMANDS].flatMap(Object.entries),
);

/** The same git command with other words after its name. */
export function withWords(command: Command, words: readonly Word[]): Command {
  const known = GIT_COMMANDS.get(command.name.replace(/^git /, ""));
  return { ...command, words, needs: known?.needs?.(new Arguments(words, known.options), command.span) ?? [] };
}
