import type { Word } from "../../text/word.ts";
import { runInlineProgram } from "../inline_programs.ts";
import type { Machine } from "../machine.ts";
import { runShell } from "../shell/mod.ts";
import type { Runner } from "./system.ts";

/** Runs a step's script as a process of its own, in whichever language it is written. */
export function runScript(machine: Machine, script: Word, { language, options }: Runner): void {
  if (language === "sh" || language === "zsh") runShell(machine, script, { options, zsh: language === "zsh" });
  else runInlineProgram(machine, { language, script });
}
