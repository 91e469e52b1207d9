import { gitlabCheckout, gitlabChecksOut } from "../../ci/checkouts/gitlab.ts";
import { newHole } from "../../text/hole.ts";
import { asWord } from "../../text/value.ts";
import { Word } from "../../text/word.ts";
import { checkOut } from "../checkout.ts";
import type { Machine } from "../machine.ts";
import { gitlabEvents, rulesOf } from "./gitlab_events.ts";
import { gitlabJobs, STEPS } from "./gitlab_jobs.ts";
import { depthCure } from "./settings.ts";
import { type Job, POWERSHELL, SH_STRICT, type StepContext, type YamlSystem } from "./system.ts";
import type { Yaml } from "./tree.ts";

/** A rule or a matrix may set variables too, and we don't know which of their values applies. */
function forgetUnsureVariables(job: Job, machine: Machine): void {
  const sets = [...rulesOf(job).map((rule) => rule.get("variables")), ...job.node.get("parallel.matrix")?.items ?? []];
  for (const [name, { span }] of sets.flatMap((set) => [...set?.entries ?? []])) {
    machine.assign(name, Word.unknown(newHole(`$${name}`), span));
  }
}

function start(machine: Machine, { job }: StepContext): void {
  forgetUnsureVariables(job, machine);
  const { node, scopes, isPartial } = job;
  const variable = (name: string): string | undefined => {
    const value = machine.state.variables.get(name);
    return value && asWord(value, node.span).text;
  };
  if (isPartial || !gitlabChecksOut(variable)) return;
  const span = scopes.map((scope) => scope.get("variables.GIT_DEPTH")).findLast((one) => one)?.span ?? node.keySpan;
  const cure = depthCure({ map: node, path: ["variables", "GIT_DEPTH"], all: "0", where: "in the job's variables" });
  checkOut(machine, { span, cure }, (event) => gitlabCheckout(variable, event, span));
}

function looksLikeJob(node: Yaml): boolean {
  const has = (key: string): boolean => node.get(key) !== undefined;
  return STEPS.some(has) && ["stage", "rules", "image", "extends", "only", "needs"].some(has);
}

export const GITLAB: YamlSystem = {
  path: /(?:\.gitlab-ci[^/]*|(?:^|\/)\.gitlab(?:\/ci|-ci)\/.*)\.ya?ml$/i,
  shape: (document) => [...document.entries.values()].some(looksLikeJob),
  jobs: gitlabJobs,
  steps: STEPS,
  scripts: [],
  variables: ["variables"],
  expandsVariables: true,
  oneShell: true,
  ownShell: ["after_script"],
  runner: (_, { node }) => node.texts("tags").some((tag) => /windows|powershell/i.test(tag)) ? POWERSHELL : SH_STRICT,
  events: gitlabEvents,
  interpolate: (text) =>
    text.replace(/\$\[\[.{1,200}?\]\]/g, ([whole], span) => Word.unknown(newHole(whole, { id: whole }), span)),
  // A manual job allows failure so that the pipeline doesn't wait for it, not because it is expected to fail.
  toleratesFailure: (node) => node.get("allow_failure")?.text === "true" && node.get("when")?.text !== "manual",
  publishes: ({ node, name }) => name === "pages" || ["environment", "release", "pages"].some((key) => node.get(key)),
  start,
};
