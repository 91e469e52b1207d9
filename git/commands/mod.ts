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
