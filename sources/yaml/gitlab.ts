import { newRepo, type RepoState } from "../../git/clone/repo_state.ts";
import { freshCheckout } from "../checkout.ts";
import { gitlabEvents } from "./gitlab_events.ts";
import { gitlabJobs, STEPS } from "./gitlab_jobs.ts";
import { innermost, type Job, POWERSHELL, SH_STRICT, type YamlSystem } from "./system.ts";
import type { Yaml } from "./tree.ts";

function checkout({ node, scopes, isPartial }: Job): RepoState {
  const setting = (name: string): string | undefined => innermost(scopes, `variables.${name}`);
  const isSkipped = /^(?:none|empty)$/.test(setting("GIT_STRATEGY") ?? "") || setting("GIT_CHECKOUT") === "false";
  if (isPartial || isSkipped) return newRepo("unknown");
  return freshCheckout(node.span, { head: { kind: "detached" }, shallow: setting("GIT_DEPTH") !== "0" });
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
  runner: (_, { node }) => node.texts("tags").some((tag) => /windows|powershell/i.test(tag)) ? POWERSHELL : SH_STRICT,
  checkout,
  events: gitlabEvents,
};
