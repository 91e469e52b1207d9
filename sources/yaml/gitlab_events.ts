import { jobEvent } from "../../ci/events.ts";
import { outsideVariable } from "../../ci/variables.ts";
import { type JobEvent, joinEvents, narrow } from "../../git/clone/events.ts";
import type { Hole } from "../../text/hole.ts";
import { narrowBy } from "./conditions.ts";
import { type Expression, parseExpression } from "./expression.ts";
import type { Job } from "./system.ts";
import type { Yaml } from "./tree.ts";

const BRANCH = jobEvent("gitlab", "push", "branch");
const TAG = jobEvent("gitlab", "push", "tag");
const MERGE_REQUEST = jobEvent("gitlab", "merge_request_event", "pull-request");

/** The keywords of `only:` and `except:` that stand for a kind of event. */
const KEYWORDS = new Map([["branches", BRANCH], ["tags", TAG], ["merge_requests", MERGE_REQUEST]]);

function resolve(name: string): Hole | "free" {
  return /^CI_(?:PROJECT|SERVER)_|^GITLAB_USER_/.test(name) ? "free" : outsideVariable(name, name, "gitlab");
}

/** The rules of a list, in which an alias may stand for several. */
function rulesIn(list: Yaml): Yaml[] {
  return list.items.flatMap((item) => item.tag ? [item] : item.items);
}

/** The events that `rules:` let through. The first rule that matches decides. */
function applyRules(events: readonly JobEvent[], list: Yaml): readonly JobEvent[] {
  let rest = events;
  let admitted: readonly JobEvent[] = [];
  for (const rule of rulesIn(list)) {
    const condition = parseExpression(rule.get("if")?.text ?? (rule.entries.size > 0 ? "true" : "?"));
    if (rule.get("when")?.text !== "never") admitted = joinEvents(admitted, narrowBy(rest, condition, resolve));
    const negation: Expression = { type: "call", name: "!", args: [condition] };
    if (!rule.get("changes") && !rule.get("exists")) rest = narrowBy(rest, negation, resolve);
  }
  return admitted;
}

/** The events to put to some rules. Tags and merge requests count as ordinary ones only where a rule speaks of them. */
function candidatesFor(lists: readonly Yaml[]): JobEvent[] {
  const conditions = lists.flatMap(rulesIn).flatMap((rule) => rule.texts("if")).join();
  const sources = [...conditions.matchAll(/CI_PIPELINE_SOURCE\s*==\s*["'](?!push|merge_request_event)(\w+)/g)];
  return [
    BRANCH,
    { ...TAG, certain: conditions.includes("_TAG") },
    ...lists.length > 0 ? [{ ...MERGE_REQUEST, certain: /merge_request/i.test(conditions) }] : [],
    ...sources.flatMap(([, name]) => [{ ...BRANCH, name: name! }, { ...TAG, name: name!, certain: false }]),
  ];
}

/** The events that one entry of `only:` names. */
function eventsNamed(entry: string): JobEvent[] {
  const isVague = /^(?:schedules|web|api|triggers|pipelines|pushes)$|^\//.test(entry);
  if (isVague) return narrow([BRANCH, TAG], () => "unreadable");
  return [KEYWORDS.get(entry) ?? { ...BRANCH, branch: entry.split("@")[0] }];
}

export function gitlabEvents({ node, isPartial, scopes: [document] }: Job): readonly JobEvent[] {
  if (isPartial) return [jobEvent("gitlab", "push", "unknown")];
  const lists = [document!.get("workflow.rules"), node.get("rules")].filter((list) => list !== undefined);
  const refs = (key: string): string[] => [...node.texts(key), ...node.texts(`${key}.refs`)];
  const isFiltered = lists.length > 0 || node.get("only") || node.get("except");
  const start = refs("only").length > 0
    ? refs("only").flatMap(eventsNamed)
    : isFiltered
    ? candidatesFor(lists)
    : [BRANCH];
  const testsVariables = node.get("only.variables") ?? node.get("except.variables");
  return narrow(lists.reduce(applyRules, start), ({ builds, branch }) => {
    const isExcepted = refs("except").some((entry) => entry === branch || KEYWORDS.get(entry)?.builds === builds);
    return isExcepted ? "no" : testsVariables ? "unreadable" : "yes";
  });
}
