import { ARTIFACT_DOWNLOADS, ARTIFACT_UPLOADS, COMMAND_ACTIONS } from "../../ci/tools/launchers.ts";
import { TOOLS } from "../../ci/tools/mod.ts";
import { type Pattern, readPattern } from "./patterns.ts";

/** How far from its program a subcommand may stand. */
const REACH = 400;

/** The longest run of plain text in a choice. A module spells `-` as `_`. */
function spelling(choice: string): string {
  const longest = choice.split("*").reduce((best, part) => part.length > best.length ? part : best);
  return longest.replace(/[^\w-]/g, "\\$&").replaceAll("-", "[-_]");
}

function expression([programs, ...subcommands]: Pattern): string {
  const last = subcommands.findLast(([choice]) => choice !== "$");
  const program = String.raw`(?<![a-z])(?:${programs!.map(spelling).join("|")})(?![a-z])`;
  return last ? `${program}(?=[^]{0,${REACH}}?(?:${last.map(spelling).join("|")}))` : program;
}

const ROWS = TOOLS.filter(({ reads, publishes, changes }) => reads || publishes || changes);
const COMMANDS = [...new Set(ROWS.flatMap(({ commands = [] }) => commands))].map(readPattern);
const ACTIONS = [
  ...[...ROWS, ...COMMAND_ACTIONS].flatMap(({ actions = [] }) => actions),
  ...ARTIFACT_UPLOADS.keys(),
  ...ARTIFACT_DOWNLOADS.keys(),
];

const COMMAND = new RegExp([...new Set(COMMANDS.map(expression))].join("|"), "i");
const ACTION = new RegExp(String.raw`(?:uses|task)["']?:.{0,100}?(?:${ACTIONS.map(spelling).join("|")})`, "i");

export function mentionsTool(text: string): boolean {
  return COMMAND.test(text) || ACTION.test(text);
}
