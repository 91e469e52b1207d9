import type { SourceFile, Span } from "../../text/source.ts";
import type { Word } from "../../text/word.ts";
import type { Machine } from "../machine.ts";
import type { Manner } from "../shell/git.ts";
import { runShell } from "../shell/mod.ts";
import { setPositionals } from "../shell/parameters.ts";
import type { ShellOptions } from "../state.ts";
import { mayMatter } from "./mentions.ts";
import { folderOf, joinPaths, placeInTree, treePathOf } from "./paths.ts";

/** What a callee takes over from the command that starts it, beside the machine's state. */
export interface Caller extends Pick<Manner, "failureHandled" | "printsOnly" | "guard"> {
  readonly machine: Machine;
  readonly span: Span;
}

/** Replays a task runner's command line. False where it runs no file of the work tree. */
export type TaskRunner = (caller: Caller, args: readonly Word[], name: string) => boolean;

/** How a callee's script is started. */
export interface Start {
  readonly args?: readonly Word[];
  readonly options?: ShellOptions;
  readonly zsh?: boolean;
  /** It is a line of a recipe, whose failure ends that. */
  readonly failureStops?: boolean;
  readonly isTolerated?: boolean;
}

/** Runs a script or a recipe's line in a new shell. */
export function runInShell(caller: Caller, script: Word, { args = [], isTolerated, ...start }: Start = {}): void {
  const { machine, guard, printsOnly = true } = caller;
  const failureHandled = isTolerated || caller.failureHandled;
  machine.child(() => {
    setPositionals(machine, args, script.span);
    const failureStops = start.failureStops && !failureHandled;
    runShell(machine, script, { ...start, guard, printsOnly, failureHandled, failureStops });
  });
}

/** The project's own names for git and for the tools that work on the clone. */
export function wordsForGit({ reading: { around } }: Machine): string[] {
  const commands = [...around.needsHistory ?? [], ...around.fetchesHistory ?? []];
  return [...around.wrappers, ...commands.map((command) => command.split(/\s/)[0]!)];
}

/** Whether a callee's text is worth parsing. Where it isn't, running it changes nothing that we know. */
export function isWorthReading(machine: Machine, text: string): boolean {
  return mayMatter(text, wordsForGit(machine));
}

/** Accounts for a part of a file that may run, where we can't tell which. */
export function runAnyPartOf(machine: Machine, { text }: SourceFile): void {
  if (/\bgit\b.*\b(?:fetch|pull|checkout|switch|remote|branch|commit|config|tag)\b/i.test(text)) machine.forgetHead();
}

/** The first of these files in the current folder or, for a program that `looksUp`, in the nearest one above it. */
export function findFile(machine: Machine, names: readonly string[], looksUp: boolean): SourceFile | undefined {
  const { files } = machine.reading.around;
  for (let folder = treePathOf(machine, "."); folder !== undefined; folder = folderOf(folder)) {
    const path = names.map((name) => joinPaths(folder, name)!).find((one) => files?.typeOf(one) === "file");
    if (path) return files?.open(path);
    if (!looksUp || folder === "") return undefined;
  }
}

/** The folder that holds a file, as the machine names it. */
export function placeBeside(machine: Machine, file: SourceFile): string {
  const path = machine.reading.around.files?.pathOf(file) ?? "";
  return placeInTree(machine, path.startsWith("../") ? "" : folderOf(path));
}
