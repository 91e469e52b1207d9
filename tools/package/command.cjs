#!/usr/bin/env node
// The installed command. It is CommonJS, since Node takes several milliseconds to start its loader of ES modules.
// Deno keeps a code cache of its own, and on Node we use the one that the build made.
if ("Deno" in globalThis) import("./deno.js");
else {
  const { process } = globalThis;
  require("./node/loader.cjs").load("main.js").main(process.argv.slice(2)).then((code) => process.exit(code));
}
