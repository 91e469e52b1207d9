import { lintPaths } from "../mod.ts";
import { assert } from "./support/assert.ts";
import { Sandbox } from "./support/sandbox.ts";

const FORCE = "git push -f origin main\n";

/** A baseline as the first release wrote it. It must open in every later one. */
const VERSION_1 = `{
  "version": 1,
  "findings": [
    {
      "path": "a.sh",
      "rule": "backwards-refspec",
      "level": "error",
      "code": "git push origin a:HEAD",
      "count": 1
    },
    {
      "path": "sub/b.sh",
      "rule": "unguarded-force",
      "level": "error",
      "code": "git push -f origin main",
      "count": 2
    }
  ]
}
`;
const FILES = { "sub/b.sh": FORCE + FORCE, "a.sh": "git push origin a:HEAD\n" };

Deno.test("--write-baseline writes a sorted, counted file and exits 0", () => {
  using box = Sandbox.repository(FILES);
  assert.equal(box.cli(["--write-baseline", "base.json"]).status, 0);
  assert.equal(box.read("base.json"), VERSION_1);
});

Deno.test("a baseline survives moved lines, from any folder, and a third twin is new", () => {
  using box = Sandbox.repository({
    ...FILES,
    "base.json": VERSION_1,
    "sub/b.sh": `\n\n  ${FORCE}git push -f \\\n  origin main\n`,
  });
  assert.equal(box.cli(["--baseline", "base.json"]).status, 0);
  const fromSub = box.cli(["--baseline", "../base.json", "b.sh"], { cwd: "sub" });
  assert.deepEqual([fromSub.status, fromSub.stderr], [0, "lint-refspecs: the baseline hides 2 findings\n"]);
  box.write({ "sub/b.sh": FORCE.repeat(3) });
  assert.match(box.cli(["--baseline", "base.json"]).stdout, /^1 error in/m);
});

Deno.test("it says how many entries are gone", () => {
  using box = Sandbox.repository({ "base.json": VERSION_1, "sub/b.sh": FORCE });
  const { status, stderr } = box.cli(["--baseline", "base.json"]);
  assert.equal(status, 0);
  assert.match(stderr, /hides 1 finding; 2 of its entries are gone/);
});

Deno.test("a finding that got worse is new", () => {
  using box = Sandbox.repository({ "a.sh": "b=topic\ngit push -f origin $b\n" });
  box.cli(["--write-baseline", "base.json"]);
  box.write({ "a.sh": "b=main\ngit push -f origin $b\n" });
  assert.equal(box.cli(["--baseline", "base.json"]).status, 1);
});

Deno.test("a baseline from a later version is refused", () => {
  using box = new Sandbox({ "base.json": '{ "version": 2 }' });
  const { status, stderr } = box.cli(["--baseline", "base.json"]);
  assert.equal(status, 2);
  assert.match(stderr, /needs a newer lint-refspecs/);
});

Deno.test("writing a baseline for one folder, or for some rules, keeps the other entries", () => {
  using box = Sandbox.repository({ ...FILES, "base.json": VERSION_1, "vendor/c.sh": FORCE });
  const entries = (...args: string[]) => {
    assert.equal(box.cli(["--write-baseline", "base.json", ...args]).status, 0);
    return JSON.parse(box.read("base.json")).findings.map(({ path, count }) => `${path} ${count}`);
  };
  box.write({ "sub/b.sh": FORCE, "a.sh": "" });
  assert.deepEqual(entries("sub"), ["a.sh 1", "sub/b.sh 1"]);
  assert.deepEqual(entries("vendor"), ["a.sh 1", "sub/b.sh 1", "vendor/c.sh 1"]);
  assert.deepEqual(entries("--select", "unguarded-force"), ["a.sh 1", "sub/b.sh 1", "vendor/c.sh 1"]);
  assert.deepEqual(entries("--exclude", "sub"), ["sub/b.sh 1", "vendor/c.sh 1"]);
  Deno.removeSync(box.path("sub/b.sh"));
  assert.deepEqual(entries(), ["vendor/c.sh 1"]);
});

Deno.test("the settings can name a baseline, for the command and the library", async () => {
  using box = Sandbox.repository({
    ...FILES,
    "ci/base.json": VERSION_1,
    ".lint-refspecs.ini": "baseline = ci/base.json",
  });
  assert.equal(box.cli([], { cwd: "sub" }).status, 0);
  assert.deepEqual((await lintPaths(["."], { cwd: box.root })).findings, []);
  assert.equal(box.cli(["--no-baseline"]).status, 1);
  Deno.removeSync(box.path("ci"), { recursive: true });
  assert.match(box.cli([]).stderr, /ci\/base\.json: can't read the baseline/);
  assert.equal(box.cli(["--write-baseline", "ci/base.json"]).status, 0);
  assert.equal(box.read("ci/base.json"), VERSION_1);
});

Deno.test("an older entry with a secret in it still matches, and loses the secret when it is kept", () => {
  const code = "GH_TOKEN=hunter2 git push -f https://bot:swordfish 42@example.com/a.git main";
  using box = Sandbox.repository({
    "a.sh": code.replace("swordfish ", "swordfish\\\n"),
    "sub/b.sh": "",
    "base.json": JSON.stringify({
      version: 1,
      findings: [{ path: "a.sh", rule: "unguarded-force", level: "error", code, count: 1 }],
    }),
  });
  assert.match(box.cli(["--baseline", "base.json"]).stderr, /hides 1 finding\n/);
  box.cli(["--write-baseline", "base.json", "sub"]);
  assert.doesNotMatch(box.read("base.json"), /hunter2|swordfish/);
  assert.match(box.cli(["--baseline", "base.json"]).stderr, /hides 1 finding\n/);
});
