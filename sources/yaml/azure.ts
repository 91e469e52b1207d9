import { jobEvent } from "../../ci/events.ts";
import { narrow } from "../../git/clone/events.ts";
import { newRepo, type RepoState } from "../../git/clone/repo_state.ts";
import { newHole } from "../../text/hole.ts";
import { Word } from "../../text/word.ts";
import { freshCheckout } from "../checkout.ts";
import type { Machine } from "../machine.ts";
import { type Job, POWERSHELL, type Runner, SH, type YamlSystem } from "./system.ts";
import type { Yaml } from "./tree.ts";

const SCRIPTS = ["script", "bash", "pwsh", "powershell", "inputs.script", "inputs.inlineScript", "inputs.Inline"];

/** The lists under `${{ if … }}` and `${{ each … }}`. */
function nested(step: Yaml): Yaml[] {
  return [...step.entries].filter(([key, value]) => key.startsWith("${{") && value.isList).map(([, value]) => value);
}

function holdsSteps(list: Yaml): boolean {
  return list.isList &&
    list.items.some((step) => SCRIPTS.some((path) => step.get(path)?.text) || nested(step).some(holdsSteps));
}

/** Steps can stand anywhere: in a job, a deployment strategy, a template's parameter. Each list is a job's. */
function* jobsIn(scopes: readonly Yaml[]): Iterable<Job> {
  const node = scopes.at(-1)!;
  if (holdsSteps(node)) yield { node, scopes };
  else for (const child of node.children) yield* jobsIn([...scopes, child]);
}

function variableName(name: string): string {
  return name.toUpperCase().replaceAll(".", "_");
}

/** `$(name)` is a macro, whatever a shell would make of it. */
function interpolate(text: Word, machine: Machine): Word {
  return text.replace(
    /\$\(([A-Za-z_][\w.-]*)\)|\$\{\{\s*(?:variables\.([\w.]+)\s*|[^\n]{0,500}?)\}\}|^\$\[.*\]$/g,
    ([whole, macro, variable], span) => {
      const name = macro ?? variable;
      return name
        ? machine.lookupWord(variableName(name), span, whole)
        : Word.unknown(newHole(whole, { id: whole }), span);
    },
  );
}

function isPipeline(document: Yaml): boolean {
  const hasOwnKeys = ["trigger", "pr", "schedules", "pool", "resources"].some((key) => document.get(key));
  const isNamed = /(?:^|\/)\.?azure-pipelines?[^/]*$/i.test(document.span.file.path) && !document.get("parameters");
  return hasOwnKeys || isNamed;
}

function checkout({ node, scopes }: Job): RepoState {
  const checkouts = node.items.flatMap((step) => step.texts("checkout"));
  const isJobsOwn = scopes.at(-2)?.get("steps") === node && !scopes.some((scope) => scope.get("deployment"));
  const isPlain = isPipeline(scopes[0]!) && isJobsOwn && checkouts.every((name) => name === "self");
  const isFull = node.items.some((step) => step.get("fetchDepth")?.text === "0");
  return isPlain ? freshCheckout(node.span, { head: { kind: "detached" }, shallow: !isFull }) : newRepo("unknown");
}

function runner(step: Yaml, { scopes }: Job, path: string): Runner {
  const kind = [path, step.get("task")?.text, step.get("inputs.scriptType")?.text].join(" ");
  if (/pwsh|powershell|\bps(?:core)?\b/i.test(kind)) return POWERSHELL;
  if (/python/i.test(kind)) return { language: "python" };
  const pool = scopes.map((scope) => [scope.texts("pool"), scope.texts("pool.vmImage")].flat().join()).findLast((one) =>
    one
  );
  const isWindows = /windows|^vs\d/i.test(pool ?? "") ||
    /%\w+%|^\s*@?(?:echo off|call |rem )/im.test(step.get(path)?.text ?? "");
  return isWindows && !/bash/i.test(kind) ? { language: "batch" } : SH;
}

export const AZURE: YamlSystem = {
  path: /(?:^|\/)\.?azure-pipelines?(?:[^/]*|\/.*)\.ya?ml$/i,
  shape: (document) =>
    ["steps", "jobs", "stages", "extends"].some((key) => document.get(key)) &&
    !jobsIn([document])[Symbol.iterator]().next().done,
  jobs: (document) => jobsIn([document]),
  steps: [""],
  scripts: SCRIPTS,
  nested,
  variables: ["variables", "env"],
  variableName,
  folder: ["workingDirectory", "inputs.workingDirectory"],
  runner,
  checkout,
  events({ scopes }) {
    const document = scopes[0]!;
    const push = jobEvent("azure", "push", isPipeline(document) ? "branch" : "unknown");
    const hasPullRequests = document.get("pr") && document.get("pr")!.text !== "none";
    const isFiltered = scopes.some((scope) =>
      scope.get("condition") || [...scope.entries.keys()].some((key) => key.startsWith("${{ if"))
    );
    const events = hasPullRequests ? [push, jobEvent("azure", "PullRequest", "pull-request")] : [push];
    return narrow(events, () => isFiltered ? "unreadable" : "yes");
  },
  interpolate,
  condition(node, machine) {
    if (!node.get("condition") && nested(node).length === 0) return false;
    machine.world = { ...machine.world, events: narrow(machine.world.events, () => "unreadable") };
    return true;
  },
  act(step, machine) {
    if (step.get("template") || step.get("inputs.filePath") || /git|checkout/i.test(step.get("task")?.text ?? "")) {
      machine.forgetHead();
    }
  },
};
