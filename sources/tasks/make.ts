import type { SourceFile, Span } from "../../text/source.ts";
import { asList } from "../../text/value.ts";
import { HOLE, Word } from "../../text/word.ts";
import {
  type Caller,
  findFile,
  isWorthReading,
  placeBeside,
  runAnyPartOf,
  runInShell,
  type TaskRunner,
} from "../calls/caller.ts";
import { parseCommandLine, valuesOf } from "../calls/command.ts";
import { enterCall } from "../calls/enter.ts";
import { fileAt, treePathOf } from "../calls/paths.ts";
import { TASK_FILES } from "../calls/task_files.ts";
import { Machine } from "../machine.ts";
import { mentionsTransfer, type Reader } from "../reading.ts";
import { stemOf } from "./make_functions.ts";
import { logicalLines } from "./make_syntax.ts";
import type { Locals, Variables } from "./make_variables.ts";
import { type Doubts, Makefile, type RecipeLine, type Rule } from "./makefile.ts";

/** What may stand before a recipe's command. A variable there is taken for one of these, as in `$(Q)git`. */
const PREFIX = /^(?:[\s@+-]|\uFFFC(?=[a-z]|\.\/))+/;
/** Holds the variables of make's command line, which it hands on to the makes that it starts. */
const OVERRIDES = "make's overrides";
const TAKES_VALUE = /^(?:-[CfIoW]|--(?:directory|file|makefile|include-dir))$/;
/** With these, make runs no recipe. */
const RUNS_NOTHING = /^(?:-[a-z]*[nqtvh][a-z]*|--(?:dry-run|just-print|question|touch|version|help))$/;
const DEEPEST_PREREQUISITE = 50;

/** Replays recipes of one Makefile on one machine. */
class Recipes {
  constructor(readonly caller: Caller, readonly makefile: Makefile) {}

  run(recipe: readonly RecipeLine[], variables: Variables, locals?: Locals): void {
    const lines = recipe.map(({ text, doubts }) => ({ text: variables.expand(text, locals), span: text.span, doubts }));
    if (this.makefile.isOneShell && lines[0]) {
      const parts = lines.flatMap(({ text }) => [text.replace(/^[\s@+-]+/g, () => ""), Word.literal("\n", text.span)]);
      return this.#runCommand(this.caller, Word.join(parts, lines[0].span), variables);
    }
    for (const { text, span, doubts } of lines) {
      // A `define` expands to several lines, each with a shell of its own.
      const [prefix = ""] = /^[\s@+-]*/.exec(text.text)!;
      this.underDoubts(doubts, (caller) => {
        const tolerant = { ...caller, failureHandled: caller.failureHandled || prefix.includes("-") };
        for (const line of logicalLines(text)) {
          caller.machine.at(span, () => this.#runCommand(tolerant, line, variables));
        }
      });
    }
  }

  underDoubts(doubts: Doubts, work: (caller: Caller) => void): void {
    const { caller } = this;
    if (doubts.length === 0) return work(caller);
    const asksGit = doubts.some((word) => this.makefile.variables.printed.asksGit(word));
    caller.machine.maybe(() => {
      caller.machine.doubt(doubts);
      work({ ...caller, guard: asksGit ? "git" : caller.guard ?? "other" });
    });
  }

  #runCommand(caller: Caller, line: Word, variables: Variables): void {
    const { machine } = caller;
    const [prefix = ""] = PREFIX.exec(line.text) ?? [];
    const command = variables.printed.resolve(caller, line.slice(prefix.length));
    if (!this.makefile.keepsAllBranches && !isWorthReading(machine, `${command}`)) return;
    machine.child(() => {
      this.#export(caller, variables, command);
      runInShell(caller, command, { failureStops: !this.makefile.isOneShell, isTolerated: prefix.includes("-") });
    });
  }

  #export(caller: Caller, variables: Variables, command: Word): void {
    const { exportsAll, exported, keepsAllBranches } = this.makefile;
    const { machine } = caller;
    const isInherited = (name: string): boolean => machine.state.variables.get(name) !== undefined;
    // A Makefile that is read on its own inherits nothing.
    const names = keepsAllBranches && !exportsAll
      ? [...exported].filter((name) => variables.has(name))
      : variables.names;
    for (const name of names) {
      if (!exportsAll && !exported.has(name) && !isInherited(name)) continue;
      const value = variables.valueOf(name, command.span);
      machine.assign(name, command.text.includes(name) ? variables.printed.resolve(caller, value) : value);
    }
  }
}

/** The variables of a target: those of the target that needs it, and its own. */
function variablesFor(makefile: Makefile, targets: readonly string[], outer: Variables): Variables {
  const own = makefile.targetVariables.filter((one) =>
    one.targets.some((pattern) => targets.some((target) => stemOf(pattern, target) !== undefined))
  );
  const variables = own.length > 0 ? outer.forTarget() : outer;
  for (const { assignment } of own) variables.define(assignment, false);
  return variables;
}

/** Brings goals up to date, as one run of make does. */
class Build {
  readonly #recipes: Recipes;
  readonly #byTarget = new Map<string, Rule[]>();
  readonly #patternRules: readonly Rule[];
  readonly #done = new Set<string>();

  constructor(readonly caller: Caller, readonly makefile: Makefile) {
    this.#recipes = new Recipes(caller, makefile);
    this.#patternRules = makefile.rules.filter((rule) => rule.recipe.length > 0 && rule.targets.join().includes("%"));
    for (const rule of makefile.rules) {
      for (const target of rule.targets) this.#byTarget.set(target, [...this.#byTarget.get(target) ?? [], rule]);
    }
  }

  /** Make runs `$(shell …)` in a `:=` while it reads. Only one that may change the clone matters before its use. */
  start(): void {
    const { variables, assignments, expansions } = this.makefile;
    const immediate = assignments.filter(({ assignment }) => /[:!]/.test(assignment.operator) && !assignment.targets)
      .map(({ assignment: { name, value }, doubts }) => ({ name, text: value, doubts }));
    for (const { text, doubts, name } of [...immediate, ...expansions.map((one) => ({ ...one, name: undefined }))]) {
      if (!/\bgit\b.*\b(?:fetch|pull|checkout|switch|config|remote)\b/.test(text.text)) continue;
      const value = name ? variables.valueOf(name.text, text.span) : variables.expand(text);
      this.#recipes.underDoubts(doubts, (caller) => void variables.printed.resolve(caller, value));
    }
  }

  get defaultGoal(): string | undefined {
    const { variables, rules } = this.makefile;
    if (variables.has(".DEFAULT_GOAL")) return variables.valueOf(".DEFAULT_GOAL", this.caller.span).text;
    return rules.flatMap(({ targets }) => targets).find((target) => !/^\.[^/]*$|%/.test(target));
  }

  make(target: string, outer: Variables, depth = 0): void {
    if (this.#done.has(target) || depth > DEEPEST_PREREQUISITE) return;
    this.#done.add(target);
    const { machine } = this.caller;
    const rules = this.#rulesFor(target, depth === 0);
    if (rules.length === 0) return this.#makeUnknown(target, depth === 0);
    machine.reading.spend(1, rules[0]!.rule.file);
    const variables = variablesFor(this.makefile, [target], outer);
    const prerequisites = rules.flatMap((one) => one.prerequisites);
    for (const { rule, prerequisites } of rules) {
      const makeAll = (): void => prerequisites.forEach((one) => this.make(one, variables, depth + 1));
      if (rule.doubts.length === 0) makeAll();
      else if (prerequisites.length > 0) this.#recipes.underDoubts(rule.doubts, makeAll);
    }
    if (this.#isUpToDate(target, prerequisites)) return;
    const withRecipe = rules.filter(({ rule }) => rule.recipe.length > 0);
    // A later recipe replaces an earlier one, unless a condition chooses between them.
    const counts = ({ rule }: typeof rules[number], index: number): boolean =>
      rule.isDouble || withRecipe.slice(index + 1).every((later) => later.rule.doubts.length > 0);
    for (const { rule, stem, prerequisites: own } of withRecipe.filter(counts)) {
      const automatic = { "@": target, "*": stem, "<": own[0] ?? "", "^": prerequisites.join(" ") };
      this.#recipes.run(rule.recipe, variables, knownLocals(automatic, this.caller.span));
    }
  }

  /** A target that we can't name may be any, and a goal that we can't find may stand in a file that we can't. */
  #makeUnknown(target: string, isGoal: boolean): void {
    const { machine } = this.caller;
    const { files, isIncomplete } = this.makefile;
    if (target.includes(HOLE) && isGoal) files.forEach((file) => runAnyPartOf(machine, file));
    else if (isIncomplete && /(?:^|[^a-z])git(?!hub|lab)|fetch|checkout|unshallow/i.test(target)) machine.forgetHead();
  }

  /** A file that is committed, and is made from no other, needs no making. */
  #isUpToDate(target: string, prerequisites: readonly string[]): boolean {
    const { machine } = this.caller;
    const isPhony = this.#byTarget.get(".PHONY")?.some((rule) => rule.prerequisites.includes(target));
    const path = isPhony || prerequisites.length > 0 ? undefined : treePathOf(machine, target);
    return !!path && machine.reading.around.files?.typeOf(path) !== undefined;
  }

  #rulesFor(target: string, isGoal: boolean): { rule: Rule; stem: string; prerequisites: string[] }[] {
    const applied = (rule: Rule, pattern: string | undefined) => {
      const stem = (pattern && stemOf(pattern, target)) ?? "";
      return {
        rule,
        stem,
        prerequisites: rule.prerequisites.map((one) => pattern ? one.replace("%", () => stem) : one),
      };
    };
    const explicit = target.includes(HOLE)
      ? []
      : (this.#byTarget.get(target) ?? []).map((one) => applied(one, one.pattern));
    if (explicit.some(({ rule }) => rule.recipe.length > 0)) return explicit;
    const mayMatchAnything = isGoal && explicit.length === 0;
    const implicit = this.#patternRules.flatMap((rule) => {
      const pattern = rule.targets.find((one) => stemOf(one, target) && (one !== "%" || mayMatchAnything));
      return pattern ? applied(rule, pattern) : [];
    });
    return [...explicit, ...implicit.sort((a, b) => a.stem.length - b.stem.length).slice(0, 1)];
  }
}

function knownLocals(values: Readonly<Record<string, string>>, span: Span): Locals {
  const known = Object.entries(values).filter(([, text]) => !text.includes(HOLE));
  return new Map(known.map(([name, text]) => [name, Word.literal(text, span)]));
}

export const runMake: TaskRunner = (caller, args) => {
  const { machine, span } = caller;
  const line = parseCommandLine(args, TAKES_VALUE);
  if ([...line.options.keys()].some((option) => RUNS_NOTHING.test(option))) return true;
  for (const folder of valuesOf(line, "-C", "--directory")) machine.changeFolder(folder);
  const named = valuesOf(line, "-f", "--file", "--makefile").map((path) => fileAt(machine, path));
  const files = named.length > 0 ? named : [findFile(machine, TASK_FILES.make.names, false)];
  if (!files.every((file) => file !== undefined)) return false;
  if (!files.some(({ text }) => isWorthReading(machine, text))) return true;

  const operands = [...line.operands, ...line.rest];
  const isSetting = ({ text }: Word): boolean => /^[\w.-]+:?=/.test(text);
  // The number after `-j` is no goal.
  const goals = operands.filter((word) => !isSetting(word) && !/^\d+$/.test(word.text)).map(({ text }) => text);
  const settings = [...asList(machine.state.variables.get(OVERRIDES) ?? []), ...operands.filter(isSetting)];
  const overrides = new Map(
    settings.map((word) => [word.text.split(/:?=/)[0]!, word.slice(word.text.indexOf("=") + 1)]),
  );
  machine.assign(OVERRIDES, settings);
  for (const [name, value] of overrides) machine.assign(name, value);
  if (!goals.join().includes(HOLE)) overrides.set("MAKECMDGOALS", Word.literal(goals.join(" "), span));

  const failureHandled = caller.failureHandled || valuesOf(line, "-i", "--ignore-errors").length > 0;
  const part = [machine.world.folder, ...goals, ...settings.map(({ key }) => key)].join(" ");
  const calls = goals.length === 0 || goals.join().includes(HOLE) ? "runs make" : `makes ${goals.join(", ")}`;
  enterCall(machine, { span, calls, file: files[0]!, part }, () => {
    const makefile = new Makefile(machine, overrides, false);
    for (const file of files) makefile.read(file);
    const build = new Build({ ...caller, failureHandled }, makefile);
    build.start();
    for (const goal of goals.length > 0 ? goals : [build.defaultGoal ?? ""]) build.make(goal, makefile.variables);
  });
  return true;
};

/** Git where a command can start. */
const HOLDS_COMMAND = /(?:^|[;&|(\n])[\s@+-]*(?:git|\$[({]GIT[)}])\s/;

/** Replays each recipe on its own, then the commands in variables that no recipe uses. */
export const readMakefile: Reader = (file, reading) => {
  const makefile = new Makefile(machineBeside(file, reading), new Map(), true);
  makefile.read(file);
  const { variables } = makefile;
  const onItsOwn = (span: Span): Recipes => new Recipes({ machine: machineBeside(file, reading), span }, makefile);
  for (const { recipe, targets } of makefile.rules.filter((rule) => rule.file === file && rule.recipe.length > 0)) {
    onItsOwn(recipe[0]!.text.span).run(recipe, variablesFor(makefile, targets, variables));
  }
  const runShellCalls = (text: Word): void => {
    variables.printed.resolve(onItsOwn(text.span).caller, variables.expand(text));
  };
  for (const { text } of makefile.expansions) {
    if (text.span.file === file && mentionsTransfer(text.text)) runShellCalls(text);
  }
  // From the last one, since a variable that uses another mostly stands after it.
  for (const { assignment, doubts } of makefile.assignments.toReversed()) {
    const { value, isBlock, operator } = assignment;
    if (value.span.file !== file || !(isBlock || mentionsTransfer(value.text))) continue;
    const recipes = onItsOwn(value.span);
    if (operator === "!") recipes.run([{ text: value, doubts }], variables);
    else if (/^\$[({]shell\s/.test(value.text)) runShellCalls(value);
    else if (variables.used.has(assignment)) reading.setAside(value.span);
    else if (isBlock || HOLDS_COMMAND.test(value.text)) {
      // Whoever uses a one-line variable may add arguments.
      recipes.caller.machine.unfinished = !isBlock;
      recipes.run(logicalLines(value).map((text) => ({ text, doubts })), variables);
    }
  }
};

/** A fragment such as `rules.mk` is included from a Makefile, whose folder it then runs in. */
function machineBeside(file: SourceFile, reading: Machine["reading"]): Machine {
  const machine = new Machine(reading);
  if (/makefile$/i.test(file.path)) machine.changeFolder(placeBeside(machine, file));
  return machine;
}
