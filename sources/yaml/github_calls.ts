// Local actions and reusable workflows, replayed in the state of the job that calls them.

import { newRepo } from "../../git/clone/repo_state.ts";
import { Word } from "../../text/word.ts";
import { enterCall } from "../calls/enter.ts";
import { absolutePath, treePathAt } from "../calls/paths.ts";
import { Machine } from "../machine.ts";
import { runArgv } from "../shell/mod.ts";
import { interpolate } from "./github_expressions.ts";
import { inputsOf, type UsesStep } from "./github_step.ts";
import { JobRun, jobsOf } from "./jobs.ts";
import { documentIn, pathFrom } from "./other_files.ts";
import type { StepContext, YamlSystem } from "./system.ts";
import type { Yaml } from "./tree.ts";

/** What each declared input holds: the caller's value, else its default, else nothing. */
function inputValues(declared: Yaml | undefined, caller: Yaml, machine: Machine): Map<string, Word> {
  const given = inputsOf(caller);
  const values = new Map<string, Word>();
  for (const [key, input] of declared?.entries ?? []) {
    const name = key.toLowerCase();
    const word = given.get(name)?.word ?? input.get("default")?.word;
    const nothing = Word.literal(input.get("type")?.text === "boolean" ? "false" : "", input.span);
    values.set(name, word ? interpolate(word, machine) : nothing);
  }
  return values;
}

/** Follows `uses: ./folder`. That path starts at the job's workspace, which need not be the work tree's root. */
export function runLocalAction(step: UsesStep, system: YamlSystem): void {
  const { machine, span } = step;
  const { files } = machine.reading.around;
  const folder = treePathAt(machine, pathFrom("", step.uses.text!));
  const file = folder === undefined
    ? undefined
    : files?.open(pathFrom(folder, "action.yml")) ?? files?.open(pathFrom(folder, "action.yaml"));
  if (!file) return machine.forgetHead();

  enterCall(machine, { span, calls: "runs the action", file }, () => {
    const action = documentIn(file, machine.reading);
    const runs = action?.get("runs");
    if (!action || !runs) return machine.forgetHead();
    const callersId = step.node.get("id")?.text;
    const inputs = inputValues(action.get("inputs"), step.node, machine);
    for (const [name, value] of inputs) machine.assign(`inputs.${name}`, value);
    machine.assign("GITHUB_ACTION_PATH", absolutePath(machine, folder!, "$GITHUB_ACTION_PATH", span));

    if (runs.get("steps")) {
      new JobRun({ node: runs, scopes: [action, runs] }, system, machine).runSteps(runs.get("steps"));
      if (callersId) handOnOutputs(action, callersId, machine);
    } else {
      for (const [name, value] of inputs) machine.assign(`INPUT_${name.toUpperCase()}`, value);
      runMain(runs.get("main"), folder!, machine);
    }
  });
}

/** A JavaScript action names its main file. A container's action may do anything. */
function runMain(main: Yaml | undefined, folder: string, machine: Machine): void {
  if (!main?.text) return machine.forgetHead();
  const { span } = main;
  const path = Word.join([absolutePath(machine, folder, "$GITHUB_ACTION_PATH", span), `/${main.text}`], span);
  machine.at(span, () => runArgv(machine, [Word.literal("node", span), path], span, { dialect: "argv" }), true);
}

function handOnOutputs(action: Yaml, id: string, machine: Machine): void {
  for (const [name, output] of action.get("outputs")?.entries ?? []) {
    const value = output.get("value")?.word;
    if (!value) continue;
    const handedOn = machine.state.handedOn.set(`steps.${id}.outputs.${name}`, interpolate(value, machine));
    machine.state = { ...machine.state, handedOn };
  }
}

/** Follows a job that `uses: ./.github/workflows/…`. Each job there starts afresh, on the caller's events. */
export function runLocalWorkflow(machine: Machine, { job, system }: StepContext): void {
  const uses = job.node.get("uses");
  const file = uses?.text?.startsWith("./") && machine.reading.around.files?.open(pathFrom("", uses.text));
  if (!uses || !file) return;

  enterCall(machine, { span: uses.span, calls: "runs the workflow", file }, () => {
    const workflow = documentIn(file, machine.reading);
    if (!workflow) return;
    const inputs = inputValues(workflow.get("on.workflow_call.inputs"), job.node, machine);
    for (const called of jobsOf(workflow, system, machine.reading)) {
      const { site, depth, calls } = machine;
      const inner = Object.assign(new Machine(machine.reading, newRepo("unknown"), machine.world.events), {
        site,
        depth,
        calls,
      });
      inner.state = { ...inner.state, checked: machine.state.checked };
      for (const [name, value] of inputs) inner.assign(`inputs.${name}`, value);
      new JobRun(called, system, inner).run();
    }
  });
}
