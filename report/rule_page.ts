import type { Example, Proof, Rule } from "../rules/support/rule.ts";

function changes(refs: Example["remote"], where: string): string[] {
  return Object.entries(refs ?? {}).map(([ref, change]) => `\`${ref}\` ${change} ${where}`);
}

function changedRefs({ remote, local }: Example): string[] {
  return [...changes(remote, "on origin"), ...changes(local, "in the clone")];
}

/** What the tests saw git do. */
function outcomeOf(example: Example, { bad, good }: Proof): string {
  const stops = example === good ? "The script stops, as it should," : "The script stops,";
  const ending = example.error ? `${stops} and git's message includes "${example.error}".` : "Git reports success.";
  const changed = changedRefs(example);
  if (changed.length > 0) return `${ending} The result: ${changed.join(", ")}.`;
  const isAboutChanges = [bad, good].some((one) => changedRefs(one).length > 0);
  return isAboutChanges ? `${ending} It changes no ref${example.local ? "" : " on origin"}.` : ending;
}

function proofText(proof: Proof): string {
  const example = (title: string, one: Example): string =>
    `${title}\n\n\`\`\`sh\n${one.script}\n\`\`\`\n\n${outcomeOf(one, proof)}`;
  return [
    `## Example\n\n${proof.given}`,
    example("This is reported:", proof.bad),
    example("Write this instead:", proof.good),
  ].join("\n\n");
}

function fixSection(fixes: string | undefined): string[] {
  const how =
    "`--fix` applies the safe fixes, and `--unsafe-fixes` all of them. No fix makes a command delete or overwrite a ref that it left alone before.";
  return ["## Automatic fix", ...fixes ? [fixes, how] : ["There is none. The finding's help says what to change."]];
}

/** A rule's page in Markdown: the manual's page, and the help in SARIF. */
export function rulePage({ name, level, summary, explanation, proofs, fixes, ignorable }: Rule): string {
  const examples = proofs.map((proof, index) =>
    proofText(proof).replace("## Example", index === 0 ? "$&" : "## Another example")
  );
  return `${
    [
      `# ${name}`,
      `${summary} Highest level: ${level}.`,
      explanation,
      ...examples,
      ...fixSection(fixes),
      "## When to ignore it",
      ignorable,
    ]
      .join("\n\n")
  }\n`;
}

const WIDTH = 100;

/** The same page for a terminal. */
export function rulePageText(rule: Rule): string {
  return rulePage(rule).replace(/^```sh\n([^]*?)\n```$/gm, (_, code: string) => code.replace(/^/gm, "    "))
    .replace(/^#+ (.*)$/gm, (_, title: string) => `${title}\n${"-".repeat(title.length)}`)
    .replace(
      new RegExp(`^\\S.{${WIDTH},}$`, "gm"),
      (line) => line.match(new RegExp(`\\S.{0,${WIDTH - 1}}(?= |$)|\\S+`, "g"))!.join("\n"),
    );
}

export function ruleLines(rules: readonly Rule[]): string {
  const width = Math.max(...rules.map((rule) => rule.name.length));
  return rules.map(({ name, level, summary }) =>
    `${name.padEnd(width)}  ${level.padEnd("warning".length)}  ${summary}\n`
  ).join("");
}
