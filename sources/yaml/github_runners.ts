import { isHostedRunner } from "../../ci/runners.ts";
import { Word } from "../../text/word.ts";
import type { Machine } from "../machine.ts";
import type { Yaml } from "./tree.ts";

/** The labels in a job's `runs-on`. One that comes from the matrix stands for each value that it has there. */
export function runnerLabels(job: Yaml): string[] {
  const matrix = job.get("strategy.matrix");
  return job.texts("runs-on").flatMap((label) => {
    const [, before, path, after] = /^([^$]*)\$\{\{\s*matrix\.([\w.-]+)\s*\}\}([^$]*)$/.exec(label) ?? [];
    if (!path || !matrix) return label;
    const [axis, ...fields] = path.split(".");
    const rows = [matrix, ...matrix.get("include")?.items ?? []].flatMap((scope) => scope.get(axis!)?.items ?? []);
    const values = rows.flatMap((row) => fields.length > 0 ? row.texts(fields.join(".")) : row.text ?? "?");
    return values.length > 0 ? values.map((value) => before + value + after) : label;
  });
}

const ENVIRONMENT = "RUNNER_ENVIRONMENT";

/** Notes the kind of runner in GitHub's own variable for it, where the steps of a called action see it too. */
export function describeRunner(job: Yaml, machine: Machine): void {
  if (isHostedRunner(runnerLabels(job))) machine.assign(ENVIRONMENT, Word.literal("github-hosted", job.span));
}

export function isOnFreshMachine(machine: Machine): boolean {
  return machine.state.variables.get(ENVIRONMENT) !== undefined;
}
