import { IgnorePatterns } from "./ignore_patterns.ts";
import { join, relativePath } from "./paths.ts";
import { readTextIfAny, statOf } from "./read.ts";
import type { Repository } from "./repository.ts";

/** The patterns of one ignore file, over those of the folders above it. */
export class IgnoreRules {
  #patterns?: IgnorePatterns;

  constructor(readonly folder: string, readonly text: string, readonly outer?: IgnoreRules) {}

  /** The rules inside a folder. Like git, this follows no symbolic link to an ignore file. */
  static within(folder: string, outer: IgnoreRules | undefined): IgnoreRules | undefined {
    const path = join(folder, ".gitignore");
    const patterns = statOf(path, "lstatSync")?.isFile ? readTextIfAny(path) : undefined;
    return patterns ? new IgnoreRules(folder, patterns, outer) : outer;
  }

  /** The rules that the folders above `folder` lay down for it. */
  static around(folder: string, { root, commonDir }: Repository): IgnoreRules | undefined {
    const excluded = readTextIfAny(join(commonDir, "info", "exclude"))?.replace(/^#.*\n/gm, "");
    let rules = excluded ? new IgnoreRules(root, excluded) : undefined;
    let current = root;
    for (const name of relativePath(root, folder).split("/").filter((part) => part)) {
      rules = IgnoreRules.within(current, rules);
      current = join(current, name);
    }
    return rules;
  }

  /** The same for a folder that the user names, which is read even where git ignores it. */
  static above(folder: string, repository: Repository): IgnoreRules | undefined {
    const rules = IgnoreRules.around(folder, repository);
    return rules?.ignores(folder, true) ? undefined : rules;
  }

  /** The nearest file with a pattern for the path decides. */
  ignores(path: string, isFolder: boolean): boolean {
    this.#patterns ??= new IgnorePatterns(this.text);
    return this.#patterns.ignores(relativePath(this.folder, path), isFolder) ?? this.outer?.ignores(path, isFolder) ??
      false;
  }
}
