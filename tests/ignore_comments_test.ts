import { lintPaths } from "../mod.ts";
import { assert } from "./support/assert.ts";
import { Sandbox } from "./support/sandbox.ts";

const IGNORE = "# lint-refspecs-ignore detached-head";
const WORKFLOW = ".github/workflows/a.yml";

function job(name: string, step: string) {
  return `  ${name}:\n    runs-on: ubuntu-latest\n    steps:\n      - uses: actions/checkout@v4\n${step}\n`;
}

function repository(jobs: string, script = "git push\n") {
  return Sandbox.repository({ [WORKFLOW]: `on: pull_request\njobs:\n${jobs}`, "tidy.sh": `#!/bin/sh\n${script}` });
}

/** What is found, which must be the same whichever files are named. */
async function rulesFound(box: Sandbox) {
  const runs = [];
  for (const path of [".", WORKFLOW, "tidy.sh"]) {
    runs.push((await lintPaths([path], { cwd: box.root })).findings.map(({ rule }) => rule));
  }
  assert.deepEqual(runs, [runs[0], runs[0], runs[0]]);
  return runs[0];
}

const CALL = "      - run: ./tidy.sh";

Deno.test("a comment silences a callee's finding at the command, at the call, or above the calling step or job", async () => {
  using plain = repository(job("a", CALL));
  assert.deepEqual(await rulesFound(plain), ["detached-head"]);
  const silenced = [
    [job("a", CALL), `git push ${IGNORE}\n`],
    [job("a", `${CALL} ${IGNORE}`)],
    [job("a", `      ${IGNORE}\n      - name: Tidy\n        run: ./tidy.sh`)],
    [job("a", `      - run: |\n          echo\n          ${IGNORE}\n          ./tidy.sh`)],
    [`  ${IGNORE}\n${job("a", CALL)}`],
    [`${job("a", CALL)}# lint-refspecs-ignore-file detached-head\n`],
  ];
  for (const [jobs, script] of silenced) {
    using box = repository(jobs, script);
    assert.deepEqual(await rulesFound(box), [], jobs);
  }
});

Deno.test("a comment at one call doesn't cover another", async () => {
  using box = repository(job("a", `${CALL} ${IGNORE}`) + job("b", CALL));
  assert.deepEqual(await rulesFound(box), ["detached-head"]);
});

Deno.test("the text report shows a callee's command, then the checkout and the call under their own path", () => {
  using box = repository(job("a", CALL), "git diff HEAD~3\n");
  assert.match(
    box.cli([]).stdout,
    /--> tidy\.sh:2:\d+\n[^]*\^\n +\|\n +--> \.github\/workflows\/a\.yml:\d+:\d+\n[^]*checkout@v4\n.*-- .*\n.*tidy\.sh\n.*-- job a /,
  );
});
