import type { Word } from "../../text/word.ts";
import { Config } from "./config.ts";
import type { JobEvent } from "./events.ts";
import { joinTables } from "./join.ts";
import { BRANCHES, branchOnHead, forgotten, type Ref, refIn, type Table, TAGS, UNKNOWN_TABLE } from "./table.ts";

/** The table on one event, or on all where it names none. */
interface Variant {
  readonly event?: JobEvent;
  readonly table: Table;
}

/** What is known of the repository that a command runs in. Immutable. */
export interface RepoState {
  /** A "replica" is any bare repository; a "checkout" is the one that a job starts in. */
  readonly kind: "working" | "replica" | "checkout" | "unknown";
  readonly config: Config;
  /** What a checkout holds depends on what started the job. Never empty. */
  readonly variants: readonly Variant[];
}

export function newRepo(
  kind: RepoState["kind"],
  { config = Config.EMPTY, table = UNKNOWN_TABLE }: { config?: Config; table?: Table } = {},
): RepoState {
  return { kind, config, variants: [{ table }] };
}

/** The repository that a config describes. */
export function configuredRepo(config: Config): RepoState {
  return newRepo(config.on("core.bare") ? "replica" : "working", { config });
}

/** A condition can split an event on some unknown branch into one for each name, and those share its table. */
function variantOn({ variants }: RepoState, event: JobEvent | undefined): Variant | undefined {
  const alike = variants.filter((one) => one.event?.name === event?.name && one.event?.builds === event?.builds);
  return alike.find((one) => one.event?.branch === event?.branch) ?? alike.find((one) => !one.event?.branch) ??
    variants.find((one) => !one.event);
}

/** The table on an event. With no event, or one that the clone wasn't made for, only what holds on all of them. */
export function tableOn(repo: RepoState, event?: JobEvent): Table {
  if (!repo.variants[0]!.event && repo.variants.length === 1) return repo.variants[0]!.table;
  const table = variantOn(repo, event)?.table;
  if (table) return table;
  const onAll = repo.variants.map((one) => one.table).reduce(joinTables);
  return event ? forgotten(onAll) : onAll;
}

export function mapTables(repo: RepoState, change: (table: Table, event?: JobEvent) => Table): RepoState {
  const variants = repo.variants.map(({ event, table }) => ({ event, table: change(table, event) }));
  return variants.every(({ table }, index) => table === repo.variants[index]!.table) ? repo : { ...repo, variants };
}

/** The state after code that we can't see has run in the repository. */
export function afterUnseenCode(repo: RepoState): RepoState {
  return mapTables(repo, forgotten);
}

/** The checked-out branch, where it is the same on every event. */
export function currentBranch(repo: RepoState, events: readonly JobEvent[] = []): Word | undefined {
  const tables = events.length > 0
    ? events.map((event) => tableOn(repo, event))
    : repo.variants.map((one) => one.table);
  const [first, ...others] = tables.map(branchOnHead);
  return others.every((branch) => branch?.key === first?.key) ? first : undefined;
}

function findRef({ variants }: RepoState, space: string, name: Word | undefined): Ref | undefined {
  for (const { table } of variants) {
    const ref = refIn(table, space, name);
    if (ref) return ref;
  }
}

/** The local branch of this name, if the clone may have it on some event. */
export function findBranch(repo: RepoState, name: Word | undefined): Ref | undefined {
  return findRef(repo, BRANCHES, name);
}

export function findTag(repo: RepoState, name: Word | undefined): Ref | undefined {
  return findRef(repo, TAGS, name);
}

/** The state after two branches of a script. An event that only one of them ran on keeps the table from there. */
export function joinRepos(first: RepoState, second: RepoState): RepoState {
  if (first === second) return first;
  const events = new Set([...first.variants, ...second.variants].map(({ event }) => event));
  const joined = (event: JobEvent | undefined): Variant => {
    const tables = [first, second].flatMap((repo) => variantOn(repo, event)?.table ?? []);
    return { event, table: tables.reduce(joinTables) };
  };
  return {
    kind: first.kind === second.kind ? first.kind : "unknown",
    config: first.config.join(second.config),
    variants: first.variants === second.variants ? first.variants : [...events].map(joined),
  };
}
