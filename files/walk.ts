import type { FolderEntry } from "./host.ts";
import { IgnoreRules } from "./ignore_rules.ts";
import { dirname, relativePath, sep } from "./paths.ts";
import { reasonOf } from "./read.ts";
import { type Repository, workTreeAt } from "./repository.ts";
import { TrackedFiles } from "./tracked.ts";
import type { Tree } from "./tree.ts";

/** Other people's code, and the folders of tools. */
const SKIPPED_FOLDERS = new Set(
  ".git .hg .svn node_modules bower_components .yarn vendor vendored _vendor Pods .venv venv site-packages .tox __pycache__"
    .split(" "),
);

export type FolderSkip = "foreign" | "excluded" | "ignored";

export type Found =
  | {
    readonly type: "file" | "special";
    readonly path: string;
    readonly repository?: Repository;
    /** Git ignores it and doesn't track it. Asking is slow, and most files are skipped for cheaper reasons. */
    readonly isIgnored: () => boolean;
  }
  | { readonly type: "link"; readonly path: string }
  | { readonly type: "repository"; readonly repository: Repository }
  | { readonly type: "skipped folder"; readonly path: string; readonly why: FolderSkip }
  | { readonly type: "unreadable"; readonly path: string; readonly reason: string };

/** A folder that is still to be listed. */
interface Pending {
  readonly folder: string;
  readonly tracked?: TrackedFiles;
  readonly rules?: IgnoreRules;
  /** Git ignores the folder, and only its tracked files count. */
  readonly isIgnored?: boolean;
}

/** Everything below a folder, in a fixed order. It follows no symbolic link. */
export function* walk(
  tree: Tree,
  start: string,
  around: Repository | undefined,
  isExcluded: (folder: string) => boolean,
): Iterable<Found> {
  const enter = (folder: string, repository: Repository | undefined): Pending => ({
    folder,
    tracked: repository && new TrackedFiles(repository),
    rules: repository && !tree.isAllTracked ? IgnoreRules.above(folder, repository) : undefined,
  });
  const pending = [enter(start, around)];
  for (let next; (next = pending.pop());) {
    const { folder } = next;
    let entries: readonly FolderEntry[];
    try {
      entries = tree.entries(folder);
    } catch (error) {
      yield { type: "unreadable", path: folder, reason: reasonOf(error) };
      continue;
    }
    const has = (name: string): boolean => entries.some((entry) => entry.name === name);
    const nested = folder !== start && has(".git") ? workTreeAt(folder) : undefined;
    if (nested) yield { type: "repository", repository: nested };
    const { tracked, rules: outer, isIgnored: isInIgnored } = nested ? enter(folder, nested) : next;
    const rules = has(".gitignore") && !tree.isAllTracked ? IgnoreRules.within(folder, outer) : outer;
    const matches = (path: string, isFolder: boolean): boolean => isInIgnored || !!rules?.ignores(path, isFolder);

    const prefix = folder.endsWith(sep) ? folder : folder + sep;
    for (const { name, isDirectory, isSymlink, isFile } of entries) {
      const path = prefix + name;
      if (isSymlink) yield { type: "link", path };
      else if (!isDirectory) {
        const isIgnored = (): boolean => matches(path, false) && !tracked?.has(path);
        yield { type: isFile ? "file" : "special", path, repository: tracked?.repository, isIgnored };
      } else if (SKIPPED_FOLDERS.has(name)) {
        if (name !== ".git") yield { type: "skipped folder", path, why: "foreign" };
      } else if (isExcluded(path)) yield { type: "skipped folder", path, why: "excluded" };
      else if (!matches(path, true)) pending.push({ folder: path, tracked, rules });
      else if (tracked?.has(path)) pending.push({ folder: path, tracked, isIgnored: true });
      else yield { type: "skipped folder", path, why: "ignored" };
    }
  }
}

/** Why a walk from `root` would not report on a file, `exclude` aside. */
export function skipOnTheWay(
  tree: Tree,
  root: string,
  repository: Repository | undefined,
  path: string,
): FolderSkip | undefined {
  if (relativePath(root, dirname(path)).split("/").some((name) => SKIPPED_FOLDERS.has(name))) return "foreign";
  if (!repository || tree.isAllTracked) return undefined;
  const isIgnored = IgnoreRules.within(dirname(path), IgnoreRules.around(dirname(path), repository))?.ignores(
    path,
    false,
  );
  return isIgnored && !new TrackedFiles(repository).has(path) ? "ignored" : undefined;
}
