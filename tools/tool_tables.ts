// The tables of docs/tools.md, made from those of ci/tools/.
import { CHECKS } from "../ci/tools/checks.ts";
import { DATING_TOOLS } from "../ci/tools/dates.ts";
import { COMMAND_ACTIONS } from "../ci/tools/launchers.ts";
import { TOOLS } from "../ci/tools/mod.ts";
import { RELEASE_TOOLS } from "../ci/tools/releases.ts";
import type { Tool } from "../ci/tools/tool.ts";
import { VERSION_TOOLS } from "../ci/tools/versions.ts";

function code(names: readonly string[]): string {
  return [...new Set(names)].map((name) => `\`${name.replace(/ \$$/, "").replaceAll("|", "\\|")}\``).join(", ");
}

function usesOf(...tools: Tool[]): string {
  return code(tools.flatMap(({ commands = [], actions = [] }) => [...commands, ...actions]));
}

function link(source = ""): string {
  const [repository, path] = source.split(" ");
  return path ? `[${repository}](https://github.com/${repository}/blob/HEAD/${path})` : `[manual](${source})`;
}

function limitsOf({ when = [], unless = [], on, onlyToPublish }: Tool): string {
  return [
    onlyToPublish && "Only in a job that publishes.",
    on && `Only on ${on.says}.`,
    when.length > 0 && `Only with ${when.map(({ says }) => says).join(", and ")}.`,
    unless.length > 0 && `Not with ${unless.map(({ says }) => says).join("; ")}.`,
  ].filter(Boolean).join(" ");
}

function table(head: readonly string[], rows: readonly (readonly string[])[]): string {
  return [head, head.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |\n`).join("");
}

function readers(tools: readonly Tool[]): string {
  const rows = tools.filter(({ reads }) => reads)
    .map((tool) => [tool.name, usesOf(tool), tool.reads!.says, limitsOf(tool), link(tool.source)]);
  return table(["Tool", "Run as", "Reads", "When", "Source"], rows);
}

const TABLES: Readonly<Record<string, string>> = {
  "Releases and changelogs": readers(RELEASE_TOOLS),
  "Versions from tags": readers(VERSION_TOOLS),
  "Checks": readers(CHECKS),
  "Dates of pages and files": readers(DATING_TOOLS),
  "Actions that run a command": table(
    ["Action or task", "Counts as"],
    COMMAND_ACTIONS.map(({ actions, runs }) => [code(actions), code([runs])]),
  ),
  "Tools that fetch": table(
    ["Tool", "Run as", "Source"],
    TOOLS.filter(({ changes }) => changes === "fetches").map((tool) => [tool.name, usesOf(tool), link(tool.source)]),
  ),
  "Tools that commit or tag": table(["Run as"], [[usesOf(...TOOLS.filter(({ changes }) => changes === "tags"))]]),
  "Jobs that publish": table(["Run as"], [[usesOf(...TOOLS.filter(({ publishes }) => publishes))]]),
};

/** The page with the table under each known heading written anew. */
export function withToolTables(page: string): string {
  return page.split(/^(?=#+ )/m).map((section) => {
    const rows = TABLES[/^#+ (.*)/.exec(section)?.[1] ?? ""];
    return rows ? section.replace(/(?:^\|.*\n)+/m, () => rows) : section;
  }).join("");
}
