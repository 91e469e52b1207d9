// A file that git tracks is linted, whatever .gitignore says.
import { Linter } from "../lint/linter.ts";
import { lintPaths } from "../mod.ts";
import { assert } from "./support/assert.ts";
import { Sandbox } from "./support/sandbox.ts";

const BAD = "git push origin a:HEAD\n";
const LONG = `build/${"long-name/".repeat(15)}ü.sh`;
const TRACKED = ["a.sh", "build/deep/b.sh", LONG, "z.sh"];
const FILES = {
  ".gitignore": "*.sh\nbuild/\nout/\n",
  ...Object.fromEntries([...TRACKED, "untracked.sh", "build/untracked.sh", "out/c.sh"].map((name) => [name, BAD])),
};

async function linted(box: Sandbox) {
  return (await lintPaths(["."], { cwd: box.root })).findings.map(({ path }) => path);
}

const INDEXES = {
  "version 2": ["", ""],
  "version 3": ["", "git update-index --skip-worktree a.sh"],
  "version 4": ["", "git update-index --index-version 4"],
  "a split index": ["", "git rm -q --cached z.sh; git update-index --split-index; git add -f z.sh"],
  "SHA-256": ["--object-format=sha256", ""],
};

for (const [name, [init, afterwards]] of Object.entries(INDEXES)) {
  Deno.test(`tracked files are read from ${name}`, async () => {
    using box = new Sandbox(FILES);
    box.sh(`git init -q ${init}; git add -f ${TRACKED.join(" ")}; ${afterwards}`);
    assert.deepEqual(await linted(box), TRACKED);
  });
}

Deno.test("a damaged index leaves the decision to .gitignore", async () => {
  using box = new Sandbox({ ...FILES, "kept.bash": BAD });
  box.sh("git init -q; git add -f a.sh z.sh; head -c 100 .git/index > cut; mv cut .git/index");
  assert.deepEqual(await linted(box), ["kept.bash"]);
});

Deno.test("a run says what it skipped: a named path always, and the rest on request", async () => {
  using box = Sandbox.repository({
    ".gitignore": "a.sh\n",
    "a.sh": BAD,
    "b.sh": BAD,
    "c.java": "",
    "vendor/d.sh": BAD,
  });
  const skipped = async (paths: string[], listsSkipped: boolean) =>
    (await new Linter({ cwd: box.root, exclude: ["b.sh"], listsSkipped }).lintPaths(paths)).skipped!
      .map(({ path, isNamed }) => `${path} ${isNamed}`);
  assert.deepEqual(await skipped(["."], false), []);
  assert.deepEqual(await skipped(["a.sh", "b.sh", "c.java"], false), ["b.sh true", "c.java true"]);
  assert.deepEqual(await skipped(["."], true), [
    ".gitignore false",
    "a.sh false",
    "b.sh false",
    "c.java false",
    "vendor false",
  ]);
});
