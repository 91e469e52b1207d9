import { chmodSync, existsSync } from "node:fs";
import { assert } from "./support/assert.ts";
import { CLI, PROJECT, Sandbox } from "./support/sandbox.ts";

const BAD = "git push -f origin main\n";
const GOOD = "git push origin main\n";
const page = (name: string) => Deno.readTextFileSync(`${PROJECT}/docs/${name}.md`);

function committed(files: Record<string, string>) {
  const box = new Sandbox(files);
  box.sh("git init -q -b main; git add .; git commit -qm first");
  return box;
}

const staged = (box: Sandbox, ...args: string[]) => box.cli(["--staged", "--format=concise", ...args]);

Deno.test("--staged lints what the index holds of the staged files, also before the first commit", () => {
  using box = new Sandbox({ "a.sh": BAD, "sub/é b.sh": GOOD });
  box.sh("git init -q; git add .");
  box.write({ "a.sh": GOOD, "sub/é b.sh": BAD, "untracked.sh": BAD });
  assert.match(staged(box).stdout, /^a\.sh:1:20: .*\n$/);
  box.sh("git commit -qm first");
  assert.deepEqual(staged(box), { status: 0, stdout: "", stderr: "" });
  box.sh("git add sub; rm -r sub");
  assert.match(staged(box).stdout, /^sub\/é b\.sh:1:20: .*\n$/);
  assert.equal(staged(box, "a.sh").status, 0);
});

Deno.test("a staged script is judged in the jobs that call it, as the index has them", () => {
  const workflow = (event: string) =>
    `on: ${event}\njobs:\n  a:\n    runs-on: ubuntu-latest\n    steps:\n      - uses: actions/checkout@v4\n      - run: ./tidy.sh\n`;
  using box = committed({ ".github/workflows/a.yml": workflow("pull_request"), "tidy.sh": "#!/bin/sh\n" });
  box.sh("echo git push >> tidy.sh; git add tidy.sh");
  box.write({ ".github/workflows/a.yml": workflow("workflow_dispatch") });
  assert.match(staged(box).stdout, /^tidy\.sh:2:\d+: error\[detached-head\]/);
  box.sh("git add .");
  assert.equal(staged(box).stdout, "");
});

Deno.test("a staged script that breaks a later step of its job stops the commit, and an old mistake there doesn't", () => {
  const steps = [
    "uses: actions/checkout@v4",
    "run: ./prepare.sh",
    "run: git diff HEAD~1",
    "run: git push origin a:HEAD",
  ];
  using box = committed({
    ".github/workflows/a.yml": `on: push\njobs:\n  a:\n    runs-on: ubuntu-latest\n    steps:\n${
      steps.map((step) => `      - ${step}\n`).join("")
    }`,
    "prepare.sh": "#!/bin/sh\ngit fetch --unshallow\n",
  });
  box.sh("echo echo ready >> prepare.sh; git add .");
  assert.deepEqual(staged(box), { status: 0, stdout: "", stderr: "" });
  box.sh("echo '#!/bin/sh' > prepare.sh; git add .");
  assert.match(staged(box).stdout, /^\.github\/workflows\/a\.yml:8:\d+: error\[shallow-history\].*\n$/);
});

Deno.test("--staged takes the whole index from a subfolder, and knows a mistyped path from a deleted one", () => {
  using box = committed({ "a.sh": "", "gone.sh": "", "sub/b.sh": "" });
  box.sh(`echo '${BAD}' > a.sh; git rm -q gone.sh; git add .`);
  const inSub = (...args: string[]) => box.cli(["--staged", "--format=concise", ...args], { cwd: "sub" });
  assert.match(inSub().stdout, /^\.\.\/a\.sh:1:20: /);
  assert.deepEqual([inSub(".").status, inSub("../gone.sh").status], [0, 0]);
  assert.equal(inSub("a.sh").stderr, "lint-refspecs: a.sh: can't read it: no such file or folder\n");
});

Deno.test("an unstaged edit of the baseline or of --config's file lets no mistake through", () => {
  using box = committed({ "known.json": '{ "version": 1, "findings": [] }', "own.ini": "" });
  box.sh(`echo '${BAD}' > a.sh; git add a.sh; echo 'exclude = a.sh' > own.ini`);
  box.cli(["--write-baseline=known.json"]);
  const statuses = () => ["--baseline=known.json", "--config=own.ini"].map((flag) => staged(box, flag).status);
  assert.deepEqual(statuses(), [1, 1]);
  box.sh("git add .");
  assert.deepEqual(statuses(), [0, 0]);
});

Deno.test("the staged settings count, and so do those that git doesn't track", () => {
  using box = new Sandbox({ "a.sh": BAD, ".lint-refspecs.ini": "exclude = a.sh" });
  box.sh("git init -q; git add a.sh");
  assert.equal(staged(box).status, 0);
  box.sh("echo > .lint-refspecs.ini; git add .; echo 'exclude = a.sh' > .lint-refspecs.ini");
  assert.equal(staged(box).status, 1);
});

Deno.test("deleted files, links, submodules, and large files with no git command don't block a commit", () => {
  using box = committed({ "gone.sh": BAD, "old.sh": BAD });
  box.write({ "large.sh": "echo hello\n".repeat(1_000_000), "binary.sh": "\0\0\0\0\0", "vendor/a.sh": BAD });
  box.sh(
    `git rm -q gone.sh; ln -s old.sh link.sh; ln -s nowhere broken.sh; git add .; touch later.sh; git add -N later.sh
    git update-index --add --cacheinfo 160000,$(git rev-parse HEAD),module.sh`,
  );
  assert.equal(staged(box).status, 0);
  box.sh("echo git push -f >> large.sh; git add large.sh");
  const { status, stderr } = staged(box);
  assert.equal(status, 1);
  assert.match(stderr, /large\.sh: the size in bytes exceeds/);
});

Deno.test("git starts none of the programs that a repository's config names, and writes nothing", () => {
  using box = committed({ "a.sh": GOOD, ".gitattributes": "* filter=mark diff=mark\n" });
  box.write({ "a.sh": BAD, ".git/mark": `#!/bin/sh\ntouch "${box.path("ran")}"\n` });
  chmodSync(box.path(".git/mark"), 0o755);
  const keys = "core.fsmonitor core.pager diff.external diff.mark.textconv filter.mark.clean filter.mark.smudge";
  box.sh(`git add a.sh; touch a.sh; cp .git/mark .git/hooks/post-index-change
    for key in ${keys}; do git config $key "$PWD/.git/mark"; done`);
  const snapshot = () => box.sh("find .git -type f -exec cksum {} + | sort");
  const before = snapshot();
  for (const args of [["--staged"], ["--since", "HEAD"], ["--staged", "--since", "HEAD"]]) {
    assert.equal(box.cli(args, { env: { LD_LIBRARY_PATH: box.root, GIT_TRACE: box.path("ran") } }).status, 1);
  }
  assert.deepEqual([existsSync(box.path("ran")), snapshot()], [false, before]);
  box.sh("git status");
  assert.ok(existsSync(box.path("ran")));
});

Deno.test("every other run gives up the permission to start git, and these two say when they lack it", () => {
  using box = committed({
    "a.sh": GOOD,
    "probe.js":
      `addEventListener("unload", () => console.error(Deno.permissions.querySync({ name: "run", command: "git" }).state));`,
  });
  const state = (...args: string[]) => box.run([...CLI.toSpliced(-1, 0, "--preload=./probe.js"), ...args]).stderr;
  assert.equal(state("--staged"), "granted\n");
  assert.match(state("a.sh"), /^(?:prompt|denied)\n$/);
  assert.match(box.run([...CLI.filter((arg) => arg !== "--allow-run=git"), "--staged"]).stderr, /need --allow-run=git/);
});

/** The shell block under a heading of the manual. */
function recipe(heading: string) {
  return new RegExp(`## ${heading}\n[^]*?\`\`\`sh\n([^]*?)\`\`\``).exec(page("hooks-and-ci"))![1]!;
}

const COMMAND = `#!/bin/sh\nexec ${CLI.join(" ")} "$@"\n`;
const HOOKS: Record<string, Record<string, string>> = {
  "A plain git hook": { ".git/hooks/pre-commit": recipe("A plain git hook"), ".git/bin/lint-refspecs": COMMAND },
  "A Deno project": {
    ".git/hooks/pre-commit": recipe("A Deno project"),
    "deno.json": JSON.stringify({ tasks: { "lint-refspecs": CLI.join(" ") } }),
  },
  // Husky's own hook runs the user's file like this.
  "husky": {
    ".git/hooks/pre-commit": '#!/bin/sh\nPATH="node_modules/.bin:$PATH" sh -e .husky/pre-commit\n',
    ".husky/pre-commit": recipe("husky"),
    "node_modules/.bin/lint-refspecs": COMMAND,
  },
};

for (const [name, files] of Object.entries(HOOKS)) {
  Deno.test(`the recipe "${name}" stops a real commit of a mistake, and only that`, () => {
    using box = committed({ "a.sh": "", "sub/b.sh": "" });
    box.write(files);
    for (const file of Object.keys(files)) chmodSync(box.path(file), 0o755);
    const commit = (script: string) => box.run(["bash", "-c", `PATH=$PWD/.git/bin:$PATH; ${script} -qm x`]);
    assert.match(
      commit(`echo '${BAD}' > a.sh; git add a.sh; echo '${GOOD}' > a.sh; git commit`).stderr,
      /unguarded-force/,
    );
    assert.equal(commit("git commit -a").status, 0);
    assert.match(commit(`cd sub; echo '${BAD}' > b.sh; git commit b.sh`).stderr, /--> sub\/b\.sh/);
    assert.equal(box.sh("git rev-list --count HEAD"), "2\n");
  });
}

Deno.test("the plain hook works in a linked work tree", () => {
  using box = committed({ "main/a.sh": "" });
  box.write({ ".git/hooks/pre-commit": `#!/bin/sh\n${CLI.join(" ")} --staged\n` });
  box.sh(`chmod +x .git/hooks/pre-commit; git worktree add -q linked; echo '${BAD}' > linked/main/a.sh`);
  assert.match(box.run(["git", "commit", "-am", "x"], { cwd: "linked/main" }).stderr, /--> main\/a\.sh:1:20/);
});
