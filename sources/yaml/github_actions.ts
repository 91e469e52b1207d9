import type { Action } from "../../ci/action_step.ts";
import { ACTIONS } from "../../ci/actions.ts";
import { inputMayChangeClone, mayChangeClone } from "../../ci/unknown_actions.ts";
import type { Machine } from "../machine.ts";
import { runToolAction } from "../tools/mod.ts";
import { markPublishing } from "../tools/publishing.ts";
import { runLocalAction } from "./github_calls.ts";
import { runCheckout } from "./github_checkout.ts";
import { UsesStep } from "./github_step.ts";
import { runScript } from "./scripts.ts";
import { type Runner, SH_ERREXIT, type StepContext } from "./system.ts";
import type { Yaml } from "./tree.ts";

/** Follows the action that a step uses. */
export function runAction(node: Yaml, machine: Machine, context: StepContext): void {
  const uses = node.get("uses");
  if (!uses?.text) return;
  const step = new UsesStep(node, uses, machine);
  const action = ACTIONS.find(({ name }) => name === step.name);
  if (step.name === "actions/checkout") runCheckout(step);
  else if (action) runKnownAction(action, step);
  else if (step.name.startsWith(".")) runLocalAction(step, context.system);
  else runOtherAction(step);
}

function runKnownAction(action: Action, step: UsesStep): void {
  const { machine } = step;
  const run = (): void => machine.child(() => action.run(step));
  if (action.publishes) markPublishing(machine);
  if (action.onlyWithChanges) machine.maybe(run);
  else run();
}

/** The inputs in which actions take a script. */
const SCRIPT_INPUTS = ["script", "command", "commands", "run", "cmd"];
/** Actions that run their script in the job's own folder. Any other may run it in a container or on another machine. */
const RUNS_IN_PLACE = /retry|xvfb|headless-gui/;

function runOtherAction(step: UsesStep): void {
  const { machine, name, version, span } = step;
  if (name === "actions/github-script") return runInput(step, "script", { language: "javascript" });
  if (runToolAction(machine, name, version, (input) => step.input(input), span)) return;

  const holdsGit = (input: string): boolean => inputMayChangeClone(name, input, step.inputs.get(input)?.text ?? "");
  if (RUNS_IN_PLACE.test(name) && SCRIPT_INPUTS.some((input) => step.inputs.has(input))) {
    for (const input of SCRIPT_INPUTS) runInput(step, input, SH_ERREXIT);
    return;
  }
  const isRemote = name.includes("ssh");
  for (const input of SCRIPT_INPUTS.filter(holdsGit)) step.elsewhere(() => runInput(step, input, { language: "sh" }));
  if (!isRemote && (mayChangeClone(name) || [...step.inputs.keys()].some(holdsGit))) machine.forgetHead();
  else machine.runsUnknown(name, span);
}

function runInput(step: UsesStep, name: string, runner: Runner): void {
  const script = step.input(name);
  if (script) step.machine.at(step.inputs.get(name)!.span, () => runScript(step.machine, script, runner));
}
