import type { Span } from "../../text/source.ts";
import type { Word } from "../../text/word.ts";
import { Config } from "./config.ts";
import type { JobEvent } from "./events.ts";

export type Head =
  | { readonly kind: "attached"; readonly branch?: Word }
  | { readonly kind: "detached"; readonly by?: Span }
  | { readonly kind: "unknown" };

export const UNKNOWN_HEAD: Head = { kind: "unknown" };

/** A branch or tag that the script made or is known to have. */
export interface LocalRef {
  readonly name: Word;
  /** The script created it, as opposed to finding or fetching it. */
  readonly created: boolean;
  /** A branch that holds new work: split off, or committed to. */
  readonly built?: boolean;
  /** A tag with no tag object. */
  readonly lightweight?: boolean;
  /** Only some paths through the script made it. */
  readonly possible?: boolean;
}

/** A fetch that moved tracking refs, and the branches whose new commits were taken in since. */
export interface PastFetch {
  readonly remote: string;
  readonly span: Span;
  /** Missing where it fetched every branch. */
  readonly branches?: readonly Word[];
  readonly takenIn: readonly Word[];
}

/** A branch that was fetched by name into FETCH_HEAD alone. Later uses of `remote/branch` are added to `uses`. */
export interface UnstoredFetch {
  readonly remote: string;
  readonly branch: Word;
  readonly uses: Span[];
}

/** The only branches of a remote that have tracking refs. */
export interface Tracked {
  readonly remote: string;
  readonly branches: readonly Word[];
}

/** What is known of the repository that a command runs in. */
export interface RepoState {
  /** A "replica" is any bare repository; a "checkout" is the one that a CI job starts in. */
  readonly kind: "working" | "replica" | "checkout" | "unknown";
  /** In a checkout it can depend on what started the job. */
  readonly head: Head | ((event: JobEvent) => Head);
  readonly config: Config;
  readonly shallow?: boolean;
  /** No local branch exists beside HEAD's and those in `branches`. */
  readonly branchesComplete?: boolean;
  /** The script copied every branch of a remote into local branches. */
  readonly holdsAllBranches?: boolean;
  /** The script deleted the symbolic `refs/remotes/R/HEAD`. */
  readonly remoteHeadDeleted?: boolean;
  readonly branches: readonly LocalRef[];
  readonly tags: readonly LocalRef[];
  /** Remotes that are not listed may have any tracking ref. */
  readonly tracked: readonly Tracked[];
  readonly fetches: readonly PastFetch[];
  readonly unstored: readonly UnstoredFetch[];
  /** `remote/branch` for each branch that an earlier command showed to exist there. */
  readonly remoteBranches: readonly string[];
  /** The latest `git commit` on the current branch. */
  readonly commit?: Span;
}

export function newRepo(kind: RepoState["kind"], known: Partial<RepoState> = {}): RepoState {
  const nothing = { branches: [], tags: [], tracked: [], fetches: [], unstored: [], remoteBranches: [] };
  return { kind, head: UNKNOWN_HEAD, config: Config.EMPTY, ...nothing, ...known };
}

/** The repository that a config describes. */
export function configuredRepo(config: Config): RepoState {
  return newRepo(config.on("core.bare") ? "replica" : "working", { config });
}

const FORGOTTEN = {
  head: UNKNOWN_HEAD,
  branchesComplete: false,
  shallow: undefined,
  commit: undefined,
  tracked: [],
  fetches: [],
  unstored: [],
} as const satisfies Partial<RepoState>;
const FORGOTTEN_KEYS = Object.keys(FORGOTTEN) as (keyof typeof FORGOTTEN)[];

/** The state after code that we can't see has run in the repository. */
export function afterUnseenCode(repo: RepoState): RepoState {
  return FORGOTTEN_KEYS.every((key) => repo[key] === FORGOTTEN[key]) ? repo : { ...repo, ...FORGOTTEN };
}

export function headOn(repo: RepoState, event: JobEvent | undefined): Head {
  return typeof repo.head !== "function" ? repo.head : event ? repo.head(event) : UNKNOWN_HEAD;
}

/** The checked-out branch, where it is the same on every event. */
export function currentBranch(repo: RepoState, events: readonly JobEvent[] = []): Word | undefined {
  const heads = (events.length > 0 ? events : [undefined]).map((event) => headOn(repo, event));
  const [first, ...others] = heads.map((head) => head.kind === "attached" ? head.branch : undefined);
  return others.every((branch) => branch?.key === first?.key) ? first : undefined;
}

export function findRef(refs: readonly LocalRef[], name: Word | undefined): LocalRef | undefined {
  const key = name?.key;
  return refs.find((ref) => ref.name.text === name?.text && ref.name.key === key);
}

export function findBranch(repo: RepoState, name: Word | undefined): LocalRef | undefined {
  return findRef(repo.branches, name);
}

export function findTag(repo: RepoState, name: Word | undefined): LocalRef | undefined {
  return findRef(repo.tags, name);
}

// Only the newest entries of each list are kept, so that a generated script can't make each command slower.
const MOST_REMEMBERED = 64;

export function remember<T>(list: readonly T[], ...items: readonly T[]): readonly T[] {
  return [...list, ...items].slice(-MOST_REMEMBERED);
}

export function withoutRef(refs: readonly LocalRef[], name: Word): readonly LocalRef[] {
  const old = findRef(refs, name);
  return old ? refs.filter((ref) => ref !== old) : refs;
}

export function withRef(refs: readonly LocalRef[], ref: LocalRef): readonly LocalRef[] {
  return remember(withoutRef(refs, ref.name), ref);
}

export function withBranch(repo: RepoState, branch: LocalRef): RepoState {
  const branchesComplete = repo.branchesComplete && repo.branches.length < MOST_REMEMBERED;
  return { ...repo, branches: withRef(repo.branches, branch), branchesComplete };
}

/** The state after two branches of a script. What only one of them did is only possibly so. */
export function joinRepos(first: RepoState, second: RepoState): RepoState {
  if (first === second) return first;
  const common = <T>(mine: readonly T[], theirs: readonly T[]): readonly T[] =>
    mine === theirs ? mine : mine.filter((item) => theirs.includes(item));
  return {
    kind: first.kind === second.kind ? first.kind : "unknown",
    head: joinHeads(first.head, second.head),
    config: first.config.join(second.config),
    shallow: first.shallow === second.shallow ? first.shallow : undefined,
    branchesComplete: first.branchesComplete && second.branchesComplete,
    holdsAllBranches: first.holdsAllBranches || second.holdsAllBranches,
    remoteHeadDeleted: first.remoteHeadDeleted || second.remoteHeadDeleted,
    branches: joinRefs(first.branches, second.branches),
    tags: joinRefs(first.tags, second.tags),
    tracked: common(first.tracked, second.tracked),
    fetches: common(first.fetches, second.fetches),
    unstored: common(first.unstored, second.unstored),
    remoteBranches: common(first.remoteBranches, second.remoteBranches),
    commit: first.commit && second.commit,
  };
}

function joinHeads(first: RepoState["head"], second: RepoState["head"]): RepoState["head"] {
  if (first === second) return first;
  if (typeof first === "function" || typeof second === "function" || first.kind !== second.kind) return UNKNOWN_HEAD;
  const sameBranch = first.kind !== "attached" ||
    (second.kind === "attached" && first.branch?.key === second.branch?.key);
  return sameBranch ? first : { kind: "attached" };
}

function joinRefs(first: readonly LocalRef[], second: readonly LocalRef[]): readonly LocalRef[] {
  if (first === second) return first;
  const others = new Map(second.map((ref) => [ref.name.key, ref]));
  const possibly = (ref: LocalRef): LocalRef => ref.possible ? ref : { ...ref, possible: true };
  const joined = first.map((ref) => {
    const twin = others.get(ref.name.key);
    others.delete(ref.name.key);
    if (!twin || twin === ref) return twin ?? possibly(ref);
    return {
      name: ref.name,
      created: ref.created || twin.created,
      built: ref.built && twin.built,
      lightweight: ref.lightweight && twin.lightweight,
      possible: ref.possible || twin.possible,
    };
  });
  return remember(joined, ...[...others.values()].map(possibly));
}
