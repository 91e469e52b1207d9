import { readFileSync } from "node:fs";
import { Linter } from "../lint/linter.ts";
import { painter } from "../report/paint.ts";
import { rulePage } from "../report/rule_page.ts";
import { formatText } from "../report/text.ts";
import { RULES } from "../rules/mod.ts";
import { terminalPicture } from "./picture.ts";
import { withToolTables } from "./tool_tables.ts";

export const ROOT = new URL("..", import.meta.url);

const PICTURED = "git push origin HEAD:origin/main\n";

/** The README decides which group a rule is in. Its summary comes from the rule. */
function withRuleSummaries(readme: string): string {
  return RULES.reduce((page, { name, summary }) => {
    const start = `| [${name}](docs/rules/${name}.md) |`;
    const row = page.split("\n").find((line) => line.startsWith(start));
    if (!row) throw new Error(`README.md has no row for ${name}; add "${start}" to one of its tables of rules`);
    return page.replace(row, () => `${start} ${summary} |`);
  }, readme);
}

/** The files that are made from the rules and from real output, by their paths from the root. */
export async function generatedDocs(): Promise<Map<string, string>> {
  const run = await new Linter({ gitConfig: false }).lintText(PICTURED, "deploy.sh");
  return new Map([
    ...RULES.map((rule) => [`docs/rules/${rule.name}.md`, rulePage(rule)] as const),
    ["docs/output.svg", terminalPicture(formatText(run, painter(true), { verbosity: "quiet" }))],
    ["docs/tools.md", withToolTables(readFileSync(new URL("docs/tools.md", ROOT), "utf8"))],
    ["README.md", withRuleSummaries(readFileSync(new URL("README.md", ROOT), "utf8"))],
  ]);
}
