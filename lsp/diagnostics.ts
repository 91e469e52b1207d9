import { type Diagnostic, DiagnosticSeverity, Range } from "vscode-languageserver";
import { resolve } from "../files/paths.ts";
import type { Finding, Level, Region } from "../lint/types.ts";
import { printable } from "../report/printable.ts";
import type { Analysis } from "./analysis.ts";
import type { Editor } from "./editor.ts";

const SOURCE = "lint-refspecs";

const SEVERITIES: Record<Level, DiagnosticSeverity> = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  note: DiagnosticSeverity.Information,
};

/** Both count UTF-16 units, and the protocol starts at 0. */
export function rangeOf({ line, column, endLine, endColumn }: Region): Range {
  return Range.create(line - 1, column - 1, endLine - 1, endColumn - 1);
}

/** `root` is the folder that the finding's paths start from. */
export function toDiagnostic(editor: Editor, root: string, finding: Finding): Diagnostic {
  return {
    range: rangeOf(finding),
    severity: SEVERITIES[finding.level],
    source: SOURCE,
    code: finding.rule,
    message: `${printable(finding.message)}\nhelp: ${printable(finding.help)}`,
    relatedInformation: finding.related?.map((place) => ({
      location: { uri: editor.uriOf(resolve(root, place.path)), range: rangeOf(place) },
      message: printable(place.message),
    })),
  };
}

/** It stands at the line that a parser complained of, and otherwise at the top. */
function troubleDiagnostic(message: string): Diagnostic {
  const line = Number(/^can't parse .*? at line (\d+)/.exec(message)?.[1] ?? 1);
  const range = Range.create(line - 1, 0, line, 0);
  return { range, severity: DiagnosticSeverity.Warning, source: SOURCE, message: printable(message) };
}

/** The diagnostics that an analysis gives one file: the analysed document, or a file that it calls. */
export function diagnosticsFor(editor: Editor, { document, findings, troubles }: Analysis, path: string): Diagnostic[] {
  const own = findings.filter((finding) => resolve(document.root, finding.path) === path);
  return [
    ...path === document.path ? troubles.map(troubleDiagnostic) : [],
    ...own.map((finding) => toDiagnostic(editor, document.root, finding)),
  ];
}
