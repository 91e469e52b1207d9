import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { run } from "./measure.ts";

const PROJECT = fileURLToPath(new URL("..", import.meta.url));

/** The two ways to start one commit of the linter. */
export interface Version {
  readonly fromPackage: readonly string[];
  readonly fromClone: readonly string[];
}

/** Clones a commit of this repository into `folder`, and installs its package there as a user would. */
export function install(commit: string, folder: string): Version {
  const must = (...argv: string[]): unknown => run({ argv, cwd: folder, succeeds: (status) => status === 0 });
  const clone = join(folder, "clone");
  mkdirSync(folder);
  must("git", "clone", "--quiet", PROJECT, clone);
  must("git", "-C", clone, "checkout", "--quiet", "-B", "measured", commit);
  writeFileSync(join(folder, "package.json"), "{}\n");
  must("npm", "install", `git+file://${clone}`);

  // Deno would otherwise go to the registry in the middle of a timed run.
  must(Deno.execPath(), "cache", "--config", join(clone, "deno.json"), join(clone, "cli.ts"));

  const { tasks } = JSON.parse(Deno.readTextFileSync(join(clone, "deno.json")));
  const taskFlags: string[] = tasks["lint-refspecs"].split(" ").filter((word: string) => word.startsWith("-"));
  return {
    fromPackage: ["node", join(folder, "node_modules/.bin/lint-refspecs")],
    fromClone: [Deno.execPath(), "run", ...taskFlags, "--config", join(clone, "deno.json"), join(clone, "cli.ts")],
  };
}
