// A hook names only the files that changed. Their findings can depend on the files that call them.

import { join, relativePath } from "../files/paths.ts";
import { isJobFile, leadsTo, mayCall, touchesClone } from "../sources/calls/mentions.ts";
import { folderOf } from "../sources/calls/paths.ts";
import { kindByPath } from "../sources/kinds.ts";
import type { ProjectFiles } from "../sources/project_files.ts";
import { groupBy } from "../text/group.ts";
import type { Selected } from "./find.ts";
import type { Location, Workspace } from "./workspace.ts";

/** Where CI systems look for their jobs, and where projects keep the files that those include. */
const JOB_FOLDERS = [
  "",
  ".github/workflows",
  ".gitea/workflows",
  ".forgejo/workflows",
  ".circleci",
  ".gitlab",
  ".gitlab/ci",
  ".azure-pipelines",
  ".azure",
  ".pipelines",
  ".ci",
  "ci",
];
/** In a folder with more files than this, looking for a script's callers would make a hook slow. */
const MOST_NEIGHBOURS = 200;

function pathsIn(files: ProjectFiles, folder: string): string[] {
  return files.list(folder).map((name) => folder === "" ? name : `${folder}/${name}`);
}

function foldersAround(path: string): string[] {
  return path === "" ? [] : [folderOf(path), ...foldersAround(folderOf(path))];
}

function codeIn(files: ProjectFiles, folder: string): string[] {
  const paths = pathsIn(files, folder).filter((path) => typeof kindByPath(path) === "object");
  return paths.length > MOST_NEIGHBOURS ? [] : paths;
}

/**
 * The CI files whose text leads to one of these files, through any chain of calls, and the nearby scripts and task
 * files that do. Nothing is parsed to find them.
 */
export function callersOf(callees: readonly Selected[], workspace: Workspace): Location[] {
  return [...groupBy(callees, (callee) => workspace.rootOf(callee))].flatMap(([root, group]) => {
    const first = group[0]!;
    const files = workspace.filesAround(first);
    const words = workspace.wordsForGit(first);
    const byPath = new Map(group.map((callee) => [relativePath(root, callee.path), callee]));
    const jobFiles = JOB_FOLDERS.flatMap((folder) => pathsIn(files, folder)).filter(isJobFile);
    // A file with no command of its own to judge can go wrong only in a job's checkout.
    const matters = (path: string): boolean => {
      const callee = files.typeOf(path) === "file" ? byPath.get(path) : undefined;
      if (!callee || callee.isParsed) return callee !== undefined;
      return jobFiles.length > 0 && touchesClone(files.open(path)?.text ?? "", words);
    };
    if (![...byPath.keys()].some(matters)) return [];
    const parsed = [...byPath].flatMap(([path, { isParsed }]) => isParsed && !isJobFile(path) ? path : []);
    const neighbours = [...new Set(parsed.flatMap(foldersAround))].flatMap((folder) => codeIn(files, folder));
    return [...new Set([...jobFiles, ...neighbours])].filter((path) => {
      const kind = kindByPath(path);
      const file = typeof kind === "object" && mayCall(kind, path) && !byPath.has(path) && files.open(path);
      return file && leadsTo(files, file, (reached) => matters(files.pathOf(reached)));
    }).map((path) => ({ path: join(root, path), project: first.project, repository: first.repository }));
  });
}
