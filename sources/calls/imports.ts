// We don't replay what a program imports. Its text still tells whether it could fetch.

import type { SourceFile } from "../../text/source.ts";
import type { ProjectFiles } from "../project_files.ts";
import { folderOf, joinPaths } from "./paths.ts";

const RELATIVE_IMPORT =
  /\b(?:from|import|require)\s*\(?\s*["'](\.[^"'\n]*)["']|\brequire_relative\s*\(?["']([^"'\n]*)/g;
const PYTHON_IMPORT = /^[ \t]*(?:from +([\w.]+) +import[ (]+([\w, ]*)|import +([\w.]+))/gm;
const ENDINGS = ["", ".js", ".mjs", ".cjs", ".ts", ".mts", "/index.js", "/index.ts", ".rb"];
const CHANGES_CLONE =
  /\bgit\b.{0,200}?\b(?:fetch|pull|checkout|switch|unshallow)\b|simple-git|^\s*(?:from|import) git\b/ims;
const MOST_IMPORTED = 200;

function pythonImports(folder: string, text: string): string[] {
  return [...text.matchAll(PYTHON_IMPORT)].flatMap(([, from, names = "", whole]) => {
    const module = (from ?? whole!).replace(/^\.+/, (dots) => "/".repeat(dots.length - 1)).replaceAll(".", "/")
      .replace(/^\/+/, (levels) => "../".repeat(levels.length));
    const modules = [module, ...(names.match(/\w+/g) ?? []).map((name) => `${module}/${name}`)];
    return [folder, ""].flatMap((start) => modules.flatMap((one) => joinPaths(start, one) ?? []))
      .flatMap((path) => [`${path}.py`, `${path}/__init__.py`]);
  });
}

/** The paths that a file's imports may stand for. */
function importedPaths(files: ProjectFiles, file: SourceFile): string[] {
  const folder = folderOf(files.pathOf(file));
  if (file.path.endsWith(".go")) {
    return files.list(folder).filter((name) => /(?<!_test)\.go$/.test(name)).map((name) => joinPaths(folder, name)!);
  }
  const relative = [...file.text.matchAll(RELATIVE_IMPORT)].flatMap(([, script, ruby]) => {
    const path = joinPaths(folder, script ?? ruby!);
    // TypeScript imports a file by the name that it has once it is compiled.
    return path ? [...ENDINGS.map((ending) => path + ending), path.replace(/js$/, "ts")] : [];
  });
  return [...relative, ...pythonImports(folder, file.text)];
}

const answersByTree = new WeakMap<ProjectFiles, Map<SourceFile, boolean>>();

/** Whether a file of the work tree that a program imports, directly or not, may fetch or check out. */
export function importsMayChangeClone(files: ProjectFiles, program: SourceFile): boolean {
  const answers = answersByTree.get(files) ?? answersByTree.set(files, new Map()).get(files)!;
  if (!answers.has(program)) answers.set(program, search(files, program));
  return answers.get(program)!;
}

function search(files: ProjectFiles, program: SourceFile): boolean {
  const reached = new Set([program]);
  for (const file of reached) {
    if (reached.size > MOST_IMPORTED || (file !== program && CHANGES_CLONE.test(file.text))) return true;
    for (const path of importedPaths(files, file)) {
      const imported = files.open(path);
      if (imported) reached.add(imported);
    }
  }
  return false;
}
