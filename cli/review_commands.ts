import { explainCommands, type Explanation } from "../lint/explanation.ts";
import { Linter } from "../lint/linter.ts";
import { toResult } from "../lint/result.ts";
import type { Run } from "../lint/types.ts";
import { UsageError } from "../lint/usage_error.ts";
import { printableJson } from "../report/printable.ts";
import { formatChanges, formatExplanation, formatList } from "../report/review.ts";
import { ruleLines, rulePageText } from "../report/rule_page.ts";
import { formatFinding } from "../report/text.ts";
import { RULE_NAMES, RULES } from "../rules/mod.ts";
import type { Rule } from "../rules/support/rule.ts";
import { closeTo } from "../text/nearest.ts";
import type { CommandLine } from "./arguments.ts";
import { EXIT, exitCode } from "./exit_code.ts";
import { Input, projectsFor, sayUnread } from "./input.ts";
import { checkTargets, emit, painterFor, userFolder } from "./terminal.ts";

function wantsJson({ command, format, fix, diff, baseline, writeBaseline }: CommandLine): boolean {
  if (format !== "text" && format !== "json") throw new UsageError(`${command} prints text or json, not ${format}`);
  if (fix || diff || baseline || writeBaseline) {
    throw new UsageError(`${command} takes no flags for fixes or baselines`);
  }
  return format === "json";
}

export async function listCommand(line: CommandLine): Promise<number> {
  const isJson = wantsJson(line);
  const input = await Input.open(line);
  const { run, changes } = await input.list();
  await checkTargets(line, input.filesRead);
  sayUnread(run, line);
  const { problems } = toResult(run);
  const paint = painterFor(line);
  if (isJson) {
    await emit(line, printableJson({ transfers: changes ?? run.transfers, ...problems.length > 0 && { problems } }));
  } else await emit(line, changes ? formatChanges(changes, line.since!, paint) : formatList(run.transfers, paint));
  return exitCode(run, "never");
}

export async function rulesCommand(line: CommandLine): Promise<number> {
  if (line.operands.length > 0) {
    throw new UsageError("rules takes no argument; to lint a folder named rules, write ./rules");
  }
  await checkTargets(line);
  const rules = RULES.map(({ name, level, summary }) => ({ name, level, summary }));
  await emit(line, wantsJson(line) ? printableJson({ rules }) : ruleLines(RULES));
  return EXIT.clean;
}

/** Every rule's name is lower-case words with hyphens between them. */
function isMeantAsRule(word: string): boolean {
  if (!/^[\w-]+$/.test(word) || word === "HEAD") return false;
  return /^[a-z]+(?:[-_][a-z]+)+$/.test(word) || closeTo(word, RULE_NAMES) !== undefined;
}

/** A branch can have a name like a rule's, so the error says how to ask about either. */
function ruleNamed(name: string): Rule {
  const rule = RULES.find((one) => one.name === name);
  if (rule) return rule;
  const meant = closeTo(name, RULE_NAMES);
  const either = `\`lint-refspecs rules\` lists them; for a branch, explain 'git push origin ${name}'`;
  throw new UsageError(`unknown rule '${name}'; ${meant ? `did you mean '${meant}'?` : either}`);
}

/** A refspec means one thing to a push and another to a fetch, so it is explained in both. */
function commandsFor(given: string): string[] {
  if (/\s/.test(given) || /^(?:push|fetch|pull)$/.test(given)) {
    return [given.replace(/^(?=(?:push|fetch|pull)\b)/, "git ")];
  }
  const isPlain = /^[\w+:/@.^~$-]+$/.test(given);
  const refspec = isPlain ? given : `'${given.replaceAll("'", "'\\''")}'`;
  return [`git push origin ${refspec}`, `git fetch origin ${refspec}`];
}

async function explained(text: string, line: CommandLine): Promise<{ explanations: Explanation[]; run: Run }> {
  const cwd = userFolder();
  const run = await new Linter({ cwd, gitConfig: false }, projectsFor(line, cwd)).lintText(text, "command");
  sayUnread(run, line);
  const explanations = run.problems.length > 0 ? [] : await explainCommands(text);
  if (explanations.length === 0) throw new UsageError("found no git push, fetch or pull to explain in that");
  return { explanations, run };
}

export async function explainCommand(line: CommandLine): Promise<number> {
  const isJson = wantsJson(line);
  const given = line.operands.join(" ").trim();
  if (given === "") throw new UsageError("explain needs the name of a rule, a refspec, or a git command in quotes");
  await checkTargets(line);
  const texts = commandsFor(given);
  if (texts.length > 1 && isMeantAsRule(given)) {
    const rule = ruleNamed(given);
    if (isJson) throw new UsageError("a rule's page is text only");
    await emit(line, rulePageText(rule));
    return EXIT.clean;
  }

  const results = [];
  for (const text of texts) results.push(await explained(text, line));
  const paint = painterFor(line);
  const page = results.flatMap(({ explanations, run: { findings } }) => [
    ...explanations.map((one) => formatExplanation(one, paint)),
    ...findings.length > 0 ? findings.map((finding) => formatFinding(finding, paint)) : ["No findings.\n"],
  ]).join("\n");
  const commands = results.flatMap(({ explanations }) =>
    explanations.map(({ command, summary }) => ({ command, summary }))
  );
  const findings = results.flatMap(({ run }) => toResult(run).findings);
  await emit(line, isJson ? printableJson({ commands, findings }) : page);
  // A refspec fails only if it is wrong in both directions.
  return Math.min(...results.map(({ run }) => exitCode(run, line.failOn ?? "warning")));
}
