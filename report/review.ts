import type { Explanation } from "../lint/explanation.ts";
import type { Listed, ListedChange } from "../lint/types.ts";
import { groupBy } from "../text/group.ts";
import { type Paint, widthOf } from "./paint.ts";
import { plural, printable } from "./printable.ts";

/** A longer cell pushes its own row out of line, not the whole table. */
const WIDEST_COLUMN = 48;

function table(rows: readonly (readonly string[])[], indent = ""): string[] {
  const widths = (rows[0] ?? []).map((_, column) =>
    rows.reduce((most, row) => widthOf(row[column]!) > WIDEST_COLUMN ? most : Math.max(most, widthOf(row[column]!)), 0)
  );
  return rows.map((row) =>
    indent +
    row.map((cell, column) => cell + " ".repeat(Math.max(0, widths[column]! - widthOf(cell)))).join("  ").trimEnd()
  );
}

function cellsOf({ path, line, command, summary }: Listed): string[] {
  return [`${printable(path)}:${line}`, command, printable(summary)];
}

/** How often each name occurs, such as "2 pushes, 1 fetch." */
function tally(names: readonly string[], phrase: (count: number, name: string) => string): string {
  return `${[...groupBy(names, String)].map(([name, { length }]) => phrase(length, name)).join(", ")}.`;
}

function page(rows: readonly (readonly string[])[], lastLine: string, paint: Paint): string {
  const [heading, ...lines] = table(rows);
  return `${[paint("strong", heading!), ...lines, "", lastLine].join("\n")}\n`;
}

/** What `list` prints. */
export function formatList(transfers: readonly Listed[], paint: Paint): string {
  if (transfers.length === 0) return "No push, fetch or pull found.\n";
  const count = tally(transfers.map(({ command }) => command), plural);
  return page([["WHERE", "GIT", "WHAT IT DOES"], ...transfers.map(cellsOf)], count, paint);
}

/** What `list --since` prints. */
export function formatChanges(changes: readonly ListedChange[], since: string, paint: Paint): string {
  if (changes.length === 0) return `No push, fetch or pull has changed since ${printable(since)}.\n`;
  const rows = changes.flatMap((row) => [
    [row.change, ...cellsOf(row)],
    ...row.before ? [["", "", "was", printable(row.before.summary)]] : [],
  ]);
  const count = tally(changes.map(({ change }) => change), (number, change) => `${number} ${change}`);
  return page([["CHANGE", "WHERE", "GIT", "WHAT IT DOES"], ...rows], `Since ${printable(since)}: ${count}`, paint);
}

/** What `explain` prints for a command. */
export function formatExplanation({ command, summary, parts }: Explanation, paint: Paint): string {
  const rows = table(parts.map(([name, meaning]) => [name, printable(meaning)]), "  ");
  return `${[paint("strong", printable(command)), "", `It ${printable(summary)}.`, "", ...rows].join("\n")}\n`;
}
