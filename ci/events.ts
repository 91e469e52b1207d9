import { valueOn } from "./variables.ts";
import { type EventFacts, type JobEvent, narrow } from "../git/clone/events.ts";

export type CiSystem = "github" | "gitlab" | "azure" | "travis" | "jenkins" | "circleci" | "bitbucket";

export function jobEvent(system: CiSystem, name: string, builds: JobEvent["builds"], branch?: string): JobEvent {
  return { system, facts: FACTS, name, builds, branch, certain: true };
}

const FACTS: EventFacts = { valueOn, describe };

function describe({ system, name, builds, branch }: JobEvent): string {
  if (builds === "pull-request") return system === "gitlab" ? "merge requests" : "pull requests";
  if (name !== "push") return `${name} events`;
  return builds === "tag" ? "tags" : branch ? `pushes to ${branch}` : "branch pushes";
}

/** Branch pushes, and tags that may or may not reach the job. */
export function unsureEvents(system: CiSystem): JobEvent[] {
  return narrow([jobEvent(system, "push", "branch"), jobEvent(system, "push", "tag")], () => "unreadable");
}
