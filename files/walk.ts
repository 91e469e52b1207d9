import type { FolderEntry } from "./host.ts";
import { IgnoreRules } from "./ignore_rules.ts";
import { entriesOf } from "./list.ts";
import { sep } from "./paths.ts";
import { reasonOf } from "./read.ts";
import { type Repository, workTreeAt } from "./repository.ts";

/** Other people's code, and the folders of tools. */
const SKIPPED_FOLDERS = new Set(
  ".git .hg .svn node_modules bower_components .yarn vendor vendored _vendor Pods .venv venv site-packages .tox __pycache__"
    .split(" "),
);

export type Found =
  | {
    readonly type: "file" | "special";
    readonly path: string;
    readonly repository?: Repository;
    /** Asking is slow, and most files are passed over for cheaper reasons. */
    readonly isIgnored: () => boolean;
  }
  | { readonly type: "repository"; readonly repository: Repository }
  | { readonly type: "unreadable"; readonly path: string; readonly reason: string };

/** Everything below a folder, in a fixed order. It follows no symbolic link. */
export function* walk(
  start: string,
  around: Repository | undefined,
  isExcluded: (folder: string) => boolean,
): Iterable<Found> {
  const pending = [{ folder: start, repository: around, rules: around && IgnoreRules.above(start, around) }];
  for (let next; (next = pending.pop());) {
    const { folder } = next;
    let entries: FolderEntry[];
    try {
      entries = entriesOf(folder);
    } catch (error) {
      yield { type: "unreadable", path: folder, reason: reasonOf(error) };
      continue;
    }
    const has = (name: string): boolean => entries.some((entry) => entry.name === name);
    const nested = folder !== start && has(".git") ? workTreeAt(folder) : undefined;
    if (nested) yield { type: "repository", repository: nested };
    const repository = nested ?? next.repository;
    const outer = nested ? IgnoreRules.above(folder, nested) : next.rules;
    const rules = has(".gitignore") ? IgnoreRules.within(folder, outer) : outer;

    const prefix = folder.endsWith(sep) ? folder : folder + sep;
    for (const entry of entries) {
      const path = prefix + entry.name;
      if (entry.isDirectory) {
        const isSkipped = SKIPPED_FOLDERS.has(entry.name) || isExcluded(path) || rules?.ignores(path, true);
        if (!isSkipped) pending.push({ folder: path, repository, rules });
      } else if (!entry.isSymlink) {
        yield {
          type: entry.isFile ? "file" : "special",
          path,
          repository,
          isIgnored: () => rules?.ignores(path, false) ?? false,
        };
      }
    }
  }
}
