import { basename, dirname, join, resolve } from "./paths.ts";
import { readTextIfAny, statOf } from "./read.ts";

/** Where a repository keeps its things. */
export interface Repository {
  /** The top of the work tree, or the repository itself where it is bare. */
  readonly root: string;
  readonly gitDir: string;
  /** Holds the config and hooks. It differs from `gitDir` in a linked work tree. */
  readonly commonDir: string;
}

function withGitDir(root: string, gitDir: string): Repository {
  const common = readTextIfAny(join(gitDir, "commondir"))?.trim();
  return { root, gitDir, commonDir: common ? resolve(gitDir, common) : gitDir };
}

/** The repository whose work tree starts at this folder. */
export function workTreeAt(folder: string): Repository | undefined {
  const dotGit = join(folder, ".git");
  const stat = statOf(dotGit);
  if (!stat) return undefined;
  if (stat.isDirectory) return withGitDir(folder, dotGit);
  const pointer = /^gitdir: *(.+?)\s*$/.exec(readTextIfAny(dotGit) ?? "")?.[1];
  return pointer === undefined ? undefined : withGitDir(folder, resolve(folder, pointer));
}

function isGitDir(folder: string): boolean {
  return ["HEAD", "objects", "refs"].every((name) => statOf(join(folder, name)));
}

/** The nearest repository around a folder, found as git finds it. `known` saves the walk up from each next folder. */
export function findRepository(
  folder: string,
  known: Map<string, Repository | undefined> = new Map(),
): Repository | undefined {
  if (!known.has(folder)) {
    const isBareHere = (): boolean => basename(folder) !== ".git" && isGitDir(folder);
    const above = (): Repository | undefined =>
      dirname(folder) === folder ? undefined : findRepository(dirname(folder), known);
    known.set(
      folder,
      workTreeAt(folder) ?? (isBareHere() ? { root: folder, gitDir: folder, commonDir: folder } : above()),
    );
  }
  return known.get(folder);
}

export function isBare({ root, gitDir }: Repository): boolean {
  return root === gitDir;
}

/** The branch that is checked out. */
export function branchOf({ gitDir }: Repository): string | undefined {
  return /^ref: *refs\/heads\/(\S+)/.exec(readTextIfAny(join(gitDir, "HEAD")) ?? "")?.[1];
}
