import type { Word } from "../../text/word.ts";
import { lazy } from "../lazy.ts";
import type { Machine } from "../machine.ts";
import { mayRunGitInProgram } from "../program/filters.ts";
import { runShell } from "../shell/mod.ts";
import type { Runner } from "./system.ts";

const programs = lazy(() => import("../program/mod.ts"));
const javascript = lazy(() => import("../program/javascript.ts"));
const python = lazy(() => import("../program/python.ts"));

/** Runs a step's script as a process of its own, in whichever language it is written. */
export function runScript(machine: Machine, script: Word, { language, options }: Runner): void {
  const { reading } = machine;
  if (language === "sh" || language === "zsh") runShell(machine, script, { options, zsh: language === "zsh" });
  else if (language === "powershell" || language === "batch") programs().runWindowsScript(machine, language, script);
  else if (language !== "other" && mayRunGitInProgram(script.text, reading.around.wrappers)) {
    const parse = language === "python" ? python().parsePython : javascript().parseJavaScript;
    programs().runProgram(machine, parse(script, reading));
  } else if (/\bgit\b/.test(script.text)) machine.forgetHead();
}
