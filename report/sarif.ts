import type { Diagnostic, FileEdits, Place, Region, Run } from "../lint/types.ts";
import type { Rule } from "../rules/support/rule.ts";
import { fingerprintsOf } from "./fingerprints.ts";
import { printableJson } from "./printable.ts";
import { rulePage, rulePageText } from "./rule_page.ts";

/** GitHub rejects a file with more. The most serious ones are kept. */
const MOST_RESULTS = 25_000;

/** In a SARIF message, `[text](target)` is a link and braces mark a placeholder, unless they are escaped. */
function escaped(text: string, hasLinks: boolean = text.includes("](")): string {
  return (hasLinks ? text.replace(/[\\[\]]/g, "\\$&") : text).replace(/[{}]/g, "$&$&");
}

function plain(text: string): object {
  return { text: escaped(text) };
}

/** GitHub shows a related place only where the message links to it, and one in another file is not in sight. */
function messageOf({ path, message, help, related = [] }: Diagnostic, { fromRoot }: Run): object {
  const text = `${message}. Help: ${help.replace(/[^?]$/, "$&.")}`;
  const links = related.flatMap((place, index) => {
    const name = escaped(`${fromRoot(place.path)}:${place.line}`, true);
    return place.path === path ? [] : `[${name}](${index + 1}): ${escaped(place.message, true)}`;
  });
  return links.length === 0 ? plain(text) : { text: `${escaped(text, true)} See ${links.join("; ")}.` };
}

function regionOf({ line, column, endLine, endColumn }: Region): object {
  return { startLine: line, startColumn: column, endLine, endColumn };
}

function editsByFile({ path, fix }: Diagnostic): FileEdits[] {
  return [{ path, edits: fix?.edits ?? [] }, ...fix?.otherFiles ?? []].filter(({ edits }) => edits.length > 0);
}

function descriptorOf(rule: Rule): object {
  return {
    id: rule.name,
    name: rule.name.replace(/(?:^|-)(\w)/g, (_, letter: string) => letter.toUpperCase()),
    shortDescription: { text: rule.summary },
    fullDescription: { text: rule.explanation.split("\n")[0]! },
    help: { text: rulePageText(rule), markdown: rulePage(rule) },
    defaultConfiguration: { level: rule.level },
    properties: { tags: ["git"] },
  };
}

export function formatSarif(run: Run, rules: readonly Rule[], version: string): string {
  const artifact = (path: string): object => ({
    uri: run.fromRoot(path).split("/").map((part) => encodeURIComponent(part.toWellFormed())).join("/"),
  });
  const location = (place: Place): object => ({
    physicalLocation: { artifactLocation: artifact(place.path), region: regionOf(place) },
  });
  const resultOf = (finding: Diagnostic, fingerprint: string): { level: string } & Record<string, unknown> => ({
    ruleId: finding.rule,
    ruleIndex: rules.findIndex((rule) => rule.name === finding.rule),
    level: finding.level,
    message: messageOf(finding, run),
    locations: [location(finding)],
    relatedLocations: finding.related?.map((place, index) => ({
      id: index + 1,
      ...location(place),
      message: plain(place.message),
    })),
    partialFingerprints: { "lintRefspecs/v1": fingerprint },
    fixes: finding.fix && [{
      description: plain(finding.help),
      artifactChanges: editsByFile(finding).map(({ path, edits }) => ({
        artifactLocation: artifact(path),
        replacements: edits.map((edit) => ({ deletedRegion: regionOf(edit), insertedContent: { text: edit.text } })),
      })),
      properties: { safe: finding.fix.safe },
    }],
  });

  const fingerprints = fingerprintsOf(run.findings);
  const all = run.findings.map((finding, index) => resultOf(finding, fingerprints[index]!));
  const results = all.length <= MOST_RESULTS
    ? all
    : ["error", "warning", "note"].flatMap((level) => all.filter((result) => result.level === level)).slice(
      0,
      MOST_RESULTS,
    );
  const notifications: object[] = run.problems.map(({ path, message, weight }) => ({
    level: weight === "fatal" ? "error" : weight === "warning" ? "warning" : "note",
    message: plain(`${path}: ${message}`),
    locations: [{ physicalLocation: { artifactLocation: artifact(path) } }],
  }));
  if (results.length < all.length) {
    notifications.push({
      level: "warning",
      message: { text: `${all.length - results.length} more results were left out.` },
    });
  }
  const log = {
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [{
      tool: { driver: { name: "lint-refspecs", version, semanticVersion: version, rules: rules.map(descriptorOf) } },
      columnKind: "utf16CodeUnits",
      invocations: [{
        executionSuccessful: run.problems.every(({ weight }) => weight !== "fatal"),
        toolExecutionNotifications: notifications,
      }],
      results,
    }],
  };
  return printableJson(log);
}
