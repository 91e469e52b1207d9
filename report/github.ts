import type { Run } from "../lint/types.ts";
import { printable } from "./printable.ts";
import { placesElsewhere } from "./related.ts";

function data(text: string): string {
  return printable(text).replaceAll("%", "%25");
}

function property(text: string): string {
  return data(text).replaceAll(":", "%3A").replaceAll(",", "%2C");
}

/** Workflow commands, which GitHub shows as annotations on the lines. */
export function formatGithub({ findings, problems, fromRoot }: Run): string {
  const ofFindings = findings.map((finding) => {
    const { level, rule, path, line, column, endLine, endColumn, message, help } = finding;
    // GitHub takes columns only for an annotation on one line.
    const range = line === endLine ? `col=${column},endColumn=${endColumn}` : `endLine=${endLine}`;
    const where = `file=${property(fromRoot(path))},line=${line},${range},title=${rule}`;
    const lines = [message, ...placesElsewhere(finding, fromRoot), `help: ${help}`];
    return `::${level === "note" ? "notice" : level} ${where}::${lines.map(data).join("%0A")}\n`;
  });
  const ofProblems = problems.map(({ path, message, weight }) =>
    `::${weight === "fatal" ? "error" : "warning"} file=${property(fromRoot(path))},title=lint-refspecs::${
      data(message)
    }\n`
  );
  return [...ofFindings, ...ofProblems].join("");
}
