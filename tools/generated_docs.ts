import { readFileSync } from "node:fs";
import { Linter } from "../lint/linter.ts";
import { painter } from "../report/paint.ts";
import { rulePage } from "../report/rule_page.ts";
import { formatText } from "../report/text.ts";
import { RULES } from "../rules/mod.ts";
import { terminalPicture } from "./picture.ts";
import { withToolTables } from "./tool_tables.ts";

export const ROOT = new URL("..", import.meta.url);

const PICTURED = `#!/bin/sh
git subtree split --prefix=lib -b lib-only
git push origin master:lib-only
git push --force-with-lease --force origin topic
`;

function withRuleTable(readme: string): string {
  const rows = RULES.map(({ name, summary }) => `| [${name}](docs/rules/${name}.md) | ${summary} |\n`);
  return readme.replace(
    /^\| Rule \|.*\n(?:\|.*\n)*/m,
    () => `| Rule | What goes wrong |\n| --- | --- |\n${rows.join("")}`,
  );
}

/** The files that are made from the rules and from real output, by their paths from the root. */
export async function generatedDocs(): Promise<Map<string, string>> {
  const run = await new Linter({ gitConfig: false }).lintText(PICTURED, "deploy.sh");
  return new Map([
    ...RULES.map((rule) => [`docs/rules/${rule.name}.md`, rulePage(rule)] as const),
    ["docs/output.svg", terminalPicture(`$ lint-refspecs\n${formatText(run, painter(true))}`)],
    ["docs/tools.md", withToolTables(readFileSync(new URL("docs/tools.md", ROOT), "utf8"))],
    ["README.md", withRuleTable(readFileSync(new URL("README.md", ROOT), "utf8"))],
  ]);
}
