// We use only the parser of the TypeScript inside ts-morph. The rest would take longer to load than most runs take.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

const USER = "sources/program/javascript.ts";
/** The call with which TypeScript's own bundler lists what a namespace exports. The first is for `ts` itself. */
const EXPORTS = /^__export\(\w+, \{$[^]*?^\}\);$/gm;
/** The language service gives nodes their methods, and this is the one that we call. */
const GET_START = `for (const kind of ["Node", "Token", "Identifier"]) {
  objectAllocator[\`get\${kind}Constructor\`]().prototype.getStart = function (file) {
    return getTokenPosOfNode(this, file);
  };
}`;

/** TypeScript as an ES module that exports only the names which we use, so that the bundler can drop the rest. */
function asModule(source) {
  // The compiler's files come first, and nothing in them uses the language service that follows.
  const [start, end] = [source.indexOf("\n// src/typescript/"), source.indexOf("\n// src/jsTyping/")];
  if (start < 0 || end < 0) throw new Error("TypeScript's bundle has changed its layout");
  const compiler = source.slice(start, end).replace(/^module\.exports = .*/m, "");
  const used = new Set(readFileSync(USER, "utf8").match(/(?<=\bts\.)\w+|\w+(?= \} = ts;)/g));
  const fields = [...compiler.match(EXPORTS)[0].matchAll(/(\w+): \(\) => (\w+)/g)]
    .flatMap(([, name, local]) => used.has(name) ? `${name}: ${local}` : []);
  const licence = source.slice(0, source.indexOf("*/") + 2);
  return `${licence}${compiler.replace(EXPORTS, "")}\n${GET_START}\nexport const ts = { ${fields.join(", ")} };\n`;
}

export const typescriptParser = {
  name: "typescript-parser",
  setup({ onResolve, onLoad }) {
    const tsMorph = createRequire(import.meta.url).resolve("ts-morph");
    const path = join(dirname(createRequire(tsMorph).resolve("@ts-morph/common")), "typescript.js");
    onResolve({ filter: /^ts-morph$/ }, () => ({ path }));
    onLoad({ filter: /[/\\]typescript\.js$/ }, () => ({ contents: asModule(readFileSync(path, "utf8")) }));
  },
};
