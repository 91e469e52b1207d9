import { afterUnseenCode } from "../../git/clone/repo_state.ts";
import { newHole } from "../../text/hole.ts";
import { textOf } from "../../text/source.ts";
import { asList } from "../../text/value.ts";
import { Word } from "../../text/word.ts";
import { Machine } from "../machine.ts";
import { reached } from "../state.ts";
import { parseBatch } from "./batch.ts";
import type { Started } from "./calls.ts";
import { mayHoldCommand } from "./filters.ts";
import { Helpers, PARAMETER } from "./helpers.ts";
import { type Definition, Interpreter } from "./interpreter.ts";
import { parsePowerShell } from "./powershell.ts";
import { changingNames, launchingFunctions, renamedRunners } from "./survey.ts";
import type { Node, Program } from "./syntax.ts";

const LANGUAGE_NAMES = {
  javascript: "JavaScript or TypeScript",
  python: "Python",
  groovy: "Groovy",
  powershell: "PowerShell",
  batch: "batch file",
};

/** Runs a program as one process, then each of its functions on its own. */
export function runProgram(machine: Machine, { language, script, root, error }: Program): void {
  const { reading } = machine;
  if (error) reading.syntaxError(LANGUAGE_NAMES[language], script, error.offset, error.reason);
  const functions = launchingFunctions(root);
  const { wrappers } = reading.around;
  const rehearse = (definition: Definition): readonly Started[] =>
    new ProgramRun(new Machine(reading.scratch()), context, script).rehearse(definition);
  const context: Interpreter["context"] = {
    language,
    helpers: new Helpers(functions, new Set(renamedRunners(script.text)), wrappers, rehearse),
    functionNames: new Set(functions.flatMap(({ name, node }) => name && /git/i.test(textOf(node.span)) ? name : [])),
    wrappers,
    usesSimpleGit: /simple-?git/i.test(script.text),
    usesGitPython: language === "python" && /^[ \t]*(?:import git\b|from git[ .])/m.test(script.text),
  };
  machine.child(() => new ProgramRun(machine, context, script).body(root, ""));
}

/** Runs a program that a job or script starts with these arguments, in the caller's clone. */
export function callProgram(machine: Machine, program: Program, _args: readonly Word[]): void {
  runProgram(machine, program);
  machine.forgetHead();
}

export function runWindowsScript(machine: Machine, language: "powershell" | "batch", script: Word): void {
  runProgram(machine, (language === "batch" ? parseBatch : parsePowerShell)(script, machine.reading));
}

class ProgramRun {
  /** The variables that hold a git command, or part of one. A function that names one is worth following. */
  readonly #commandNames: string[] = [];
  #changing?: ReadonlySet<string>;

  constructor(readonly machine: Machine, readonly context: Interpreter["context"], readonly script: Word) {}

  /** Evaluates a body, then what it left for later: lists that no call took, and functions. */
  body(root: Node, className: string): void {
    const { machine } = this;
    const interpreter = this.#interpret(root, className);
    const end = machine.state = reached(machine.state);
    const { assigned, definitions } = interpreter;

    machine.repo = afterUnseenCode(machine.repo);
    interpreter.startUnusedLists();
    const followed = definitions.length > 0 ? this.#toFollow(definitions, assigned) : [];
    const shared = machine.state;
    for (const { node, className, variables = shared.variables } of followed) {
      machine.state = { ...shared, variables };
      this.#setParameters(node);
      machine.at(node.span, () => this.body(node.body(), className));
    }
    machine.state = end;
  }

  /** What a function starts by itself, when nothing is known of its arguments. */
  rehearse({ node, className }: Definition): readonly Started[] {
    if (node.parameters.length === 0 && this.context.language !== "powershell") return [];
    this.#setParameters(node);
    return this.machine.at(node.span, () => {
      const interpreter = this.#interpret(node.body(), className);
      interpreter.startUnusedLists();
      return interpreter.started;
    });
  }

  #interpret(root: Node, className: string): Interpreter {
    const { machine } = this;
    const interpreter = new Interpreter(machine, this.context, runWindowsScript.bind(undefined, machine), className);
    interpreter.execute(root);
    return interpreter;
  }

  #setParameters({ parameters, span }: Definition["node"]): void {
    for (const parameter of this.context.language === "powershell" ? [...parameters, "args"] : parameters) {
      this.machine.assign(`.${parameter}`, Word.unknown(newHole(parameter, { id: PARAMETER + parameter }), span));
    }
  }

  /** The functions that are worth following. They find the variables as they may be at any later time. */
  #toFollow(definitions: readonly Definition[], assigned: Iterable<string>): readonly Definition[] {
    const { machine } = this;
    const knownKeys: string[] = [];
    for (const key of assigned) {
      const words = asList(machine.state.variables.get(key) ?? []);
      if (words.some((word) => /\b(?:push|fetch|pull)\b/.test(word.text))) this.#commandNames.push(nameIn(key));
      if (words.some((word) => !word.hole)) knownKeys.push(key);
    }
    const followed = definitions.filter((one) => this.#isWorthFollowing(one));
    for (const key of followed.length > 0 ? knownKeys : []) {
      if ((this.#changing ??= changingNames(this.script.text)).has(nameIn(key))) machine.assign(key, undefined);
    }
    return followed;
  }

  #isWorthFollowing({ node }: Definition): boolean {
    const text = textOf(node.span);
    return mayHoldCommand(text) || this.#commandNames.slice(-100).some((name) => text.toLowerCase().includes(name));
  }
}

function nameIn(key: string): string {
  return key.slice(key.lastIndexOf(".") + 1).toLowerCase();
}
