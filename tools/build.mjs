// Builds the npm package into dist/. It is JavaScript because npm runs it on plain Node, where Deno may be absent.
import { mkdirSync, rmSync } from "node:fs";
import { installBuildTools, isThrowawayInstall, unlinkTemporaryClone } from "./package/npm_quirks.mjs";

if (!isThrowawayInstall()) {
  unlinkTemporaryClone();
  installBuildTools();
  // These import the tools that may have been installed only just now.
  const { bundle } = await import("./package/bundle.mjs");
  const { writeCodeCache } = await import("./package/code_cache.mjs");
  const { writeDeclarations } = await import("./package/declarations.mjs");
  const { writeLicences } = await import("./package/licences.mjs");

  rmSync("dist", { recursive: true, force: true });
  mkdirSync("dist");
  const { inputs, chunks } = await bundle();
  writeLicences(inputs);
  writeDeclarations();
  await writeCodeCache(chunks);
}
