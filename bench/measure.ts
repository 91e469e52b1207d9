import { spawnSync } from "node:child_process";

export interface Command {
  readonly argv: readonly string[];
  readonly cwd: string;
  /** The exit codes that mean it did its work. By default 0 and 1. */
  readonly succeeds?: (status: number) => boolean;
}

export interface Outcome {
  readonly milliseconds: number;
  readonly stdout: string;
  readonly stderr: string;
}

export function run({ argv: [program, ...args], cwd, succeeds = (status) => status <= 1 }: Command): Outcome {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(program!, args, { cwd, encoding: "utf8", maxBuffer: 1 << 30 });
  const milliseconds = performance.now() - start;
  if (status === null || !succeeds(status)) throw new Error(`${program} exited ${status} in ${cwd}: ${stderr}`);
  return { milliseconds, stdout, stderr };
}

/** Such as "0.11.0", or undefined where the program isn't installed. */
export function versionOf(program: string): string | undefined {
  return /\d+\.\d+\.\d+/.exec(spawnSync(program, ["--version"], { encoding: "utf8" }).stdout ?? "")?.[0];
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1]!;
}

export function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

/** The median time of each command. They take turns, after one warm-up each, so that a busy moment hits them alike. */
export function medians(commands: readonly Command[], rounds: number): number[] {
  commands.forEach(run);
  const times = Array.from({ length: rounds }, () => commands.map((command) => run(command).milliseconds));
  return commands.map((_, index) => median(times.map((round) => round[index]!)));
}

/** For each contender, the mean over the inputs of its median time. */
export function meanTimes<Input>(
  inputs: readonly Input[],
  contenders: readonly ((input: Input) => Command)[],
  rounds: number,
): number[] {
  const byInput = inputs.map((input) => medians(contenders.map((commandFor) => commandFor(input)), rounds));
  return contenders.map((_, index) => mean(byInput.map((times) => times[index]!)));
}
