import { type EventFacts, type JobEvent, narrow } from "../git/clone/events.ts";
import { valueOn } from "./variables.ts";

export type CiSystem =
  | "github"
  | "gitlab"
  | "azure"
  | "travis"
  | "jenkins"
  | "circleci"
  | "bitbucket"
  | "readthedocs";

export function jobEvent(system: CiSystem, name: string, builds: JobEvent["builds"], branch?: string): JobEvent {
  return { system, facts: FACTS, name, builds, branch, certain: true };
}

const FACTS: EventFacts = { valueOn, describe };

function describe({ system, name, builds, branch, branchPattern }: JobEvent): string {
  if (builds === "pull-request") return system === "gitlab" ? "merge requests" : "pull requests";
  if (name !== "push") return `${name} events`;
  const target = branch ?? branchPattern;
  return builds === "tag" ? "tags" : target ? `pushes to ${target}` : "branch pushes";
}

/** The same events, once something that we can't read may have ruled any of them out. */
export function doubted(events: readonly JobEvent[]): JobEvent[] {
  return narrow(events, () => "unreadable");
}

/** Branch pushes, and tags that may or may not reach the job. */
export function unsureEvents(system: CiSystem): JobEvent[] {
  return doubted([jobEvent(system, "push", "branch"), jobEvent(system, "push", "tag")]);
}

/** The first event, with each later one as rarer than the one before. */
export function usually(event: JobEvent, ...rarer: readonly JobEvent[]): JobEvent {
  const [next, ...rest] = rarer;
  return next ? { ...event, rarely: usually({ ...next, certain: false }, ...rest) } : event;
}

const MOST_BRANCHES = 16;
/** Where a filter stops being plain text. `?` and `+` repeat the character before them. */
const WILDCARD = /(?:[*[{]|.[?+]).*/s;

/** One event for each name or pattern of a branch filter. With no filter, the branch may be any. */
export function onBranches(event: JobEvent, filters: readonly string[]): JobEvent[] {
  const patterns = new Set(filters.map((filter) => filter.startsWith("/") ? "*" : filter.replace(WILDCARD, "*")));
  if (patterns.size === 0 || patterns.size > MOST_BRANCHES) return [event];
  return [...patterns].map((pattern) => {
    if (pattern === "*") return event;
    return pattern.endsWith("*") ? { ...event, branchPattern: pattern } : { ...event, branch: pattern };
  });
}

const USUAL_BRANCH = /^(?:main|master|trunk|dev|develop|development|staging|production|next|gh-pages)$|\//;

/** The events for a filter that branches and tags share, as GitLab's `only` and Travis's `branches` are. */
export function onBranchOrTag(system: CiSystem, filter: string): JobEvent[] {
  const branches = onBranches(jobEvent(system, "push", "branch"), [filter]);
  const isBranch = !filter.startsWith("/") && USUAL_BRANCH.test(filter);
  return isBranch ? branches : doubted([...branches, jobEvent(system, "push", "tag")]);
}
