// Generates scripts that clone, fetch and then read refs or history, and runs them on real git. Where the linter
// says that the last command lacks something, that command must fail or print something else than in a full clone.
import { lintText } from "../mod.ts";
import { seededRandom } from "../tools/random.ts";
import { assert } from "./support/assert.ts";
import { Sandbox } from "./support/sandbox.ts";

/** topic, main and develop have all parted from each other, and no branch's tip has a tag. */
const ORIGIN = `
commit() { echo "$1" > "$1"; git add "$1"; git commit -q -m "$1"; }
git init -q -b main origin; cd origin
commit a; git tag -a v1.0.0 -m one; commit b; commit c; git tag -a v1.1.0 -m two; commit d
git checkout -q -b topic; commit t1; commit t2; commit t3
git checkout -q -b develop main; commit d1; commit d2
git checkout -q main; commit e; commit f
git checkout -q --detach
`;

const CLONES = ["--depth 1", "--depth 1", "--depth 2", "--depth 1 --no-single-branch", "--single-branch", ""];
const WIDEN = "git config remote.origin.fetch '+refs/heads/*:refs/remotes/origin/*'";
const STEPS = [
  "git fetch",
  "git fetch --tags",
  "git fetch --unshallow",
  "git fetch --depth=1",
  "git fetch --deepen=5",
  "git fetch origin main",
  "git fetch origin main:main",
  "git fetch --depth=1 origin main",
  "git fetch --depth=9 origin main",
  "git fetch --depth=1 origin topic",
  "git fetch --depth=9 origin topic",
  "git fetch --unshallow origin main",
  "git fetch origin +refs/heads/main:refs/remotes/origin/main",
  "git fetch --depth=1 origin '+refs/heads/*:refs/remotes/origin/*'",
  "git fetch origin tag v1.1.0",
  "git remote set-branches --add origin main",
  "git pull --ff-only",
  "git checkout -b work",
  "git checkout main",
  "git commit --allow-empty -m work",
  "git reset --hard origin/main",
  "git tag mine",
];
const QUESTIONS = [
  "git diff --name-only origin/main",
  "git diff --name-only origin/main...HEAD",
  "git diff --name-only main...HEAD",
  "git diff --name-only FETCH_HEAD...HEAD",
  "git diff --name-only v1.1.0 HEAD",
  "git diff --name-only HEAD~1",
  "git diff --name-only HEAD~2",
  "git log --format=%s origin/main..HEAD | cat",
  "git log --format=%s v1.1.0..HEAD | cat",
  "git rev-list --count HEAD | cat",
  "git show --format= --name-only HEAD | cat",
  "git merge-base origin/main HEAD > /dev/null",
  "git merge -q --no-edit origin/main",
  "git pull -q --no-rebase --no-edit origin main",
  "git describe --tags --abbrev=0",
  "git tag --list 'v*' | cat",
  "git checkout -q develop",
  "git switch -q main",
  "git worktree add -q ../other develop",
];

// For a longer run: `deno test -A tests/clone_oracle_test.ts -- COUNT SEED`.
const [COUNT = 120, SEED = 1] = Deno.args.map(Number);

Deno.test("what the linter says that a clone lacks, it does lack", async () => {
  using box = new Sandbox();
  box.sh(ORIGIN);
  const random = seededRandom(SEED);
  const run = (folder: string, clone: string, steps: string[], question: string) =>
    box.run([
      "bash",
      "-c",
      `set -o pipefail; mkdir ${folder}; cd ${folder}; { ${
        script(clone, steps).join(" && ")
      }; } > /dev/null || exit 99; ${question}`,
    ]);
  const script = (clone: string, steps: string[]) => [
    `git clone -q ${clone} --branch topic file://${box.path("origin")} ci`,
    "cd ci",
    ...steps,
  ];
  let claims = 0;
  const wrong: string[] = [];
  for (let round = 0; round < COUNT; round++) {
    const clone = random.pick(CLONES);
    const steps = [
      ...random.below(2) ? [WIDEN] : [],
      ...Array.from({ length: random.below(3) }, () => random.pick(STEPS)),
    ];
    const question = random.pick(QUESTIONS);
    const lines = [...script(clone, steps), question];
    const { findings } = await lintText(lines.join("\n"), { cwd: box.root });
    const claim = findings.find(({ line, rule }) => line === lines.length && /missing-ref|shallow-history/.test(rule));
    const seen = claim && run(`seen${round}`, clone, steps, question);
    if (!seen || seen.status === 99) continue;
    claims++;
    if (seen.status !== 0) continue;
    const ownSteps = steps.filter((step) => !step.startsWith("git fetch"));
    const right = run(`right${round}`, "", ownSteps, question);
    if (claim.message.startsWith("this fails") || seen.stdout === right.stdout) {
      wrong.push(`${lines.join("; ")}\n  ${claim.message}`);
    }
  }
  assert.deepEqual(wrong, []);
  assert.ok(claims > COUNT / 5, `only ${claims} claims were tried`);
});
