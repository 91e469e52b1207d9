// The settings `needs-history` and `fetches-history`, which name a project's own commands and actions.

import { wholeHistory } from "../../ci/tools/demands.ts";
import type { Tool } from "../../ci/tools/tool.ts";
import type { Surroundings } from "../reading.ts";

const NEEDS_HISTORY = wholeHistory("needs the whole history, by the setting needs-history");

/** A path names the same program however much of it is spelled. */
function isSameProgram(typed: string, named: string): boolean {
  const path = named.replace(/^\.\//, "");
  return typed === path || typed.endsWith(`/${path}`);
}

function startsWith([program = "", ...args]: readonly string[], command: string): boolean {
  const [named = "", ...wanted] = command.trim().split(/\s+/);
  const operands = args.filter((text) => !text.startsWith("-") || wanted.includes(text));
  return isSameProgram(program.toLowerCase(), named.toLowerCase()) &&
    wanted.every((text, index) => operands[index] === text);
}

/** Rows for the commands of the settings that these words start with. */
export function ownTools({ needsHistory = [], fetchesHistory = [] }: Surroundings, words: readonly string[]): Tool[] {
  const fits = (command: string): boolean => startsWith(words, command);
  return [
    ...needsHistory.filter(fits).slice(0, 1).map((name): Tool => ({ name, reads: NEEDS_HISTORY })),
    ...fetchesHistory.filter(fits).map((name): Tool => ({ name, changes: "fetches" })),
  ];
}
