import { rules } from "../mod.ts";
import { assert } from "./support/assert.ts";
import { CLI, DENO, PROJECT, Sandbox } from "./support/sandbox.ts";

const SPLIT = "#!/bin/sh\ngit subtree split --prefix=lib -b lib-only\ngit push origin master:lib-only\n";
const LEVELS = {
  "error.sh": "git push -f origin main",
  "warning.sh": "git push -f",
  "note.sh": "git push -f origin gh-pages",
};

Deno.test("the text report shows the source, the related place, the help and a count", () => {
  using box = Sandbox.repository({ "deploy.sh": SPLIT });
  assert.deepEqual(box.cli([]), {
    status: 1,
    stderr: "",
    stdout: `error[backwards-refspec]: this pushes master to a remote branch named lib-only
 --> deploy.sh:3:17
  |
2 | git subtree split --prefix=lib -b lib-only
  |                                   -------- created here, and never pushed
3 | git push origin master:lib-only
  |                 ^^^^^^^^^^^^^^^
  = help: a push refspec reads local:remote, so swap its sides: \`git push origin lib-only:master\`

1 error in 2 files.
Run with --diff --unsafe-fixes to see a likely fix for 1 finding.
To learn more: \`lint-refspecs explain backwards-refspec\`. To ignore one, add the comment \`lint-refspecs-ignore backwards-refspec\`.
`,
  });
});

Deno.test("a config line that has a part in a script's finding is shown under its own path", () => {
  using box = Sandbox.repository({
    "tidy.sh": "git fetch --prune\n",
    ".git/config": '[remote "origin"]\n\tfetch = refs/tags/*:refs/tags/*\n',
  });
  assert.match(box.cli([]).stdout, /--> tidy\.sh:1:11\n[^]*--> \.git\/config:2:10\n[^]*-{23} these refs are pruned/);
});

Deno.test("the JSON report has the documented fields", () => {
  using box = new Sandbox({ "a b/é.sh": "echo 🚀; git push origin a:\n" });
  assert.deepEqual(JSON.parse(box.cli(["--format", "json"]).stdout), {
    files: 1,
    findings: [{
      rule: "invalid-refspec",
      level: "error",
      path: "a b/é.sh",
      line: 1,
      column: 26,
      endLine: 1,
      endColumn: 28,
      message: "git refuses this push because of 'a:': a push needs a name after the colon",
      help: "to push it under its own name, drop the colon: `git push origin a`",
    }],
    problems: [],
  });
});

Deno.test("--fail-on, the settings and --min-level decide the exit code", () => {
  using box = new Sandbox({ ...LEVELS, "strict.ini": "fail-on = note" });
  const status = (...args: string[]) => box.cli(args).status;
  assert.deepEqual(Object.keys(LEVELS).map((file) => status(file)), [1, 1, 0]);
  assert.equal(status("warning.sh", "--fail-on", "error"), 0);
  assert.equal(status("error.sh", "--fail-on=never"), 0);
  assert.equal(status("note.sh", "--config", "strict.ini"), 1);
  assert.equal(status("note.sh", "--config", "strict.ini", "--fail-on", "warning"), 0);
  assert.match(box.cli(["--min-level", "warning"]).stdout, /^1 error, 1 warning in 3 files/m);
});

Deno.test("bad usage gets one line and exit 2", () => {
  using box = new Sandbox(LEVELS);
  const lines = {
    "--fromat json": "unknown flag --fromat; did you mean --format?",
    "--format jsno": "unknown --format 'jsno'; did you mean 'json'?",
    "--output": "--output needs a value",
    "--fix=yes": "--fix takes no value",
    "nowhere.sh": "nowhere.sh: can't read it: no such file or folder",
    "--output note.sh/x": "note.sh/x: can't write it: no such file or folder",
    "-x": "unknown flag -x; see --help",
    "--color-scheme": "unknown flag --color-scheme; see --help",
    "--jobs": "unknown flag --jobs; see --help",
    "--stage": "unknown flag --stage; did you mean --staged?",
    "--cached": "unknown flag --cached; did you mean --staged?",
    "--output-format=json": "unknown flag --output-format; did you mean --format?",
    "check .": "check: there is no such command, file or folder; to lint, name only the paths",
    "explain my-topic": "unknown rule 'my-topic'; `lint-refspecs rules` lists them; for a branch, explain 'git push",
    "--format xml": "unknown --format 'xml'; the choices are text,",
    "--select no-such-thing": "--select: unknown rule 'no-such-thing'; `lint-refspecs rules` lists them",
    "--ignore mirror": "--ignore: unknown rule 'mirror'; did you mean 'mirror-push'?",
    "--config a.ini --no-config": "--config and --no-config contradict each other",
    "--staged --fix": "fixes can't be written to the index",
    "--staged": "--staged works only in the work tree of a git repository",
    "--since main -": "--since can't read from a pipe",
    "--checkouts": "--checkouts belongs to `lint-refspecs list`",
    "--config none.ini": "none.ini: can't read the settings: no such file or folder",
    "--baseline note.sh": "note.sh: can't read the baseline: it is not JSON",
    "explain backward-refspec": "unknown rule 'backward-refspec'; did you mean 'backwards-refspec'?",
    "list --format sarif": "list prints text or json, not sarif",
    "- --fix": "--fix can't write to standard input",
  };
  for (const [args, line] of Object.entries(lines)) {
    const { status, stdout, stderr } = box.cli(args.split(" "));
    assert.deepEqual([status, stdout, stderr.split("\n").length], [2, "", 2], args);
    assert.ok(stderr.startsWith(`lint-refspecs: ${line}`), stderr);
  }
});

Deno.test("a missing path doesn't hide the others' findings, and unknown kinds are skipped", () => {
  using box = new Sandbox({ ...LEVELS, "notes.md": "git push -f origin main" });
  const { status, stdout } = box.cli(["nowhere", "error.sh", "error.sh", "notes.md"]);
  assert.equal(status, 2);
  assert.match(stdout, /^1 error in 1 file/m);
  assert.equal(box.cli(["notes.md"]).status, 0);
});

Deno.test("--output writes the report, and a failing run sums it up in the log", () => {
  using box = new Sandbox(LEVELS);
  const { status, stdout, stderr } = box.cli(["--format", "json", "--output", "new/folder/out.json"]);
  assert.deepEqual([status, stdout], [1, ""]);
  assert.match(stderr, /^error\.sh:1:20: error\[unguarded-force\]: /);
  assert.ok(stderr.endsWith("1 error, 1 warning, 1 note in 3 files. The full report is in new/folder/out.json.\n"));
  assert.equal(JSON.parse(box.read("new/folder/out.json")).findings.length, 3);
  assert.deepEqual(box.cli(["note.sh", "--output", "new/folder/out.json"]), { status: 0, stdout: "", stderr: "" });
});

Deno.test("a note takes one line unless -v is given, and -q leaves out the closing lines", () => {
  using box = new Sandbox(LEVELS);
  assert.match(box.cli(["note.sh"]).stdout, /^note\.sh:1:20: note\[unguarded-force\]: .*\n\n1 note in 1 file\.\n/);
  assert.match(box.cli(["note.sh", "-v"]).stdout, /^note\[unguarded-force\][^]*= help: /);
  assert.match(box.cli(["error.sh", "-q"]).stdout, /^error\[[^]*= help: .*\n$/);
  assert.deepEqual(box.cli(["note.sh", "-q", "--min-level=error"]), { status: 0, stdout: "", stderr: "" });
});

Deno.test("--format concise gives one line to a finding, and nothing else", () => {
  using box = new Sandbox(LEVELS);
  const lines = box.cli(["--format", "concise"]).stdout.split("\n").map((line) => line.replace(/\]: .+/, "]"));
  assert.deepEqual(lines, [
    "error.sh:1:20: error[unguarded-force]",
    "note.sh:1:20: note[unguarded-force]",
    "warning.sh:1:10: warning[unguarded-force]",
    "",
  ]);
});

Deno.test("--select and --ignore choose rules, and --no-config drops the settings", () => {
  using box = new Sandbox({
    "a.sh": "git push -f origin main\ngit push origin a:HEAD\ngit push origin a:\n" +
      "git push origin b: # lint-refspecs-ignore invalid-refspec\n",
    ".lint-refspecs.ini": "[rules]\nbackwards-refspec = off\n",
  });
  const found = (args: string) => box.cli(["--format=concise", ...args.split(" ")]).stdout.match(/(?<=\[)\w+(?=-)/g);
  assert.deepEqual(found("--ignore invalid-refspec"), ["unguarded"]);
  assert.deepEqual(found("--select backwards-refspec,invalid-refspec"), ["backwards", "invalid"]);
  assert.deepEqual(found("--select invalid-refspec --select unguarded-force --ignore unguarded-force"), ["invalid"]);
  assert.deepEqual(found("--no-config"), ["unguarded", "backwards", "invalid"]);
});

Deno.test("a named path is said to be skipped if nothing else was read, and -v lists all that was skipped", () => {
  using box = Sandbox.repository({ "notes.txt": "", "a.sh": "", "old/b.sh": "", "vendor/c.sh": "" });
  const unknown = "lint-refspecs: notes.txt: skipped: it is not a kind of file that lint-refspecs reads\n";
  assert.equal(box.cli(["notes.txt"]).stderr, unknown);
  assert.equal(box.cli(["notes.txt", "a.sh"]).stderr, "");
  assert.match(box.cli(["old", "--exclude", "old"]).stderr, /^lint-refspecs: old: skipped: `exclude` matches it\n$/);
  assert.match(
    box.cli(["-v", "--exclude", "old"]).stderr,
    /notes\.txt: skipped.*\n.*old: skipped.*\n.*vendor: skipped/,
  );
});

Deno.test("explain takes a bare refspec, in both directions", () => {
  using box = new Sandbox();
  const { status, stdout } = box.cli(["explain", "+refs/heads/*:refs/remotes/origin/*"]);
  assert.match(stdout, /^git push origin '\+refs[^]*^git fetch origin '\+refs/m);
  assert.equal(status, 0);
  assert.equal(box.cli(["explain", "a:b:c..d"]).status, 1);
  assert.match(box.cli(["explain", "HEAD"]).stdout, /^git push origin HEAD$/m);
});

Deno.test("standard input is a shell script, unless its name says otherwise", () => {
  using box = new Sandbox();
  assert.match(box.cli(["-"], { input: "git push -f origin main" }).stdout, /--> stdin:1:20/);
  const input = "a:\n\t@git push -f origin main\n";
  assert.match(box.cli(["-", "--stdin-filename", "sub/Makefile"], { input }).stdout, /--> sub\/Makefile:2:22/);
});

Deno.test(
  { name: "colour appears on a terminal only, and NO_COLOR turns it off", ignore: Deno.build.os !== "linux" },
  () => {
    using box = new Sandbox(LEVELS);
    const onTerminal = (env = {}) =>
      box.run(["script", "-qec", CLI.join(" "), "/dev/null"], { env: { TERM: "xterm", NO_COLOR: "", ...env } }).stdout;
    assert.ok(onTerminal().includes("\x1b[1;31merror"));
    assert.ok(!onTerminal({ NO_COLOR: "1" }).includes("\x1b[1;31m"));
    assert.ok(!box.cli([]).stdout.includes("\x1b"));
    assert.ok(box.cli(["--color", "always"]).stdout.includes("\x1b[1;31merror"));
  },
);

Deno.test("a closed output pipe is no error", () => {
  using box = new Sandbox({ "many.sh": "git push -f\n".repeat(2000) });
  const { stdout, stderr } = box.run(["bash", "-c", `${CLI.join(" ")} | head -c 7; echo " \${PIPESTATUS[0]}"`]);
  assert.deepEqual([stdout, stderr], ["warning 1\n", ""]);
});

Deno.test("--help, --version and rules", () => {
  using box = new Sandbox();
  const { version } = JSON.parse(Deno.readTextFileSync(`${PROJECT}/package.json`));
  assert.equal(box.cli(["--version"]).stdout, `lint-refspecs ${version}\n`);
  assert.match(box.cli(["-h"]).stdout, /Usage:/);
  assert.deepEqual(
    box.cli(["rules"]).stdout.trim().split("\n").map((line) => line.split(" ")[0]),
    rules.map(({ name }) => name),
  );
  assert.match(box.cli(["explain", "mirror-push"]).stdout, /git push --mirror origin[^]*When to ignore it/);
});

Deno.test("a file that is named like a command is linted when it is one of several, or follows --", () => {
  using box = new Sandbox({ rules: "#!/bin/sh\ngit push -f origin main\n", "a.sh": "" });
  assert.equal(box.cli(["--", "rules"]).status, 1);
  assert.equal(box.cli(["rules", "a.sh"]).status, 1);
});

Deno.test("under pre-commit, the hook's `args` are flags though they follow its --, and a staged file never is", () => {
  using box = new Sandbox({ ...LEVELS, "--fix": "#!/bin/sh\ngit push -tags\n" });
  const hook = (...args: string[]) => box.cli(["--", ...args], { env: { PRE_COMMIT: "1" } });
  assert.equal(hook("--fail-on", "error", "-q", "warning.sh").status, 0);
  assert.match(hook("--format=concise", "--fix").stdout, /^--fix:2:\d+: error/);
  assert.match(box.cli(["--", "-q"]).stderr, /-q: can't read it/);
});

Deno.test("list says what each command and each configured remote does", () => {
  using box = Sandbox.repository({
    "a.sh": "git push -f origin \\\n  HEAD:main :old\ngit pull --rebase\necho git push\ngit push -tags\n",
    ".git/config": '[remote "origin"]\n\tfetch = +refs/heads/*:refs/heads/*\n\tprune\n',
  });
  const { transfers } = JSON.parse(box.cli(["list", "--format", "json"]).stdout);
  assert.deepEqual(transfers[1], {
    path: "a.sh",
    line: 1,
    endLine: 2,
    command: "push",
    remote: "origin",
    refspecs: ["HEAD:main", ":old"],
    summary: "overwrites main on origin with the current commit, whatever it holds; deletes old on origin",
  });
  assert.match(transfers[0].summary, /deletes local branches that origin lacks$/);
  assert.deepEqual(transfers.slice(2).map(({ command }: { command: string }) => command), ["pull", "push"]);
  const { status, stdout } = box.cli(["list"]);
  assert.equal(status, 0);
  assert.match(stdout, /^a\.sh:5 +push +fails: -tags has one dash, and a long option needs two$/m);
});

Deno.test("explain takes a command apart, then gives its findings", () => {
  using box = new Sandbox();
  const { status, stdout } = box.cli(["explain", "git push -f origin a:main :b"]);
  assert.equal(status, 1);
  for (
    const line of [
      /remote +origin/,
      /source +a,/,
      /destination +main,/,
      /forced by +-f/,
      /may delete +b on origin/,
      /error\[unguarded-force\]/,
    ]
  ) {
    assert.match(stdout, line);
  }
  assert.match(box.cli(["explain", "push", "-f", "origin", "main"]).stdout, /forced by +-f/);
  assert.match(
    box.cli(["explain", "git", "fetch", "-p"]).stdout,
    /may delete +the tracking refs that origin lacks[^]*No findings/,
  );
});

Deno.test("the task takes paths from the caller's folder", () => {
  using box = new Sandbox({ "sub/a.sh": "git push -f origin main" });
  const { status, stdout } = box.run([DENO, "task", "--config", `${PROJECT}/deno.json`, "lint-refspecs", "a.sh"], {
    cwd: "sub",
  });
  assert.equal(status, 1);
  assert.match(stdout, /--> a\.sh:1:20/);
});

Deno.test("an INIT_CWD that some other task left behind is not the user's folder", () => {
  using box = new Sandbox({ "deno.json": "{}", "a.sh": "git push -f origin main" });
  assert.equal(box.cli(["a.sh"], { env: { INIT_CWD: PROJECT } }).status, 1);
});

Deno.test(
  { name: "a long run counts its files on a terminal only, and wipes the count", ignore: Deno.build.os !== "linux" },
  () => {
    using box = Sandbox.repository({
      "a.sh": "git push -f origin main",
      "slow_clock.js": "let now = 0; performance.now = () => now += 1000;",
      "stopped_clock.js": "performance.now = () => 0;",
    });
    const command = (clock) => CLI.toSpliced(-1, 0, `--preload=./${clock}_clock.js`).join(" ");
    const onTerminal = (line) =>
      box.run(["script", "-qec", line, "/dev/null"], { env: { TERM: "xterm", NO_COLOR: "1" } }).stdout;
    const long = onTerminal(command("slow"));
    assert.ok(long.includes(" so far\r\x1b[Kerror[unguarded-force]"), long);
    assert.match(onTerminal(command("stopped")), /^error\[unguarded-force\]/);
    assert.match(onTerminal(`${command("slow")} 2>&1 | cat`), /^error\[unguarded-force\]/);
  },
);
