import { outsideVariable } from "../../ci/variables.ts";
import { directivesIn, variableName } from "./azure_syntax.ts";
import type { Condition, Vocabulary } from "./conditions.ts";
import { allOf, type Expression, opaque, parseExpression } from "./expression.ts";
import { type Job, waitsFor } from "./system.ts";
import type { Yaml } from "./tree.ts";

export const AZURE_NAMES: Vocabulary = {
  variable(name) {
    const variable = variableName(name.replace(/^variables\./, ""));
    return name.startsWith("variables.") ? outsideVariable(variable, variable, "azure") : undefined;
  },
  free: /^variables\.(?:Agent\.|System\.(?:TeamProject|PullRequest\.IsFork)|Build\.Repository\.)/i,
  fold: (text) => text.toLowerCase().replace(/^false$/, ""),
};

/** The condition in a key such as `${{ if … }}`. What `elseif`, `else` and `each` come to can't be read from the key. */
export function directiveCondition(key: string, value: Yaml): Expression {
  const source = /^\$\{\{\s*if\s(.*)\}\}$/s.exec(key)?.[1];
  return source ? parseExpression(source) : opaque(`${value.span.start}`);
}

/** The condition of a stage, a job or a step, or of the list of those under a directive. */
export function azureCondition(node: Yaml): Condition | undefined {
  const own = node.get("condition")?.text;
  const parts = [
    ...own ? [parseExpression(own.replace(/\$\{\{|\}\}/g, ""))] : [],
    ...node.get("enabled")?.text === "false" ? [parseExpression("false")] : [],
    ...directivesIn(node).filter(([, value]) => value.isList || value.get("condition")).map(([key, value], _, all) =>
      value.isList && all.length === 1 ? directiveCondition(key, value) : opaque(`${value.span.start}`)
    ),
  ];
  return parts.length > 0 ? { expression: allOf(parts), names: AZURE_NAMES } : undefined;
}

/** The stages and jobs around some steps, and those that they depend on. A stage follows the one before it by default. */
export function azurePrerequisites({ scopes }: Job): Yaml[] {
  return scopes.slice(1, -1).flatMap((scope, index) => {
    const siblings = scopes[index]!.items;
    const nameOf = (node: Yaml): string | undefined =>
      (node.get("stage") ?? node.get("job") ?? node.get("deployment"))?.text;
    const dependencies = waitsFor(scope, (node) => {
      if (/\b(?:always|failed|succeededOrFailed|dependencies)\b/i.test(node.get("condition")?.text ?? "")) return [];
      if (node.get("stage") && !node.get("dependsOn")) {
        return [siblings[siblings.indexOf(node) - 1]].filter((one) => one?.get("stage"));
      }
      return node.texts("dependsOn").map((name) => siblings.find((one) => nameOf(one) === name));
    });
    return [scope, ...dependencies];
  });
}
