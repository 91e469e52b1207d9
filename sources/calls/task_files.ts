import type { ProjectFiles } from "../project_files.ts";
import { joinPaths } from "./paths.ts";

/** For each task runner: its command in a script's text, and the files that it looks for, in its order. */
export const TASK_FILES = {
  make: { command: /\b(?:g?make|MAKE)\b/, names: ["GNUmakefile", "makefile", "Makefile"] },
  just: { command: /\bjust\b/, names: ["justfile", "Justfile", "JUSTFILE", ".justfile", ".Justfile"] },
  task: {
    command: /\btask\b/,
    names: ["Taskfile", "taskfile"].flatMap((name) =>
      [".yml", ".yaml", ".dist.yml", ".dist.yaml"].map((extension) => name + extension)
    ),
  },
  npm: { command: /\b(?:npm|yarn|pnpm|bun|run-[sp]|deno task|node --run)\b/, names: ["package.json"] },
  deno: { command: /\bdeno task\b/, names: ["deno.json", "deno.jsonc"] },
} as const;

const DEEPEST_PACKAGE = 3;
const MOST_FOLDERS = 2000;

/** Each package.json that may belong to the workspace in a folder. */
export function workspaceManifests(files: ProjectFiles, root: string): string[] {
  const inside = (folder: string): string[] =>
    files.list(folder).filter((name) => !/^(?:\.|node_modules$)/.test(name)).map((name) => joinPaths(folder, name)!)
      .filter((path) => files.typeOf(path) === "folder");
  const manifests: string[] = [];
  let folders = [root];
  for (let depth = 0; depth < DEEPEST_PACKAGE; depth++) {
    const below = folders.flatMap(inside).slice(0, MOST_FOLDERS);
    const isPackage = (folder: string): boolean => files.typeOf(`${folder}/package.json`) === "file";
    manifests.push(...below.filter(isPackage).map((folder) => `${folder}/package.json`));
    folders = below.filter((folder) => !isPackage(folder));
  }
  return manifests;
}
