import { posix } from "node:path";
import fc from "fast-check";
import { POSIX_PATHS } from "../files/posix_paths.ts";
import { assert } from "./support/assert.ts";

const path = fc.array(fc.constantFrom("a", "b", "a b", ".", "..", "...", "", "c\\d", ".git"), { maxLength: 6 })
  .map((names) => names.join("/"));

Deno.test("our path functions agree with node:path", () => {
  fc.assert(
    fc.property(path, path, (first, second) => {
      assert.equal(POSIX_PATHS.resolve(first, second), posix.resolve(first, second));
      assert.equal(POSIX_PATHS.relative(first, second), posix.relative(first, second));
      assert.equal(POSIX_PATHS.join(first, second), posix.join(first, second).replace(/(?<=.)\/$/, ""));
      assert.equal(POSIX_PATHS.isAbsolute(first), posix.isAbsolute(first));
      const resolved = posix.resolve(first);
      assert.equal(POSIX_PATHS.dirname(resolved), posix.dirname(resolved));
      assert.equal(POSIX_PATHS.basename(resolved), posix.basename(resolved));
    }),
    { seed: 1, numRuns: 2000 },
  );
});
