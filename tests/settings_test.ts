import { loadSettings } from "../lint/settings.ts";
import { lintPaths, lintText } from "../mod.ts";
import { assert } from "./support/assert.ts";
import { Sandbox } from "./support/sandbox.ts";

async function settingsOf(text: string) {
  using box = new Sandbox({ ".lint-refspecs.ini": text, "my dir/a": "", "old/a": "" });
  return await loadSettings(box.root, { cwd: box.root });
}

Deno.test("a list of branches is understood however it is typed", async () => {
  const values = [
    "main, dev",
    "main dev # a comment",
    '"main", "dev"',
    "'main', 'dev'",
    "“main”, “dev”",
    '"main, dev"',
    '["main", "dev"]',
    "[main, dev] ; a comment",
    "{main,dev}",
    "main|dev",
    '[\n  "main", # first\n  "dev",\n]',
    "\n  main\n  dev",
    "\n  - main\n  - dev",
    "main,\ndev",
    "main\nprotected[] = dev",
    "refs/heads/main refs/heads/dev",
  ];
  for (const value of values) {
    const { protected: names, failOn, warnings } = await settingsOf(`protected = ${value}\nfail-on = "note"`);
    assert.deepEqual([names, failOn, warnings], [["main", "dev"], "note", []], value);
  }
  assert.ok((await settingsOf("protected = origin/main")).protected.includes("main"));
  assert.ok(!(await settingsOf("disposable = refs/tags/*, origin/*")).disposable.includes("*"));
  assert.match((await settingsOf("\nprotected = ^main$")).warnings[0], /ini:2: '\^main\$' matches no/);
});

Deno.test("paths may be quoted, and commands have spaces", async () => {
  const paths = {
    '"my dir/**"': ["my dir/**"],
    '"not there yet/"': ["not there yet/"],
    '"**/my dir"': ["**/my dir"],
    '"my dir", old': ["my dir", "old"],
    "[\"a#b\", 'c d']": ["a#b", "c d"],
    '"old new"': ["old", "new"],
    '"*.a, *.b"': ["*.a", "*.b"],
    '"a/** b/**"': ["a/**", "b/**"],
    "[Bb]uild/ *.[ch]": ["[Bb]uild/", "*.[ch]"],
    "a\\#b it's": ["a#b", "it's"],
  };
  for (const [value, wanted] of Object.entries(paths)) {
    const { exclude, runbooks } = await settingsOf(`exclude = ${value}\nrunbooks = ${value}`);
    assert.deepEqual([exclude, runbooks], [wanted, wanted], value);
  }
  const values = [
    "make notes, ./v.sh --next",
    '"make notes" "./v.sh --next"',
    '["make  notes", "./v.sh --next"]',
    "\n make notes\n ./v.sh --next",
  ];
  for (const value of values) {
    const { needsHistory, fetchesHistory } = await settingsOf(`needs-history = ${value}\nfetches-history = ${value}`);
    for (const commands of [needsHistory, fetchesHistory]) {
      assert.deepEqual(commands, ["make notes", "./v.sh --next"], value);
    }
  }
});

Deno.test("a mistake in the settings is named with its line", async () => {
  const errors = {
    "\nprotect = main": /ini:2: unknown key 'protect'; did you mean 'protected'\?/,
    "colour = no": /ini:1: unknown key 'colour'; the choices are/,
    "protected: main": /write = after protected/,
    "protected": /protected needs = and a value/,
    'protected = ["main"': /no closing \]/,
    "[rules]\nprotected = main": /ini:2: protected is not a rule; move it above/,
    "mirror-push = off": /write \[rules\]/,
    "[rules]\nmirror-push = loud": /unknown level 'loud'; the choices are off,/,
    "[other]": /unknown section \[other\]/,
  };
  for (const [text, error] of Object.entries(errors)) await assert.rejects(settingsOf(text), error);
});

Deno.test("a section with paths sets levels there, and the last that matches wins", async () => {
  const names = ["a.sh", "my tests/b.sh", "old/c.sh", "old/live/d.sh", "x/e.test.sh"];
  using box = Sandbox.repository({
    ...Object.fromEntries(names.map((name) => [name, "git push -f origin main"])),
    ".lint-refspecs.ini": `[rules "my tests/**", *.test.sh]\nunguarded-force = off\n[rules old/]\nunguarded-force = note
[rules "old/live"]\nunguarded-force = error\n[rules]\nunguarded-force = warning\n`,
  });
  const { findings } = await lintPaths([".."], { cwd: box.path("x") });
  assert.deepEqual(findings.map(({ path, level }) => `${path} ${level}`), [
    "../a.sh warning",
    "../old/c.sh note",
    "../old/live/d.sh error",
  ]);
});

Deno.test("words after an ignore comment's rules are its reason, with or without --", async () => {
  using box = new Sandbox();
  const found = async (comment: string) =>
    (await lintText(`git push -f origin main # lint-refspecs-ignore ${comment}`, { cwd: box.root })).findings;
  for (
    const reason of [
      " only we write it",
      ": one-way copy",
      " (a read-only mirror)",
      ", since it is ours",
      " - no mirror-push",
    ]
  ) {
    assert.deepEqual(await found(`unguarded-force${reason}`), [], reason);
  }
  const [typo, ...others] = await found("unguarded-force miror-push as agreed");
  assert.deepEqual([typo.help, others], ["did you mean mirror-push?", []]);
  const unnamed = await found("only we write it");
  assert.deepEqual(unnamed.map(({ rule }) => rule), ["unguarded-force", "unused-suppression"]);
  assert.match(unnamed[1].message, /names no rule/);
});
