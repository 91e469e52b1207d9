import { Word } from "../../text/word.ts";
import type { Machine } from "../machine.ts";
import { runToolAction } from "../tools/mod.ts";
import { checkOutByDefault, isHosted, poolOf, runCheckoutStep } from "./azure_checkout.ts";
import { azureCondition, azurePrerequisites } from "./azure_conditions.ts";
import { azureEvents } from "./azure_events.ts";
import { allSteps, interpolate, nested, variableName } from "./azure_syntax.ts";
import { withTemplates } from "./azure_templates.ts";
import { runScript } from "./scripts.ts";
import { type Job, mayBeTrue, POWERSHELL, type Runner, SH, type StepContext, type YamlSystem } from "./system.ts";
import type { Yaml } from "./tree.ts";

const SCRIPTS = ["script", "bash", "pwsh", "powershell", "inputs.script", "inputs.inlineScript", "inputs.Inline"];

function holdsSteps(list: Yaml): boolean {
  return allSteps(list).some((step) => [...SCRIPTS, "task", "checkout"].some((path) => step.get(path)?.text));
}

/** Steps can stand anywhere: in a job, a deployment strategy, a template's parameter. Each list is a job's. */
function* jobsIn(scopes: readonly Yaml[]): Iterable<Job> {
  const node = scopes.at(-1)!;
  if (holdsSteps(node)) {
    yield {
      node,
      scopes,
      name: scopes.map((scope) => (scope.get("job") ?? scope.get("deployment"))?.text).findLast(Boolean),
    };
  } else for (const child of node.children) yield* jobsIn([...scopes, child]);
}

function act(step: Yaml, machine: Machine, { job }: StepContext): void {
  const task = step.get("task");
  if (step.get("checkout")) runCheckoutStep(step, machine, job);
  else if (task?.text) runTask(step, task, machine);
  else if (step.get("template") || step.text) machine.forgetHead();
}

function runTask(step: Yaml, task: Yaml, machine: Machine): void {
  const input = (name: string): Word | undefined => {
    const word = step.get("inputs")?.entries.get(name)?.word;
    return word && interpolate(word, machine);
  };
  const [name = "", version] = task.text!.split("@");
  const file = input("filePath") ?? input("scriptPath");
  if (file) {
    const interpreter = /^python/i.test(name) ? "python" : /\.ps1$/i.test(file.text) ? "pwsh" : "bash";
    const folder = input("workingDirectory");
    if (folder) machine.changeFolder(folder);
    const command = Word.join([`${interpreter} "`, file, '" ', input("arguments") ?? ""], file.span);
    runScript(machine, command.replace(/[\\`]\n?/g, ([found]) => found === "\\" ? "/" : " "), SH);
  } else if (!runToolAction(machine, name, version, input, task.span) && /git(?!hub)|checkout/i.test(name)) {
    machine.forgetHead();
  }
}

function runner(step: Yaml, job: Job, path: string): Runner {
  if (path === "") return { language: "other" };
  const kind = [path, step.get("task")?.text, step.get("inputs.scriptType")?.text].join(" ");
  if (/pwsh|powershell|\bps(?:core)?\b/i.test(kind)) return POWERSHELL;
  if (/python/i.test(kind)) return { language: "python" };
  const pool = poolOf(job);
  const isWindows = /windows|^vs\d/i.test((pool?.get("vmImage") ?? pool)?.text ?? "") ||
    /%\w+%|^\s*@?(?:echo off|call |rem )/im.test(step.get(path)?.text ?? "");
  return isWindows && !/bash/i.test(kind) ? { language: "batch" } : SH;
}

export const AZURE: YamlSystem = {
  path: /(?:^|\/)\.?azure-pipelines?(?:[^/]*|\/.*)\.ya?ml$/i,
  shape: (document) =>
    ["steps", "jobs", "stages", "extends"].some((key) => document.get(key)) &&
    (!jobsIn([document])[Symbol.iterator]().next().done ||
      /^\s*(?:- )?template: .*\.ya?ml/m.test(document.span.file.text)),
  jobs: (document, reading) => jobsIn([withTemplates(document, reading)]),
  steps: [""],
  scripts: SCRIPTS,
  nested,
  variables: ["variables", "env"],
  variableName,
  folder: ["workingDirectory", "inputs.workingDirectory"],
  runner,
  events: azureEvents,
  interpolate,
  condition: azureCondition,
  prerequisites: azurePrerequisites,
  toleratesFailure: (node) => mayBeTrue(node, "continueOnError"),
  publishes: ({ scopes }) => scopes.some((scope) => scope.get("deployment")),
  isHosted,
  start: (machine, { job }) => checkOutByDefault(machine, job),
  act,
};
