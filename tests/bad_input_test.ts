import { symlinkSync } from "node:fs";
import { lintPaths } from "../mod.ts";
import { assert } from "./support/assert.ts";
import { CLI, Sandbox } from "./support/sandbox.ts";

const PUSH = "git push origin main\n";
const times = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => line(index)).join("\n") + "\n";

const BAD_FILES: [name: string, text: string, message: RegExp][] = [
  ["huge.sh", PUSH + "#".repeat(11_000_000), /size in bytes exceeds the limit of 10,485,760/],
  ["deep.sh", "( ".repeat(5000) + PUSH + ")".repeat(5000), /nesting exceeds the limit of 200/],
  ["substitutions.sh", "echo $(".repeat(3000) + PUSH + ")".repeat(3000), /nesting/],
  ["recursive.sh", `a='eval "$a"'; eval "$a"\n${PUSH}`, /nesting/],
  ["doubling.sh", `a=xx\n${"a=$a$a\n".repeat(60)}${PUSH}`, /variable's value exceeds the limit/],
  ["lists.sh", `a=($1)\n${'a=("${a[@]}" "${a[@]}")\n'.repeat(60)}${PUSH}`, /variable's value exceeds the limit/],
  ["wide.sh", `git push origin ${"a ".repeat(5000)}`, /arguments exceeds the limit of 1,000/],
  [
    "evals.sh",
    `a0=:\n${times(40, (n) => `a${n + 1}='eval "$a${n}"; eval "$a${n}"'`)}eval "$a40"\n${PUSH}`,
    /steps to replay exceeds the limit/,
  ],
  [
    "Makefile",
    `a0 = xx\n${times(60, (n) => `a${n + 1} = $(a${n})$(a${n})`)}x:\n\tgit push $(a60)\n`,
    /variable's value exceeds the limit/,
  ],
  [
    "doubling.js",
    `let a = "xx";\n${"a = a + a;\n".repeat(60)}exec("git push " + a)`,
    /variable's value exceeds the limit/,
  ],
  ["deep.js", `exec("git push", ${"[\n".repeat(9000)}${"]".repeat(9000)})`, /nesting/],
  ["deep.py", `os.system("git push", ${"[".repeat(3000)}${"]".repeat(3000)})`, /nesting|can't parse/],
  ["deep.ps1", "{".repeat(9000) + PUSH, /nesting/],
  ["deep.groovy", `${"a {".repeat(9000)} sh 'git push'`, /nesting/],
  ["deep.gitlab-ci.yml", `a:\n  script: ${"[".repeat(9000)}git push${"]".repeat(9000)}`, /nesting/],
  [
    "laughs.gitlab-ci.yml",
    `.a0: &a0 [git push]\n${times(30, (n) => `.a${n + 1}: &a${n + 1} [*a${n}, *a${n}]`)}j: {script: *a30}`,
    /YAML nodes.*limit of 1,000,000/,
  ],
  [
    "loop.gitconfig",
    "[include]\n\tpath = loop.gitconfig\n\tpath = loop.gitconfig\n",
    /depth of includes exceeds the limit of 10/,
  ],
  ["binary.sh", `${PUSH}\0\x01\x02`, /binary data/],
  ["broken.sh", `if true; then ${PUSH}`, /can't parse the shell script at line \d/],
  ["inner.sh", `echo $(if git push)\n`, /can't parse the shell script/],
  ["broken.py", `def (:\n  os.system("git push")`, /can't parse the Python at line 1/],
  ["broken.ts", `exec("git push";`, /can't parse the JavaScript or TypeScript at line 1/],
  ["broken.ps1", `if ($a) {\n${PUSH}`, /can't parse the PowerShell at line 1/],
  ["Jenkinsfile", `node {\n sh 'git push\n}`, /can't parse the Groovy at line 2/],
  ["package.json", `{"scripts": {"a": "git push"`, /can't parse the JSON at line 1/],
  [".github/workflows/a.yml", `jobs:\n  a: [\n   steps:\n  - run: ${PUSH}`, /can't parse the YAML at line \d/],
  [
    ".github/workflows/tabs.yml",
    "jobs:\n\ta:\n\t\tsteps:\n\t\t- uses: actions/checkout@v4\n\t\t- run: git describe\n",
    /can't parse the YAML at line 2/,
  ],
  [
    ".github/workflows/b.yml",
    `jobs:\n  a:\n    steps:\n      - run: if git push`,
    /can't parse the shell script at line 4/,
  ],
];

for (const [name, text, message] of BAD_FILES) {
  Deno.test(`${name} gets one problem that names the cause, and hides no other file's finding`, async () => {
    using box = new Sandbox({ [name]: text, "z.sh": "git push origin a:HEAD" });
    const { findings, problems } = await lintPaths(["."], { cwd: box.root });
    assert.deepEqual(problems.map(({ path }) => path), [name]);
    assert.match(problems[0]!.message, message);
    assert.ok(findings.some(({ path }) => path === "z.sh"));
  });
}

Deno.test("a problem in a file with a git command counts as a warning; a file without one is not our business", () => {
  using box = new Sandbox({ "a.sh": `if ${PUSH}`, "b.sh": "if fi (" });
  const { status, stdout, stderr } = box.cli([]);
  assert.deepEqual([status, stdout], [1, "No findings in 2 files; 1 could not be read in full.\n"]);
  assert.match(stderr, /^lint-refspecs: a\.sh: can't parse[^\n]*\n$/);
  assert.equal(box.cli(["--fail-on", "error"]).status, 0);
  assert.equal(box.cli(["b.sh"]).status, 0);
});

Deno.test("what stands before broken syntax is still judged", async () => {
  using box = new Sandbox({ "a.sh": 'git push origin a:HEAD\necho "' });
  const { findings, problems } = await lintPaths(["."], { cwd: box.root });
  assert.deepEqual([findings.length, problems.length], [1, 1]);
});

Deno.test("named pipes and loops of links neither hang it nor hide a finding", () => {
  using box = Sandbox.repository({
    "a.sh": "git push origin a:HEAD",
    ".git/config": "[include]\n\tpath = ../pipe.sh\n",
  });
  box.sh("mkfifo pipe.sh .gitignore noname");
  symlinkSync("loop.sh", box.path("loop.sh"));
  symlinkSync(".", box.path("self"));
  const walked = box.cli([]);
  assert.deepEqual([walked.status, walked.stderr], [
    1,
    "lint-refspecs: pipe.sh: can't read it: it is not a regular file\n",
  ]);
  const named = box.cli(["pipe.sh", "loop.sh", "a.sh"]);
  assert.equal(named.status, 2);
  assert.match(named.stderr, /loop\.sh: can't read it: its symbolic links form a loop/);
  assert.match(named.stdout, /^1 error in/m);
});

Deno.test("a slow, non-blocking pipe gets the report once and whole", () => {
  using box = new Sandbox({ "a.sh": "git push origin a:HEAD\n".repeat(1000) });
  const nonBlocking = "fcntl(STDOUT, F_SETFL, O_NONBLOCK); exec @ARGV";
  const slowReader = "sysread(STDIN, $_, 1); print; sleep 1; print while sysread(STDIN, $_, 3000)";
  const script = `perl -MFcntl -e '${nonBlocking}' "$@" | perl -e '${slowReader}' | head -c 2000000`;
  const { stdout } = box.run(["bash", "-c", script, "bash", ...CLI]);
  assert.equal(stdout.match(/^error\[/gm)?.length, 1000);
  assert.equal(stdout, box.cli([]).stdout);
});

Deno.test("a file that may not be read is named, and the others are linted", () => {
  using box = new Sandbox({ "a.sh": "git push origin a:HEAD", "secret.sh": PUSH, "closed/b.sh": PUSH });
  // Root can read anything, so Deno's own permissions stand in for the file system's.
  const denied = `--deny-read=${box.path("secret.sh")},${box.path("closed")}`;
  const { status, stdout, stderr } = box.run(CLI.toSpliced(2, 0, denied));
  assert.equal(status, 1);
  assert.match(stdout, /^1 error in/m);
  assert.match(stderr, /closed: can't read it[^]*secret\.sh: can't read it/);
});

Deno.test("thousands of branches and of calls don't multiply the state", async () => {
  using box = new Sandbox({
    "ifs.sh": times(3000, (n) =>
      `if t${n}; then v${n}=a; f="$f -q"; l+=(-o${n}); git checkout -b b${n}; else cd d${n}; fi`) +
      "git push origin a:HEAD",
    "case.sh": `case $1 in\n${times(5000, (n) => `${n}) v${n}=a;;`)}esac; git push origin a:HEAD`,
    "calls.sh": `f0() { git push origin a:HEAD; }\n${times(60, (n) => `f${n + 1}() { f${n}; f${n}; }`)}f60`,
    "loops.sh": `${"for a in 1 2 3 4; do ".repeat(30)}git push origin a:HEAD${"; done".repeat(30)}`,
  });
  const { findings, problems } = await lintPaths(["."], { cwd: box.root });
  assert.deepEqual([findings.length, problems], [4, []]);
});
