// We don't follow a program into the files that it imports. We only ask whether one of them may change the clone.

import type { SourceFile } from "../../text/source.ts";
import { folderOf } from "../calls/paths.ts";
import { NAMES_GIT } from "../filters.ts";
import type { ProjectFiles } from "../project_files.ts";
import { mayStartProcess } from "./filters.ts";
import type { Language } from "./syntax.ts";

const MOST_FILES = 50;
const CHANGES_CLONE = /["'`\s.](?:fetch|pull|checkout|switch|clone|tag|branch|commit)["'`\s(]/i;

type FindImports = (text: string, folder: string, files: ProjectFiles) => string[];

function matches(text: string, pattern: RegExp): string[] {
  return [...text.matchAll(pattern)].flatMap((match) => match.slice(1).filter((group) => group !== undefined));
}

/** For each language, the paths that a file's imports may lead to. */
const IMPORTS: Readonly<Partial<Record<Language, FindImports>>> = {
  javascript: (text, folder) =>
    matches(text, /(?:from|import|require)\s*\(?\s*["'](\.[^"'\n]{0,200})["']/g).flatMap((name) => {
      const stem = `${folder}/${name.replace(/\.[cm]?[jt]s$/, "")}`;
      return ["js", "mjs", "cjs", "ts", "mts"].flatMap((end) => [`${stem}.${end}`, `${stem}/index.${end}`]);
    }),
  python: (text, folder) =>
    [...text.matchAll(/^[ \t]*(?:from ([\w.]+) import \(?([\w, ]*)|import ([\w.]+))/gm)].flatMap(
      ([, from, names, plain]) => {
        const module = (from ?? plain!).replace(/^\.+/, (dots) => "../".repeat(dots.length - 1)).replace(
          /(?<=\w)\./g,
          "/",
        );
        const stems = [module, ...(names?.match(/\w+/g) ?? []).map((name) => `${module}/${name}`)];
        return stems.flatMap((stem) => [`${folder}/${stem}`, stem]).flatMap((
          stem,
        ) => [`${stem}.py`, `${stem}/__init__.py`]);
      },
    ),
  ruby: (text, folder) =>
    matches(text, /\b(?:require(?:_relative)?|load)[ (]+["']([^"'\n]{1,200}?)(?:\.rb)?["']/g)
      .flatMap((name) => [`${folder}/${name}.rb`, `lib/${name}.rb`]),
  go: (_, folder, files) =>
    files.list(folder).filter((name) => name.endsWith(".go")).map((name) => `${folder}/${name}`),
};

function normalised(path: string): string {
  const parts: string[] = [];
  for (const part of path.split("/")) {
    if (part === "..") parts.pop();
    else if (part !== "" && part !== ".") parts.push(part);
  }
  return parts.join("/");
}

const answers = new WeakMap<SourceFile, boolean>();

/** Whether a file of the project that this one imports, directly or not, runs git commands that change a clone. */
export function importsGitCode(start: SourceFile, language: Language, files: ProjectFiles): boolean {
  if (!answers.has(start)) answers.set(start, searchImports(start, language, files));
  return answers.get(start)!;
}

function searchImports(start: SourceFile, language: Language, files: ProjectFiles): boolean {
  const found = new Set([start]);
  for (const file of found) {
    const { text } = file;
    const changesClone = NAMES_GIT.test(text) && mayStartProcess(text) && CHANGES_CLONE.test(text);
    if ((file !== start && changesClone) || found.size > MOST_FILES) return true;
    for (const path of IMPORTS[language]?.(text, folderOf(files.pathOf(file)), files) ?? []) {
      const imported = files.open(normalised(path));
      if (imported) found.add(imported);
    }
  }
  return false;
}
