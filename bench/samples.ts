import { statSync } from "node:fs";
import { basename, join } from "node:path";
import { run } from "./measure.ts";

/** A file, by its path in its repository. */
export interface Sample {
  readonly repository: string;
  readonly path: string;
}

const SAMPLES = 5;

/** A hook reads such a script's workflow as well, to know the checkout that it runs in. */
export function isNamedByWorkflow({ repository, path }: Sample): boolean {
  const argv = ["grep", "-rlF", "--include=*.yml", "--include=*.yaml", "--", basename(path), "."];
  return run({ cwd: repository, argv }).stdout !== "";
}

/** Of the wanted files that hold a `git push`, those in the middle of each fifth by size. */
export function typicalFiles(repositories: readonly string[], isWanted: (sample: Sample) => boolean): Sample[] {
  const sizeOf = ({ repository, path }: Sample): number => statSync(join(repository, path)).size;
  const all = repositories.flatMap((repository) =>
    run({ cwd: repository, argv: ["grep", "-rlIZE", "--exclude-dir=.git", "^[^#]*git push", "."] }).stdout.split("\0")
      .map((path) => path.replace(/^\.\//, "")).sort()
      .map((path) => ({ repository, path })).filter(isWanted)
  ).sort((a, b) => sizeOf(a) - sizeOf(b));
  if (all.length === 0) throw new Error("these repositories need workflows and shell scripts that hold a git push");
  return Array.from({ length: SAMPLES }, (_, index) => all[Math.floor((index + 0.5) * all.length / SAMPLES)]!);
}
