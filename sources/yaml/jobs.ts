import type { JobEvent } from "../../git/clone/events.ts";
import { newRepo } from "../../git/clone/repo_state.ts";
import type { Span } from "../../text/source.ts";
import type { Word } from "../../text/word.ts";
import { Machine } from "../machine.ts";
import type { Reading } from "../reading.ts";
import { Shell } from "../shell/interpreter.ts";
import { whichever } from "../shell/outcome.ts";
import { reached } from "../state.ts";
import { markPublishing } from "../tools/publishing.ts";
import { assumeTested, ConditionalSteps, someEvent } from "./conditional_steps.ts";
import { narrowBy } from "./conditions.ts";
import { replaceHandedOn, setVariables, valueIn } from "./job_variables.ts";
import { runScript } from "./scripts.ts";
import type { Job, StepContext, YamlSystem } from "./system.ts";
import type { Yaml } from "./tree.ts";

export function jobsOf(document: Yaml, system: YamlSystem, reading: Reading): Iterable<Job> {
  if (typeof system.jobs === "function") return system.jobs(document, reading);
  return system.jobs.flatMap((path) => document.select(path)).map((scopes) => ({ scopes, node: scopes.at(-1)! }));
}

/** Replays every job of a document, each from its own start. */
export function runJobs(document: Yaml, system: YamlSystem, reading: Reading): void {
  for (const job of jobsOf(document, system, reading)) {
    new JobRun(job, system, new Machine(reading, newRepo("unknown"), system.events(job))).run();
  }
}

const MOST_REFERENCES = 100;

/** Carries a machine through one job, or through the steps of an action that a job calls. */
export class JobRun implements StepContext {
  readonly #conditional: ConditionalSteps;
  /** The variables that the job and the scopes around it declare. */
  readonly #declared = new Set<string>();
  #shell?: Shell;
  #references = 0;

  constructor(readonly job: Job, readonly system: YamlSystem, readonly machine: Machine) {
    this.#conditional = new ConditionalSteps(machine);
  }

  run(): void {
    const { job, system, machine } = this;
    machine.job.name = job.name ?? job.scopes.at(-2)?.keyOf(job.node);
    machine.job.isHosted = system.isHosted?.(job);
    machine.isFailureTolerated = job.scopes.some((scope) => system.toleratesFailure?.(scope));
    this.#at([...job.scopes.flatMap((scope) => scope.via), job.node.span], () => {
      for (const scope of job.scopes) for (const name of setVariables(scope, system, machine)) this.#declared.add(name);
      const events = this.#eventsThatRunIt();
      const isRuledOut = events.length === 0;
      if (isRuledOut && machine.calls.active.length > 0) return;
      machine.world = { ...machine.world, events: isRuledOut ? someEvent(machine.world) : events };
      if (system.publishes?.(job)) markPublishing(machine);
      system.start?.(machine, this);
      const { steps, ownShell = [] } = system;
      this.#inNewShell(steps.filter((path) => !ownShell.includes(path)));
      for (const path of ownShell) this.#inNewShell([path]);
    });
  }

  #eventsThatRunIt(): readonly JobEvent[] {
    const { job, system, machine } = this;
    let { events } = machine.world;
    for (const gate of [...system.prerequisites?.(job) ?? [], job.node]) {
      const condition = system.condition?.(gate, machine, job);
      if (!condition) continue;
      events = narrowBy(events, condition);
      assumeTested(machine, condition);
    }
    return events;
  }

  #inNewShell(paths: readonly string[]): void {
    const { job, machine } = this;
    machine.child(() => {
      this.#shell = this.system.oneShell ? new Shell(machine, "sh") : undefined;
      for (const path of paths) this.runSteps(path === "" ? job.node : job.node.get(path));
      this.#shell?.finish();
    });
  }

  /** Runs `work` inside each of these places, so that an ignore comment at any of them covers it. */
  #at([outermost, ...inner]: readonly Span[], work: () => void): void {
    if (outermost) this.machine.at(outermost, () => this.#at(inner, work));
    else work();
  }

  runSteps(steps: Yaml | undefined): void {
    if (!steps) return;
    this.#at([...steps.via, steps.span], () => {
      if (steps.tag === "!reference") this.#runReference(steps);
      else if (steps.isList) steps.items.forEach((step) => this.runSteps(step));
      else this.#runStep(steps);
    });
  }

  /** GitLab's `!reference [.job, script]`. One that points into a file that we can't read may do anything. */
  #runReference(reference: Yaml): void {
    const target = reference.targetIn(this.job.scopes[0]!);
    if (target && this.#references++ < MOST_REFERENCES) this.runSteps(target);
    else this.machine.forgetHead();
  }

  #runStep(step: Yaml): void {
    const { system, machine } = this;
    const path = system.scripts.find((one) => step.get(one)?.word) ?? "";
    const script = path ? step.get(path)! : step;
    const work = (): void => {
      if (this.#shell) this.#perform(step, script, path);
      else machine.child(() => this.#perform(step, script, path));
    };
    const wasTolerated = machine.isFailureTolerated;
    machine.isFailureTolerated ||= system.toleratesFailure?.(step) ?? false;
    const condition = system.condition?.(step, machine, this.job);
    if (condition) this.#conditional.run(condition, work);
    else work();
    machine.isFailureTolerated = wasTolerated;
    const source = script.word ?? step.get("with.script")?.word;
    if (source) replaceHandedOn(source, this.#declared, system, machine);
  }

  #perform(step: Yaml, script: Yaml, path: string): void {
    const { system, job, machine } = this;
    setVariables(step, system, machine);
    const folders = [...job.scopes, step].flatMap((scope) =>
      system.folder?.flatMap((key) => scope.get(key) ?? []) ?? []
    );
    if (folders.length > 0 && script.word) machine.changeFolder(valueIn(folders.at(-1), system, machine));
    system.act?.(step, machine, this);
    for (const inner of system.nested?.(step) ?? []) this.runSteps(inner);
    if (script.word) machine.at(script.span, () => this.#runScript(valueIn(script, system, machine)!, step, path));
  }

  #runScript(script: Word, step: Yaml, path: string): void {
    const { system, machine } = this;
    const runner = typeof system.runner === "function" ? system.runner(step, this.job, path) : system.runner;
    if (!this.#shell || runner.language !== "sh") return runScript(machine, script, runner);
    machine.state = { ...machine.state, options: { ...runner.options, ...machine.state.options } };
    machine.state = reached(whichever(this.#shell.runScript(script)));
  }
}
