// Taskfiles, of the task runner that is called Task.

import { newHole } from "../../text/hole.ts";
import type { SourceFile, Span } from "../../text/source.ts";
import { asWord, oneOf } from "../../text/value.ts";
import { Word } from "../../text/word.ts";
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
import { fileAt, folderOf, holeFor, joinPaths } from "../calls/paths.ts";
import { TASK_FILES } from "../calls/task_files.ts";
import { lazy } from "../lazy.ts";
import { Machine } from "../machine.ts";
import { parseOnce } from "../parse_cache.ts";
import type { Reading } from "../reading.ts";
import type { Yaml } from "../yaml/tree.ts";
import { PrintedValues } from "./printed.ts";

const yaml = lazy(() => import("../yaml/tree.ts"));

const TAKES_VALUE = /^(?:-[dtoC]|--(?:dir|taskfile|output|concurrency))$/;
const RUNS_NOTHING = /^(?:-[lanh]|--(?:list|list-all|dry|status|summary|version|help|init))$/;
/** A condition with a short body and no `else`, which often holds a flag. */
const OPTIONAL_TEXT = /\{\{-?\s*if\b[^}]*\}\}([^{\n]*)\{\{-?\s*end\s*-?\}\}/g;
const ACTION = /\{\{-?\s*(.{0,500}?)\s*-?\}\}/g;
const VARIABLE = /^\.(\w+)(?:\s*\|\s*default\s+"([^"]*)")?$|^default\s+"([^"]*)"\s+\.(\w+)$/;

type Values = ReadonlyMap<string, Word>;

interface Taskfile {
  readonly file: SourceFile;
  readonly document: Yaml;
  /** Where its tasks run, as the machine names folders. */
  readonly place: string;
}

/** One run of Task. */
class Tasks {
  readonly #printed = new PrintedValues();
  readonly #running = new Set<Yaml>();

  /** Without `followsTasks`, a task that runs another is replayed without that one. */
  constructor(
    readonly caller: Caller,
    readonly root: Taskfile,
    readonly given: Values,
    readonly followsTasks: boolean,
  ) {}

  /** Runs the task of this name, which may start with the namespace of an included file. */
  call(taskfile: Taskfile, name: string, passed: Values): void {
    if (name.startsWith(":")) return this.call(this.root, name.slice(1), passed);
    const tasks = taskfile.document.get("tasks");
    const task = tasks?.entries.get(name) ?? tasks?.children.find((one) => one.texts("aliases").includes(name));
    if (task) return this.run(taskfile, task, passed);
    const [namespace = "", ...rest] = name.split(":");
    const included = this.#included(taskfile, namespace);
    const { machine, span } = this.caller;
    if (!included) return runAnyPartOf(machine, taskfile.file);
    const call = { span: machine.site?.span ?? span, calls: `runs the task ${name}`, file: included.file, part: name };
    enterCall(machine, call, () => this.call(included, rest.join(":") || "default", passed));
  }

  #included({ document, file, place }: Taskfile, namespace: string): Taskfile | undefined {
    const { machine } = this.caller;
    const { files } = machine.reading.around;
    const entry = document.get("includes")?.entries.get(namespace);
    const named = (entry?.get("taskfile") ?? entry)?.text;
    const path = files && named && joinPaths(folderOf(files.pathOf(file)), named);
    const paths = path ? [path, ...TASK_FILES.task.names.map((name) => `${path}/${name}`)] : [];
    const found = paths.map((one) => files?.open(one)).find((one) => one);
    return found && open(machine, found, entry?.get("dir") ? placeBeside(machine, found) : place);
  }

  run(taskfile: Taskfile, task: Yaml, passed: Values): void {
    const { machine } = this.caller;
    if (this.#running.has(task)) return;
    this.#running.add(task);
    machine.child(() =>
      machine.at(task.span, () => {
        machine.changeFolder(taskfile.place);
        const values = this.#valuesFor(taskfile, task, passed);
        for (const dependency of task.get("deps")?.items ?? []) this.#callFrom(taskfile, dependency, values);
        const folder = task.get("dir")?.word;
        if (folder) machine.changeFolder(this.#fill(folder, values));
        for (const scope of [taskfile.document, task]) {
          for (const [name, value] of this.#define(scope.get("env"), values)) machine.assign(name, value);
        }
        const commands = task.get("cmds") ?? task.get("cmd") ?? (task.entries.size > 0 ? undefined : task);
        const runAll = (caller: Caller): void => {
          for (const command of commands?.items ?? []) {
            machine.at(command.span, () => this.#runCommand(caller, taskfile, command, values));
          }
        };
        const caller = task.get("ignore_error")?.text === "true"
          ? { ...this.caller, failureHandled: true }
          : this.caller;
        const mayBeSkipped = ["status", "sources", "if", "platforms"].some((key) => task.get(key));
        if (mayBeSkipped) machine.maybe(() => runAll({ ...caller, guard: caller.guard ?? "other" }));
        else runAll(caller);
      })
    );
    this.#running.delete(task);
  }

  /** A task's own variables come before those of its call, then the command line's, then the file's. */
  #valuesFor(taskfile: Taskfile, task: Yaml, passed: Values): Values {
    const { machine } = this.caller;
    const at = (place: string): Word => Word.unknown(newHole("{{.ROOT_DIR}}", holeFor(place)), task.span);
    const values = new Map([["ROOT_DIR", at(this.root.place)], [
      "TASKFILE_DIR",
      at(placeBeside(machine, taskfile.file)),
    ]]);
    const add = (more: Values): void => more.forEach((value, name) => values.set(name, value));
    add(this.given);
    for (const { document } of new Set([this.root, taskfile])) add(this.#define(document.get("vars"), values));
    add(this.given);
    add(passed);
    add(this.#define(task.get("vars"), values));
    return values;
  }

  /** The variables of a map, each of which may use those before it. */
  #define(map: Yaml | undefined, outer: Values): Values {
    const own = new Map<string, Word>();
    const all = new Map(outer);
    for (const [name, node] of map?.entries ?? []) {
      const command = node.get("sh")?.word;
      const label = `{{.${name}}}`;
      const value = command
        ? this.#printed.of(this.#interpolate(command, all), label)
        : node.word
        ? this.#interpolate(node.word, all)
        : Word.unknown(newHole(label), node.span);
      own.set(name, value);
      all.set(name, value);
    }
    return own;
  }

  #callFrom(taskfile: Taskfile, node: Yaml, values: Values): void {
    const name = (node.get("task") ?? node).word;
    const { machine } = this.caller;
    if (!name || !this.followsTasks) return machine.forgetHead();
    const passed = this.#define(node.get("vars"), values);
    machine.at(node.span, () => this.call(taskfile, this.#interpolate(name, values).text, passed));
  }

  #runCommand(caller: Caller, taskfile: Taskfile, command: Yaml, values: Values): void {
    if (command.get("task")) return this.#callFrom(taskfile, command, values);
    const script = (command.get("cmd") ?? command.get("defer") ?? command).word;
    const isTolerated = command.get("ignore_error")?.text === "true";
    if (script) runInShell(caller, this.#fill(script, values), { options: { errexit: true }, isTolerated });
  }

  #fill(text: Word, values: Values): Word {
    return this.#printed.resolve(this.caller, this.#interpolate(text, values));
  }

  #interpolate(text: Word, values: Values): Word {
    return text.replace(OPTIONAL_TEXT, ([whole, inner], span) => {
      const choice = oneOf([Word.literal(inner!.trim(), span), Word.literal("", span)], whole);
      return Word.join([/^\s/.test(inner!) ? " " : "", choice, /\s$/.test(inner!) ? " " : ""], span);
    }).replace(ACTION, ([whole, action], span) => {
      const [, first, fallback, leadingFallback, last] = VARIABLE.exec(action!) ?? [];
      const name = first ?? last;
      if (name) return this.#lookUp(name, fallback ?? leadingFallback, values, span).usedAt(span, whole);
      // What a longer condition holds is read as if it always ran.
      return /^(?:if|else|end|range|with)\b/.test(action!) ? " " : Word.unknown(newHole(whole), span);
    });
  }

  #lookUp(name: string, fallback: string | undefined, values: Values, span: Span): Word {
    const value = values.get(name) ?? this.caller.machine.lookupWord(name, span, `{{.${name}}}`);
    if (fallback === undefined || value.emptiness === "never") return value;
    const literal = Word.literal(fallback, span);
    return value.text === "" ? literal : oneOf([value.checked(), literal], `{{.${name}}}`);
  }
}

function open(machine: Machine, file: SourceFile, place: string): Taskfile | undefined {
  const { documents: [document], error } = parseOnce(file, machine.reading, yaml().parseYaml);
  return document && !error ? { file, document, place } : undefined;
}

export const runTask: TaskRunner = (caller, args) => {
  const { machine, span } = caller;
  const line = parseCommandLine(args, TAKES_VALUE);
  if ([...line.options.keys()].some((option) => RUNS_NOTHING.test(option))) return true;
  for (const folder of valuesOf(line, "-d", "--dir")) machine.changeFolder(folder);
  const [named] = valuesOf(line, "-t", "--taskfile");
  const file = named ? fileAt(machine, named) : findFile(machine, TASK_FILES.task.names, true);
  if (!file) return false;
  if (!isWorthReading(machine, file.text)) return true;

  const given = new Map([["CLI_ARGS", asWord(line.rest, span)]]);
  const names: string[] = [];
  for (const word of line.operands) {
    const variable = /^\w+(?==)/.exec(word.text)?.[0];
    if (variable) given.set(variable, word.slice(variable.length + 1));
    else names.push(word.text);
  }
  for (const name of names.length > 0 ? names : ["default"]) {
    enterCall(machine, { span, calls: `runs the task ${name}`, file, part: name }, () => {
      const taskfile = open(machine, file, placeBeside(machine, file));
      if (taskfile) new Tasks(caller, taskfile, given, true).call(taskfile, name, new Map());
      else machine.forgetHead();
    });
  }
  return true;
};

/** Whether a YAML file is a Taskfile by its name. */
export const TASKFILE_PATH = /(?:^|\/)taskfile[^/]*\.ya?ml$/i;

/** Replays each task on its own. */
export function readTaskfile(file: SourceFile, document: Yaml, reading: Reading): void {
  for (const task of document.get("tasks")?.children ?? []) {
    const machine = new Machine(reading);
    const taskfile = { file, document, place: placeBeside(machine, file) };
    new Tasks({ machine, span: task.span }, taskfile, new Map(), false).run(taskfile, task, new Map());
  }
}
