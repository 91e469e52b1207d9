// What worked with release b535612 keeps working, and what it stored still matches. That release wrote the fixture.
import * as library from "../mod.ts";
import { observeCommandLines, observeLibrary, observeReports } from "./promises/observe.ts";
import { FILES } from "./promises/project.ts";
import RELEASE from "./promises/b535612.json" with { type: "json" };
import { assert } from "./support/assert.ts";
import { CLI, DENO, PROJECT, Sandbox } from "./support/sandbox.ts";

/** Results of the release that were wrong. A corrected result breaks no promise. */
const CORRECTED = {
  // The refspec is backwards, which is still reported, and that was its one mistake.
  finding: /^\.git\/config\S* unguarded-force /,
  // A push that stood in a file of another language passed in silence.
  exitCode: ["--stdin-filename a.py - => 0", "--stdin-filename a.py - => 1"],
};

/** Today's version may add to each list, and may drop nothing. */
function assertNothingLost(recorded, today) {
  const lost = Object.entries(recorded).flatMap(([topic, items]) => {
    assert.ok(items.length > 0, topic);
    return items.filter((item) => !today[topic].includes(item) && !CORRECTED.finding.test(item)).map((item) =>
      `${topic}: ${item}`
    );
  });
  assert.deepEqual(lost, []);
}

Deno.test("the release's findings, JSON fields and fingerprints are still reported", () => {
  assertNothingLost(RELEASE.reports, observeReports(CLI));
});

Deno.test("the release's baseline, settings and ignore comments still hide all that they hid", () => {
  using box = Sandbox.repository({ ...FILES, "baseline.json": JSON.stringify(RELEASE.baseline) });
  const { status, stdout, stderr } = box.cli(["--baseline", "baseline.json", "--format", "json"]);
  assert.deepEqual(JSON.parse(stdout).findings.map(({ path, line, rule }) => `${path}:${line} ${rule}`), []);
  const hidden = RELEASE.reports.findings.filter((finding) => !CORRECTED.finding.test(finding));
  assert.match(stderr, new RegExp(`hides ${hidden.length} findings`));
  assert.equal(status, 0);
});

Deno.test("the release's commands and flags exit and fix as they did", () => {
  const exitCodes = RELEASE.commandLines.exitCodes.map((line) => line.replace(...CORRECTED.exitCode));
  assert.deepEqual(observeCommandLines(CLI), { ...RELEASE.commandLines, exitCodes });
});

Deno.test("the release's exports and rule names are still there, and answer as they did", async () => {
  assertNothingLost(RELEASE.library, await observeLibrary(library));
});

Deno.test("code that was typed against the release still compiles", () => {
  const declarations = Object.entries(RELEASE.declarations).map((
    [name, text],
  ) => [`release/${name}`, text.replaceAll('.js";', '.d.ts";')]);
  const types = ["Finding", "Fix", "Level", "LintOptions", "LintResult", "ParsedRefspec", "Problem", "RuleInfo"];
  const program = [
    'import type * as Release from "./release/mod.d.ts";',
    `import * as Today from ${JSON.stringify(`${PROJECT}/mod.ts`)};`,
    "export const library: typeof Release = Today;",
    ...types.flatMap((name) => [
      `export const reads${name} = (value: Today.${name}): Release.${name} => value;`,
      `export const makes${name} = (value: Release.${name}): Today.${name} => value;`,
      `export const keysOf${name} = (key: keyof Release.${name}): keyof Today.${name} => key;`,
    ]),
  ];
  using box = new Sandbox({ ...Object.fromEntries(declarations), "user.ts": program.join("\n") });
  const { status, stderr } = box.run([DENO, "check", "--config", `${PROJECT}/deno.json`, "user.ts"]);
  assert.equal(status, 0, stderr);
});
