// What users do every day: a hook on one file, a run on one repository, typing in an editor.
import { editTime } from "./editing.ts";
import { type Command, mean, meanTimes, versionOf } from "./measure.ts";
import { isNamedByWorkflow, type Sample, typicalFiles } from "./samples.ts";
import { milliseconds, printHeader, printRow } from "./table.ts";
import type { Version } from "./versions.ts";

export const RELEASE = "b535612";

interface Peer {
  readonly name: string;
  readonly argv: readonly string[];
}

/** actionlint is timed alone, without the ShellCheck and Pyflakes that it would start. */
const WORKFLOW_PEERS: readonly Peer[] = [
  { name: "zizmor", argv: ["zizmor", "--offline", "--no-exit-codes", "--no-config"] },
  { name: "actionlint", argv: ["actionlint", "-shellcheck=", "-pyflakes="] },
];
const SHELL_PEERS: readonly Peer[] = [{ name: "ShellCheck", argv: ["shellcheck"] }];

function onFile(argv: readonly string[]): (sample: Sample) => Command {
  return ({ repository, path }) => ({ cwd: repository, argv: [...argv, path] });
}

function printRatio(work: string, ours: number, beside: string, theirs: number): void {
  printRow(work, milliseconds(ours), beside, milliseconds(theirs), (ours / theirs).toFixed(2));
}

/** Returns our own time. */
function compareOnFiles(
  work: string,
  samples: readonly Sample[],
  ours: readonly string[],
  peers: readonly Peer[],
  rounds: number,
): number {
  const times = meanTimes(samples, [onFile(ours), ...peers.map(({ argv }) => onFile(argv))], rounds);
  peers.forEach(({ name }, index) => printRatio(index === 0 ? work : "", times[0]!, name, times[index + 1]!));
  return times[0]!;
}

function installed(peers: readonly Peer[]): Peer[] {
  return peers.flatMap((peer) => {
    const version = versionOf(peer.argv[0]!);
    if (!version) console.error(`${peer.name} is not installed, so its row is left out`);
    return version ? [{ ...peer, name: `${peer.name} ${version}` }] : [];
  });
}

export async function printEveryday(
  { today, release }: Record<"today" | "release", Version>,
  repositories: readonly string[],
  rounds: number,
): Promise<void> {
  const workflows = typicalFiles(repositories, ({ path }) => /^\.github\/workflows\/[^/]+\.ya?ml$/.test(path));
  const scripts = (isInJob: boolean): Sample[] =>
    typicalFiles(repositories, (sample) => sample.path.endsWith(".sh") && isNamedByWorkflow(sample) === isInJob);
  const ways = [["fromPackage", "package"], ["fromClone", "clone"]] as const;
  const files = [
    ["workflow", workflows, installed(WORKFLOW_PEERS)],
    ["shell script", scripts(false), installed(SHELL_PEERS)],
    ["shell script that a job runs", scripts(true), []],
  ] as const;

  printHeader("Work", "Time", "Beside", "Its time", "Ratio");
  for (const [way, from] of ways) {
    for (const [kind, samples, peers] of files) {
      const beside = [{ name: RELEASE, argv: release[way] }, ...way === "fromPackage" ? peers : []];
      const fresh = compareOnFiles(`One ${kind}, from the ${from}`, samples, today[way], beside, rounds);
      const edits: number[] = [];
      for (const sample of samples) edits.push(await editTime(today[way], sample));
      printRatio("An edit of it in the language server", mean(edits), "that fresh run", fresh);
    }
    const contenders = [today, release].map((version) => (cwd: string): Command => ({ cwd, argv: version[way] }));
    const [ours, theirs] = meanTimes(repositories, contenders, Math.ceil(rounds / 4)) as [number, number];
    printRatio(`One of ${repositories.length} repositories, from the ${from}`, ours, RELEASE, theirs);
  }
}
