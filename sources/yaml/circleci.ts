import { circleCheckout } from "../../ci/checkouts/others.ts";
import { mayChangeClone } from "../../ci/unknown_actions.ts";
import { newHole } from "../../text/hole.ts";
import { Word } from "../../text/word.ts";
import { checkOut } from "../checkout.ts";
import type { Machine } from "../machine.ts";
import { runToolAction } from "../tools/mod.ts";
import { circleEvents, invocationOf } from "./circleci_events.ts";
import type { Condition } from "./conditions.ts";
import { opaque } from "./expression.ts";
import { depthCure } from "./settings.ts";
import { POWERSHELL, SH_STRICT, type StepContext, type YamlSystem } from "./system.ts";
import type { Yaml } from "./tree.ts";

const TEMPLATE = /\\<<|<<\s*([#^/]?)\s*((?:parameters|pipeline|matrix)\.[\w.-]+)\s*>>/g;
const PIPELINE_VALUES = new Map([
  ["pipeline.git.branch", "CIRCLE_BRANCH"],
  ["pipeline.git.revision", "CIRCLE_SHA1"],
  ["pipeline.git.tag", "CIRCLE_TAG"],
]);

function interpolate(text: Word, machine: Machine): Word {
  return text.replace(TEMPLATE, ([whole, section, name], span) => {
    if (!name) return "<<";
    if (section) return "";
    const variable = PIPELINE_VALUES.get(name) ?? (machine.state.variables.get(name) && name);
    if (variable) return machine.lookupWord(variable, span, whole);
    return Word.unknown(newHole(whole, { id: whole, kind: name.endsWith("base_revision") ? "commit" : "any" }), span);
  });
}

function condition(step: Yaml): Condition | undefined {
  const place = step.get("when.condition") ?? step.get("unless.condition") ??
    (step.get("run.when")?.text === "on_fail" ? step : undefined);
  return place && { expression: opaque(`${place.span.start}`), names: { variable: () => undefined, free: /$^/ } };
}

/** The commands that are running, so that one which uses itself ends. */
const running = new WeakMap<Machine, Set<Yaml>>();

/** Runs one of the file's own `commands`, with the step's values for its parameters. */
function runCommand(command: Yaml, settings: Yaml | undefined, machine: Machine, context: StepContext): void {
  const active = running.get(machine) ?? new Set();
  if (active.has(command)) return machine.forgetHead();
  running.set(machine, active.add(command));
  const values = [...command.get("parameters")?.entries ?? []].map(([name, parameter]) => {
    const word = (settings?.entries.get(name) ?? parameter.get("default"))?.word;
    return [`parameters.${name}`, word && interpolate(word, machine)] as const;
  });
  for (const [name, value] of values) machine.assign(name, value);
  context.runSteps(command.get("steps"));
  for (const [name, value] of settings?.entries ?? []) {
    if (command.get("parameters")?.entries.get(name)?.get("type")?.text === "steps") {
      machine.maybe(() => context.runSteps(value));
    }
  }
  active.delete(command);
}

function runCheckout(step: Yaml, settings: Yaml | undefined, machine: Machine): void {
  const path = settings?.get("path")?.word;
  if (path) machine.changeFolder(interpolate(path, machine));
  const cure = () =>
    depthCure({ map: settings, path: ["method"], all: "blobless", where: "on the checkout" })(Infinity);
  const checkout = circleCheckout(settings?.get("method")?.text, settings?.get("depth")?.text);
  checkOut(machine, { span: step.keySpan, cure }, () => checkout);
}

function act(step: Yaml, machine: Machine, context: StepContext): void {
  const [document] = context.job.scopes;
  const { name, settings } = invocationOf(step);
  const command = document!.get("commands")?.entries.get(name);
  if (command) return runCommand(command, settings, machine, context);
  if (name === "checkout") return runCheckout(step, settings, machine);
  // A cache or a workspace may hold another job's clone.
  if (name === "attach_workspace" || name === "steps") return machine.forgetHead();

  const [alias, orbCommand] = name.split("/");
  if (!orbCommand) return;
  const [orb = alias, version] = document!.get("orbs")?.entries.get(alias!)?.text?.split("@") ?? [];
  const input = (key: string): Word | undefined => settings?.entries.get(key)?.word;
  const fullName = `${orb}/${orbCommand}`;
  if (!runToolAction(machine, fullName, version, input, step.keySpan) && mayChangeClone(fullName)) machine.forgetHead();
}

export const CIRCLECI: YamlSystem = {
  path: /(?:^|\/)\.circleci\/.*\.ya?ml$/i,
  shape: (document) =>
    ["jobs.*.steps.*.run.command", "commands.*.steps.*.run"].some((path) => document.select(path).length > 0),
  jobs: ["jobs.*", "commands.*"],
  steps: ["steps"],
  scripts: ["run", "run.command", "deploy.command"],
  nested: (step) => ["when.steps", "unless.steps"].flatMap((path) => step.get(path) ?? []),
  variables: ["environment", "run.environment"],
  folder: ["run.working_directory"],
  runner(step, { node }, path) {
    if (path === "") return { language: "other" };
    const shell = step.get("run.shell")?.text ?? node.get("shell")?.text ?? "";
    return /pwsh|powershell/.test(shell) ? POWERSHELL : SH_STRICT;
  },
  events: circleEvents,
  interpolate,
  condition,
  act,
};
