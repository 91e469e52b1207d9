// How findings that a job causes in other files are reported. tests/cases/calls.txt has what is followed.
import { symlinkSync } from "node:fs";
import { DISK, type Tree } from "../files/tree.ts";
import { FileCache } from "../lint/file_cache.ts";
import { Linter } from "../lint/linter.ts";
import { type Finding, lintPaths, lintText } from "../mod.ts";
import { parseOnce } from "../sources/parse_cache.ts";
import type { Reading } from "../sources/reading.ts";
import { assert } from "./support/assert.ts";
import { CASES } from "./support/cases.ts";
import { LOGGING_CLI, Sandbox } from "./support/sandbox.ts";

const WORKFLOW = ".github/workflows/ci.yml";
const DIFF = "git diff --name-only origin/main\n";

/** Each job's name, with its step and the inputs of its checkout. */
function workflow(jobs: Record<string, string | [run: string, inputs: string]>) {
  const texts = Object.entries(jobs).map(([name, job]) => {
    const [run, inputs = ""] = [job].flat();
    return `  ${name}:\n    runs-on: ubuntu-latest\n    steps:\n      - { uses: actions/checkout@v4, with: { ${inputs} } }\n      - run: ${run}\n`;
  });
  return `on: pull_request\njobs:\n${texts.join("")}`;
}

async function lint(box: Sandbox, ...paths: string[]) {
  const { findings, problems } = await lintPaths(paths, { cwd: box.root });
  assert.deepEqual(problems, []);
  return findings;
}

const places = (findings: readonly Finding[]) => findings.map(({ path, line, rule }) => `${path}:${line} ${rule}`);

Deno.test("a finding stands at the command, and shows each call and the checkout", async () => {
  using box = Sandbox.repository({
    [WORKFLOW]: workflow({ check: "make a" }),
    "Makefile": "a:\n\t./a.sh\n",
    "a.sh": DIFF,
  });
  const findings = await lint(box, ".");
  assert.deepEqual(places(findings), ["a.sh:1 missing-ref"]);
  const related = findings[0]!.related!.map(({ path, line, message }) => `${path}:${line} ${message}`);
  assert.deepEqual(related.slice(0, 2), ["Makefile:2 this runs the script", `${WORKFLOW}:7 job check makes a`]);
  assert.match(related[2]!, /ci\.yml:6 /);
});

Deno.test("a finding appears once, and names the jobs only where others reach the command unharmed", async () => {
  using box = Sandbox.repository({ [WORKFLOW]: workflow({ a: "./a.sh", b: "./a.sh" }), "a.sh": DIFF });
  const [everywhere, ...more] = await lint(box, ".");
  assert.deepEqual(more, []);
  box.write({ ".github/workflows/full.yml": workflow({ c: ["./a.sh", "fetch-depth: 0"] }) });
  for (const path of [".", WORKFLOW, "a.sh"]) {
    assert.deepEqual((await lint(box, path)).map(({ message }) => message), [`${everywhere!.message} (in jobs a, b)`]);
  }
});

Deno.test("a baseline and a fingerprint don't depend on who calls", async () => {
  using box = Sandbox.repository({ [WORKFLOW]: workflow({ a: "./a.sh" }), "a.sh": DIFF });
  const identities = async () =>
    (await new Linter({ cwd: box.root }).lintPaths(["."])).findings.map(({ identity }) => identity);
  const before = await identities();
  box.write({ [WORKFLOW]: workflow({ full: ["./a.sh", "fetch-depth: 0"], renamed: "bash a.sh now" }) });
  assert.equal(before.length, 1);
  assert.deepEqual(await identities(), before);
});

Deno.test("a hook on a finding's file, or on the workflow, agrees with a full run", async () => {
  const cases = CASES.filter(({ title }) => title.startsWith("calls.txt"));
  assert.ok(cases.length > 50);
  for (const { title, files } of cases) {
    using box = Sandbox.repository(files);
    const all = await lint(box, ".");
    for (const path of Object.keys(files)) {
      const own = (findings: readonly Finding[]) => findings.filter((finding) => finding.path === path);
      if (path === WORKFLOW) assert.deepEqual(await lint(box, path), all, title);
      else if (own(all).length > 0) assert.deepEqual(own(await lint(box, path)), own(all), `${title}: ${path}`);
    }
  }
});

Deno.test("a file in the middle of a chain reports what it passes on, and nothing else of the job", async () => {
  using box = Sandbox.repository({
    [WORKFLOW]: workflow({ a: "ci/outer.sh", b: "git push origin a:HEAD" }),
    "ci/outer.sh": "tools/inner.sh\n",
    "tools/inner.sh": DIFF,
  });
  assert.deepEqual(places(await lint(box, "ci/outer.sh")), ["tools/inner.sh:1 missing-ref"]);
});

Deno.test("a workflow doesn't answer for what its callee has wrong on its own", async () => {
  using box = Sandbox.repository({
    [WORKFLOW]: workflow({ a: "./a.sh" }),
    "a.sh": "git push origin a:HEAD\nif fi (\n",
  });
  assert.deepEqual(await lint(box, WORKFLOW), []);
});

Deno.test("an ignore comment at one calling step leaves the other job's finding", async () => {
  const silenced = "./a.sh # lint-refspecs-ignore missing-ref";
  using box = Sandbox.repository({ [WORKFLOW]: workflow({ a: silenced, b: "./a.sh" }), "a.sh": DIFF });
  const [finding, ...more] = await lint(box, ".");
  assert.deepEqual([finding!.related![0]!.message, more], ["job b runs the script", []]);
  box.write({ [WORKFLOW]: workflow({ a: silenced }) });
  for (const path of [".", WORKFLOW, "a.sh"]) assert.deepEqual(await lint(box, path), []);
});

Deno.test("an ignore comment that only a job needs is in use when the script alone is linted", async () => {
  using box = Sandbox.repository({
    [WORKFLOW]: workflow({ a: "./a.sh" }),
    "a.sh": `# lint-refspecs-ignore missing-ref\n${DIFF}`,
  });
  assert.deepEqual(await lint(box, "a.sh"), []);
  box.write({ [WORKFLOW]: workflow({ a: ["./a.sh", "fetch-depth: 0"] }) });
  assert.deepEqual(places(await lint(box, "a.sh")), ["a.sh:1 unused-suppression"]);
  assert.deepEqual(await lint(box, WORKFLOW), []);
});

Deno.test("an excluded, ignored or vendored callee is replayed, and not reported on", async () => {
  for (const folder of ["excluded", "ignored", "vendor"]) {
    using box = Sandbox.repository({
      ".lint-refspecs.ini": "exclude = excluded/",
      ".gitignore": "ignored/",
      [WORKFLOW]: workflow({ a: `${folder}/a.sh; ${DIFF}` }),
      [`${folder}/a.sh`]: DIFF,
    });
    for (const path of [".", WORKFLOW]) assert.deepEqual(places(await lint(box, path)), [`${WORKFLOW}:7 missing-ref`]);
  }
});

Deno.test("a callee comes only from the work tree, and a link inside it counts as its target", async () => {
  using box = new Sandbox({
    "outside/a.sh": DIFF,
    "project/.git/HEAD": "",
    "project/.git/a.sh": DIFF,
    "project/real.sh": DIFF,
    [`project/${WORKFLOW}`]: workflow({
      a: "./out.sh",
      b: "out/a.sh",
      c: "../outside/a.sh",
      d: ".git/a.sh",
      e: "./in.sh",
    }),
  });
  symlinkSync("../outside/a.sh", box.path("project/out.sh"));
  symlinkSync("../outside", box.path("project/out"));
  symlinkSync("real.sh", box.path("project/in.sh"));
  const read: string[] = [];
  const tree: Tree = { ...DISK, read: (path, most) => (read.push(DISK.realPath(path)!), DISK.read(path, most)) };
  const { findings } = await new Linter({ cwd: box.path("project"), tree }).lintPaths(["."]);
  assert.deepEqual(places(findings), ["real.sh:1 missing-ref"]);
  assert.deepEqual(read.filter((path) => path.endsWith("/a.sh")), []);
});

Deno.test("a text that is not saved is the callee, and the caller", async () => {
  using box = Sandbox.repository({ [WORKFLOW]: workflow({ a: "ci/new.sh" }), "b.sh": DIFF });
  const linted = async (text: string, filename: string) =>
    places((await lintText(text, { cwd: box.root, filename })).findings);
  assert.deepEqual(await linted(`\n${DIFF}`, "ci/new.sh"), ["ci/new.sh:2 missing-ref"]);
  assert.deepEqual(await linted(workflow({ a: "./b.sh" }), WORKFLOW), ["b.sh:1 missing-ref"]);
});

Deno.test("list shows a called command once, in its own file", async () => {
  using box = Sandbox.repository({
    [WORKFLOW]: workflow({ a: "./a.sh x", b: "./a.sh y" }),
    "a.sh": 'git fetch origin "$1"\n',
  });
  const { transfers } = await new Linter({ cwd: box.root, list: true }).lintPaths(["."]);
  assert.deepEqual(transfers.map(({ path, refspecs }) => [path, refspecs]), [["a.sh", ["$1"]]]);
});

Deno.test("calls that multiply, or go too deep, end at a limit that is named", async () => {
  const chain = (length: number, calls: number) =>
    Object.fromEntries(
      Array.from({ length }, (_, n) => [`s${n}.sh`, `git status\n${`./s${n + 1}.sh\n`.repeat(calls)}`]),
    );
  for (
    const [files, limit] of [[chain(8, 5), /number of calls.*1,000/], [chain(30, 1), /depth of calls.*20/]] as const
  ) {
    using box = Sandbox.repository({ [WORKFLOW]: workflow({ a: "./s0.sh", b: "git push origin a:HEAD" }), ...files });
    const { findings, problems } = await lintPaths(["."], { cwd: box.root });
    assert.deepEqual(problems.map(({ path }) => path), [WORKFLOW]);
    assert.match(problems[0]!.message, limit);
    assert.ok(findings.some(({ rule }) => rule === "backwards-refspec"));
  }
});

Deno.test("a hundred jobs read a script no more often than one does", async () => {
  const reads = async (count: number) => {
    const jobs = Object.fromEntries(Array.from({ length: count }, (_, n) => [`job${n}`, "./a.sh"]));
    using box = Sandbox.repository({ [WORKFLOW]: workflow(jobs), "a.sh": "echo one more line\n".repeat(1500) + DIFF });
    let reads = 0;
    const tree: Tree = { ...DISK, read: (path, most) => (reads++, DISK.read(path, most)) };
    const { findings, problems } = await new Linter({ cwd: box.root, tree }).lintPaths(["."]);
    assert.deepEqual([findings.length, problems], [1, []]);
    return reads;
  };
  assert.equal(await reads(100), await reads(1));
});

Deno.test("a parse is kept for as long as its file's text stays the same", () => {
  const cache = new FileCache();
  const reading = { scratch: () => ({ comments: [], problems: [] }) } as unknown as Reading;
  const parsed: string[] = [];
  const parse = ({ text }: { text: string }) => parsed.push(text);
  for (const text of ["one", "one", "two", "two"]) parseOnce(cache.fileWith("a.sh", text), reading, parse);
  assert.deepEqual(parsed, ["one", "two"]);
});

Deno.test("no parser loads for a callee that can't touch git, or to find the callers of such a script", () => {
  using box = Sandbox.repository({
    [WORKFLOW]: workflow({ a: `node a.js; python a.py; ./a.sh; ${DIFF}` }),
    "a.js": "console.log('GitHub')",
    "a.py": "print('digit')",
    "a.sh": "echo hello",
  });
  const loaded = (path: string) => {
    const { stderr } = box.run([...LOGGING_CLI, path]);
    const modules = stderr.split("\n").filter((line) => /code cache/i.test(line)).join("\n");
    return ["ts-morph", "@lezer/python", "yaml"].filter((name) => new RegExp(`/${name}/\\d`).test(modules));
  };
  assert.deepEqual([loaded("."), loaded("a.sh")], [["yaml"], []]);
});
