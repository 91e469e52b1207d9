import { isInside, resolve } from "../files/paths.ts";
import { readText, reasonOf } from "../files/read.ts";
import { applyBaseline, type BaselineEntry, readBaseline, toBaseline } from "../lint/baseline.ts";
import type { FixedFile } from "../lint/fixes.ts";
import type { Run } from "../lint/types.ts";
import { UsageError } from "../lint/usage_error.ts";
import { plural, printableJson } from "../report/printable.ts";
import { reaches } from "../rules/support/level.ts";
import type { CommandLine } from "./arguments.ts";
import { exitCode } from "./exit_code.ts";
import { FORMATS } from "./formats.ts";
import { Input, sayProblems } from "./input.ts";
import { emit, painterFor, say, writeFile } from "./terminal.ts";

export async function lintCommand(line: CommandLine): Promise<number> {
  const input = new Input(line);
  if (line.fix && !line.diff && input.text !== undefined) {
    throw new UsageError("--fix can't write to standard input; add --diff");
  }
  if (line.diff && line.format !== "text") throw new UsageError("--diff prints a diff, so it takes no --format");
  const { root, settings } = await input.project();
  const baseline = line.baseline && !line.writeBaseline
    ? readBaseline(resolve(input.cwd, line.baseline), line.baseline)
    : [];
  const shown = (run: Run): Run => ({
    ...run,
    findings: applyBaseline(run.findings, baseline).fresh.filter(({ level }) => reaches(level, line.minLevel)),
  });

  let run = await input.lint();
  let fixed: FixedFile[] = [];
  if (line.fix || line.diff) {
    const { planFixes } = await import("../lint/fixes.ts");
    const options = { unsafe: line.unsafeFixes, cwd: input.cwd, read: (path: string) => input.text ?? readText(path) };
    fixed = await planFixes(shown(run), options, async (overlay) => shown(await input.lint({ overlay })));
    if (!line.diff && await writeFixes(fixed, input.cwd, root)) run = await input.lint();
  }
  sayProblems(run);

  if (line.writeBaseline) {
    // A baseline that silently lacks a mistyped path's findings would do harm later.
    if (run.problems.every(({ weight }) => weight !== "fatal")) {
      await writeFile(line.writeBaseline, printableJson(toBaseline(run.findings)));
      say(`recorded ${plural(run.findings.length, "finding")} in ${line.writeBaseline}`);
    }
    return exitCode(run, "never");
  }
  const reported = shown(run);
  if (line.diff) {
    const { formatDiff } = await import("../report/diff.ts");
    await emit(line, fixed.map(formatDiff).join(""));
    say(`${plural(countFixes(fixed), "fix")} to apply in ${plural(fixed.length, "file")}`);
  } else if (run.files > 0 || line.format !== "text" || run.problems.length === 0) {
    await emit(line, await FORMATS[line.format](reported, painterFor(line)));
  }
  if (line.baseline) sayBaseline(run, baseline, input, root);
  return exitCode(reported, line.failOn ?? settings.failOn);
}

function countFixes(files: readonly FixedFile[]): number {
  return files.reduce((count, file) => count + file.fixes, 0);
}

/** Returns whether any file changed. */
async function writeFixes(files: readonly FixedFile[], cwd: string, root: string): Promise<boolean> {
  const { writeFixed } = await import("../lint/fixes.ts");
  const written = files.filter((file) => {
    try {
      writeFixed(file, resolve(cwd, file.path), root);
      return true;
    } catch (error) {
      say(`${file.path}: not fixed: ${reasonOf(error)}`);
      return false;
    }
  });
  if (written.length > 0) say(`applied ${plural(countFixes(written), "fix")} in ${plural(written.length, "file")}`);
  return written.length > 0;
}

/** An entry counts as gone only if this run looked at its file. */
function sayBaseline(run: Run, baseline: readonly BaselineEntry[], { paths }: Input, root: string): void {
  const { fresh, gone } = applyBaseline(run.findings, baseline);
  const count = gone.filter(({ path }) => paths.some((given) => isInside(given, resolve(root, path))))
    .reduce((sum, entry) => sum + entry.count, 0);
  const hidden = `the baseline hides ${plural(run.findings.length - fresh.length, "finding")}`;
  say(
    count === 0
      ? hidden
      : `${hidden}; ${count} of its entries ${
        count === 1 ? "is" : "are"
      } gone, so write it again with --write-baseline`,
  );
}
