#!/usr/bin/env node
// The command as an ES module, for those who start it by its path. Deno starts this one faster.
await import("Deno" in globalThis ? "./deno.js" : "./command.cjs");
