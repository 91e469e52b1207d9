import type { SourceFile } from "../../text/source.ts";
import { Word } from "../../text/word.ts";
import { lazy } from "../lazy.ts";
import { parseOnce } from "../parse_cache.ts";
import type { Reading } from "../reading.ts";
import type { Language, Program } from "./syntax.ts";

type ParseScript = (script: Word, reading: Reading, path: string) => Program;
type ParseFile = (file: SourceFile, reading: Reading) => Program;

function onNeed<T extends object>(load: () => Promise<T>, parserIn: (loaded: T) => ParseScript): ParseFile {
  const module = lazy(load);
  return (file, reading) => parserIn(module())(Word.at(file), reading, file.path);
}

const PARSERS: Readonly<Record<Language, ParseFile>> = {
  javascript: onNeed(() => import("./javascript.ts"), ({ parseJavaScript }) => parseJavaScript),
  python: onNeed(() => import("./python.ts"), ({ parsePython }) => parsePython),
  ruby: onNeed(async () => (await import("./ruby.ts")).loadRubyParser(), (parseRuby) => parseRuby),
  go: onNeed(() => import("./go.ts"), ({ parseGo }) => parseGo),
  groovy: onNeed(() => import("./groovy.ts"), ({ parseGroovy }) => parseGroovy),
  powershell: onNeed(() => import("./powershell.ts"), ({ parsePowerShell }) => parsePowerShell),
  batch: onNeed(() => import("./batch.ts"), ({ parseBatch }) => parseBatch),
};

/** Parses a file once in a run. May throw `NotLoaded` when it is the first of its language. */
export function parseProgramFile(language: Language, file: SourceFile, reading: Reading): Program {
  return parseOnce(file, reading, PARSERS[language]);
}
