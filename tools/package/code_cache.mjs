// V8's compiled code can be stored only for scripts, not for ES modules, so Node gets a CommonJS copy of each chunk.
import { execFileSync } from "node:child_process";
import { copyFileSync, cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import process from "node:process";
import { transform } from "esbuild";

/** The entry points that Node's command doesn't use. */
const NOT_FOR_THE_COMMAND = ["deno.js", "mod.js"];
const CHUNK_IMPORT = /\bimport(?=\("\.\/[\w-]+\.js"\))/g;

async function writeCommonJs(chunk) {
  const source = readFileSync(join("dist", chunk), "utf8").replace(CHUNK_IMPORT, "importChunk");
  const { code } = await transform(source, {
    format: "cjs",
    minify: true,
    supported: { "dynamic-import": false },
    define: { "import.meta.url": "moduleUrl" },
    logLevel: "error",
  });
  const wrapped = `(function (module, require, importChunk, moduleUrl) {"use strict";${code}\n})`;
  writeFileSync(join("dist/node", chunk.replace(/\.js$/, ".cjs")), wrapped);
}

/** The samples are copied out, so that neither this repository's settings nor its config has a say. */
function warmUp() {
  const folder = mkdtempSync(join(tmpdir(), "lint-refspecs-"));
  try {
    cpSync("tools/package/warm_up", folder, { recursive: true });
    mkdirSync(join(folder, ".git"));
    writeFileSync(join(folder, ".git/HEAD"), "ref: refs/heads/main\n");
    copyFileSync(join(folder, "gitconfig"), join(folder, ".git/config"));
    // Not among the samples, where npm and Deno would take it for a package of its own.
    writeFileSync(join(folder, "package.json"), JSON.stringify({ scripts: { release: "git push --follow-tags" } }));
    const args = [resolve("tools/package/warm_up.cjs"), resolve("dist/node/loader.cjs")];
    execFileSync(process.execPath, args, { cwd: folder, stdio: ["ignore", "ignore", "pipe"] });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Writes dist/node/: the copies, their loader, and the code that V8 compiles for them in some typical runs. */
export async function writeCodeCache(chunks) {
  mkdirSync("dist/node");
  await Promise.all(chunks.filter((chunk) => !NOT_FOR_THE_COMMAND.includes(chunk)).map(writeCommonJs));
  copyFileSync("tools/package/loader.cjs", "dist/node/loader.cjs");
  warmUp();
}
