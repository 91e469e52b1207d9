import { doubted, jobEvent, onBranches, usually } from "../../ci/events.ts";
import { outsideVariable } from "../../ci/variables.ts";
import type { JobEvent } from "../../git/clone/events.ts";
import type { Condition, Vocabulary } from "./conditions.ts";
import { allOf, type Expression, opaque, parseExpression } from "./expression.ts";
import { type Job, waitsFor } from "./system.ts";
import type { Yaml } from "./tree.ts";

/** The name under which a variable reaches the shell. */
export function variableName(name: string): string {
  return name.toUpperCase().replaceAll(".", "_");
}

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

/** The entries of a map whose keys are `${{ if … }}` and the like. */
export function directivesIn(node: Yaml): [string, Yaml][] {
  return [...node.entries].filter(([key]) => /^\$\{\{\s*(?:if|elseif|else|each)\b/.test(key));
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

export function isPipeline(document: Yaml): boolean {
  const hasOwnKeys = ["trigger", "pr", "schedules", "pool", "resources"].some((key) => document.get(key));
  const isNamed = /(?:^|\/)\.?azure-pipelines?[^/]*$/i.test(document.span.file.path) && !document.get("parameters");
  return hasOwnKeys || isNamed;
}

const BRANCH = jobEvent("azure", "push", "branch");
const TAG = jobEvent("azure", "push", "tag");
const PULL_REQUEST = jobEvent("azure", "PullRequest", "pull-request");

/** A trigger's list of branches may name tags as `refs/tags/…`. With only `tags`, no branch starts the pipeline. */
function pushEvents(trigger: Yaml | undefined): JobEvent[] {
  if (trigger?.text === "none") return [];
  const branches = trigger?.get("branches") ?? (trigger?.isList ? trigger : undefined);
  const included = (branches?.get("include") ?? branches)?.items.flatMap((item) => item.text || []) ?? [];
  const names = included.filter((name) => !name.startsWith("refs/tags/")).map((name) =>
    name.replace(/^refs\/heads\//, "")
  );
  const hasTags = names.length < included.length || trigger?.get("tags") !== undefined;
  const notBranches = branches?.texts("exclude") ?? [];
  const excludesAll = notBranches.some((name) => /^(?:refs\/heads\/)?\*$/.test(name));
  const hasBranches = names.length > 0 || (!excludesAll && (!hasTags || (branches && included.length === 0)));
  return [...hasBranches ? onBranches({ ...BRANCH, notBranches }, names) : [], ...hasTags ? [TAG] : []];
}

export function azureEvents({ scopes: [document] }: Job): JobEvent[] {
  if (!isPipeline(document!)) return [jobEvent("azure", "push", "unknown")];
  const pr = document!.get("pr");
  const scheduled = document!.get("schedules")?.items.flatMap((one) => one.texts("branches.include"));
  const [first, ...others] = [
    ...pushEvents(document!.get("trigger")),
    ...pr && pr.text !== "none" ? [PULL_REQUEST] : [],
    ...scheduled ? onBranches({ ...BRANCH, name: "Schedule" }, scheduled) : [],
  ];
  // Without a trigger, a person or a branch policy starts it. A policy can also start one that has no `pr`.
  if (!first) return doubted([{ ...BRANCH, name: "Manual" }, { ...TAG, name: "Manual" }, ...pr ? [] : [PULL_REQUEST]]);
  return [pr ? first : usually(first, PULL_REQUEST), ...others];
}
