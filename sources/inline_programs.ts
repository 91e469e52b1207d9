// Programs that are written inside another file: a step of a job, the argument of `node -e`, a here-document for Python.

import type { Word } from "../text/word.ts";
import { lazy } from "./lazy.ts";
import type { Machine } from "./machine.ts";
import { mayRunGitInProgram } from "./program/filters.ts";

const programs = lazy(() => import("./program/mod.ts"));
const javascript = lazy(() => import("./program/javascript.ts"));
const python = lazy(() => import("./program/python.ts"));

export interface InlineProgram {
  readonly language: "powershell" | "batch" | "python" | "javascript" | "other";
  readonly script: Word;
}

/** The program that a command hands to Node or Python as an argument, or as its `input`. */
export function inlineProgramOf([name, ...args]: readonly Word[], input: Word | undefined): InlineProgram | undefined {
  const language = name!.text === "node" ? "javascript" : /^python[\d.]*$/.test(name!.text) ? "python" : undefined;
  if (!language) return undefined;
  const option = language === "python" ? /^-c$/ : /^(?:-[ep]|--eval|--print)$/;
  // The first word that is no option is a file to run, and the rest is that file's.
  const at = args.findIndex(({ text }) => option.test(text) || text === "-" || !text.startsWith("-"));
  const script = at < 0 || args[at]!.text === "-" ? input : option.test(args[at]!.text) ? args[at + 1] : undefined;
  return script && /push|fetch|pull/.test(script.text) && /\bgit\b/.test(script.text)
    ? { language, script }
    : undefined;
}

export function runInlineProgram(machine: Machine, { language, script }: InlineProgram): void {
  const { reading } = machine;
  if (language === "powershell" || language === "batch") programs().runWindowsScript(machine, language, script);
  else if (language !== "other" && mayRunGitInProgram(script.text, reading.around.wrappers)) {
    const parse = language === "python" ? python().parsePython : javascript().parseJavaScript;
    programs().runProgram(machine, parse(script, reading));
  } else if (/\bgit\b/.test(script.text)) machine.forgetHead();
}
