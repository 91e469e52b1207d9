// Why a clone lacks a ref that a command names, and what brings it.
import { replacePart } from "../../advice/edits.ts";
import { isCutShortOn, isEmptyOn } from "../../ci/variables.ts";
import { isSurelyBranch, lacks, type Place, placesOf, trackingRefsFor, type View } from "../../git/clone/lookup.ts";
import { type Command, earlierCommands, type Want } from "../../git/clone/need.ts";
import { BRANCHES, isComplete, isPattern, refsIn, REMOTES, rowOf, TAGS, TOP } from "../../git/clone/table.ts";
import { isCovered } from "../../git/clone/tracking.ts";
import { looksLikeRelease } from "../../git/syntax/ref_name.ts";
import { contains } from "../../text/source.ts";
import type { Word } from "../../text/word.ts";
import { deepen, holderOf } from "./needs.ts";
import type { Verdict } from "./rule.ts";

export type RefWant = Want & { kind: "ref" };

export interface Absence extends Pick<Verdict, "help" | "cure" | "related"> {
  readonly reason: string;
  /** What happens instead of what the need says. */
  readonly otherwise?: string;
  /** A name or a setting that we can't see may save the command. */
  readonly isDoubtful?: boolean;
}

type Remedy = Pick<Verdict, "help" | "cure">;

/** A full checkout has every branch and tag. Where there is no way to ask for one, a fetch has to do. */
export function fetchingAll({ table: { maker, shallow } }: View): Remedy | undefined {
  return maker && shallow ? deepen([maker], Infinity) : undefined;
}

export function fetchFirst(words: string): Remedy {
  return { help: `run \`git fetch ${words}\` first` };
}

/** A name that is built from a variable which doesn't hold a branch's name on this event. */
export function spoiledName({ name }: RefWant, view: View): Absence | undefined {
  const { event } = view;
  const [hole, other] = name.holes;
  const isTrackingName = placesOf(name, view).some(({ space }) => space.startsWith(REMOTES));
  if (!event || !hole || other || !isTrackingName || !name.text.endsWith("/\uFFFC")) return undefined;
  if (isEmptyOn(event, hole)) {
    return {
      reason: `${hole.label} is empty there, which leaves '${name.spell(() => "")}'`,
      help: `run the command only where ${hole.label} is set, or give it a default`,
    };
  }
  return isCutShortOn(event, hole)
    ? {
      reason: `${hole.label} is not the full name of a branch there`,
      help: "use a variable that holds the branch's full name",
      isDoubtful: true,
    }
    : undefined;
}

function missingTrackingRef({ space, name }: Place, view: View): Absence | undefined {
  const { maker } = view.table;
  const remote = space.slice(REMOTES.length, -1);
  // A fetch that left it out is at fault, and untracked-branch reports it there.
  if (rowOf(view.table, space, name)?.fetch) return undefined;
  if (name.text === "HEAD") {
    return {
      reason: `${holderOf(view)} has no ${remote}/HEAD`,
      related: [[maker, `this doesn't make ${remote}/HEAD`]],
      help: `name the default branch itself, as in ${remote}/main`,
    };
  }
  const isAll = name.text === "*";
  const fetch = fetchFirst(isAll ? remote : `${remote} +refs/heads/${name}:refs/remotes/${remote}/${name}`);
  const isOwn = view.table.history.base?.remote === remote || remote === "origin";
  return {
    reason: isAll ? `no branch of ${remote} was fetched` : `${remote}/${name} was never fetched`,
    related: isOwn && maker?.noun !== "init" ? [[maker, "this fetches no other branch"]] : [],
    ...(isOwn && fetchingAll(view)) || fetch,
  };
}

/** The edit that turns `main` into `origin/main`, also inside a range. */
function prefixing(name: Word, prefix: string, { words }: Command): Verdict["cure"] {
  for (const word of words.filter(({ span }) => contains(span, name.span))) {
    const start = word.text.startsWith(name.text) ? 0 : word.text.indexOf(`..${name.text}`) + 2;
    if (word.slice(start, start + name.text.length).key === name.key) {
      return { edits: [replacePart(word, start, start, prefix)], fix: "unsafe" };
    }
  }
}

function looksLikeTag(name: Word): boolean {
  return looksLikeRelease(name) || /^v\d/.test(name.text) || name.hole?.kind === "tag";
}

function leftInFetchHead(name: Word, command: Command): Absence | undefined {
  const fetch = earlierCommands(command).findLast((one) =>
    one.name === "git fetch" && one.words.some((word) => word.key === name.key)
  );
  const stored = looksLikeTag(name) ? `${TAGS}${name}:${TAGS}${name}` : `${name}:${name}`;
  return fetch && {
    reason: `the fetch left ${name} in FETCH_HEAD, and made no ref of that name`,
    related: [[fetch, "this gives it no name"]],
    help: `fetch it as ${stored}, or use FETCH_HEAD right after the fetch`,
  };
}

function unnamedBranch(name: Word, view: View): Absence | undefined {
  const { head, maker } = view.table;
  if (name.text !== "main" || head.kind !== "attached" || head.branch) return undefined;
  return {
    reason: "`git init` calls the first branch master, unless the user's own config sets init.defaultBranch",
    related: [[maker, "this doesn't name the branch"]],
    help: "name it with `git init -b main`, or rename it first with `git branch -M main`",
    isDoubtful: true,
  };
}

function missingLocalRef(
  { name: written, mayTrack, isPushed }: RefWant,
  name: Word,
  view: View,
  command: Command,
): Absence | undefined {
  const { maker } = view.table;
  const isUsable = (space: string): boolean => isCovered(command.repo, space.slice(REMOTES.length, -1), name) !== false;
  const isSpelledAsTag = written.text !== name.text && written.text.includes("tags/");
  const tracking = isSpelledAsTag
    ? undefined
    : trackingRefsFor(name, view).find(({ space }) => !mayTrack || isUsable(space));
  if (mayTrack && (tracking || !isComplete(view.table, REMOTES))) return undefined;
  if (maker?.noun === "init") return unnamedBranch(name, view) ?? leftInFetchHead(name, command);
  const holder = holderOf(view);
  if (isPushed) {
    return {
      reason: `${holder} has no local branch ${name} to push`,
      related: [[maker, "this makes at most one local branch"]],
      help: `to push the current commit there, write HEAD:refs/heads/${name}`,
    };
  }
  const isSpelledShort = written.text === name.text;
  const renaming = (prefix: string): Verdict["cure"] => isSpelledShort ? prefixing(name, prefix, command) : undefined;
  if (tracking) {
    const prefix = tracking.space.slice(REMOTES.length);
    return {
      reason: `${holder} has no local branch ${name}, only ${prefix}${name}`,
      related: [[maker, "this makes at most one local branch"]],
      help: `name it ${prefix}${name}`,
      cure: renaming(prefix),
    };
  }
  const isTag = looksLikeTag(name) || isSpelledAsTag;
  const all = fetchingAll(view);
  const remedy = !all
    ? fetchFirst(isTag ? `origin tag ${name}` : `origin ${name}:${name}`)
    : mayTrack || isTag || !isSurelyBranch(name)
    ? all
    : {
      help: `${all.help}, and name it origin/${name}`,
      cure: renaming("origin/") && all.cure?.fix && { ...all.cure, ...renaming("origin/") },
    };
  return leftInFetchHead(name, command) ??
    {
      reason: `${name} was never fetched`,
      related: [[maker, `this fetches no other ${isTag ? "tag" : "branch"}`]],
      ...remedy,
    };
}

/** Only the checkout has fetched, so FETCH_HEAD is the commit that is checked out. */
function staleFetchHead(view: View, { name: verb }: Command): Absence | undefined {
  const { maker, refs } = view.table;
  if (maker?.noun !== "checkout" || refs.some((ref) => ref.fetch) || !/^git (?:diff|log|merge)/.test(verb)) {
    return undefined;
  }
  return {
    otherwise: "doesn't look at another branch",
    reason: "nothing was fetched since the checkout, so FETCH_HEAD is what the checkout fetched",
    related: [[maker, "this is the last fetch"]],
    help: "fetch the branch that you mean just before this",
    isDoubtful: true,
  };
}

/** A variable that the script was given, as opposed to one that it computed or that CI sets. */
function isInput({ hole }: Word): boolean {
  return hole !== undefined && hole.kind === "any" && !hole.printedBy && !hole.options && !hole.role &&
    hole.id.startsWith("$");
}

/** The script added a remote and fetched one branch of it by name, and now uses a branch of another name. */
function otherBranch({ space, name }: Place, { table }: View, command: Command): Absence | undefined {
  const remote = space.slice(REMOTES.length, -1);
  const [fetched, more] = table.refs.filter((ref) => ref.space === space);
  if (!fetched?.fetch || more || fetched.presence !== "sure" || isPattern(fetched) || !isComplete(table, space)) {
    return undefined;
  }
  const names = [fetched.name, name];
  if (fetched.name.key === name.key || !names.every((one) => one.known || isInput(one))) return undefined;
  const isAdded = earlierCommands(command).some(({ name: verb, words: [action, added], invocation }) =>
    verb === "git remote" && action?.text === "add" && added?.key === remote && !invocation.failureHandled &&
    !invocation.guard
  );
  if (!isAdded) return undefined;
  return {
    otherwise: names.every((one) => one.known) ? "fails" : `fails unless ${name} is the same as ${fetched.name}`,
    reason: `no other branch of ${remote} than ${fetched.name} was fetched`,
    related: [[{ span: fetched.fetch }, `this fetches only ${fetched.name}`]],
    help: "fetch the same branch that you use",
    isDoubtful: true,
  };
}

/** A fresh clone has one local branch, so a branch that the script is told to push is missing unless it is that one. */
export function notCheckedOut({ name }: RefWant, { table }: View): Absence | undefined {
  const [only, more] = refsIn(table, BRANCHES);
  const isDefaultAlone = table.maker?.noun === "clone" && only?.origin === "checkout" && !only.name.known && !more;
  if (
    !isDefaultAlone || !isInput(name) || !/branch/i.test(name.hole!.label) || /default/i.test(name.hole!.label) ||
    only.name.hole?.role !== "built-branch"
  ) return undefined;
  return {
    otherwise: `fails unless ${name} is the default branch`,
    reason: "a fresh clone has no other local branch",
    related: [[table.maker, "this makes one local branch"]],
    help:
      `push its tracking ref, refs/remotes/${table.history.base?.remote}/${name}, to refs/heads/ and the branch's name`,
    isDoubtful: true,
  };
}

export function absenceOf(want: RefWant, view: View, command: Command): Absence | undefined {
  const places = placesOf(want.name, view);
  const [place] = places;
  if (place?.space === TOP) return staleFetchHead(view, command);
  if (!place) return undefined;
  if (!view.table.maker || !places.every((one) => lacks(one, view))) {
    return place.space.startsWith(REMOTES) ? otherBranch(place, view, command) : undefined;
  }
  return place.space.startsWith(REMOTES)
    ? missingTrackingRef(place, view)
    : missingLocalRef(want, place.name, view, command);
}
