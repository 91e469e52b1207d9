// Prints the tables of docs/speed.md for the last commit: deno task bench [--quick] [--only=everyday|growth] REPOSITORY...
import { mkdtempSync, rmSync, statSync } from "node:fs";
import { cpus, tmpdir, totalmem } from "node:os";
import { join, resolve } from "node:path";
import process from "node:process";
import { parseArgs } from "node:util";
import { printEveryday, RELEASE } from "./everyday.ts";
import { printGrowth } from "./growth.ts";
import { versionOf } from "./measure.ts";
import { install } from "./versions.ts";

const { values: { quick, only }, positionals } = parseArgs({
  options: { quick: { type: "boolean" }, only: { type: "string" } },
  allowPositionals: true,
});
const repositories = positionals.map((path) => resolve(process.env.INIT_CWD ?? ".", path))
  .filter((path) => statSync(path).isDirectory());
if (![undefined, "everyday", "growth"].includes(only) || (only !== "growth" && repositories.length === 0)) {
  console.error("usage: deno task bench [--quick] [--only=everyday|growth] REPOSITORY...");
  process.exit(2);
}

const scratch = mkdtempSync(join(tmpdir(), "lint-refspecs-bench-"));
try {
  const today = install("HEAD", join(scratch, "today"));
  const release = only === "growth" ? undefined : install(RELEASE, join(scratch, "release"));
  // Node would read the extra certificates at each start, and the linter would take the other folder for the user's.
  delete process.env.NODE_EXTRA_CA_CERTS;
  delete process.env.INIT_CWD;

  const machine = `${cpus().length} cores of ${cpus()[0]?.model}, ${(totalmem() / 2 ** 30).toFixed(0)} GiB`;
  console.log(`Measured on ${machine}, with Node ${versionOf("node")} and Deno ${Deno.version.deno}.`);
  if (release) await printEveryday({ today, release }, repositories, quick ? 1 : 11);
  if (only !== "everyday") printGrowth(today.fromPackage, scratch, quick ? 1 : 3);
} finally {
  rmSync(scratch, { recursive: true });
}
