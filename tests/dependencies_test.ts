// The built package has no dependencies, so package.json lists them all for development. `deno install -g` doesn't
// see those, so deno.json names again the ones that the source imports.
import { assert } from "./support/assert.ts";
import { PROJECT } from "./support/sandbox.ts";

const json = (name) => JSON.parse(Deno.readTextFileSync(`${PROJECT}/${name}`));

Deno.test("deno.json and package.json pin the same versions", () => {
  const { devDependencies } = json("package.json");
  for (const [name, specifier] of Object.entries(json("deno.json").imports)) {
    assert.equal(specifier, `npm:${name}@${devDependencies[name]}`);
  }
});
