import type { SourceFile } from "../../text/source.ts";
import { Word } from "../../text/word.ts";
import { lazy } from "../lazy.ts";
import { parseOnce } from "../parse_cache.ts";
import type { Reading } from "../reading.ts";
import type { Language, Program } from "./syntax.ts";

type ParseScript = (script: Word, reading: Reading, path: string) => Program;
type ParseFile = (file: SourceFile, reading: Reading) => Program;

function onNeed(load: () => Promise<ParseScript>): ParseFile {
  const parser = lazy(load);
  return (file, reading) => parser()(Word.at(file), reading, file.path);
}

const PARSERS: Readonly<Record<Language, ParseFile>> = {
  javascript: onNeed(async () => (await import("./javascript.ts")).parseJavaScript),
  python: onNeed(async () => (await import("./python.ts")).parsePython),
  ruby: onNeed(async () => (await import("./ruby.ts")).loadRubyParser()),
  go: onNeed(async () => (await import("./go.ts")).parseGo),
  groovy: onNeed(async () => (await import("./groovy.ts")).parseGroovy),
  powershell: onNeed(async () => (await import("./powershell.ts")).parsePowerShell),
  batch: onNeed(async () => (await import("./batch.ts")).parseBatch),
};

/** Parses a file once in a run. Throws `NotLoaded` when it is the first of its language. */
export function parseProgramFile(language: Language, file: SourceFile, reading: Reading): Program {
  return parseOnce(file, reading, PARSERS[language]);
}
