// Writes what a release does to a fixture: deno run -A tests/promises/record.ts BUILT_CLONE FIXTURE.json
// BUILT_CLONE is a checkout of that release after `npm install`. Never record today's version over an old fixture.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { Sandbox } from "../support/sandbox.ts";
import { observeCommandLines, observeLibrary, observeReports } from "./observe.ts";
import { FILES } from "./project.ts";

const dist = resolve(Deno.args[0], "dist");
const command = ["node", join(dist, "cli.js")];

using box = Sandbox.repository(FILES);
box.run([...command, "--write-baseline", "baseline.json"]);
const declarations = readdirSync(join(dist, "types"), { recursive: true, encoding: "utf8" })
  .filter((name) => name.endsWith(".d.ts"))
  .map((name) => [name, readFileSync(join(dist, "types", name), "utf8")]);

const record = {
  reports: observeReports(command),
  commandLines: observeCommandLines(command),
  library: await observeLibrary(await import(pathToFileURL(join(dist, "mod.js")).href)),
  baseline: JSON.parse(box.read("baseline.json")),
  declarations: Object.fromEntries(declarations),
};
writeFileSync(Deno.args[1], `${JSON.stringify(record, null, 2)}\n`);
