import { statSync } from "node:fs";
import { join } from "node:path";
import { run } from "./measure.ts";

/** A file, by its path in its repository. */
export interface Sample {
  readonly repository: string;
  readonly path: string;
}

const SAMPLES = 5;

/** Of the files that match `wanted` and hold a `git push`, those in the middle of each fifth by size. */
export function typicalFiles(repositories: readonly string[], wanted: RegExp): Sample[] {
  const sizeOf = ({ repository, path }: Sample): number => statSync(join(repository, path)).size;
  const all = repositories.flatMap((repository) =>
    run({ cwd: repository, argv: ["grep", "-rlIZE", "--exclude-dir=.git", "^[^#]*git push", "."] }).stdout.split("\0")
      .map((path) => path.replace(/^\.\//, "")).filter((path) => wanted.test(path)).sort()
      .map((path) => ({ repository, path }))
  ).sort((a, b) => sizeOf(a) - sizeOf(b));
  if (all.length === 0) throw new Error(`no file that matches ${wanted} holds a git push in these repositories`);
  return Array.from({ length: SAMPLES }, (_, index) => all[Math.floor((index + 0.5) * all.length / SAMPLES)]!);
}
