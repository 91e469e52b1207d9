import { chmodSync, cpSync } from "node:fs";
import { parse } from "yaml";
import { assert } from "./support/assert.ts";
import { DENO, PROJECT, Sandbox } from "./support/sandbox.ts";

const ACTION = ".github/actions/lint [refspecs]";

/** Runs the action's one step as GitHub does, with a stand-in for the npx that downloads Deno. */
function act(box: Sandbox, given: Record<string, string>) {
  const { inputs, runs: { steps: [{ run, env }] } } = parse(box.read(`${ACTION}/action.yml`));
  const variables = Object.entries<string>(env).map(([name, expression]) => {
    const input = /inputs\.(\S+)/.exec(expression)![1]!;
    return [name, given[input] ?? inputs[input].default];
  });
  box.write({ ".git/bin/npx": `#!/bin/sh\necho "${DENO}"\n` });
  chmodSync(box.path(".git/bin/npx"), 0o755);
  return box.run(["bash", "-eo", "pipefail", "-c", `PATH=$PWD/.git/bin:$PATH\n${run}`], {
    env: { ...Object.fromEntries(variables), GITHUB_ACTION_PATH: `${box.root}/./${ACTION}` },
  });
}

Deno.test("the action skips its own files, and with `since` fails only for new findings", () => {
  using box = new Sandbox({ "old.sh": "git push -f\n", [`${ACTION}/own.sh`]: "git push -f\n" });
  box.sh("git init -q -b main; git add old.sh; git commit -qm first");
  const isNeeded = (path: string) => !/^\/(?:\.git|node_modules|dist|tests|docs)\b/.test(path.slice(PROJECT.length));
  cpSync(PROJECT, box.path(ACTION), { recursive: true, filter: isNeeded });
  const annotated = (given: Record<string, string>) => {
    const { status, stdout } = act(box, given);
    return [status, ...stdout.match(/(?<=file=)[^,]+/g) ?? []];
  };
  assert.deepEqual(annotated({}), [1, "old.sh"]);
  assert.deepEqual(annotated({ since: "main" }), [0]);
  box.write({ "new.sh": "git push -f\n" });
  assert.deepEqual(annotated({ since: "main" }), [1, "new.sh"]);
  assert.equal(JSON.parse(box.read("lint-refspecs.sarif")).runs[0].results.length, 2);
});
