import { rootedAt } from "../files/paths.ts";
import type { LintResult, Run } from "./types.ts";

/** A run without what only reports need. */
export function toResult({ files, findings, problems }: Run): LintResult {
  return {
    files,
    findings: findings.map(({ excerpts: _excerpts, identity: _identity, ...finding }) => finding),
    problems: problems.map(({ path, message }) => ({ path, message })),
  };
}

export function emptyRun(root: string, cwd: string): Run {
  return { files: 0, findings: [], problems: [], transfers: [], fromRoot: rootedAt(root, cwd) };
}

export function mergedRuns(first: Run, second: Run): Run {
  return {
    files: first.files + second.files,
    findings: [...first.findings, ...second.findings],
    problems: [...first.problems, ...second.problems],
    transfers: [...first.transfers, ...second.transfers],
    skipped: [...first.skipped ?? [], ...second.skipped ?? []],
    fromRoot: first.fromRoot,
  };
}
