import { explainCommands } from "../lint/explanation.ts";
import { Linter } from "../lint/linter.ts";
import { toResult } from "../lint/result.ts";
import { oneOfChoices, UsageError } from "../lint/usage_error.ts";
import { printableJson } from "../report/printable.ts";
import { formatExplanation, formatList } from "../report/review.ts";
import { ruleLines, rulePageText } from "../report/rule_page.ts";
import { formatFinding } from "../report/text.ts";
import { RULE_NAMES, RULES } from "../rules/mod.ts";
import type { CommandLine } from "./arguments.ts";
import { EXIT, exitCode } from "./exit_code.ts";
import { Input, sayProblems } from "./input.ts";
import { emit, painterFor, userFolder } from "./terminal.ts";

function wantsJson({ command, format, fix, diff, baseline, writeBaseline }: CommandLine): boolean {
  if (format !== "text" && format !== "json") throw new UsageError(`${command} prints text or json, not ${format}`);
  if (fix || diff || baseline || writeBaseline) {
    throw new UsageError(`${command} takes no flags for fixes or baselines`);
  }
  return format === "json";
}

export async function listCommand(line: CommandLine): Promise<number> {
  const isJson = wantsJson(line);
  const run = await new Input(line).lint({ list: true });
  sayProblems(run);
  const { transfers } = run;
  const { problems } = toResult(run);
  await emit(
    line,
    isJson
      ? printableJson({ transfers, ...problems.length > 0 && { problems } })
      : formatList(transfers, painterFor(line)),
  );
  return exitCode(run, "never");
}

export async function rulesCommand(line: CommandLine): Promise<number> {
  if (line.operands.length > 0) {
    throw new UsageError("rules takes no argument; to lint a folder named rules, write ./rules");
  }
  const rules = RULES.map(({ name, level, summary }) => ({ name, level, summary }));
  await emit(line, wantsJson(line) ? printableJson({ rules }) : ruleLines(RULES));
  return EXIT.clean;
}

export async function explainCommand(line: CommandLine): Promise<number> {
  const isJson = wantsJson(line);
  const given = line.operands.join(" ").trim();
  if (given === "") throw new UsageError("explain needs the name of a rule, or a git command in quotes");
  if (!/\s/.test(given)) {
    const name = oneOfChoices(given, RULE_NAMES, "rule");
    if (isJson) throw new UsageError("a rule's page is text only");
    await emit(line, rulePageText(RULES.find((rule) => rule.name === name)!));
    return EXIT.clean;
  }

  const text = given.replace(/^(?=(?:push|fetch|pull)\b)/, "git ");
  const run = await new Linter({ cwd: userFolder(), config: line.config, gitConfig: false }).lintText(text, "command");
  sayProblems(run);
  const explanations = run.problems.length > 0 ? [] : await explainCommands(text);
  if (explanations.length === 0) throw new UsageError("found no git push, fetch or pull to explain in that");
  const paint = painterFor(line);
  const findings = run.findings.length > 0
    ? run.findings.map((finding) => formatFinding(finding, paint))
    : ["No findings.\n"];
  const page = [...explanations.map((one) => formatExplanation(one, paint)), ...findings].join("\n");
  const commands = explanations.map(({ command, summary }) => ({ command, summary }));
  await emit(line, isJson ? printableJson({ commands, findings: toResult(run).findings }) : page);
  return exitCode(run, line.failOn ?? "warning");
}
