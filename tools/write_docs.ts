// Writes the rule pages, the README's picture and summaries of rules, and the tables of tools: deno task docs
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { generatedDocs, ROOT } from "./generated_docs.ts";

const pages = await generatedDocs();
rmSync(new URL("docs/rules", ROOT), { recursive: true, force: true });
mkdirSync(new URL("docs/rules", ROOT));
for (const [path, text] of pages) writeFileSync(new URL(path, ROOT), text);
