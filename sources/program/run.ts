import type { Machine } from "../machine.ts";
import { FunctionIndex } from "./functions.ts";
import type { RunWindowsScript } from "./jenkins.ts";
import { KeptCommands } from "./kept_commands.ts";
import type { Library } from "./libraries/library.ts";
import { librariesOf } from "./libraries/mod.ts";
import { Things } from "./objects.ts";
import { type Changes, changesIn, renamedRunners } from "./survey.ts";
import { type Language, type Node, once, type Program } from "./syntax.ts";

/** What a program's text says, worked out once however often it runs. */
interface Survey {
  readonly functions: FunctionIndex;
  readonly libraries: readonly Library[];
  /** The names under which it imports the functions that run commands. */
  readonly runners: ReadonlySet<string>;
  readonly changes: () => Changes;
}

const surveys = new WeakMap<Program, Survey>();

function surveyOf(program: Program): Survey {
  const { root, language, script } = program;
  const survey = surveys.get(program) ?? {
    functions: new FunctionIndex(root, language),
    libraries: librariesOf(program),
    runners: new Set(renamedRunners(script.text)),
    changes: once(() => changesIn(script.text)),
  };
  surveys.set(program, survey);
  return survey;
}

/** What all parts of one replay of a program share. */
export interface Run extends Survey {
  readonly language: Language;
  readonly wrappers: readonly string[];
  /** A job or script runs it, so only what that reaches counts. Otherwise every command of the file is read. */
  readonly isCalled: boolean;
  readonly things: Things;
  readonly kept: KeptCommands;
  /** The functions whose bodies have been replayed. */
  readonly replayed: Set<Node>;
  readonly runWindows: RunWindowsScript;
}

export function newRun(machine: Machine, program: Program, isCalled: boolean, runWindows: RunWindowsScript): Run {
  return {
    ...surveyOf(program),
    language: program.language,
    wrappers: machine.reading.around.wrappers,
    isCalled,
    things: new Things(),
    kept: new KeptCommands(machine, program),
    replayed: new Set(),
    runWindows,
  };
}
