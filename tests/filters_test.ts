import { Linter } from "../lint/linter.ts";
import { assert } from "./support/assert.ts";
import { allCaseFiles } from "./support/cases.ts";
import { LOGGING_CLI, Sandbox } from "./support/sandbox.ts";

const idleFunctions = Array.from(
  { length: 200 },
  (_, n) => `@decorated\ndef idle${n}(a):\n    """\ndef text():\n"""\n    return [a, a, a]\n`,
).join("");

/** Commands whose git and verb stand far apart, or in disguise. */
const AWKWARD = {
  "a.sh": "tool=git\nverb=push\n\n$tool $verb origin a:HEAD\n",
  "b.sh": 'v() { git "$@"; }\n\nif v push origin a:HEAD; then :; fi\n',
  "c.sh": "git \\\n  -C x \\\n  push origin a:HEAD\n",
  "d.sh": 'args=(\n  push\n  origin a:HEAD\n)\ngit "${args[@]}"\n',
  "e.sh": "git config push.default currnet\n",
  ".gitlab-ci.yml": "a:\n  script: >\n    git\n    push origin a:HEAD\n",
  "a.js": 'const tool = "git";\n\nexec(`${tool} push origin a:HEAD`);\n',
  "b.js": 'exec("git " +\n  "push origin a:HEAD");\n',
  "a.py":
    `${idleFunctions}class A:\n    def idle(self):\n        return "a long enough body"\n    def go(self):\n        run(["git", "push", "origin", "a:HEAD"])\n`,
};

Deno.test("the filters change no finding, and no row of list", async () => {
  using box = new Sandbox({ ...allCaseFiles(), ...AWKWARD });
  for (const list of [false, true]) {
    const [filtered, unfiltered] = [
      await new Linter({ cwd: box.root, list }).lintPaths(["."]),
      await new Linter({ cwd: box.root, list, unfiltered: true }).lintPaths(["."]),
    ].map(({ findings, transfers, problems }) => ({ findings, transfers, problems }));
    assert.deepEqual(filtered, unfiltered);
    assert.deepEqual(filtered!.problems, []);
    const paths = filtered!.findings.map(({ path }) => path);
    if (!list) assert.deepEqual(Object.keys(AWKWARD).filter((name) => !paths.includes(name)), []);
  }
});

Deno.test("a parser loads only once a file of its kind passes its filter", () => {
  using box = new Sandbox({
    "idle/a.js": "// kept in git\nlist.push(await fetch(url));",
    "idle/a.py": "# kept in git\nstack.push(1)",
    "idle/.github/workflows/a.yml": "on: [push, pull_request]\njobs: {a: {steps: [{run: git status}]}}",
    "idle/a.sh": "git push",
    "busy/a.js": "exec('git push')",
    "busy/a.py": "os.system('git push')",
    "busy/.gitlab-ci.yml": "a: {script: git push}",
  });
  const loaded = (folder: string) => {
    const { stderr } = box.run([...LOGGING_CLI, folder]);
    const modules = stderr.split("\n").filter((line) => /code cache/i.test(line)).join("\n");
    return ["ts-morph", "@lezer/python", "yaml"].filter((name) => new RegExp(`/${name}/\\d`).test(modules));
  };
  assert.deepEqual(loaded("busy"), ["ts-morph", "@lezer/python", "yaml"]);
  assert.deepEqual(loaded("idle"), []);
});

Deno.test("a wrapper whose name is not ASCII passes the filter in a file of any size", async () => {
  const command = "gít push origin a:HEAD\n";
  using box = new Sandbox({
    ".lint-refspecs.ini": "wrappers = gít\n",
    "large.sh": "echo hello there\n".repeat(5000) + command,
    "small.sh": command,
  });
  const { findings } = await new Linter({ cwd: box.root }).lintPaths(["."]);
  assert.deepEqual(findings.map(({ path }) => path), ["large.sh", "small.sh"]);
});
