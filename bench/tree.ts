import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { type Random, seededRandom } from "../tools/random.ts";

const NAMES = ["build", "cache", "report", "target", "version", "config", "output", "module"];
const COMMANDS = [
  "git push origin HEAD:main",
  "git fetch --prune origin",
  'git push -f origin "$branch"',
  "git pull --rebase",
];

function lines(count: number, line: () => string): string {
  return `${Array.from({ length: count }, line).join("\n")}\n`;
}

/** A shell script with variables, conditions and functions, and a git command in about one block of ten. */
function shellScript({ pick, below }: Random, blocks: number, usesGit = true): string {
  let count = 0;
  const block = (): string => {
    const name = `${pick(NAMES)}_${count++}`;
    const command = usesGit && (count === 1 || below(10) === 0) ? pick(COMMANDS) : `make "$${name}"`;
    return pick([
      `${name}=$(cat ${pick(NAMES)}.txt)\nif [ -n "$${name}" ]; then\n  ${command}\nfi`,
      `run_${name}() {\n  local ${name}="$1"\n  ${command}\n}\nrun_${name} ${pick(NAMES)}`,
      `for ${name} in src/*; do\n  echo "$${name}"\n  ${command}\ndone`,
    ]);
  };
  return `#!/bin/bash\nset -eu\n${lines(blocks, block)}`;
}

type Maker = (random: Random, usesGit: boolean) => string;

const prose: Maker = ({ pick, below }) =>
  lines(10 + below(60), () => `${pick(NAMES)} ${pick(NAMES)} of the ${pick(NAMES)};`);

/** As in public repositories, most files are of no kind that is read, and few of the rest run git. */
const KINDS: readonly (readonly [extension: string, share: number, make: Maker])[] = [
  ["md", 15, prose],
  ["go", 30, prose],
  ["json", 20, prose],
  ["sh", 4, (random, usesGit) => shellScript(random, 5 + random.below(20), usesGit)],
  [
    "ts",
    14,
    ({ pick, below }, usesGit) =>
      lines(10 + below(60), () => `list.push(await fetch(${pick(NAMES)}));`) +
      (usesGit ? `execSync('${pick(COMMANDS)}');\n` : ""),
  ],
  [
    "py",
    9,
    ({ pick, below }, usesGit) =>
      lines(10 + below(60), () => `${pick(NAMES)} = load("${pick(NAMES)}")`) +
      (usesGit ? `os.system('${pick(COMMANDS)}')\n` : ""),
  ],
  [
    "yml",
    8,
    ({ pick, below }, usesGit) =>
      `on: push\njobs:\n  a:\n    steps:\n${lines(5 + below(20), () => `      - run: make ${pick(NAMES)}`)}${
        usesGit ? `      - run: ${pick(COMMANDS)}\n` : ""
      }`,
  ],
];
const DECK = KINDS.flatMap((kind) => Array.from({ length: kind[1] }, () => kind));

/** Writes the same tree for the same number of files. */
export function writeTree(root: string, files: number): void {
  const random = seededRandom(1);
  for (let index = 0; index < files; index++) {
    const [extension, , make] = random.pick(DECK);
    const path = join(
      root,
      `part${Math.floor(index / 400)}`,
      `folder${Math.floor(index / 20)}`,
      `file${index}.${extension}`,
    );
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, make(random, random.below(extension === "sh" ? 8 : 100) === 0));
  }
}
