// Looks behind `npx`, `uv run`, `python -m` and the like for the program that they start.

import { FOLDER_OPTIONS, LAUNCHERS, SCRIPT_LAUNCHERS, VALUE_OPTIONS } from "../../ci/tools/launchers.ts";
import type { ToolRun } from "../../ci/tools/tool.ts";
import { optionValue } from "../../ci/tools/conditions.ts";
import type { Word } from "../../text/word.ts";
import { matchArguments, programOf, readPattern } from "./patterns.ts";

const PATTERNS = [
  ...LAUNCHERS.map((text) => ({ pattern: readPattern(text), prefersScripts: false })),
  ...SCRIPT_LAUNCHERS.map((text) => ({ pattern: readPattern(text), prefersScripts: true })),
];

/** A program, and the run that holds its arguments. */
export interface Started {
  readonly program: Word;
  readonly run: ToolRun;
}

/** The index of the first word from `start` on that is neither an option, nor its value, nor `NAME=value`. */
function programIndex(args: readonly Word[], start: number): number {
  let index = start;
  while (/^(?:-|\w+=(?!=))/.test(args[index]?.text ?? "")) {
    const { text } = args[index]!;
    index += VALUE_OPTIONS.includes(text) || FOLDER_OPTIONS.includes(text) ? 2 : 1;
  }
  return index;
}

function mayBeScript(run: ToolRun, { text }: Word): boolean {
  const manifests = run.files("package.json");
  return !manifests || manifests.some((file) => Object.hasOwn(Object(file.setting("scripts")), text));
}

/** What a launcher starts. Undefined for any other command, and for a script of package.json. */
export function startedBy({ program, run }: Started): Started | undefined {
  const name = programOf(program);
  for (const { pattern, prefersScripts } of PATTERNS) {
    const taken = pattern[0]!.includes(name) ? matchArguments(pattern, run.args) : undefined;
    if (taken === undefined) continue;
    const index = programIndex(run.args, taken);
    const next = run.args[index];
    const folder = optionValue(run.withArgs(run.args.slice(0, index)), ...FOLDER_OPTIONS);
    const inner = (folder ? run.within(folder) : run).withArgs(run.args.slice(index + 1));
    return !next || (prefersScripts && mayBeScript(inner, next)) ? undefined : { program: next, run: inner };
  }
}
