import { afterUnseenCode } from "../../git/clone/repo_state.ts";
import { newHole } from "../../text/hole.ts";
import { textOf } from "../../text/source.ts";
import { asList, asWord } from "../../text/value.ts";
import { Word } from "../../text/word.ts";
import { placeBeside } from "../calls/caller.ts";
import { holeFor } from "../calls/paths.ts";
import type { Machine } from "../machine.ts";
import { joinAll, reached } from "../state.ts";
import { parseBatch } from "./batch.ts";
import { givenTo } from "./commands.ts";
import { Frame } from "./frame.ts";
import type { Definition } from "./functions.ts";
import { Interpreter } from "./interpreter.ts";
import { bind, enter, UNKNOWN_ARGUMENTS } from "./own_functions.ts";
import { parsePowerShell } from "./powershell.ts";
import { newRun } from "./run.ts";
import { forgetClones } from "./started.ts";
import type { Language, Node, Program } from "./syntax.ts";
import { nameIn, variableKey } from "./values.ts";

const LANGUAGE_NAMES: Readonly<Record<Language, string>> = {
  javascript: "JavaScript or TypeScript",
  python: "Python",
  ruby: "Ruby",
  go: "Go",
  groovy: "Groovy",
  powershell: "PowerShell",
  batch: "batch file",
};

/** Where each language keeps a program's arguments, and how many words stand before them. */
const ARGUMENT_LISTS: Readonly<Partial<Record<Language, Readonly<Record<string, number>>>>> = {
  javascript: { ".process.argv": 2, ".Bun.argv": 2, ".Deno.args": 0 },
  python: { ".sys.argv": 1 },
  ruby: { ".ARGV": 0 },
  go: { ".os.Args": 1 },
  groovy: { ".args": 0 },
};

function interpreterFor(machine: Machine, program: Program, isCalled: boolean): Interpreter {
  const { language, script, root, error } = program;
  if (error) machine.reading.syntaxError(LANGUAGE_NAMES[language], script, error.offset, error.reason);
  const run = newRun(machine, program, isCalled, runWindowsScript.bind(undefined, machine));
  return new Interpreter(machine, run, new Frame(root, ""));
}

/** Reads every command of a program: the top level as one process, then each function that this didn't reach. */
export function runProgram(machine: Machine, program: Program): void {
  const interpreter = interpreterFor(machine, program, false);
  const { root, parameters = [], language } = program;
  machine.child(() => {
    bind(interpreter, parameters, UNKNOWN_ARGUMENTS, root.span);
    interpreter.execute(root);
    runDeferred(interpreter, new Set());
    interpreter.run.kept.startUnused(language);
  });
}

/** Runs a program that a job or script starts with these arguments, in the caller's clone. Only what it reaches is read. */
export function callProgram(machine: Machine, program: Program, args: readonly Word[]): void {
  const interpreter = interpreterFor(machine, program, true);
  const { root, language, script: { span } } = program;
  if (program.error) forgetClones(machine);
  machine.child(() => {
    machine.state = reached(machine.state);
    setArguments(interpreter, program, args);
    interpreter.execute(root);
    const main = language === "go" ? interpreter.frame.functionsNamed("main")[0] : undefined;
    if (main) enter(interpreter, main, UNKNOWN_ARGUMENTS, span);
    // The caller goes on after a program that exits early, too.
    machine.state = joinAll([
      machine.state,
      ...interpreter.frame.returns.map(({ state }) => state),
      ...interpreter.exits,
    ]);
  });
}

function setArguments(
  interpreter: Interpreter,
  { language, parameters = [], root }: Program,
  args: readonly Word[],
): void {
  const { machine } = interpreter;
  const { span } = root;
  for (const [key, skipped] of Object.entries(ARGUMENT_LISTS[language] ?? {})) {
    machine.assign(key, [...Array.from({ length: skipped }, () => Word.unknown(newHole("{program}"), span)), ...args]);
  }
  if (language === "powershell") {
    const ownFolder = newHole("$PSScriptRoot", holeFor(placeBeside(machine, span.file)));
    machine.assign(".psscriptroot", Word.unknown(ownFolder, span));
    bind(interpreter, parameters, givenTo(parameters, args), span);
  }
  if (language === "batch" && !args.some((word) => word.splits)) {
    args.forEach((word, index) => machine.assign(`${index + 1}`, word));
    machine.assign("*", asWord(args, span));
  }
}

export function runWindowsScript(machine: Machine, language: "powershell" | "batch", script: Word): void {
  runProgram(machine, (language === "batch" ? parseBatch : parsePowerShell)(script, machine.reading));
}

/**
 * Runs each function that was left for later and may hold a transfer. It finds the variables as they may be at any
 * later time. `commandNames` are those that hold a git command, or part of one.
 */
function runDeferred(interpreter: Interpreter, commandNames: Set<string>): void {
  const { machine, run: { functions, replayed, changes } } = interpreter;
  const definitions = interpreter.deferred.splice(0);
  const assigned = [...interpreter.assigned];
  interpreter.assigned.clear();
  const end = machine.state = reached(machine.state);
  if (definitions.length === 0) return;

  const wordsIn = (key: string): readonly Word[] => asList(machine.state.variables.get(key) ?? []);
  for (const key of assigned) {
    if (wordsIn(key).some((word) => /\b(?:push|fetch|pull)\b/.test(word.text))) commandNames.add(nameIn(key));
  }
  const namesCommand = (one: Definition): boolean =>
    commandNames.size > 0 && [...functions.namesIn(one)].some((name) => commandNames.has(name.toLowerCase()));
  const followed = definitions.filter((one) =>
    !replayed.has(one.node) && (functions.holdsTransfer(one) || namesCommand(one))
  );
  if (followed.length === 0) return;
  for (const key of assigned) {
    if (wordsIn(key).some((word) => !word.hole) && changes().repeated.has(nameIn(key))) machine.assign(key, undefined);
  }
  for (const one of definitions) {
    if (/^(?:constructor|__init__|initialize)$/.test(one.name ?? "")) findGitField(interpreter, one);
  }
  machine.repo = afterUnseenCode(machine.repo);

  // A function that another one calls is better read from there, with its arguments and what went before.
  const callersFirst = followed.toSorted((a, b) => Number(functions.isMentioned(a)) - Number(functions.isMentioned(b)));
  const shared = machine.state;
  const { frame } = interpreter;
  for (const definition of callersFirst) {
    if (replayed.has(definition.node)) continue;
    machine.state = { ...shared, variables: definition.variables ?? shared.variables };
    interpreter.frame = definition.frame;
    const rest = definition.frame.rest;
    definition.frame.rest = {};
    enter(interpreter, definition, UNKNOWN_ARGUMENTS, definition.node.span);
    definition.frame.rest = rest;
    machine.depth.within(() => runDeferred(interpreter, commandNames));
  }
  interpreter.frame = frame;
  machine.state = end;
}

/** Methods may know git only as a field that the constructor sets: `this.cmd = "git"`. */
function findGitField(interpreter: Interpreter, { node }: Definition): void {
  const visit = (statement: Node): void => {
    if (statement.type === "block") statement.statements.forEach(visit);
    if (statement.type === "other") statement.children.forEach(visit);
    if (statement.type !== "assign" || statement.target.type !== "member" || !variableKey(statement.target)) return;
    const { value } = statement;
    const first = value.type === "list" ? value.items[0] : value.type === "choice" ? value.branches.at(-1) : value;
    if (first && /^["']git["']$/.test(textOf(first.span))) interpreter.execute(statement);
  };
  if (/["']git["']/.test(textOf(node.span))) visit(node.body());
}
