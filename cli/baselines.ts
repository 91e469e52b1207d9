import { isInside, relativePath, resolve } from "../files/paths.ts";
import { statIn } from "../files/tree.ts";
import { applyBaseline, type BaselineEntry, isBaseline, readBaseline, toBaseline } from "../lint/baseline.ts";
import type { Project } from "../lint/project.ts";
import { isSelected } from "../lint/settings.ts";
import type { Run } from "../lint/types.ts";
import { plural, printableJson } from "../report/printable.ts";
import type { Input } from "./input.ts";
import { inform, writeFile } from "./terminal.ts";

/** Whether a run would have found an entry's finding, were it still there. */
function isCoveredBy(run: Run, input: Input, { root }: Project): (entry: BaselineEntry) => boolean {
  const { cwd, line, revisions, filesRead, piped, tree } = input;
  const notInFull = new Set([...run.problems, ...run.skipped ?? []].map(({ path }) => resolve(cwd, path)));
  const asked = revisions?.staged ?? input.paths;
  return (entry) => {
    const path = resolve(root, entry.path);
    if (line.since !== undefined || !isSelected(entry.rule, line) || notInFull.has(path)) return false;
    if (piped.some((one) => one.path === path)) return true;
    return asked.some((given) => isInside(given, path)) && (filesRead.has(path) || !statIn(tree, path));
  };
}

/** The baseline that a run uses, from the flag or the settings. */
export class Baseline {
  readonly #entries: readonly BaselineEntry[];

  constructor(readonly input: Input, readonly project: Project, path: string) {
    const shown = input.line.baseline ?? relativePath(input.cwd, path);
    this.#entries = readBaseline(path, shown, input.revisions?.tree);
  }

  without(run: Run): Run {
    return { ...run, findings: applyBaseline(run.findings, this.#entries).fresh };
  }

  sayEffect(run: Run): void {
    const { fresh, gone } = applyBaseline(run.findings, this.#entries);
    const hidden = run.findings.length - fresh.length;
    const count = gone.filter(isCoveredBy(run, this.input, this.project)).reduce((sum, entry) => sum + entry.count, 0);
    const stale = `; ${count} of its entries ${
      count === 1 ? "is" : "are"
    } gone, so write it again with --write-baseline`;
    // A baseline in the settings takes part in every commit, and mostly has nothing to do with it.
    if (hidden + count === 0 && this.input.line.baseline === undefined) return;
    inform(this.input.line, `the baseline hides ${plural(hidden, "finding")}${count > 0 ? stale : ""}`);
  }
}

/** Records a run's findings, and keeps the file's entries for all that the run didn't look at. */
export async function writeBaseline(name: string, run: Run, input: Input, project: Project): Promise<void> {
  const isCovered = isCoveredBy(run, input, project);
  const path = resolve(input.cwd, name);
  const others = (isBaseline(path) ? readBaseline(path, name) : []).filter((entry) => !isCovered(entry));
  const kept = applyBaseline(run.findings, others).gone;
  await writeFile(name, printableJson(toBaseline(run.findings, kept)));
  const count = kept.reduce((sum, entry) => sum + entry.count, 0);
  const keptPart = count > 0 ? `, and kept ${count} that this run didn't look for` : "";
  inform(input.line, `recorded ${plural(run.findings.length, "finding")} in ${name}${keptPart}`);
}
