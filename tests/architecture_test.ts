import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { assert } from "./support/assert.ts";
import { PROJECT } from "./support/sandbox.ts";

/** The table of ARCHITECTURE.md: what each folder may import, beside itself. */
const MAY_IMPORT: Record<string, string[]> = {
  text: [],
  git: ["text"],
  files: ["text"],
  ci: ["git", "text"],
  advice: ["ci", "git", "text"],
  sources: ["ci", "git", "text"],
  rules: ["advice", "ci", "git", "text"],
  report: ["text"],
  lint: ["files", "sources", "rules", "advice", "ci", "git", "text"],
  lsp: ["lint", "report", "rules", "sources", "files", "text"],
  cli: ["lsp", "lint", "report", "rules", "files", "text"],
};

function filesIn(folder: string) {
  return readdirSync(join(PROJECT, folder), { recursive: true, encoding: "utf8" }).filter((name) =>
    name.endsWith(".ts")
  )
    .map((name) => ({ path: join(folder, name), text: readFileSync(join(PROJECT, folder, name), "utf8") }));
}

const SOURCES = Object.keys(MAY_IMPORT).flatMap(filesIn);

Deno.test("imports run one way", () => {
  const wrong = SOURCES.flatMap(({ path, text }) => {
    const layer = path.split("/")[0]!;
    return [...text.matchAll(/(import type [^;]*?from |from |import\()"(\.[^"]+)"/g)].filter(([, how, target]) => {
      const other = join(dirname(path), target!).split("/")[0]!;
      return other !== layer && !MAY_IMPORT[layer]!.includes(other) &&
        !(layer === "report" && how!.startsWith("import type"));
    }).map(([, , target]) => `${path} imports ${target}`);
  });
  assert.deepEqual(wrong, []);
});

Deno.test("only files/ touches the disk, and only one file starts a program, and nothing opens a socket", () => {
  const importers = (pattern: RegExp) => SOURCES.filter(({ text }) => pattern.test(text)).map(({ path }) => path);
  const readers = importers(/"node:fs|\b(?:host|Deno)\.\w+Sync/).filter((path) => !path.startsWith("files/"));
  // Ruby's parser is a WebAssembly file of our own package.
  assert.deepEqual(readers, ["sources/program/prism.ts"]);
  assert.deepEqual(importers(/"node:(?:net|https?|dgram|tls)"|\bfetch\("|WebSocket/), []);
  assert.deepEqual(importers(/"node:child_process"|Deno\.Command/), ["files/git/process.ts"]);
});

Deno.test("no export is unused", () => {
  const top = ["mod.ts", "cli.ts"].map((path) => ({ path, text: readFileSync(join(PROJECT, path), "utf8") }));
  const all = [...SOURCES, ...top, ...["tests", "tools", "bench"].flatMap(filesIn)];
  const unused = SOURCES.flatMap(({ path, text }) =>
    [...text.matchAll(/^export (?:async )?(?:function\*?|const|class) (\w+)/gm)].map(([, name]) => name!)
      .filter((name) => !all.some((other) => other.path !== path && new RegExp(`\\b${name}\\b`).test(other.text)))
      .map((name) => `${path}: ${name}`)
  );
  assert.deepEqual(unused, []);
});
