// The project's own settings, which say whether a build uses a tool.

import type { ProjectFile } from "../../ci/tools/tool.ts";
import { fitsPattern } from "../../text/glob.ts";
import type { SourceFile } from "../../text/source.ts";
import { joinPaths } from "../calls/paths.ts";
import { lazy } from "../lazy.ts";
import type { ProjectFiles } from "../project_files.ts";

const toml = lazy(() => import("smol-toml"));
const yaml = lazy(() => import("yaml"));
const json = lazy(() => import("jsonc-parser"));

/** A pattern with `*` opens no more files than this. */
const MOST_FILES = 200;

function parserFor(path: string): ((text: string) => unknown) | undefined {
  if (path.endsWith(".toml")) return toml().parse;
  if (path.endsWith(".json")) return json().parse;
  if (!/\.ya?ml$/.test(path)) return undefined;
  const { parse } = yaml();
  return (text) => parse(text, { logLevel: "silent" });
}

/** A file that its own tool couldn't read says nothing about the build. */
function parsed({ path, text }: SourceFile): unknown {
  const parse = parserFor(path);
  try {
    return parse?.(text) ?? {};
  } catch {
    return {};
  }
}

function withoutComments(text: string): string {
  const xmlComment = /<!--[^]*?(?:-->|$)/g;
  const commentLine = /^[ \t]*(?:#|\/\/).*/gm;
  return text.replace(xmlComment, "").replace(commentLine, "");
}

class SettingsFile implements ProjectFile {
  #text?: string;
  #data?: unknown;

  constructor(readonly file: SourceFile) {}

  get text(): string {
    return this.#text ??= withoutComments(this.file.text);
  }

  setting(key: string): unknown {
    const names = key.split(".");
    // Most files don't have the word at all, and then need no parser.
    if (!this.file.text.includes(names.at(-1)!)) return undefined;
    this.#data ??= parsed(this.file);
    return names.reduce(
      (value, name) => Object.hasOwn(Object(value), name) ? Object(value)[name] : undefined,
      this.#data,
    );
  }
}

const opened = new WeakMap<SourceFile, SettingsFile>();

function expand(files: ProjectFiles, folder: string, part: string): string[] {
  const names = part.includes("*") ? files.list(folder).filter((name) => fitsPattern(name, part)) : [part];
  return names.flatMap((name) => joinPaths(folder, name) ?? []);
}

/** The files that fit a pattern, which starts at a folder of the work tree. */
export function settingsFiles(files: ProjectFiles, folder: string, pattern: string): ProjectFile[] {
  let paths = [folder];
  for (const part of pattern.split("/").filter(Boolean)) {
    const folders = paths.filter((path) => path === "" || files.typeOf(path) === "folder");
    paths = folders.flatMap((one) => expand(files, one, part)).slice(0, MOST_FILES);
  }
  return paths.flatMap((path) => files.typeOf(path) === "file" && files.open(path) || []).map((file) => {
    if (!opened.has(file)) opened.set(file, new SettingsFile(file));
    return opened.get(file)!;
  });
}
