import { azureCheckout } from "../../ci/checkouts/azure.ts";
import { newHole } from "../../text/hole.ts";
import { Word } from "../../text/word.ts";
import { checkOut } from "../checkout.ts";
import type { Machine } from "../machine.ts";
import { runToolAction } from "../tools/mod.ts";
import {
  azureCondition,
  azureEvents,
  azurePrerequisites,
  directivesIn,
  isPipeline,
  variableName,
} from "./azure_conditions.ts";
import { withTemplates } from "./azure_templates.ts";
import { runScript } from "./scripts.ts";
import { depthCure } from "./settings.ts";
import { type Job, mayBeTrue, POWERSHELL, type Runner, SH, type StepContext, type YamlSystem } from "./system.ts";
import type { Yaml } from "./tree.ts";

const SCRIPTS = ["script", "bash", "pwsh", "powershell", "inputs.script", "inputs.inlineScript", "inputs.Inline"];

/** The lists under `${{ if … }}` and `${{ each … }}`. */
function nested(step: Yaml): Yaml[] {
  return directivesIn(step).map(([, value]) => value).filter((value) => value.isList);
}

function allSteps(list: Yaml): Yaml[] {
  return list.isList ? list.items.flatMap((step) => [step, ...nested(step).flatMap(allSteps)]) : [];
}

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

/** `$(name)` is a macro, whatever a shell would make of it. */
function interpolate(text: Word, machine: Machine): Word {
  return text.replace(
    /\$\(([A-Za-z_][\w.-]*)\)|\$\{\{\s*(?:variables(?:\.|\[')([\w.]+)(?:'\])?\s*|[^\n]{0,500}?)\}\}|^\$\[.*\]$/g,
    ([whole, macro, variable], span) => {
      const name = macro ?? variable;
      return name
        ? machine.lookupWord(variableName(name), span, whole)
        : Word.unknown(newHole(whole, { id: whole }), span);
    },
  );
}

function poolOf({ scopes }: Job): Yaml | undefined {
  return scopes.map((scope) => scope.get("pool")).findLast((pool) => pool);
}

function isHosted(job: Job): boolean {
  const pool = poolOf(job);
  return pool ? pool.get("vmImage") !== undefined : isPipeline(job.scopes[0]!) && !job.scopes[0]!.get("extends");
}

/** The checkouts among a job's steps. With more than one, each gets a folder of its own, whose name we don't know. */
function checkoutsIn({ node }: Job): Set<string> {
  return new Set(allSteps(node).flatMap((step) => step.texts("checkout")));
}

function runCheckout(step: Yaml | undefined, machine: Machine, job: Job): void {
  const setting = (name: string): string | undefined => {
    const word = step?.get(name)?.word;
    return word && interpolate(word, machine).text;
  };
  const isOverridden = machine.state.variables.get("AGENT_SOURCE_GIT_SHALLOWFETCHDEPTH") ||
    (step && directivesIn(step)[0]);
  const settings = {
    fetchDepth: isOverridden ? undefined : setting("fetchDepth"),
    fetchTags: setting("fetchTags"),
    isHosted: isHosted(job),
  };
  const span = step?.get("checkout")?.span ?? job.node.keySpan;
  const where = step ? "on the checkout" : "on a `checkout: self` step";
  const cure = depthCure({ map: step, path: ["fetchDepth"], all: "0", where });
  checkOut(machine, { span, cure }, (event) => azureCheckout(settings, event, span));
}

/** A job that names no checkout gets one of its own repository, unless it is a deployment. */
function start(machine: Machine, { job }: StepContext): void {
  const { node, scopes } = job;
  const isJobsOwn = scopes.at(-2)?.get("steps") === node && !scopes.some((scope) => scope.get("deployment"));
  if (isPipeline(scopes[0]!) && isJobsOwn && checkoutsIn(job).size === 0) runCheckout(undefined, machine, job);
}

function act(step: Yaml, machine: Machine, { job }: StepContext): void {
  const task = step.get("task");
  if (step.get("checkout")) {
    if ([...checkoutsIn(job)].join() === "self") runCheckout(step, machine, job);
    else machine.checkouts.set(machine.world.folder, "other");
  } else if (task?.text) runTask(step, task, machine);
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
  start,
  act,
};
