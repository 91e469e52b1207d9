// Step 2 of a run: replay a file, and all that it calls.

import { readAs } from "../sources/kinds.ts";
import { NotLoaded, withLoading } from "../sources/lazy.ts";
import { Reading } from "../sources/reading.ts";
import type { Target } from "./find.ts";
import type { RunLog } from "./run_log.ts";
import type { Workspace } from "./workspace.ts";

/** The file that a problem with this target is reported for. */
export function fileOf(target: Target, workspace: Workspace): { readonly path: string; readonly text?: string } {
  return "file" in target ? target.file : { path: workspace.shown(target.path) };
}

/** Whatever goes wrong, what was read until then still counts. */
export function read(target: Target, workspace: Workspace, log: RunLog): Promise<Reading> {
  const file = fileOf(target, workspace);
  return withLoading(async () => {
    const reading = new Reading(workspace.surroundings(target));
    try {
      if ("file" in target) await readAs(target.kind, target.file, reading);
      else await (await import("../sources/git_config.ts")).readConfigFiles(target.loader, reading, target.repo);
    } catch (error) {
      if (error instanceof NotLoaded) throw error;
      log.failure(file, error);
    }
    const [first] = reading.problems;
    if (first) log.problem(file.path, first, "warning");
    return reading;
  });
}
