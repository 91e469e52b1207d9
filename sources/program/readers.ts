import type { SourceFile } from "../../text/source.ts";
import type { Word } from "../../text/word.ts";
import { Machine } from "../machine.ts";
import type { Reader } from "../reading.ts";
import { machineForGroovy } from "./jenkins.ts";
import { PROGRAM_KINDS } from "./kinds.ts";
import { callProgram, runProgram } from "./mod.ts";
import { parseProgramFile } from "./parsers.ts";
import type { Language } from "./syntax.ts";

export function readerFor(language: Language): Reader {
  return (file, reading) => {
    const program = parseProgramFile(language, file, reading);
    const isForJenkins = language === "groovy" && !/\.gradle$/i.test(file.path);
    runProgram(isForJenkins ? machineForGroovy(file, reading) : new Machine(reading), program);
  };
}

/** Runs a file that a job or script starts, in the caller's clone. `kindName` is the name of its `FileKind`. */
export function runProgramFile(machine: Machine, kindName: string, file: SourceFile, args: readonly Word[]): void {
  const kind = PROGRAM_KINDS.find(({ name }) => name === kindName);
  if (kind) callProgram(machine, parseProgramFile(kind.language, file, machine.reading), args);
  else machine.forgetHead();
}
