import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { assert } from "./support/assert.ts";
import { DENO_DIR, LOGGING_CLI, Sandbox } from "./support/sandbox.ts";

Deno.test("a run on one script leaves Deno's code cache ready for the next", () => {
  using box = new Sandbox({ "a.sh": "git push origin main\n" });
  mkdirSync(box.path("cache"));
  symlinkSync(join(DENO_DIR, "npm"), box.path("cache/npm"));
  const cacheHits = () => {
    const { status, stderr } = box.run([...LOGGING_CLI, "a.sh"], { env: { DENO_DIR: box.path("cache") } });
    assert.equal(status, 0);
    return stderr.split("\n").filter((line) => /code cache hit/i.test(line)).join("\n");
  };
  assert.doesNotMatch(cacheHits(), /lint\/linter\.ts/);
  assert.match(cacheHits(), /lint\/linter\.ts/);
});
