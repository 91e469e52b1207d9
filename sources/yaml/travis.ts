import { travisCheckout, travisDepth } from "../../ci/checkouts/others.ts";
import { doubted, jobEvent, onBranchOrTag, usually } from "../../ci/events.ts";
import type { JobEvent } from "../../git/clone/events.ts";
import { builtBranchAt } from "../../git/clone/names.ts";
import { checkOut } from "../checkout.ts";
import type { Machine } from "../machine.ts";
import { markPublishing } from "../tools/publishing.ts";
import { depthCure } from "./settings.ts";
import { type Job, SH, type StepContext, type YamlSystem } from "./system.ts";
import { travisCondition } from "./travis_conditions.ts";
import type { Yaml } from "./tree.ts";

const DEPLOY_PHASES = ["before_deploy", "deploy", "after_deploy"];

/** The phases around a deployment run only if there is one, so they become one step with its condition. */
function withDeployStep(job: Yaml): Yaml {
  const phases = job.keeping((key) => DEPLOY_PHASES.includes(key));
  const deployments = job.get("deploy")?.items.filter((item) => item.get("provider")) ?? [];
  const condition = deployments.length > 0 ? [["deployments", job.holding(deployments)] as const] : [];
  return job.holding(new Map([...job.entries, ["deploying", job.holding(new Map([...phases.entries, ...condition]))]]));
}

/** An included job takes each key that it lacks from the top of the file, and its stage from the job before it. */
function jobs(document: Yaml): Job[] {
  const inherited = document.keeping((key) => key !== "if");
  let stage: Yaml | undefined;
  const included = ["jobs", "matrix"].flatMap((key) => document.get(`${key}.include`)?.items ?? []).map((job) => {
    stage = job.get("stage") ?? stage;
    return job.holding(new Map([...inherited.entries, ...stage ? [["stage", stage] as const] : [], ...job.entries]));
  });
  return [inherited, ...included].map(withDeployStep).map((node) => ({
    node,
    scopes: [document, node],
    name: (node.get("name") ?? node.get("stage"))?.text,
  }));
}

function events({ scopes: [document] }: Job): JobEvent[] {
  const pullRequest = { ...jobEvent("travis", "pull_request", "pull-request"), certain: false };
  const only = document!.texts("branches.only");
  const branch = { ...jobEvent("travis", "push", "branch"), notBranches: document!.texts("branches.except") };
  const isExceptedByPattern = branch.notBranches.some((name) => name.startsWith("/"));
  const [first, ...others] = only.length > 0
    ? only.flatMap((filter) => onBranchOrTag("travis", filter))
    : [usually(branch, jobEvent("travis", "push", "tag"))];
  const all = [usually(first!, pullRequest, ...first!.rarely ? [first!.rarely] : []), ...others];
  return isExceptedByPattern ? doubted(all) : all;
}

function stageOf({ node, scopes: [document] }: Job): Yaml[] {
  const name = (node.get("stage")?.text ?? "test").toLowerCase();
  return document!.get("stages")?.items.filter((stage) => stage.get("name")?.text?.toLowerCase() === name) ?? [];
}

function start(machine: Machine, { job: { node } }: StepContext): void {
  if (node.get("git.clone")?.text === "false" || node.get("import")) return;
  const setting = node.get("git.depth");
  const depth = travisDepth(setting?.text);
  const span = setting?.span ?? node.keySpan;
  const cure = depthCure({ map: node, path: ["git", "depth"], all: "false", where: "under `git`" });
  const narrowTo = depth === Infinity ? undefined : builtBranchAt(span);
  checkOut(machine, { span, cure, narrowTo }, (event) => travisCheckout(depth, event, span));
}

export const TRAVIS: YamlSystem = {
  path: /(?:^|\/)\.travis\.ya?ml$/i,
  jobs,
  steps: [
    "before_install",
    "install",
    "before_script",
    "script",
    "before_cache",
    "after_success",
    "deploying",
    "after_failure",
    "after_script",
  ],
  scripts: ["script"],
  nested: (step) => DEPLOY_PHASES.flatMap((phase) => step.get(phase) ?? []),
  variables: ["env.global"],
  expandsVariables: true,
  oneShell: true,
  runner: SH,
  events,
  condition: travisCondition,
  prerequisites: (job) => [job.scopes[0]!, ...stageOf(job)],
  start,
  act: (step, machine) => step.get("provider") && markPublishing(machine),
};
