import { linkSync, symlinkSync } from "node:fs";
import { assert } from "./support/assert.ts";
import { Sandbox } from "./support/sandbox.ts";

const FILES = {
  "deploy.sh": "git push -tags origin\n",
  "other/tool": "#!/bin/sh\necho hello\n",
  "team.inc": "[user]\n\tname = a\n",
  "data.json": '{ "version": 1, "findings": ["mine"] }',
  "notes.txt": "my notes",
  "base.json": '{ "version": 1, "findings": [] }',
  ".lint-refspecs.ini": "fail-on = error\n",
  ".git/config": "[include]\n\tpath = ../team.inc\n",
  ".git/HEAD": "ref: refs/heads/main\n",
};

function assertRefused(commands: string[]) {
  using box = new Sandbox(FILES);
  symlinkSync("deploy.sh", box.path("soft.json"));
  symlinkSync(".", box.path("here"));
  linkSync(box.path("deploy.sh"), box.path("hard.json"));
  for (const command of commands) {
    const { status, stderr } = box.cli(command.split(" "));
    assert.equal(status, 2, command);
    assert.match(stderr, /won't replace this file, because it /, command);
    for (const [name, text] of Object.entries(FILES)) assert.equal(box.read(name), text, command);
  }
}

Deno.test("--output replaces no linted file, under any name, and nothing else that a run depends on", () => {
  const targets = ["deploy.sh", "other/../deploy.sh", "here/deploy.sh", "soft.json", "hard.json", "team.inc"];
  assertRefused([
    ...[...targets, ".lint-refspecs.ini", ".git/HEAD", "base.json"].map((target) => `--output ${target}`),
    "deploy.sh --output other/tool",
    "--fix --output deploy.sh",
    "--diff --output deploy.sh",
    "list --output hard.json",
    "rules --output deploy.sh",
    "explain mirror-push --output deploy.sh",
  ]);
});

Deno.test("--write-baseline replaces nothing but a baseline, and then writes no fix either", () => {
  const targets = ["deploy.sh", "soft.json", "hard.json", "data.json", "notes.txt"];
  assertRefused([...targets.map((target) => `--write-baseline ${target}`), "--fix --write-baseline notes.txt"]);
});

Deno.test("a report replaces an earlier one, and a baseline an empty file", () => {
  using box = new Sandbox({ "deploy.sh": "git push origin main\n", "report.txt": "old", "empty.json": "" });
  assert.equal(box.cli(["--output", "report.txt"]).status, 0);
  assert.match(box.read("report.txt"), /^No findings/);
  assert.equal(box.cli(["--write-baseline", "empty.json"]).status, 0);
  assert.equal(JSON.parse(box.read("empty.json")).version, 1);
});
