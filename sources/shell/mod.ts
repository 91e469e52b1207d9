import type { Hole } from "../../text/hole.ts";
import type { SourceFile, Span } from "../../text/source.ts";
import { Word } from "../../text/word.ts";
import { nameScript } from "../calls/mod.ts";
import { Machine } from "../machine.ts";
import type { Reader } from "../reading.ts";
import type { ShellOptions } from "../state.ts";
import { setFlags } from "./builtins.ts";
import { runWords } from "./commands.ts";
import { type Context, PLAIN_CONTEXT } from "./context.ts";
import type { Manner } from "./git.ts";
import { Shell } from "./interpreter.ts";
import { whichever } from "./outcome.ts";
import { scriptOf } from "./templates.ts";
import { parsesAsShell, zshAsBash } from "./syntax.ts";

/** How a program or a step starts a command, as far as it says. */
type Start = Pick<Manner, "failureHandled" | "failureStops" | "printsOnly" | "unordered" | "guard" | "onRequest">;

function shellFor(machine: Machine, dialect: Manner["dialect"], start: Start): Shell {
  const shell = new Shell(machine, dialect);
  const context: Partial<Context> = {
    failureHandled: start.failureHandled ?? false,
    exitsOnFailure: start.failureStops ?? false,
    outputTaken: !start.printsOnly,
    unordered: start.unordered ?? false,
  };
  shell.context = { ...PLAIN_CONTEXT, ...context };
  shell.guard = start.guard;
  shell.isOnRequest = start.onRequest ?? false;
  return shell;
}

/** Runs a script in a new shell, and says what it printed. Only the repositories keep what it changed. */
export function runShell(
  machine: Machine,
  script: Word,
  { options = {}, zsh = false, ...start }: { options?: ShellOptions; zsh?: boolean } & Start = {},
): Partial<Hole> {
  const shell = shellFor(machine, zsh ? "zsh" : "sh", { printsOnly: true, ...start });
  machine.child(() => {
    machine.state = { ...machine.state, options };
    const shebang = /^#!.*/.exec(script.text)?.[0];
    if (shebang) setFlags(machine, shebang.split(/\s+/));
    shell.runWhole(script);
  });
  return shell.output;
}

/** Runs a command that another language has already split into words. */
export function runArgv(machine: Machine, words: readonly Word[], span: Span, manner: Manner): Partial<Hole> {
  const shell = shellFor(machine, manner.dialect, manner);
  machine.child(() => machine.state = whichever(runWords(shell, words, span)));
  return shell.output;
}

/** Whether a script is for zsh. Its first line decides, or else its name, or else which shell can parse it. */
export function isZshFile(file: SourceFile): boolean {
  const firstLine = file.text.slice(0, 200).split("\n")[0]!;
  if (firstLine.startsWith("#!")) return /\bzsh\b/.test(firstLine);
  if (/zsh[^/]*$|\.z(?:profile|login|logout)$/i.test(file.path) || SHOWS_ZSH.test(file.text)) return true;
  const script = Word.at(file);
  return !/bash[^/]*$|\.bats$/.test(file.path) && !parsesAsShell(script) && parsesAsShell(zshAsBash(script));
}

const SHOWS_ZSH = /^#(?:compdef|autoload)\b|^[ \t]*(?:builtin )?emulate -\w+ zsh\b/m;

export const readShellScript: Reader = (file, reading) => {
  const machine = new Machine(reading);
  nameScript(machine, file);
  // Husky runs its hooks with `sh -e`, and bats stops a test at its first failure.
  const errexit = /(?:^|\/)\.husky\/|\.bats$/.test(file.path);
  runShell(machine, scriptOf(file), { zsh: isZshFile(file), options: { errexit } });
};
