import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { ts } from "ts-morph";

const RELATIVE_IMPORT = /^((?:im|ex)port .* from ")(\..*)\.ts"/gm;

/** Writes the declarations of mod.ts, and of each file that they import. */
export function writeDeclarations() {
  const files = new Set(["mod.ts"]);
  for (const file of files) {
    const { outputText } = ts.transpileDeclaration(readFileSync(file, "utf8"), { fileName: file });
    const declarations = outputText.replace(RELATIVE_IMPORT, (_, start, path) => {
      files.add(join(dirname(file), `${path}.ts`));
      return `${start}${path}.js"`;
    });
    const target = join("dist/types", file.replace(/\.ts$/, ".d.ts"));
    mkdirSync(dirname(target), { recursive: true });
    writeFileSync(target, declarations);
  }
}
