// What a user of the command can rely on. The same code records a release and questions today's version.
import { Sandbox } from "../support/sandbox.ts";
import { COMMAND_LINES, FILES } from "./project.ts";

/** Each field's path and type, such as `.findings[].line: number`. */
function fieldsOf(value, path = "") {
  if (Array.isArray(value)) return [...new Set(value.flatMap((item) => fieldsOf(item, `${path}[]`)))].sort();
  if (typeof value !== "object") return [`${path}: ${typeof value}`];
  return Object.entries(value).flatMap(([key, item]) => fieldsOf(item, `${path}.${key}`));
}

export function observeReports(command: string[]) {
  using box = Sandbox.repository(FILES);
  const json = (...args) => JSON.parse(box.run([...command, ...args]).stdout);
  const report = json("--format", "json", ".", "missing.sh");
  const place = ({ path, line, column, rule }) => `${path}:${line}:${column} ${rule}`;
  return {
    findings: report.findings.map((finding) => `${place(finding)} ${finding.level}`),
    reportFields: fieldsOf(report),
    listFields: fieldsOf(json("list", "--format", "json", ".", "missing.sh")),
    sarifFingerprints: json("--format", "sarif").runs[0].results.map(({ ruleId, locations, partialFingerprints }) =>
      `${locations[0].physicalLocation.artifactLocation.uri} ${ruleId} ${partialFingerprints["lintRefspecs/v1"]}`
    ),
    gitlabFingerprints: json("--format", "gitlab").map(({ location, check_name, fingerprint }) =>
      `${location.path} ${check_name} ${fingerprint}`
    ),
  };
}

/** Runs the command lines in turn in one folder, and returns their exit codes and the files that the fixes left. */
export function observeCommandLines(command: string[]) {
  using box = Sandbox.repository(FILES);
  const exitCodes = COMMAND_LINES.map((line) => {
    const { status } = box.run([...command, ...line.split(" ")], { input: "git push origin a:HEAD\n" });
    return `${line} => ${status}`;
  });
  return { exitCodes, fixed: ["dash.sh", "mistakes/backwards-refspec.sh"].map((name) => box.read(name)) };
}

export async function observeLibrary(library) {
  const { findings } = await library.lintText("os.system('git push origin a:HEAD')", { filename: "a.py" });
  return {
    exports: Object.entries(library).map(([name, value]) => `${name}: ${typeof value}`),
    ruleNames: library.rules.map(({ name }) => name),
    ruleFields: fieldsOf(library.rules),
    textFindings: findings.map(({ rule, path, column }) => `${path}:${column} ${rule}`),
    refspecs: ["+main:topic", "main:", "^refs/heads/a"].map((text) => {
      const { reason, ...parts } = library.parseRefspec(text, "push");
      return `${text} ${JSON.stringify(parts)} ${typeof reason}`;
    }),
  };
}
