import { resolve } from "../files/paths.ts";
import type { Project } from "../lint/project.ts";
import type { Run } from "../lint/types.ts";
import { UsageError } from "../lint/usage_error.ts";
import { painter } from "../report/paint.ts";
import { printable } from "../report/printable.ts";
import { countLine, findingLine } from "../report/text.ts";
import { reaches } from "../rules/support/level.ts";
import type { CommandLine } from "./arguments.ts";
import type { Baseline } from "./baselines.ts";
import { EXIT, exitCode } from "./exit_code.ts";
import { FORMATS } from "./formats.ts";
import { Input, sayUnread } from "./input.ts";
import { checkTargets, emit, log, painterFor, say } from "./terminal.ts";

const MOST_FINDINGS_LOGGED = 20;

function checkCombination({ fix, diff, format, staged, since, writeBaseline, checkouts }: CommandLine): void {
  if (diff && format !== "text") throw new UsageError("--diff prints a diff, so it takes no --format");
  if (fix && !diff && staged) throw new UsageError("fixes can't be written to the index; add --diff, or drop --staged");
  if (writeBaseline && since !== undefined) throw new UsageError("a baseline records all findings, so drop --since");
  if (checkouts) throw new UsageError("--checkouts belongs to `lint-refspecs list`");
}

async function baselineFor(input: Input, project: Project): Promise<Baseline | undefined> {
  const { baseline, noBaseline, writeBaseline } = input.line;
  const path = baseline === undefined ? project.settings.baseline : resolve(input.cwd, baseline);
  if (!path || noBaseline || writeBaseline) return undefined;
  return new (await import("./baselines.ts")).Baseline(input, project, path);
}

/** A CI log must show why the step failed, though the report went to a file. */
function logSummary(run: Run, { output, since, verbosity }: CommandLine): void {
  const paint = painter(false);
  const worstFirst = run.findings.toSorted((a, b) =>
    Number(reaches(b.level, a.level)) - Number(reaches(a.level, b.level))
  );
  const logged = verbosity === "quiet" ? [] : worstFirst.slice(0, MOST_FINDINGS_LOGGED);
  log(logged.map((finding) => findingLine(finding, paint)).join(""));
  say(`${countLine(run, paint, since)} The full report is in ${printable(output!)}.`);
}

export async function lintCommand(line: CommandLine): Promise<number> {
  checkCombination(line);
  const input = await Input.open(line);
  if (line.fix && !line.diff && input.piped.length > 0) {
    throw new UsageError("--fix can't write to standard input; add --diff");
  }
  const project = await input.project();
  project.settings.warnings.forEach(say);
  const baseline = await baselineFor(input, project);
  const shown = (all: Run): Run => {
    const run = baseline?.without(all) ?? all;
    return { ...run, findings: run.findings.filter(({ level }) => reaches(level, line.minLevel)) };
  };

  let run = await input.lint();
  await checkTargets(line, input.filesRead);
  const fixing = line.fix || line.diff ? await import("./fixing.ts") : undefined;
  const fixed = await fixing?.fixesFor(run, input, shown) ?? [];
  if (!line.diff && fixing?.writeFixes(fixed, input, project.root)) run = await input.lint();
  sayUnread(run, line);

  if (line.writeBaseline) {
    // A baseline that silently lacks a mistyped path's findings would do harm later.
    if (run.problems.every(({ weight }) => weight !== "fatal")) {
      await (await import("./baselines.ts")).writeBaseline(line.writeBaseline, run, input, project);
    }
    return exitCode(run, "never");
  }
  const reported = shown(run);
  const code = exitCode(reported, line.failOn ?? project.settings.failOn);
  const hasReport = run.files > 0 || line.format !== "text" || run.problems.length === 0;
  if (line.diff) await fixing!.showDiff(fixed, input);
  else if (hasReport) await emit(line, await FORMATS[line.format](reported, painterFor(line), line));
  baseline?.sayEffect(run);
  if (line.output && hasReport && !line.diff && code !== EXIT.clean) logSummary(reported, line);
  return code;
}
