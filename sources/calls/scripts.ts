// Scripts that are run by their path, through an interpreter, or with `source`.

import type { SourceFile, Span } from "../../text/source.ts";
import { Word } from "../../text/word.ts";
import { type FileKind, kindByContent, kindByPath, SHELL } from "../kinds.ts";
import { lazy } from "../lazy.ts";
import type { Machine } from "../machine.ts";
import { PROGRAM_KINDS } from "../program/kinds.ts";
import { setFlags } from "../shell/builtins.ts";
import type { Shell } from "../shell/interpreter.ts";
import { isZshFile } from "../shell/mod.ts";
import { answers, type Outcome } from "../shell/outcome.ts";
import { type Caller, isWorthReading, placeBeside, runInShell, wordsForGit } from "./caller.ts";
import { parseCommandLine, type Unwrapped, valuesOf } from "./command.ts";
import { enterCall } from "./enter.ts";
import { importsMayChangeClone } from "./imports.ts";
import { callsIntoGit, touchesClone } from "./mentions.ts";
import { nameScript } from "./mod.ts";
import { fileAt, joinPaths, treePathOf } from "./paths.ts";

const programs = lazy(() => import("../program/readers.ts"));

interface Interpreter {
  readonly name: RegExp;
  /** The name of the `FileKind` that it runs. */
  readonly kind: string;
  /** Its options whose value is the next word. */
  readonly takesValue: RegExp;
  /** With one of these options it runs no script, or only checks it. */
  readonly runsNoFile?: RegExp;
  /** A word that may stand before the script. */
  readonly subcommand?: string;
}

const INTERPRETERS: readonly Interpreter[] = [
  { name: /^(?:ba|z|da|k|a)?sh$/, kind: "shell", takesValue: /^(?:-\w*[oO]|--rcfile)$/, runsNoFile: /^-\w*[ncs]/ },
  { name: /^(?:python[\d.]*|py)$/, kind: "Python", takesValue: /^-[WX]$/, runsNoFile: /^-c$/ },
  {
    name: /^(?:node|tsx|ts-node|zx|jiti|esno|vite-node|babel-node|bun|deno)$/,
    kind: "JavaScript",
    takesValue: /^(?:-[rP]|--(?:require|import|loader|experimental-loader|project|tsconfig|config|env-file))$/,
    runsNoFile: /^(?:-[ep]|--(?:eval|print|check|test))$/,
    subcommand: "run",
  },
  { name: /^ruby$/, kind: "Ruby", takesValue: /^-[Ir]$/, runsNoFile: /^-[ec]$/ },
  { name: /^go$/, kind: "Go", takesValue: /^-(?:tags|ldflags|mod)$/, subcommand: "run" },
  { name: /^(?:pwsh|powershell)$/, kind: "PowerShell", takesValue: /^-(?:ExecutionPolicy|ep)$/i },
];

/** A script on its own may be started from anywhere, and its author most likely means the file beside it. */
function scriptAt(machine: Machine, path: Word): SourceFile | undefined {
  const found = fileAt(machine, path);
  const { events, folder } = machine.world;
  if (found || events.length > 0 || folder !== "." || !path.known || path.text.startsWith("/")) return found;
  const beside = joinPaths(placeBeside(machine, path.span.file), path.text);
  return beside ? fileAt(machine, beside) : undefined;
}

function kindOf(file: SourceFile): FileKind | undefined {
  if (file.text.startsWith("#!")) return kindByContent(file.path, file.text);
  const kind = kindByPath(file.path);
  // A shell runs a file that has no shebang itself.
  return kind === "by content" ? SHELL : kind;
}

/** The file of `python -m a.b`. */
function moduleAt(machine: Machine, name: Word): SourceFile | undefined {
  const path = name.known?.replaceAll(".", "/");
  return path ? fileAt(machine, `${path}.py`) ?? fileAt(machine, `${path}/__main__.py`) : undefined;
}

/** The file of a Go package that has its `main`. */
function mainOfPackage(machine: Machine, folder: Word): SourceFile | undefined {
  const { files } = machine.reading.around;
  const path = treePathOf(machine, folder);
  const names = path === undefined ? [] : files?.list(path).filter((name) => /(?<!_test)\.go$/.test(name)) ?? [];
  return names.map((name) => files?.open(joinPaths(path!, name)!)).find((file) => file?.text.includes("func main("));
}

/** Replays a command that runs a script of the work tree. False where it runs none that we can read. */
export function runScriptCommand(caller: Caller, { name, program, args }: Unwrapped): boolean {
  const { machine } = caller;
  const interpreter = INTERPRETERS.find((one) => one.name.test(name));
  if (!interpreter) {
    const isPath = /[/\\]|\.(?:py|bat|cmd|ps1)$/i.test(name) || program.hole !== undefined;
    const file = isPath ? scriptAt(machine, program) : undefined;
    return file !== undefined && runScript(caller, file, kindOf(file), args);
  }
  const { kind, takesValue, runsNoFile, subcommand } = interpreter;
  const hasSubcommand = args[0] !== undefined && args[0].text === subcommand;
  const line = parseCommandLine(args.slice(hasSubcommand ? 1 : 0), takesValue, 1);
  const [path] = line.operands;
  if (!path || [...line.options.keys()].some((option) => runsNoFile?.test(option))) return false;
  if (kind === "Go" && !hasSubcommand) return false;
  const isModule = kind === "Python" && valuesOf(line, "-m").length > 0;
  const file = isModule
    ? moduleAt(machine, path)
    : scriptAt(machine, path) ?? (kind === "Go" ? mainOfPackage(machine, path) : undefined);
  if (!file) return false;
  if (kind !== SHELL.name) return runScript(caller, file, PROGRAM_KINDS.find((one) => one.name === kind), line.rest);
  setFlags(machine, args.slice(0, args.indexOf(path)).map(({ text }) => text));
  return runScript(caller, file, SHELL, line.rest);
}

/** In a language that we don't read: a mention of git, or a way to load or start other code. */
const MAY_REACH_GIT = /git(?!hub|lab)|\b(?:require|include|import|use|source|exec|system|spawn|run)|`/i;

function runScript(caller: Caller, file: SourceFile, kind: FileKind | undefined, args: readonly Word[]): boolean {
  const { machine, span } = caller;
  const isProgram = PROGRAM_KINDS.some((one) => one === kind);
  if (file.text.includes("\0") || kind?.isGenerated?.(file.text, file.path)) return false;
  if (!kind || (kind !== SHELL && !isProgram)) return !MAY_REACH_GIT.test(file.text);
  const call = { span, calls: "runs the script", file };
  if (isProgram) {
    const files = machine.reading.around.files!;
    const words = wordsForGit(machine);
    if (importsMayChangeClone(files, file)) machine.forgetHead();
    if (!touchesClone(file.text, words) && !callsIntoGit(files, file, words)) return true;
    enterCall(machine, call, () => asCalled(caller, () => programs().runProgramFile(machine, kind.name, file, args)));
  } else if (isWorthReading(machine, file.text)) {
    nameScript(machine, file);
    const start = { args, options: machine.state.options, zsh: isZshFile(file) };
    enterCall(machine, call, () => runInShell(caller, Word.at(file), start));
  }
  return true;
}

/** A program has no shell to inherit from, so the machine is told that its caller expects a failure. */
function asCalled({ machine, failureHandled, guard }: Caller, work: () => void): void {
  const before = machine.isFailureTolerated;
  machine.isFailureTolerated ||= failureHandled === true || guard === "git";
  try {
    work();
  } finally {
    machine.isFailureTolerated = before;
  }
}

/** `source FILE ARGS`. Undefined where the work tree has no such file. */
export function sourceFile(shell: Shell, [path, ...args]: readonly Word[], span: Span): Outcome | undefined {
  const { machine } = shell;
  const file = path && scriptAt(machine, path);
  if (!file || file.text.includes("\0")) return undefined;
  const before = machine.state.variables;
  let outcome: Outcome | undefined;
  const isRead = enterCall(machine, { span, calls: "sources the file", file }, () => {
    nameScript(machine, file, ["BASH_SOURCE"]);
    shell.functions.allowFor(Word.at(file));
    outcome = shell.restore(shell.source(Word.at(file), args), ["BASH_SOURCE"], before);
  });
  return isRead ? outcome : answers(machine.state);
}
