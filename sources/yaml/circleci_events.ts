import { doubted, jobEvent, onBranches, unsureEvents } from "../../ci/events.ts";
import { type JobEvent, joinEvents, narrow, type Truth } from "../../git/clone/events.ts";
import { type Job, waitsFor } from "./system.ts";
import type { Yaml } from "./tree.ts";

const MATCHES_ALL = /^\/\^?\.[*+]\$?\/$/;

/** The name and the settings of a workflow's job, or of a step: `name`, or `name: settings`. */
export function invocationOf(item: Yaml): { name: string; settings?: Yaml } {
  const [name = "", settings] = [...item.entries][0] ?? [item.text];
  return { name, settings };
}

/** A job runs on every branch that its filters don't exclude, and on tags only if it has a filter for them. */
function filtered(use: Yaml): JobEvent[] {
  const filters = invocationOf(use).settings?.get("filters");
  if (filters?.text) return unsureEvents("circleci");
  const [only, ignored] = ["only", "ignore"].map((key) => filters?.texts(`branches.${key}`) ?? []);
  const ignoresAll = (patterns: readonly string[]): boolean => patterns.some((one) => MATCHES_ALL.test(one));
  const branches = onBranches({ ...jobEvent("circleci", "push", "branch"), notBranches: ignored }, only!);
  return [
    ...ignoresAll(ignored!) ? [] : branches,
    ...filters?.get("tags") && !ignoresAll(filters.texts("tags.ignore")) ? [jobEvent("circleci", "push", "tag")] : [],
  ];
}

function runsOn(use: Yaml, { builds, branch }: JobEvent): Truth {
  const alike = filtered(use).filter((event) => event.builds === builds);
  if (alike.some((event) => event.certain && (!event.branch || event.branch === branch))) return "yes";
  return alike.some((event) => !event.branch || !branch) ? "unreadable" : "no";
}

/** A job doesn't run when all that it requires is filtered out, nor on a tag unless all of that runs there too. */
function eventsOf(use: Yaml, workflow: Yaml): JobEvent[] {
  const uses = workflow.get("jobs")!.items;
  const required = (one: Yaml): Yaml[] => {
    const items = invocationOf(one).settings?.get("requires")?.items ?? [];
    const names = items.map((item) => invocationOf(item).name);
    return uses.filter((other) => {
      const { name, settings } = invocationOf(other);
      return names.includes(settings?.get("name")?.text ?? name);
    });
  };
  const events = [use, ...waitsFor(use, required)].reduce((remaining, one) => {
    const before = required(one);
    if (before.length === 0 || (one !== use && required(use).length > 1)) return remaining;
    return narrow(remaining, (event) => {
      const answers = before.map((other) => runsOn(other, event));
      return answers.every((answer) => answer === answers[0]) ? answers[0]! : "unreadable";
    });
  }, filtered(use));
  return workflow.get("when") ?? workflow.get("unless") ? doubted(events) : events;
}

/** The events that the workflows give a job. */
export function circleEvents({ node, scopes: [document, group] }: Job): readonly JobEvent[] {
  const unknown = [jobEvent("circleci", "push", "unknown")];
  if (group !== document!.get("jobs")) return unknown;
  const name = group!.keyOf(node);
  const uses = document!.select("workflows.*.jobs.*").filter((trail) => invocationOf(trail.at(-1)!).name === name);
  if (uses.length === 0) return document!.get("workflows") ? unknown : [jobEvent("circleci", "push", "branch")];
  const events = uses.map((trail) => eventsOf(trail.at(-1)!, trail[2]!)).reduce<readonly JobEvent[]>(joinEvents, []);
  return events.length > 0 ? events : unknown;
}
