import type { SourceFile } from "../../text/source.ts";
import { Word } from "../../text/word.ts";
import type { Reading } from "../reading.ts";
import type { Language, Program } from "./syntax.ts";

/** Parses a whole file, and gives its ignore comments to the reading. The program can be run any number of times. */
export type ParseProgram = (file: SourceFile, reading: Reading) => Program;

type ParseScript = (script: Word, reading: Reading, path: string) => Program;

const PARSERS: Readonly<Record<Language, () => Promise<ParseScript>>> = {
  javascript: async () => (await import("./javascript.ts")).parseJavaScript,
  python: async () => (await import("./python.ts")).parsePython,
  groovy: async () => (await import("./groovy.ts")).parseGroovy,
  powershell: async () => (await import("./powershell.ts")).parsePowerShell,
  batch: async () => (await import("./batch.ts")).parseBatch,
};

export async function loadParser(language: Language): Promise<ParseProgram> {
  const parse = await PARSERS[language]();
  return (file, reading) => parse(Word.at(file), reading, file.path);
}
