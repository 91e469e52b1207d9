import { Buffer } from "node:buffer";
import { readFileSync } from "node:fs";
import { formatDiff } from "../report/diff.ts";
import { assert } from "./support/assert.ts";
import { CLI, Sandbox } from "./support/sandbox.ts";

const TYPO = "git push -tags origin";
const APPLY = `${CLI.join(" ")} --diff | git apply`;

Deno.test("git applies the diff, with the result of --fix, whatever the encoding, line ends and name", () => {
  const files = {
    "plain.sh": `${TYPO}\n${"echo\n".repeat(6)}${TYPO}\n${"echo\n".repeat(9)}${TYPO}\n`,
    "latin.sh": Buffer.from(`# caf\xe9 \x93a\x94\n${TYPO} # \xe9\n`, "latin1"),
    "mark.sh": `\uFEFF${TYPO}\necho é\n`,
    "mark as context.sh": `\uFEFFecho\n${TYPO}\n`,
    "crlf.ps1": `echo a\r\n${TYPO}\r\necho b\r\n`,
    "mixed.ps1": `echo a\n${TYPO}\r\necho b\n`,
    "no end.sh": `echo\n${TYPO}`,
    "no end after.sh": `${TYPO}\necho`,
    'sub/é "##[a]".sh': `${TYPO}\n`,
    "secret nearby.sh": `echo\nGH_TOKEN=hunter2\n${TYPO}\necho\nGH_TOKEN=hunter2\necho\n`,
    "comment.bat": `:: a comment\n${TYPO}\necho \n:: another\n`,
  };
  using patched = new Sandbox(files);
  using fixed = new Sandbox(files);
  assert.doesNotMatch(patched.cli(["--diff"]).stdout, /hunter2|^#/m);
  patched.sh(`git init -q; ${APPLY}`);
  fixed.cli(["--fix"]);
  for (const name of Object.keys(files)) {
    assert.deepEqual(readFileSync(patched.path(name)), readFileSync(fixed.path(name)), name);
    assert.match(patched.read(name), /--tags/, name);
  }
});

Deno.test("it says which files git can't patch and why, and the others still apply", () => {
  using box = new Sandbox({
    "good.sh": `${TYPO}\n`,
    "mac.sh": `echo\r${TYPO}\r`,
    "secret.sh": `GH_TOKEN=hunter2 ${TYPO}\n`,
    "escape.sh": `${TYPO} # \x1b[2J\n`,
    "wide.ps1": Buffer.from(`\uFEFF${TYPO}\r\n`, "utf16le"),
    ".git/hooks/pre-push": `#!/bin/sh\n${TYPO}\n`,
  });
  box.sh("git init -q --template=");
  const { status, stderr } = box.run(["bash", "-c", APPLY]);
  assert.equal(status, 0, stderr);
  assert.match(box.read("good.sh"), /--tags/);
  const reasons = [/mac\.sh: .*carriage return/, /secret\.sh: .*masked/, /escape\.sh: .*unsafe/, /wide\.ps1: .*UTF-16/];
  for (const reason of [...reasons, /pre-push: .*inside \.git/]) assert.match(stderr, reason);
});

Deno.test("a diff may add and remove lines", () => {
  const numbers = Array.from({ length: 30 }, (_, line) => `${line}\n`);
  for (const at of [0, 1, 5, 12, 29, 30]) {
    const [before, after] = [numbers, numbers.toSpliced(at, 0, "a\n", "b\n").toSpliced(9, 1)].map((all) =>
      all.join("")
    );
    const { patch } = formatDiff([{ path: "a", before, after, encode: (line) => Buffer.from(line) }]);
    using box = new Sandbox({ a: before, patch });
    box.sh("git apply patch");
    assert.equal(box.read("a"), after);
  }
});
