import type { SourceFile } from "../../text/source.ts";
import { Word } from "../../text/word.ts";
import { Machine } from "../machine.ts";
import type { Reader } from "../reading.ts";
import { parseGroovy } from "./groovy.ts";
import { machineForGroovy } from "./jenkins.ts";
import { PROGRAM_KINDS } from "./kinds.ts";
import { callProgram, runProgram, runWindowsScript } from "./mod.ts";
import { parseProgramFile } from "./parsers.ts";

export const readJavaScript: Reader = async (file, reading) => {
  const { parseJavaScript } = await import("./javascript.ts");
  runProgram(new Machine(reading), parseJavaScript(Word.at(file), reading, file.path));
};

export const readPython: Reader = async (file, reading) => {
  const { parsePython } = await import("./python.ts");
  runProgram(new Machine(reading), parsePython(Word.at(file), reading));
};

export const readPowerShell: Reader = (file, reading) =>
  runWindowsScript(new Machine(reading), "powershell", Word.at(file));

export const readBatch: Reader = (file, reading) => runWindowsScript(new Machine(reading), "batch", Word.at(file));

export const readGroovy: Reader = (file, reading) => {
  const script = Word.at(file);
  const machine = machineForGroovy(file, reading);
  runProgram(machine, parseGroovy(script, reading));
};

/** Runs a file that a job or script starts, in the caller's clone. `kindName` is the name of its `FileKind`. */
export function runProgramFile(machine: Machine, kindName: string, file: SourceFile, args: readonly Word[]): void {
  const kind = PROGRAM_KINDS.find(({ name }) => name === kindName);
  if (kind) callProgram(machine, parseProgramFile(kind.language, file, machine.reading), args);
  else machine.forgetHead();
}
