#!/usr/bin/env node
// The installed command. Deno keeps a code cache of its own, and on Node we use the one that the build made.
if ("Deno" in globalThis) await import("./deno.js");
else {
  const { process } = globalThis;
  const { load } = process.getBuiltinModule("node:module").createRequire(import.meta.url)("./node/loader.cjs");
  process.exit(await load("main.js").main(process.argv.slice(2)));
}
