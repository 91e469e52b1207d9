// The built package must do all that the source does. Needs the npm registry.
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { assert } from "../support/assert.ts";
import { allCaseFiles, CASES } from "../support/cases.ts";
import { TestEditor } from "../support/editor.ts";
import { DENO, PROJECT, Sandbox } from "../support/sandbox.ts";
import { NpmSandbox } from "./npm_sandbox.ts";

/** One file for each parser that is loaded on need. */
const EACH_PARSER = {
  "a.sh": "git push origin a:HEAD\n",
  "a.ts": "execSync('git push origin a:HEAD');\n",
  "a.py": "os.system('git push origin a:HEAD')\n",
  "Rakefile": "task :a do\n  sh 'git push origin a:HEAD'\nend\n",
  "a.go":
    'package main\n\nimport "os/exec"\n\nfunc main() {\n\texec.Command("git", "push", "origin", "a:HEAD").Run()\n}\n',
  ".gitlab-ci.yml": "a:\n  script: git push origin a:HEAD\n",
  "Dockerfile": "FROM a\nRUN git push origin a:HEAD\n",
  "package.json": '{ "scripts": { "a": "git push origin a:HEAD" } }\n',
  "RELEASING.md": "```sh\ngit push origin a:HEAD\n```\n",
};

Deno.test("the built package", async (t) => {
  using installed = new NpmSandbox({ "package.json": "{}" });
  installed.sh(`git clone -q "${PROJECT}" clone; npm install "git+file://$PWD/clone"`);
  const dist = installed.path("node_modules/lint-refspecs/dist");
  const onNode = ["node", `${dist}/command.cjs`];
  const fromSource = [DENO, "run", "-q", "-RWE", "--allow-run=git", installed.path("clone/cli.ts")];
  const assertSame = (box, args, command = onNode) =>
    assert.deepEqual(box.run([...command, ...args]), box.run([...fromSource, ...args]), args.join(" "));

  await t.step("reports on every test case what the source does, on Node and on Deno", () => {
    using box = new Sandbox(allCaseFiles(CASES));
    const args = ["--format", "json"];
    const expected = box.run([...fromSource, ...args]);
    assert.ok(JSON.parse(expected.stdout).findings.length > 100);
    assert.deepEqual(box.run([...onNode, ...args]), expected);
    assert.deepEqual(box.run([DENO, "run", "-q", "-RWE", `${dist}/cli.js`, ...args]), expected);
  });

  await t.step("has every parser, format and command", () => {
    using box = new Sandbox(EACH_PARSER);
    box.sh("git init -q; git commit -q --allow-empty -m first; git add .");
    const { findings } = JSON.parse(box.run([...onNode, "--format", "json"]).stdout);
    assert.deepEqual(findings.map(({ path }) => path), Object.keys(EACH_PARSER).sort());
    const lines = ["--format sarif", "--unsafe-fixes --diff", "--staged", "--since HEAD", "list", "explain main:HEAD"];
    for (const line of lines) assertSame(box, line.split(" "));
    assertSame(box, [], [DENO, "run", "-q", "-RWE", `${dist}/command.cjs`]);
  });

  await t.step("serves an editor", async () => {
    using box = Sandbox.repository();
    await using editor = await TestEditor.start(box, onNode);
    for (const [name, text] of Object.entries(EACH_PARSER)) {
      assert.ok((await editor.type(name, text)).some(({ code }) => code === "backwards-refspec"), name);
    }
    const [{ range }] = await editor.shown("a.sh");
    assert.deepEqual((await editor.actions("a.sh", range)).map(({ title }) => title.split(" ")[0]), ["Fix", "Ignore"]);
    assert.match((await editor.request("hover", "a.sh", { position: range.start })).contents.value, /^git push: /);
    assert.equal(await editor.client.stop(), 0);
  });

  await t.step("installs nothing else, and ships the licence of each dependency", () => {
    assert.deepEqual(installed.sh("ls node_modules"), "lint-refspecs\n");
    const licences = readFileSync(`${dist}/THIRD_PARTY_LICENSES.txt`, "utf8");
    for (const name of Object.keys(JSON.parse(installed.read("clone/deno.json")).imports)) {
      assert.ok(licences.includes(`===== ${name === "ts-morph" ? "@ts-morph/common" : name} `), name);
    }
    assert.match(licences, /Apache License\s+Version 2\.0, January 2004/);
  });

  await t.step("has a code cache that Node accepts", () => {
    const program = `const { load, scriptsByCachePath } = require("${dist}/node/loader.cjs"); load("main.js");
      console.log([...new Set([...scriptsByCachePath.values()].map((script) => script.cachedDataRejected))]);`;
    assert.equal(installed.run(["node", "-e", program]).stdout, "[ false ]\n");
  });

  await t.step("works with a cache that is for other flags, cut short, garbage or missing, and writes none", () => {
    using box = new Sandbox(EACH_PARSER);
    const caches = () => readdirSync(`${dist}/node`).filter((name) => name.endsWith(".cache"));
    assertSame(box, [], ["node", "--no-opt", `${dist}/cli.js`]);
    const harms = [
      (path) => writeFileSync(path, readFileSync(path).subarray(0, 200)),
      (path) => writeFileSync(path, "not a cache"),
      (path) => rmSync(path),
    ];
    for (const harm of harms) {
      for (const name of caches()) harm(`${dist}/node/${name}`);
      assertSame(box, []);
    }
    assert.deepEqual(caches(), []);
  });
});
