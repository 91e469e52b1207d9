// How time and memory grow when the input is ten times as large.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { LARGE_FILES, type LargeFile, textOf } from "./large_files.ts";
import { type Command, medians, run } from "./measure.ts";
import { milliseconds, printHeader, printRow } from "./table.ts";
import { writeTree } from "./tree.ts";

const PEAK_MEMORY = new URL("peak_memory.mjs", import.meta.url).href;

/** A run that gave up at a limit would look quick. */
function peakMegabytes({ argv: [node, ...args], cwd }: Command): number {
  const { stdout, stderr } = run({ cwd, argv: [node!, "--import", PEAK_MEMORY, ...args, "--format", "json"] });
  const [problem] = JSON.parse(stdout).problems;
  if (problem) throw new Error(`${problem.path} was not read in full: ${problem.message}`);
  return Number(/^peak (\d+)/m.exec(stderr)![1]) / 1024;
}

function compare(input: string, size: string, small: Command, large: Command, rounds: number): void {
  const peak = peakMegabytes(large);
  const [smallTime, largeTime] = medians([small, large], rounds) as [number, number];
  const growth = (largeTime / smallTime).toFixed(1);
  printRow(input, size, milliseconds(smallTime), milliseconds(largeTime), growth, `${peak.toFixed(0)} MB`);
}

export function printGrowth(linter: readonly string[], scratch: string, rounds: number): void {
  const onFile = (file: LargeFile, bytes: number): Command => {
    const cwd = join(scratch, `${file.kind} ${bytes}`);
    mkdirSync(dirname(join(cwd, file.name)), { recursive: true });
    writeFileSync(join(cwd, file.name), textOf(file, bytes));
    return { cwd, argv: [...linter, file.name] };
  };
  const onTree = (files: number): Command => {
    const cwd = join(scratch, `tree ${files}`);
    writeTree(cwd, files);
    return { cwd, argv: linter };
  };

  printHeader("Generated input", "Size", "Time", "At ten times the size", "Ratio", "Peak memory there");
  for (const file of LARGE_FILES) {
    compare(file.kind, `${file.bytes / 1000} KB`, onFile(file, file.bytes), onFile(file, 10 * file.bytes), rounds);
  }
  compare("A folder", "10,000 files", onTree(10_000), onTree(100_000), rounds);
}
