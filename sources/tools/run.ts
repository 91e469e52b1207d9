// Finds the rows of ci/tools/ for a command or an action.

import { ARTIFACT_DOWNLOADS, ARTIFACT_UPLOADS, COMMAND_ACTIONS, type CommandAction } from "../../ci/tools/launchers.ts";
import { TOOLS } from "../../ci/tools/mod.ts";
import type { Tool, ToolRun } from "../../ci/tools/tool.ts";
import { fitsPattern } from "../../text/glob.ts";
import type { Span } from "../../text/source.ts";
import { Word } from "../../text/word.ts";
import { fileAt } from "../calls/paths.ts";
import type { Machine } from "../machine.ts";
import { splitWords } from "../shell/split.ts";
import { applyTools } from "./apply.ts";
import { type Started, startedBy } from "./launch.ts";
import type { Handling, Inputs } from "./mod.ts";
import { ownTools } from "./own_commands.ts";
import { matchArguments, type Pattern, programOf, readPattern } from "./patterns.ts";
import { handOver } from "./publishing.ts";
import { toolRun } from "./tool_run.ts";

export { mentionsTool } from "./filter.ts";

const BY_PROGRAM = new Map<string, { tool: Tool; pattern: Pattern }[]>();
for (const tool of TOOLS) {
  for (const pattern of tool.commands?.map(readPattern) ?? []) {
    for (const program of pattern[0]!) BY_PROGRAM.set(program, [...BY_PROGRAM.get(program) ?? [], { tool, pattern }]);
  }
}

/** A project keeps these in its own tree, and they are still the tool. */
const KEPT_IN_THE_TREE = /^(?:gradlew|mvnw|sbt|millw?|setup\.py)$/;

function onlyDescribesItself({ args }: ToolRun): boolean {
  return args.some(({ text }) => text === "--help") ||
    (args.length === 1 && /^(?:--version|-[hV])$/.test(args[0]!.text));
}

function toolsFor(machine: Machine, { program, run }: Started): Tool[] {
  const name = programOf(program);
  const rows = BY_PROGRAM.get(name)?.filter(({ pattern }) => matchArguments(pattern, run.args) !== undefined);
  if (!rows?.length || onlyDescribesItself(run)) return [];
  const isOwnScript = /[/.]/.test(program.text) && !KEPT_IN_THE_TREE.test(name) && fileAt(machine, program);
  return isOwnScript ? [] : [...new Set(rows.map(({ tool }) => tool))];
}

/** Launchers may start each other, as in `sudo env npx`. */
const MOST_LAUNCHERS = 8;

function runStarted(machine: Machine, first: Started, handling?: Handling): boolean {
  let started: Started | undefined = first;
  for (let count = 0; started && count < MOST_LAUNCHERS; count++, started = startedBy(started)) {
    const { program, run } = started;
    const own = ownTools(machine.reading.around, [program, ...run.args].map(({ text }) => text));
    const tools = own.length > 0 ? own : toolsFor(machine, started);
    if (tools.length === 0) continue;
    applyTools(machine, tools, run, handling);
    // The project's own command may be a script, as setup.py is, which is then followed as well.
    return own.length === 0 && programOf(program) !== "setup.py";
  }
  return false;
}

export function runCommand(
  machine: Machine,
  [program, ...args]: readonly Word[],
  span: Span,
  handling: Handling,
): boolean {
  return program !== undefined && runStarted(machine, { program, run: toolRun(machine, { span }, args) }, handling);
}

function runCommandOf(machine: Machine, { runs, folder, installOnly }: CommandAction, step: ToolRun): void {
  if (installOnly && (step.input(installOnly)?.text ?? "false") !== "false") return;
  const line = Word.literal(runs, step.span).replace(
    /\{([\w-]+)(?:=([\w-]+))?\}/g,
    ([, name, byDefault = ""]) => step.input(name!) ?? byDefault,
  );
  const [program, ...args] = splitWords(line);
  const path = folder ? step.input(folder) : undefined;
  runStarted(machine, { program: program!, run: (path ? step.within(path) : step).withArgs(args) });
}

function noteArtifacts(machine: Machine, action: string, input: Inputs): void {
  const uploads = ARTIFACT_UPLOADS.get(action);
  const downloads = ARTIFACT_DOWNLOADS.get(action);
  if (uploads) handOver(machine, "up", input("name") ?? uploads);
  if (downloads) handOver(machine, "down", input("name") ?? input("pattern") ?? downloads);
}

export function runAction(
  machine: Machine,
  name: string,
  version: string | undefined,
  input: Inputs,
  span: Span,
): boolean {
  const isNamedBy = ({ actions = [] }: Pick<Tool, "actions">): boolean => actions.some((one) => fitsPattern(name, one));
  const run = toolRun(machine, { span, version, input });
  const own = ownTools(machine.reading.around, [name]);
  const tools = own.length > 0 ? own : TOOLS.filter(isNamedBy);
  const runner = COMMAND_ACTIONS.find(isNamedBy);
  noteArtifacts(machine, name, input);
  if (runner) runCommandOf(machine, runner, run);
  applyTools(machine, tools, run);
  return runner !== undefined || tools.length > 0;
}
