// Why a clone lacks the tags that a command looks through, and what brings them.
import type { View } from "../../git/clone/lookup.ts";
import { mayBeSame } from "../../git/clone/names.ts";
import type { Command, Want } from "../../git/clone/need.ts";
import { isComplete, isPattern, type Ref, refIn, refsIn, TAGS } from "../../git/clone/table.ts";
import { type Absence, fetchFirst, fetchingAll } from "./absences.ts";
import { holderOf } from "./needs.ts";

/** The tag being built, where the checkout left out its tag object. */
export function strippedTag({ table }: View): Ref | undefined {
  const own = refIn(table, TAGS, table.history.base?.tag);
  return own?.lightweight && own.origin === "checkout" ? own : undefined;
}

const STRIPPED = "the checkout stores the tag being built as a lightweight one";

export function missingAnnotation({ name }: Want & { kind: "annotation" }, view: View): Absence | undefined {
  const { maker } = view.table;
  const tag = strippedTag(view);
  if (!maker || !tag || (name && name.hole?.kind !== "full-ref" && !mayBeSame(name, tag.name, view.event))) {
    return undefined;
  }
  return {
    reason: `${STRIPPED}, with no message or signature`,
    related: [[maker, "this drops the tag's annotation"]],
    help: "run `git fetch --force --tags` first, or use actions/checkout v6.0.2 or later",
  };
}

/** The clone came with one commit, and nothing was fetched since. */
function hasOneCommit({ table }: View): boolean {
  return table.history.depth === 1 && !table.refs.some((ref) => ref.fetch);
}

/** A clone of one commit that follows tags has only those on that commit. */
function hasTagsOnHeadAlone(view: View): boolean {
  return hasOneCommit(view) && refsIn(view.table, TAGS).every((tag) => tag.nearOnly);
}

/** Filters that take the second line of a list, or leave one line out. */
const PICKS_ANOTHER = /\bsed +-n +['"]?2 ?p|\b(?:head|tail) +-(?:n *|-lines[= ])?\+?2\b|\bgrep +-[AB] ?1\b|NR *== *2/;

function missingEarlierTag(view: View): Absence | undefined {
  const { maker } = view.table;
  const hasOneTag = refsIn(view.table, TAGS).every((tag) =>
    tag.origin === "checkout" && (!isPattern(tag) || tag.nearOnly)
  );
  if (!hasOneTag || !hasOneCommit(view)) return undefined;
  return {
    otherwise: "finds no earlier tag",
    reason: `${holderOf(view)} has only the tag being built`,
    related: [[maker, "this fetches no older tag"]],
    ...fetchingAll(view) ?? fetchFirst("--tags"),
  };
}

export function missingTags(
  want: Want & { kind: "tag" | "tags" },
  view: View,
  { invocation }: Command,
): Absence | undefined {
  const { table } = view;
  const { maker } = table;
  if (!maker || maker.noun === "init") return undefined;
  if (want.kind === "tag" && want.annotated && strippedTag(view) && !want.of) {
    return {
      otherwise: "doesn't see the tag that is being built",
      reason: "the checkout stores that tag as a lightweight one, and only annotated tags count here",
      related: [[maker, "this drops the tag's annotation"]],
      help: "count lightweight tags too",
      cure: { edits: [{ kind: "add", before: "first", words: ["--tags"] }], fix: "unsafe" },
      isDoubtful: true,
    };
  }
  if (!isComplete(table, TAGS)) return undefined;
  const tags = refsIn(table, TAGS);
  const isBare = tags.length === 0 || (want.kind === "tags" && hasTagsOnHeadAlone(view));
  if (!isBare) {
    const wantsEarlier = want.kind === "tags" && (want.earlier || PICKS_ANOTHER.test(invocation.pipedTo ?? ""));
    return wantsEarlier ? missingEarlierTag(view) : undefined;
  }
  // To delete all local tags is no mistake where there are none.
  if (/\btag +(?:-d|--delete)/.test(invocation.pipedTo ?? "")) return undefined;
  return {
    reason: tags.some(isPattern) ? `${holderOf(view)} has only the tags of its one commit` : "no tag was fetched",
    related: [[maker, tags.length > 0 ? "this fetches no older tag" : "this fetches no tags"]],
    ...fetchingAll(view) ?? fetchFirst("--tags"),
  };
}
