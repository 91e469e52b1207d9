import { doubted, jobEvent, onBranchOrTag, usually } from "../../ci/events.ts";
import { outsideVariable } from "../../ci/variables.ts";
import { type JobEvent, joinEvents, narrow } from "../../git/clone/events.ts";
import { narrowBy, type Vocabulary } from "./conditions.ts";
import { anyOf, call, type Expression, parseExpression } from "./expression.ts";
import { type Job, speaksOfTags } from "./system.ts";
import type { Yaml } from "./tree.ts";

const BRANCH = jobEvent("gitlab", "push", "branch");
const TAG = jobEvent("gitlab", "push", "tag");
const MERGE_REQUEST = jobEvent("gitlab", "merge_request_event", "pull-request");

/** The keywords of `only:` and `except:` that stand for a kind of ref. */
const KEYWORDS = new Map([["branches", BRANCH], ["tags", TAG], ["merge_requests", MERGE_REQUEST]]);
/** Those that stand for what started a pipeline, with the value of `CI_PIPELINE_SOURCE`. */
const SOURCES = new Map([
  ["api", "api"],
  ["chat", "chat"],
  ["external", "external"],
  ["external_pull_requests", "external_pull_request_event"],
  ["pipelines", "pipeline"],
  ["pushes", "push"],
  ["schedules", "schedule"],
  ["triggers", "trigger"],
  ["web", "web"],
]);

const NAMES: Vocabulary = {
  variable: (name) => outsideVariable(name, name, "gitlab"),
  textOn: (name, { builds }) => name.startsWith("CI_MERGE_REQUEST_") && builds !== "pull-request" ? "" : undefined,
  free: /^CI_(?:PROJECT|SERVER|MERGE_REQUEST_(?:SOURCE_)?PROJECT)_|^GITLAB_USER_/,
};

/** The rules of a list, in which an alias or a `!reference` may stand for several. A rule counts only once. */
function rulesIn(list: Yaml, document: Yaml): Yaml[] {
  const seen = new Set<Yaml>();
  const rules: Yaml[] = [];
  for (const pending = [list]; pending.length > 0;) {
    const node = pending.pop()!;
    if (seen.has(node)) continue;
    seen.add(node);
    const target = node.tag === "!reference" ? node.targetIn(document) : undefined;
    if (target) pending.push(target);
    else if (node.isList && !node.tag) pending.push(...node.items.toReversed());
    else rules.push(node);
  }
  return rules;
}

/** The rules of the pipeline, then those of the job. */
function ruleLists({ node, scopes: [document] }: Job): Yaml[][] {
  return [document!.get("workflow.rules"), node.get("rules")].flatMap((list) => list ? [rulesIn(list, document!)] : []);
}

export function rulesOf(job: Job): Yaml[] {
  return ruleLists(job).flat();
}

function where(events: readonly JobEvent[], expression: Expression): JobEvent[] {
  return narrowBy(events, { expression, names: NAMES });
}

/** The events that `rules:` let through. The first rule that matches decides. */
function applyRules(events: readonly JobEvent[], rules: readonly Yaml[]): readonly JobEvent[] {
  let rest = events;
  let admitted: readonly JobEvent[] = [];
  for (const rule of rules) {
    const condition = parseExpression(rule.get("if")?.text ?? (rule.entries.size > 0 ? "true" : "?"));
    if (rule.get("when")?.text !== "never") admitted = joinEvents(admitted, where(rest, condition));
    if (!rule.get("changes") && !rule.get("exists")) rest = where(rest, call("!", condition));
  }
  return admitted;
}

/** The events to put to some rules. Tags and merge requests count as ordinary ones only where a rule speaks of them. */
function candidatesFor(rules: readonly Yaml[]): JobEvent[] {
  const conditions = rules.flatMap((rule) => rule.texts("if")).join();
  const sources = [...conditions.matchAll(/CI_PIPELINE_SOURCE\s*==\s*["'](?!push|merge_request_event)(\w+)/g)];
  return [
    BRANCH,
    { ...TAG, certain: conditions.includes("_TAG") },
    ...rules.length > 0 ? [{ ...MERGE_REQUEST, certain: /merge_request/i.test(conditions) }] : [],
    ...[...new Set(sources.map(([, name]) => name!))].flatMap(startedBy),
  ];
}

function startedBy(name: string): JobEvent[] {
  // A child pipeline has the ref and the variables of its parent, which may be a merge request's.
  if (name === "parent_pipeline") return doubted([BRANCH, TAG, MERGE_REQUEST].map((event) => ({ ...event, name })));
  return [{ ...BRANCH, name }, { ...TAG, name, certain: false }];
}

/** The events that one entry of `only:` names. */
function eventsNamed(entry: string): JobEvent[] {
  const source = SOURCES.get(entry);
  if (source) return doubted(startedBy(source));
  return KEYWORDS.has(entry) ? [KEYWORDS.get(entry)!] : onBranchOrTag("gitlab", entry);
}

export function gitlabEvents(job: Job): readonly JobEvent[] {
  const { node, isPartial, isOpen, scopes: [document] } = job;
  if (isPartial) return [jobEvent("gitlab", "push", "unknown")];
  const lists = ruleLists(job);
  // An entry may end in `@group/project`, which says in which project it counts.
  const [only, except] = ["only", "except"].map((key) => [...node.texts(key), ...node.texts(`${key}.refs`)]);
  const isFiltered = lists.length > 0 || node.get("only") || node.get("except");
  let events: readonly JobEvent[] = [speaksOfTags(node) ? usually(BRANCH, TAG) : BRANCH];
  if (only!.length > 0) events = only!.flatMap((entry) => eventsNamed(entry.replace(/@[^@]*$/, "")));
  else if (isFiltered) events = candidatesFor(lists.flat());
  events = lists.reduce(applyRules, events);

  const [wanted, unwanted] = ["only", "except"].map((key) => node.texts(`${key}.variables`).map(parseExpression));
  if (wanted!.length > 0) events = where(events, anyOf(wanted!));
  if (unwanted!.length > 0) events = where(events, call("!", anyOf(unwanted!)));
  events = withoutExcepted(events, except!.map((entry) => entry.replace(/@[^@]*$/, "")));
  // Whoever starts a manual job picks the pipeline for it.
  const isPicked = node.get("when")?.text === "manual" || (isOpen && !document!.get("workflow.rules"));
  if (events.length === 0) return [jobEvent("gitlab", "push", "unknown")];
  return isPicked ? doubted(events) : events;
}

function withoutExcepted(events: readonly JobEvent[], entries: readonly string[]): JobEvent[] {
  const names = entries.filter((entry) => !KEYWORDS.has(entry) && !SOURCES.has(entry));
  return narrow(events, ({ name, builds, branch }) => {
    const fits = (entry: string): boolean =>
      entry === branch || KEYWORDS.get(entry)?.builds === builds || SOURCES.get(entry) === name;
    if (entries.some(fits)) return "no";
    return names.some((entry) => entry.startsWith("/")) ? "unreadable" : "yes";
  }).map((event) => names.length > 0 ? { ...event, notBranches: [...event.notBranches ?? [], ...names] } : event);
}
