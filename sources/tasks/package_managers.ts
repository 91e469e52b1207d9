// The commands that run the scripts of package.json and the tasks of deno.json.

import { fitsPattern } from "../../text/glob.ts";
import type { SourceFile } from "../../text/source.ts";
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
import { type CommandLine, parseCommandLine, valuesOf } from "../calls/command.ts";
import { enterCall } from "../calls/enter.ts";
import { fileAt, treePathOf } from "../calls/paths.ts";
import { TASK_FILES, workspaceManifests } from "../calls/task_files.ts";
import { lazy } from "../lazy.ts";
import type { Machine } from "../machine.ts";

const json = lazy(() => import("./json.ts"));

/** What a command line asks for. */
interface Request {
  /** The scripts' names. With `arePatterns`, a `*` in them stands for any text. */
  readonly names: readonly Word[];
  readonly arePatterns?: boolean;
  readonly args: readonly Word[];
  /** The scripts `preNAME` and `postNAME` run too. */
  readonly hasHooks: boolean;
}

const FOLDER_OPTIONS = ["--prefix", "-C", "--dir", "--cwd"];
const TAKES_VALUE = /^(?:-[CF]|--(?:prefix|dir|cwd|filter|workspace|config|loglevel|registry|tag|access))$/;
/** These run a script in every package of a workspace, which we don't follow. */
const ALL_PACKAGES = ["-r", "--recursive", "-ws", "--workspaces"];
const RUN = /^(?:run|run-script|task)$/;
/** The package manager's own commands that also run scripts, and those scripts in order. */
const LIFECYCLES: ReadonlyMap<string, readonly string[]> = new Map([
  ["version", ["preversion", "version", "postversion"]],
  ["publish", ["prepublishOnly", "prepack", "postpack", "publish", "postpublish"]],
]);
/** The scripts that npm runs without `run`. */
const NPM_SHORTHANDS = /^(?:test|start|stop|restart)$/;
/** The other managers run any script without `run`, unless they have a command of that name. */
const OWN_COMMANDS = /^(?:install|i|add|remove|pack|exec|dlx|x|link|update|upgrade|audit|config|init|create)$/;

function runsScriptByName(manager: string, name: string): boolean {
  if (manager === "npm") return NPM_SHORTHANDS.test(name);
  return manager !== "deno" && !OWN_COMMANDS.test(name) && !(manager === "bun" && /^(?:test|build)$/.test(name));
}

function requestOf(manager: string, line: CommandLine): Request | undefined {
  const [first] = line.operands;
  if (!first) return undefined;
  if (/^(?:run-[sp]|npm-run-all)/.test(manager)) {
    return { names: line.operands, arePatterns: true, args: [], hasHooks: true };
  }
  const hasHooks = manager !== "deno" && manager !== "node" && valuesOf(line, "--ignore-scripts").length === 0;
  const lifecycle = LIFECYCLES.get(first.text)?.map((name) => Word.literal(name, first.span));
  if (lifecycle) return hasHooks ? { names: lifecycle, args: [], hasHooks: false } : undefined;
  const isRun = RUN.test(first.text) && (first.text === "task") === (manager === "deno");
  const name = isRun ? line.operands[1] : first;
  if (!name || !(isRun || runsScriptByName(manager, name.text))) return undefined;
  const args = [...line.operands.slice(isRun ? 2 : 1), ...line.rest];
  return { names: [name], args: args.slice(args[0]?.text === "--" ? 1 : 0), hasHooks };
}

/** npm takes options anywhere before `--`. The others hand all that follows the script's name to the script. */
function commandLineOf(manager: string, args: readonly Word[]): CommandLine {
  const [first, ...rest] = args;
  if (manager === "yarn" && first?.text === "workspace") {
    return commandLineOf(manager, [Word.literal("--workspace", first.span), ...rest]);
  }
  const takesValue = manager === "npm" ? new RegExp(`^-w$|${TAKES_VALUE.source}`) : TAKES_VALUE;
  if (/^(?:npm|run-)/.test(manager)) return parseCommandLine(args, takesValue);
  const line = parseCommandLine(args, takesValue, 1);
  return RUN.test(line.operands[0]?.text ?? "") ? parseCommandLine(args, takesValue, 2) : line;
}

/** The package.json of one package of a workspace, which is given by its folder or its name. */
function manifestOf(machine: Machine, given: Word): SourceFile | undefined {
  const { files } = machine.reading.around;
  const root = treePathOf(machine, ".");
  if (!files || root === undefined || !given.known) return undefined;
  const isNamed = (file: SourceFile | undefined): boolean =>
    /"name"\s*:\s*"([^"]*)"/.exec(file?.text ?? "")?.[1] === given.text;
  return fileAt(machine, `${given.text}/package.json`) ??
    workspaceManifests(files, root).map((path) => files.open(path)).find(isNamed);
}

export const runPackageManager: TaskRunner = (caller, args, manager) => {
  const { machine } = caller;
  const line = commandLineOf(manager, args);
  const request = requestOf(manager, line);
  if (!request || valuesOf(line, ...ALL_PACKAGES).length > 0) return false;
  const packages = valuesOf(line, "--workspace", "--filter", manager === "npm" ? "-w" : "-F");
  return machine.child(() => {
    for (const folder of valuesOf(line, ...FOLDER_OPTIONS)) machine.changeFolder(folder);
    // Yarn 2 and later, whose settings are in this file, runs no pre and post scripts.
    const hasHooks = request.hasHooks && !(manager === "yarn" && findFile(machine, [".yarnrc.yml"], true));
    const runIn = (file: SourceFile | undefined): boolean =>
      file !== undefined && runScripts(caller, file, { ...request, hasHooks });
    if (packages.length > 0) return packages.map((one) => manifestOf(machine, one)).map(runIn).includes(true);
    const candidates = [...manager === "deno" ? [TASK_FILES.deno] : [], TASK_FILES.npm];
    return candidates.some(({ names }) => runIn(findFile(machine, names, true)));
  });
};

function runScripts(caller: Caller, file: SourceFile, { names, arePatterns, args, hasHooks }: Request): boolean {
  const { machine, span } = caller;
  if (names.some((name) => name.known === undefined)) {
    runAnyPartOf(machine, file);
    return true;
  }
  const scripts = json().scriptsOf(file, machine.reading.scratch());
  const done = new Set<string>();
  const run = (name: string, args: readonly Word[]): void => {
    const script = done.has(name) ? undefined : scripts.findLast((one) => one.name === name);
    done.add(name);
    for (const dependency of script?.dependencies ?? []) machine.depth.within(() => run(dependency, []));
    const command = script?.command;
    if (!command || !isWorthReading(machine, command.text)) return;
    const whole = args.length > 0 ? Word.join([command, atEnd(command, ' "$@"')], command.span) : command;
    enterCall(machine, { span, calls: `runs the script ${name}`, file, part: name }, () => {
      json().scriptsOf(file, machine.reading);
      machine.at(script.span, () => runInShell(caller, whole, { args, failureStops: true }));
    });
  };
  const wanted = names.flatMap(({ text }) => {
    if (!arePatterns) return text;
    return scripts.map(({ name }) => name).filter((name) => fitsPattern(name, text.replace("**", "*")));
  });
  const exists = (name: string): boolean => scripts.some((one) => one.name === name);
  if (!wanted.some(exists)) return false;
  machine.changeFolder(placeBeside(machine, file));
  for (const name of wanted) {
    if (hasHooks) run(`pre${name}`, []);
    run(name, args);
    if (hasHooks) run(`post${name}`, []);
  }
  return true;
}

function atEnd({ span }: Word, text: string): Word {
  return Word.literal(text, { ...span, start: span.end });
}
