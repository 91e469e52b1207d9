import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const PACKAGE_FOLDER = /^.*node_modules\/(?:@[^/]+\/)?[^/]+/;
const LICENCE_FILE = /^(?:licen[cs]e|copying|notice|thirdpartynotices)/i;

/** Texts that a package lacks: Prism's has no licence file, and ts-morph's doesn't cover the TypeScript inside it. */
const KEPT_HERE = {
  "@ruby/prism": "tools/package/licences/prism.txt",
  "@ts-morph/common": "tools/package/licences/typescript.txt",
};

function section(folder) {
  const { name, version } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const files = readdirSync(folder).filter((file) => LICENCE_FILE.test(file)).map((file) => join(folder, file));
  if (KEPT_HERE[name]) files.push(KEPT_HERE[name]);
  if (files.length === 0) throw new Error(`${name} has no licence file; put its text in tools/package/licences/`);
  return [`===== ${name} ${version} =====`, ...files.map((file) => readFileSync(file, "utf8").trim())].join("\n\n");
}

/** Writes the licence of each package that one of the bundled files belongs to. */
export function writeLicences(inputs) {
  const folders = new Set(inputs.flatMap((path) => PACKAGE_FOLDER.exec(path) ?? []));
  const sections = [...folders].sort().map(section);
  writeFileSync("dist/THIRD_PARTY_LICENSES.txt", `This folder includes these packages.\n\n${sections.join("\n\n")}\n`);
}
