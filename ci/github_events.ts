// Source: the manual's "Events that trigger workflows", which gives each event's `GITHUB_REF` and payload.

import { DEFAULT_BRANCH, type JobEvent } from "../git/clone/events.ts";
import { doubted, jobEvent } from "./events.ts";

const ON_DEFAULT_BRANCH = new Set(
  `branch_protection_rule check_run check_suite delete discussion discussion_comment fork gollum image_version
  issue_comment issues label milestone page_build public repository_dispatch schedule status watch workflow_run`
    .split(/\s+/),
);
const ON_BRANCH_OR_TAG = new Set(["create", "registry_package"]);

const BUILDS: ReadonlyMap<string, JobEvent["builds"]> = new Map([
  ["pull_request", "pull-request"],
  ["pull_request_review", "pull-request"],
  ["pull_request_review_comment", "pull-request"],
  ["pull_request_target", "pull-request-base"],
  ["push", "branch"],
  ["release", "tag"],
  ["workflow_call", "unknown"],
  ["workflow_dispatch", "branch"],
]);

/** What a trigger builds when it has no filter. */
export function githubEvents(name: string): JobEvent[] {
  if (ON_DEFAULT_BRANCH.has(name)) return [jobEvent("github", name, "branch", DEFAULT_BRANCH)];
  if (ON_BRANCH_OR_TAG.has(name)) return doubted([jobEvent("github", name, "branch"), jobEvent("github", name, "tag")]);
  return [jobEvent("github", name, BUILDS.get(name) ?? "other")];
}

/** The parts of the context that only some events have, each with the names of those. */
const PAYLOADS: readonly (readonly [context: RegExp, events: RegExp])[] = [
  [/^github\.event\.pull_request\b/, /^pull_request/],
  [/^github\.event\.number$/, /^pull_request(?:_target)?$/],
  [/^github\.event\.(?:head_commit|commits)\b/, /^push$/],
  [/^github\.event\.ref$/, /^(?:push|create|delete|workflow_dispatch)$/],
  [/^github\.event\.release\b/, /^release$/],
  [/^github\.event\.schedule$/, /^schedule$/],
  [/^github\.event\.issue\b/, /^issue/],
  [/^github\.event\.merge_group\b/, /^merge_group$/],
  [/^github\.event\.workflow_run\b/, /^workflow_run$/],
  [/^(?:github\.event\.)?inputs\./, /^workflow_(?:dispatch|call)$/],
];

/** Whether a name of an expression is null on an event, because it belongs to another event's payload. */
export function isOutsidePayload(name: string, event: JobEvent): boolean {
  return event.builds !== "unknown" &&
    PAYLOADS.some(([context, events]) => context.test(name) && !events.test(event.name));
}
