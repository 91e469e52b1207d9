import { jobEvent } from "../../ci/events.ts";
import { DEFAULT_BRANCH, type JobEvent } from "../../git/clone/events.ts";
import { newRepo } from "../../git/clone/repo_state.ts";
import { Word } from "../../text/word.ts";
import { runAction } from "./github_actions.ts";
import { applyCondition, interpolate } from "./github_expressions.ts";
import { innermost, type Job, POWERSHELL, type Runner, SH_ERREXIT, SH_STRICT, type YamlSystem } from "./system.ts";
import type { Yaml } from "./tree.ts";

const BUILDS: Readonly<Record<string, JobEvent["builds"]>> = {
  pull_request_target: "pull-request-base",
  release: "tag",
  workflow_dispatch: "branch",
  workflow_call: "unknown",
  pull_request_review: "unknown",
  pull_request_review_comment: "unknown",
};
const MOST_BRANCHES = 16;
const MOST_PREREQUISITES = 50;

function eventsOf(name: string, filters: Yaml | undefined): JobEvent[] {
  if (name === "schedule") return [jobEvent("github", name, "branch", DEFAULT_BRANCH)];
  if (name === "pull_request") {
    // A closed pull request is checked out as its target branch if it was merged, and we can't tell.
    const onlyClosed = filters?.texts("types").join() === "closed";
    const event = jobEvent("github", name, "pull-request");
    return onlyClosed ? [{ ...event, certain: false }, jobEvent("github", name, "pull-request-base")] : [event];
  }
  if (name !== "push") return [jobEvent("github", name, Object.hasOwn(BUILDS, name) ? BUILDS[name]! : "other")];

  const has = (key: string): boolean => Boolean(filters?.get(key) ?? filters?.get(`${key}-ignore`));
  const ignoresAll = (key: string): boolean =>
    filters?.texts(`${key}-ignore`).some((one) => /^\*+$/.test(one)) === true;
  const patterns = filters?.texts("branches").filter((pattern) => !pattern.startsWith("!")) ?? [];
  const names = new Set(
    patterns.slice(0, MOST_BRANCHES).map((pattern) => /[*?+[]/.test(pattern) ? undefined : pattern),
  );
  const notBranches = filters?.texts("branches-ignore");
  const branches =
    (has("tags") && !has("branches")) || ignoresAll("branches") || (filters?.get("branches") && names.size === 0)
      ? []
      : [...names.size > 0 ? names : [undefined]].map((branch) => ({
        ...jobEvent("github", name, "branch", branch),
        notBranches,
      }));
  const hasTags = has("tags") && !ignoresAll("tags") &&
    !filters?.texts("tags").every((one) => one.startsWith("!") && filters.get("tags"));
  return hasTags || (filters?.get("tags-ignore") && !ignoresAll("tags"))
    ? [...branches, jobEvent("github", name, "tag")]
    : branches;
}

function workflowEvents({ scopes: [workflow] }: Job): JobEvent[] {
  const triggers = workflow!.get("on");
  const names = [...triggers?.entries.keys() ?? [], ...workflow!.texts("on")];
  const events = names.flatMap((name) => eventsOf(name, triggers?.entries.get(name)));
  return events.length > 0 ? events : [jobEvent("github", "workflow_call", "unknown")];
}

/** A job is skipped when one that it `needs` is, unless its own condition asks about their status. */
function prerequisites({ node, scopes: [, jobs] }: Job): Yaml[] {
  const found = new Set([node]);
  for (const job of found) {
    if (found.size > MOST_PREREQUISITES || /\b(?:always|cancelled|failure)\(/.test(job.get("if")?.text ?? "")) continue;
    for (const name of job.texts("needs")) found.add(jobs?.entries.get(name) ?? node);
  }
  return [...found].slice(1);
}

function runner(step: Yaml, { scopes, node }: Job, scriptPath: string): Runner {
  if (scriptPath !== "run") {
    const action = step.get("uses")?.text ?? "";
    return {
      language: action.startsWith("actions/github-script") ? "javascript" : /ssh|retry/i.test(action) ? "sh" : "other",
    };
  }
  const shell = step.get("shell")?.text ??
    innermost(scopes, "defaults.run.shell");
  if (!shell) return node.texts("runs-on").some((label) => /^windows/i.test(label)) ? POWERSHELL : SH_ERREXIT;
  if (shell === "bash") return SH_STRICT;
  if (shell === "sh") return SH_ERREXIT;
  if (/^(?:pwsh|powershell)/.test(shell)) return POWERSHELL;
  const options = { errexit: /\s-\w*e/.test(shell), pipefail: shell.includes("pipefail") };
  const language = /^cmd/.test(shell)
    ? "batch"
    : /^python/.test(shell)
    ? "python"
    : /^(?:node|deno|bun)/.test(shell)
    ? "javascript"
    : undefined;
  return {
    language: language ?? (/\bzsh\b/.test(shell) ? "zsh" : /sh\b|msys|^\$\{\{/.test(shell) ? "sh" : "other"),
    options,
  };
}

export const GITHUB: YamlSystem = {
  path: /(?:^|\/)(?:\.(?:github|gitea|forgejo)\/workflows\/[^/]+|action\.ya?ml)$/i,
  shape: (document) => Boolean((document.get("on") && document.get("jobs")) || document.get("runs.steps")),
  jobs: ["jobs.*", "runs"],
  steps: ["steps"],
  scripts: ["run", "with.script", "with.command"],
  variables: ["env"],
  folder: ["defaults.run.working-directory", "working-directory"],
  runner,
  checkout: () => newRepo("unknown"),
  events: workflowEvents,
  interpolate,
  condition: applyCondition,
  prerequisites,
  act(step, machine) {
    const id = step.get("id");
    if (id?.text) machine.assign("GITHUB_ACTION", Word.literal(id.text, id.span));
    runAction(step, machine);
  },
};
