import { isHostedRunner } from "../../ci/runners.ts";
import { Word } from "../../text/word.ts";
import { runAction } from "./github_actions.ts";
import { runLocalWorkflow } from "./github_calls.ts";
import { workflowEvents } from "./github_events.ts";
import { conditionOf, interpolate } from "./github_expressions.ts";
import { describeRunner, runnerLabels } from "./github_runners.ts";
import {
  innermost,
  type Job,
  mayBeTrue,
  POWERSHELL,
  type Runner,
  SH_ERREXIT,
  SH_STRICT,
  waitsFor,
  type YamlSystem,
} from "./system.ts";
import type { Yaml } from "./tree.ts";

/** A job is skipped when one that it `needs` is, unless its own condition asks about their status. */
function prerequisites({ node, scopes }: Job): Yaml[] {
  const jobs = scopes.at(-2)?.entries;
  return waitsFor(node, (job) => {
    const runsAnyway = /\b(?:always|cancelled|failure)\(/.test(job.get("if")?.text ?? "");
    return runsAnyway ? [] : job.texts("needs").map((name) => jobs?.get(name));
  });
}

const LANGUAGES: readonly (readonly [RegExp, Runner["language"]])[] = [
  [/^(?:pwsh|powershell)/, "powershell"],
  [/^cmd/, "batch"],
  [/^python/, "python"],
  [/^(?:node|deno|bun)/, "javascript"],
  [/\bzsh\b/, "zsh"],
  [/sh\b|msys|^\$\{\{/, "sh"],
];

function runner(step: Yaml, { scopes, node }: Job): Runner {
  const shell = step.get("shell")?.text ?? innermost(scopes, "defaults.run.shell");
  if (!shell) {
    const labels = runnerLabels(node);
    const isWindows = node.texts("runs-on").some((label) => /^windows/i.test(label)) ||
      (labels.length > 0 && labels.every((label) => /^windows/i.test(label)));
    return isWindows ? POWERSHELL : SH_ERREXIT;
  }
  if (shell === "bash") return SH_STRICT;
  if (shell === "sh") return SH_ERREXIT;
  const language = LANGUAGES.find(([pattern]) => pattern.test(shell))?.[1] ?? "other";
  return { language, options: { errexit: /\s-\w*e/.test(shell), pipefail: shell.includes("pipefail") } };
}

function isStep(node: Yaml): boolean {
  return Boolean(node.get("uses")?.text ?? (node.get("name") && node.get("run")?.text));
}

function isJob(node: Yaml): boolean {
  const steps = node.get("steps")?.items ?? [];
  return steps.some((step) => isStep(step) || (node.get("runs-on") && step.get("run")?.text));
}

/** In a piece of a workflow, jobs stand at the top, or the document is a job or a list of steps. */
function jobsIn(document: Yaml): Job[] {
  if (document.isList) {
    const node = document.holding(new Map([["steps", document]]));
    return document.items.some(isStep) ? [{ node, scopes: [node] }] : [];
  }
  const whole = ["jobs.*", "runs"].flatMap((path) => document.select(path));
  const pieces = [[document], ...document.select("*")].filter((scopes) => isJob(scopes.at(-1)!));
  return (whole.length > 0 ? whole : pieces).map((scopes) => ({ scopes, node: scopes.at(-1)! }));
}

export const GITHUB: YamlSystem = {
  path: /(?:^|\/)(?:\.(?:github|gitea|forgejo)\/workflows\/[^/]+|action\.ya?ml)$/i,
  shape: (document) =>
    Boolean((document.get("on") && document.get("jobs")) || document.get("runs.steps")) ||
    jobsIn(document).some(({ node }) => isJob(node)),
  jobs: jobsIn,
  steps: ["steps"],
  scripts: ["run"],
  variables: ["env"],
  folder: ["defaults.run.working-directory", "working-directory"],
  runner,
  events: workflowEvents,
  interpolate,
  condition: conditionOf,
  prerequisites,
  toleratesFailure: (node) => mayBeTrue(node, "continue-on-error"),
  publishes: ({ node }) => node.get("environment") !== undefined,
  isHosted: ({ node }) => isHostedRunner(runnerLabels(node)) && !node.get("container"),
  start(machine, context) {
    describeRunner(context.job.node, machine);
    runLocalWorkflow(machine, context);
  },
  act(step, machine, context) {
    const id = step.get("id");
    machine.assign("GITHUB_ACTION", id?.text ? Word.literal(id.text, id.span) : undefined);
    runAction(step, machine, context);
  },
};
