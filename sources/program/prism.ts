// Prism is Ruby's own parser, compiled to WebAssembly. Its loader needs node:wasi, which Deno lacks and Node warns about.

import { readFile } from "node:fs/promises";
import type { ParseResult } from "@ruby/prism/src/deserialize.js";
import { parsePrism } from "@ruby/prism/src/parsePrism.js";
import { LimitError, LIMITS } from "../../text/limits.ts";

/** WASI's error for a file that isn't open. The parser gets it for every file, and so can touch none. */
const BAD_FILE = 8;

function instantiate(module: WebAssembly.Module): WebAssembly.Exports {
  const answers = WebAssembly.Module.imports(module).map((
    { name },
  ) => [name, () => name.startsWith("fd_") ? BAD_FILE : 0]);
  const { exports } = new WebAssembly.Instance(module, { wasi_snapshot_preview1: Object.fromEntries(answers) });
  (exports._initialize as () => void)();
  return exports;
}

/** The places in a result count UTF-16 units, since each one outside ASCII is given to the parser as a letter. */
export async function loadPrism(): Promise<(source: string) => ParseResult> {
  const bytes = await readFile(new URL(import.meta.resolve("@ruby/prism/src/prism.wasm")));
  const module = await WebAssembly.compile(new Uint8Array(bytes));
  let prism: WebAssembly.Exports | undefined;
  return (source) => {
    const ascii = new TextEncoder().encode(source.replace(/[\u0080-\uFFFF]/g, "x"));
    try {
      return parsePrism(prism ??= instantiate(module), ascii, { partial_script: true, encoding: false });
    } catch (error) {
      // Its stack has overflowed, which leaves its memory unfit for the next file.
      prism = undefined;
      throw error instanceof WebAssembly.RuntimeError ? new LimitError("the depth of nesting", LIMITS.nesting) : error;
    }
  };
}
