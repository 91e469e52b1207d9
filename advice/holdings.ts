// Says in words what a checkout or clone brings.
import type { JobEvent } from "../git/clone/events.ts";
import type { RepoState } from "../git/clone/repo_state.ts";
import { BRANCHES, isComplete, type Ref, refsIn, REMOTES, type Table, TAGS } from "../git/clone/table.ts";
import { groupBy } from "../text/group.ts";

function describeDepth({ history: { depth } }: Table): string {
  if (depth === undefined) return "a history whose depth the file doesn't say";
  return depth === Infinity ? "all history" : depth === 1 ? "one commit" : `${depth} commits`;
}

function describeHead({ head, history: { base } }: Table): string {
  if (head.kind === "attached") return `on ${head.branch ?? "a branch"}`;
  if (head.kind === "unknown") return "on a branch or on none";
  return base?.commit === "merge" ? "on no branch, at the pull request's test merge" : "on no branch";
}

function describeRef({ space, name, nearOnly }: Ref, noun: string): string {
  if (nearOnly) return "the tags in that history";
  if (name.text === "*") return `every ${noun}`;
  const prefix = space.startsWith(REMOTES) ? space.slice(REMOTES.length) : "";
  return /\s/.test(`${name}`) && !`${name}`.startsWith("$")
    ? `the ${noun} of ${name}`
    : `${prefix || "the tag "}${name}`;
}

function describeRefs(table: Table, space: string, noun: string): string {
  const refs = refsIn(table, space).filter(({ name }) => name.text !== "HEAD");
  const all = refs.find(({ name, nearOnly }) => name.text === "*" && !nearOnly);
  const listed = (all ? [all] : refs).map((ref) => describeRef(ref, noun)).join(" and ");
  if (all || isComplete(table, space)) return listed || `no ${noun}`;
  return listed ? `${listed}, and maybe more` : `maybe no ${noun}`;
}

function describeTable(table: Table): string {
  const others = refsIn(table, BRANCHES).length > (table.head.kind === "attached" ? 1 : 0) ? ["a local branch"] : [];
  const parts = [
    describeDepth(table),
    ...others,
    describeRefs(table, REMOTES, "tracking ref"),
    describeRefs(table, TAGS, "tag"),
  ];
  return `brings ${parts.join(", ")}; HEAD is ${describeHead(table)}`;
}

/** A sentence without a subject. Events on which the clone is the same are said together. */
export function describeHoldings({ kind, variants }: RepoState): string {
  if (kind === "replica") return "makes a bare copy, with every branch and tag";
  if (kind === "unknown") return "brings what its variables ask for";
  const alike = groupBy(variants, ({ table }) => describeTable(table));
  const named = (events: readonly (JobEvent | undefined)[]): string =>
    [...new Set(events.map((event) => event?.facts.describe(event)))].join(" and ");
  return [...alike].map(([text, group]) =>
    alike.size > 1 ? `on ${named(group.map(({ event }) => event))}, ${text}` : text
  )
    .join("; ");
}
