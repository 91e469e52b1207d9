import { lintPaths, rules } from "../mod.ts";
import { assert } from "./support/assert.ts";
import { CASES, holds } from "./support/cases.ts";
import { Sandbox } from "./support/sandbox.ts";

for (const one of CASES) {
  Deno.test(one.title, async () => {
    using box = Sandbox.repository(one.files);
    const { findings, problems } = await lintPaths(["."], { cwd: box.root });
    const found = findings.map(({ path, line, column, level, rule }) => `${path}:${line}:${column} ${level} ${rule}`);
    assert.ok(one.wants.length > 0);
    assert.deepEqual(problems, []);
    const needsList = one.wants.some((want) => want.startsWith("list"));
    const listed = needsList ? JSON.parse(box.cli(["list", "--format", "json"]).stdout).transfers : [];
    const missed = one.wants.filter((want) => !holds(want, findings, one, listed));
    assert.ok(missed.length === 0, `wanted ${missed.join(", ")}; found ${found.join(", ") || "nothing"}`);
  });
}

Deno.test("every rule has a case in which it speaks, and one in which it must stay quiet", () => {
  const wants = CASES.flatMap((one) => one.wants);
  const speaks = (name: string) => wants.some((want) => !want.startsWith("no ") && want.includes(` ${name}`));
  assert.deepEqual(rules.filter(({ name }) => !speaks(name) || !wants.includes(`no ${name}`)), []);
});
