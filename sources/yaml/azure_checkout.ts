import { azureCheckout } from "../../ci/checkouts/azure.ts";
import { textOf } from "../../text/source.ts";
import { Word } from "../../text/word.ts";
import { checkOut } from "../checkout.ts";
import type { Machine } from "../machine.ts";
import { isPipeline } from "./azure_events.ts";
import { allSteps, directivesIn, interpolate } from "./azure_syntax.ts";
import { depthCure } from "./settings.ts";
import type { Job } from "./system.ts";
import type { Yaml } from "./tree.ts";

export function poolOf({ scopes }: Job): Yaml | undefined {
  return scopes.map((scope) => scope.get("pool")).findLast((pool) => pool);
}

/** A pipeline that names no pool gets one of Microsoft's, unless a template that we can't see names one. */
export function isHosted(job: Job): boolean {
  const pool = poolOf(job);
  return pool ? pool.get("vmImage") !== undefined : isPipeline(job.scopes[0]!) && !job.scopes[0]!.get("extends");
}

function repositoriesIn({ node }: Job): Set<string> {
  return new Set(allSteps(node).flatMap((step) => step.texts("checkout")));
}

/** A job that names no checkout gets one of its own repository, unless it is a deployment. */
export function checkOutByDefault(machine: Machine, job: Job): void {
  const { node, scopes } = job;
  const isJobsOwn = scopes.at(-2)?.get("steps") === node && !scopes.some((scope) => scope.get("deployment"));
  if (isPipeline(scopes[0]!) && isJobsOwn && repositoriesIn(job).size === 0) runCheckout(undefined, machine, job);
}

/**
 * The only checkout of a job is where its steps start. With several, each has a folder named after its repository,
 * which we don't know. Either way, `path` names a folder inside `Pipeline.Workspace`.
 */
export function runCheckoutStep(step: Yaml, machine: Machine, job: Job): void {
  const path = step.get("path")?.word;
  const namesWorkspace = allSteps(job.node).some(({ span }) => /Pipeline[._]Workspace/i.test(textOf(span)));
  const isAtStart = repositoriesIn(job).size === 1 && !(path && namesWorkspace);
  const isKnown = /^[\w:/.@-]+$/.test(step.get("checkout")!.text ?? "") && step.get("checkout")!.text !== "none";
  if (!isKnown || !isAtStart) machine.checkouts.set(machine.world.folder, "other");
  if (!isKnown || (!isAtStart && !path)) return;
  if (!isAtStart) {
    const workspace = machine.lookupWord("PIPELINE_WORKSPACE", step.span, "$(Pipeline.Workspace)");
    machine.changeFolder(Word.join([workspace, "/", interpolate(path!, machine)], step.span));
  }
  runCheckout(step, machine, job);
}

function runCheckout(step: Yaml | undefined, machine: Machine, job: Job): void {
  const setting = (name: string): string | undefined => {
    const word = step?.get(name)?.word;
    return word && interpolate(word, machine).text;
  };
  const isOverridden = machine.state.variables.get("AGENT_SOURCE_GIT_SHALLOWFETCHDEPTH") !== undefined ||
    (step !== undefined && directivesIn(step).length > 0);
  const isOther = (setting("checkout") ?? "self") !== "self";
  const settings = {
    fetchDepth: isOverridden ? undefined : setting("fetchDepth"),
    fetchTags: setting("fetchTags"),
    isHosted: isHosted(job),
    isOther,
  };
  const span = step?.get("checkout")?.span ?? job.node.keySpan;
  const where = step ? "on the checkout" : "on a `checkout: self` step";
  const cure = depthCure({ map: step, path: ["fetchDepth"], all: "0", where });
  checkOut(machine, { span, cure, isOther }, (event) => azureCheckout(settings, event, span));
}
