import { assert } from "./support/assert.ts";
import { Sandbox } from "./support/sandbox.ts";

const BAD = "git push -f origin main\n";

/** A repository in `work`, on a branch that starts at these files. */
function branchFrom(files: Record<string, string>) {
  const box = new Sandbox(inWork(files));
  box.sh("cd work; git init -q -b main; git add .; git commit -qm first; git switch -qc topic");
  return box;
}

function inWork(files: Record<string, string>) {
  return Object.fromEntries(Object.entries(files).map(([name, text]) => [`work/${name}`, text]));
}

function newPlaces(box: Sandbox, ...args: string[]) {
  const { stdout, stderr } = box.cli(["--since", "main", "--format=concise", ...args], { cwd: "work" });
  assert.equal(stderr, "");
  return stdout.match(/^[^:]+:\d+/gm) ?? [];
}

Deno.test("--since reports what is new against the merge base, and not what moved", () => {
  using box = branchFrom({ "a.sh": `echo a\n${BAD}echo b\n`, "moved.sh": BAD, "fixed-on-main.sh": BAD });
  box.sh(`cd work; git switch -q main; git rm -q fixed-on-main.sh; git commit -qm fix; git switch -q topic
    mkdir sub; git mv moved.sh sub/here.sh; git commit -qm move`);
  const { status, stdout } = box.cli(["--since", "main"], { cwd: "work" });
  assert.deepEqual([status, stdout], [0, "No new findings in 4 files since main.\n"]);
  assert.deepEqual(newPlaces(box, "sub"), []);
  box.write(inWork({ "a.sh": `${BAD}\necho a\n  ${BAD}echo b\n`, "new.sh": `${BAD}echo\n` }));
  assert.deepEqual(newPlaces(box), ["a.sh:1", "new.sh:1"]);
  box.sh("cd work; git add new.sh");
  assert.deepEqual(newPlaces(box, "--staged"), ["new.sh:1"]);
});

Deno.test("a finding is new on an unchanged line, in an unchanged file, and where it got worse", () => {
  const workflow = (depth: number) =>
    `on: push\njobs:\n  a:\n    runs-on: ubuntu-latest\n    steps:\n      - uses: actions/checkout@v4
        with:\n          fetch-depth: ${depth}\n      - run: git diff HEAD~1\n      - run: ./version.sh\n`;
  const force = (name: string) => `b=${name}\ngit push -f origin $b\n`;
  using box = branchFrom({
    ".github/workflows/a.yml": workflow(0),
    "version.sh": "git diff HEAD~3\n",
    "b.sh": force("a"),
  });
  box.write(inWork({ ".github/workflows/a.yml": workflow(1), "b.sh": force("main") }));
  const places = newPlaces(box);
  for (const place of [".github/workflows/a.yml:9", "b.sh:2"]) assert.ok(places.includes(place), places.join());
  box.write(inWork({ ".github/workflows/a.yml": workflow(2), "b.sh": force("a") }));
  assert.deepEqual(newPlaces(box), ["version.sh:1"]);
});

Deno.test("the git config, a submodule and a file that was broken already fail no change", () => {
  using box = branchFrom({ "broken.sh": "if git push\n" });
  box.write(inWork({ "module/a.sh": BAD, "broken.sh": "\nif git push\n" }));
  box.sh("cd work; git config push.default matching; git init -q module");
  const { status, stderr } = box.cli(["--since", "main"], { cwd: "work" });
  assert.equal(status, 0);
  assert.match(stderr, /broken\.sh: can't parse/);
});

Deno.test("list --since shows what was added, was removed, or now does something else", () => {
  using box = branchFrom({
    "a.sh": "to=staging\ngit fetch origin\ngit push origin HEAD:$to\ngit pull --rebase\n",
    "moved.sh": "git push origin v1\n",
  });
  box.sh("cd work; git mv moved.sh here.sh");
  assert.match(box.cli(["list", "--since", "main"], { cwd: "work" }).stdout, /^No push, fetch or pull has changed/);
  box.write(
    inWork({ "a.sh": "to=live\n\ngit fetch -q origin\ngit push origin HEAD:$to\n", "b.sh": "git push --tags\n" }),
  );
  const { transfers } = JSON.parse(box.cli(["list", "--since", "main", "--format=json"], { cwd: "work" }).stdout);
  assert.deepEqual(transfers.map(({ change, path, command }) => `${change} ${path} ${command}`), [
    "removed a.sh pull",
    "changed a.sh push",
    "added b.sh push",
  ]);
  assert.deepEqual([transfers[1].before.refspecs, transfers[1].refspecs], [["HEAD:staging"], ["HEAD:live"]]);
  const { stdout } = box.cli(["list", "--since", "main"], { cwd: "work" });
  assert.match(
    stdout,
    /^changed +a\.sh:4 +push .*live.*\n +was .*staging[^]*Since main: 1 removed, 1 changed, 1 added\.\n$/m,
  );
});

Deno.test("list --since doesn't call a file removed that a sparse checkout leaves off the disk", () => {
  using box = branchFrom({ "kept/a.sh": "git push\n", "kept/b.sh": "git pull\n", "other/c.sh": "git fetch\n" });
  box.sh("cd work; git sparse-checkout set kept; rm kept/b.sh");
  const { transfers } = JSON.parse(box.cli(["list", "--since=main", "--format=json"], { cwd: "work" }).stdout);
  assert.deepEqual(transfers.map(({ change, path }) => `${change} ${path}`), ["removed kept/b.sh"]);
});

Deno.test("a missing ref, a shallow clone and a partial one each get a cure that works", () => {
  using box = branchFrom({ "a.sh": "git push\n" });
  box.sh(`cd work; echo '${BAD}' > a.sh; git commit -qam second; git config uploadpack.allowFilter true`);
  const clones = ["--single-branch", "--depth=1", "--depth=1 --no-single-branch", "--filter=blob:none"];
  for (const [index, flags] of clones.entries()) {
    const cwd = `clone${index}`;
    box.sh(`git clone -q ${flags} "file://$PWD/work" ${cwd}`);
    const since = () => box.cli(["--since", "origin/main"], { cwd });
    const { status, stderr } = since();
    assert.equal(status, 2, flags);
    box.sh(/`(git [^`]+)`/.exec(stderr)![1]!, { cwd });
    assert.match(since().stdout, /^1 new error in/m, flags);
  }
  assert.match(box.cli(["--since", "main"], { cwd: "clone3" }).stderr, /did you mean origin\/main\?/);
  assert.match(box.cli(["--since=main..topic"], { cwd: "work" }).stderr, /not a range/);
  assert.match(box.cli(["--since=--all"], { cwd: "work" }).stderr, /has no commit --all/);
});
