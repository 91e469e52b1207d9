import { chmodSync, copyFileSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, join } from "node:path";
import { build } from "esbuild";
import { typescriptParser } from "./typescript_parser.mjs";

const require = createRequire(import.meta.url);

const WASM_LOOKUP = /import\.meta\.resolve\("([^"]+\.wasm)"\)/g;

/** Puts a dependency's WebAssembly file beside the chunks, and points the source's look-up there. */
const wasmBeside = {
  name: "wasm-beside",
  setup({ onLoad }) {
    onLoad({ filter: /\.ts$/ }, ({ path }) => ({
      loader: "ts",
      contents: readFileSync(path, "utf8").replace(WASM_LOOKUP, (_, wasm) => {
        copyFileSync(require.resolve(wasm), join("dist", basename(wasm)));
        return `new URL("./${basename(wasm)}", import.meta.url).href`;
      }),
    }));
  },
};

/** Bundled CommonJS dependencies call `require` for Node's own modules, and an ES module has none. */
const REQUIRE = "const require = (name) => globalThis.process.getBuiltinModule(name);";

/** Writes the source and its dependencies to dist/ as ES modules. Returns the files read and the chunks written. */
export async function bundle() {
  const { metafile } = await build({
    entryPoints: { main: "cli/main.ts", mod: "mod.ts", deno: "cli.ts" },
    outdir: "dist",
    bundle: true,
    // Keeps each lazy import lazy.
    splitting: true,
    minify: true,
    format: "esm",
    platform: "node",
    target: "node20",
    // Where a dependency has ES modules too, their unused parts can be dropped.
    mainFields: ["module", "main"],
    banner: { js: REQUIRE },
    // TypeScript then skips setting up its access to the disk, which loads node:crypto and more.
    define: { "process.browser": "true" },
    legalComments: "eof",
    plugins: [typescriptParser, wasmBeside],
    metafile: true,
    logLevel: "error",
  });
  for (const name of ["command.cjs", "cli.js"]) {
    copyFileSync(`tools/package/${name}`, `dist/${name}`);
    chmodSync(`dist/${name}`, 0o755);
  }
  return { inputs: Object.keys(metafile.inputs), chunks: Object.keys(metafile.outputs).map((path) => basename(path)) };
}
