import type { Run } from "../lint/types.ts";
import { fingerprintsOf, hashOf } from "./fingerprints.ts";
import { printableJson } from "./printable.ts";
import { placesElsewhere } from "./related.ts";

const SEVERITIES = { error: "critical", warning: "major", note: "info" } as const;

/** A Code Quality report. */
export function formatGitlab({ findings, problems, fromRoot }: Run): string {
  const fingerprints = fingerprintsOf(findings);
  return printableJson([
    ...findings.map(({ rule, level, path, line, endLine, message, help }, index) => ({
      description: [message, ...placesElsewhere(findings[index]!, fromRoot), `Help: ${help}`].join(". "),
      check_name: rule,
      fingerprint: fingerprints[index],
      severity: SEVERITIES[level],
      location: { path: fromRoot(path), lines: { begin: line, end: endLine } },
    })),
    ...problems.map(({ path, message, weight }) => ({
      description: message,
      check_name: "unreadable-file",
      fingerprint: hashOf(fromRoot(path), message),
      severity: SEVERITIES[weight === "none" ? "note" : "warning"],
      location: { path: fromRoot(path), lines: { begin: 1 } },
    })),
  ]);
}
