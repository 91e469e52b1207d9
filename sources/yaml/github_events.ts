import { doubted, jobEvent, onBranches, usually } from "../../ci/events.ts";
import { githubEvents } from "../../ci/github_events.ts";
import type { JobEvent } from "../../git/clone/events.ts";
import { type Job, speaksOfTags } from "./system.ts";
import type { Yaml } from "./tree.ts";

/** The events that a workflow's `on` lets through. An action, or a piece of a workflow, may run on any. */
export function workflowEvents({ scopes: [workflow] }: Job): JobEvent[] {
  const triggers = workflow!.get("on");
  const names = [...triggers?.entries.keys() ?? [], ...workflow!.texts("on")];
  const events = names.flatMap((name) => eventsOf(name, triggers?.entries.get(name), workflow!));
  if (events.length === 0) return githubEvents("workflow_call");
  const others = events.filter(({ name }) => name !== "workflow_dispatch");
  const isForTags = others.length > 0 && others.length < events.length &&
    others.every(({ builds }) => builds === "tag") && !asksWhatToBuild(triggers?.entries.get("workflow_dispatch"));
  // Whoever starts a workflow for tags by hand may well pick a tag to run it on.
  return isForTags ? [...others, ...doubted(events.filter((event) => !others.includes(event)))] : events;
}

function asksWhatToBuild(dispatch: Yaml | undefined): boolean {
  return [...dispatch?.get("inputs")?.entries.keys() ?? []].some((name) =>
    /tag|ver|ref|release|bump|branch/i.test(name)
  );
}

function eventsOf(name: string, filters: Yaml | undefined, workflow: Yaml): JobEvent[] {
  if (name === "pull_request") return pullRequestEvents(filters);
  const isFiltered = ["branches", "tags"].some((kind) => hasFilter(filters, kind));
  if (name === "push" && isFiltered) return filteredPushes(filters!);
  const mayBuildTag = (name === "push" || name === "workflow_dispatch") && speaksOfTags(workflow);
  return githubEvents(name).map((event) => mayBuildTag ? usually(event, { ...event, builds: "tag" }) : event);
}

/** Once a pull request is merged, its `closed` event builds the target branch. */
function pullRequestEvents(filters: Yaml | undefined): JobEvent[] {
  const open = jobEvent("github", "pull_request", "pull-request");
  const types = filters?.texts("types") ?? [];
  // The filter is on a pull request's target, and none is aimed at a bot's branch.
  const targets = filters ? wanted(filters, "branches") : [];
  if (targets.length > 0 && targets.every((name) => /^(?:dependabot|renovate)\//.test(name))) return doubted([open]);
  if (!types.includes("closed")) return [open];
  const merged = onBranches({ ...open, builds: "pull-request-base" }, wanted(filters!, "branches"));
  return [...types.length === 1 ? doubted([open]) : [open], ...merged];
}

function hasFilter(filters: Yaml | undefined, kind: string): boolean {
  return Boolean(filters?.get(kind) ?? filters?.get(`${kind}-ignore`));
}

function wanted(filters: Yaml, kind: string): string[] {
  return filters.texts(kind).filter((pattern) => !pattern.startsWith("!"));
}

/** With a filter for only one of branches and tags, the other never starts the workflow. */
function filteredPushes(filters: Yaml): JobEvent[] {
  const admits = (kind: string): boolean => {
    if (filters.get(kind)) return wanted(filters, kind).length > 0;
    return hasFilter(filters, kind) && !filters.texts(`${kind}-ignore`).some((pattern) => /^\*+$/.test(pattern));
  };
  const negated = filters.texts("branches").filter((pattern) => pattern.startsWith("!")).map((one) => one.slice(1));
  const branch = {
    ...jobEvent("github", "push", "branch"),
    notBranches: [...filters.texts("branches-ignore"), ...negated],
  };
  return [
    ...admits("branches") ? onBranches(branch, wanted(filters, "branches")) : [],
    ...admits("tags") ? [jobEvent("github", "push", "tag")] : [],
  ];
}
