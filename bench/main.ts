// Measures whole processes side by side: deno task bench [FOLDER]
import { mkdirSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { cpus, tmpdir, totalmem } from "node:os";
import { join, resolve } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { seededRandom } from "../tools/random.ts";
import { type Command, isInstalled, medians, run } from "./measure.ts";
import { shellScript, writeTree } from "./tree.ts";

const PROJECT = fileURLToPath(new URL("..", import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), "lint-refspecs-bench-"));

function deno(cwd: string, ...args: string[]): Command {
  return { cwd, argv: [Deno.execPath(), "run", "--quiet", "-RWE", "--config", join(PROJECT, "deno.json"), ...args] };
}

function linter(cwd: string, ...paths: string[]): Command {
  return deno(cwd, join(PROJECT, "cli.ts"), ...paths);
}

function tree(files: number): string {
  const root = join(scratch, `tree${files}`);
  writeTree(root, files);
  return root;
}

function script(blocks: number): Command {
  const folder = join(scratch, `script${blocks}`);
  mkdirSync(folder);
  writeFileSync(join(folder, "a.sh"), shellScript(seededRandom(1), blocks));
  return linter(folder, "a.sh");
}

function compare(work: string, ours: Command, peerName: string, peer: Command, target: number, rounds: number): void {
  if (!isInstalled(peer.argv[0]!)) return console.log(`| ${work} | ${peerName} is not installed | | | ${target} |`);
  const [mine, theirs] = medians([ours, peer], rounds) as [number, number];
  const cells = [work, peerName, `${mine.toFixed(0)} ms / ${theirs.toFixed(0)} ms`, (mine / theirs).toFixed(2), target];
  console.log(`| ${cells.join(" | ")} |`);
}

try {
  const [given] = Deno.args;
  const [small, large] = [tree(10_000), tree(100_000)];
  const folder = given ? resolve(process.env.INIT_CWD ?? ".", given) : small;
  const name = given ? "the given folder" : "10,000 generated files";
  console.log(
    `${cpus().length} × ${cpus()[0]?.model}, ${(totalmem() / 2 ** 30).toFixed(0)} GiB, Deno ${Deno.version.deno}\n`,
  );
  console.log("| Work | Beside | Times | Ratio | Target, at most |\n| --- | --- | --- | --- | --- |");

  writeFileSync(join(scratch, "bare.js"), 'import "node:fs";\n');
  const bare = deno(scratch, "bare.js");
  const bareName = "Deno importing only `node:fs`";
  compare("one generated shell script", script(20), bareName, bare, 1.5, 31);
  const search = { cwd: folder, argv: ["rg", "-c", "--hidden", String.raw`git\s+(push|fetch|pull)`, "."] };
  compare(name, linter(folder), "ripgrep", search, 3, 7);
  const isShell = (path: string): boolean =>
    /\.(?:ba)?sh$/.test(path) || /^#!.*\b(?:ba)?sh\b/.test(readFileSync(join(folder, path), "latin1"));
  const scripts = run({ cwd: folder, argv: ["grep", "-rlwIZ", "git", "."] }).stdout.split("\0").filter((path) =>
    path && isShell(path)
  );
  const sizeOf = (path: string): number => statSync(join(folder, path)).size;
  const bySize = scripts.filter((path) => /git\s+(?:push|fetch|pull)/.test(readFileSync(join(folder, path), "latin1")))
    .sort((a, b) => sizeOf(a) - sizeOf(b) || (a < b ? -1 : 1));
  const middle = bySize[bySize.length >> 1];
  if (middle) compare("its middle-sized script with a transfer", linter(folder, middle), bareName, bare, 1.5, 31);
  const shellcheck = { cwd: folder, argv: ["shellcheck", ...scripts] };
  compare(
    `its ${scripts.length} shell scripts that mention git`,
    linter(folder, ...scripts),
    "ShellCheck",
    shellcheck,
    0.1,
    3,
  );
  compare("100,000 generated files", linter(large), "10,000", linter(small), 11, 3);
  compare("a script of 20,000 blocks", script(20_000), "2,000", script(2000), 11, 3);

  const { stderr } = run(
    deno(large, "--allow-sys", "--preload", join(PROJECT, "bench/peak_memory.ts"), join(PROJECT, "cli.ts")),
  );
  console.log(
    `\nPeak memory at 100,000 files: ${
      (Number(/peak (\d+)/.exec(stderr)?.[1]) / 1024).toFixed(0)
    } MB (target: under 400)`,
  );
} finally {
  rmSync(scratch, { recursive: true });
}
