import type { Span } from "../../text/source.ts";
import type { Word } from "../../text/word.ts";
import { type Download, type History, UNKNOWN_HISTORY } from "./history.ts";

export type Head =
  | { readonly kind: "attached"; readonly branch?: Word }
  | { readonly kind: "detached"; readonly by?: Span }
  | { readonly kind: "unknown" };

export const UNKNOWN_HEAD: Head = { kind: "unknown" };

export const BRANCHES = "refs/heads/";
export const TAGS = "refs/tags/";
export const REMOTES = "refs/remotes/";
/** Holds FETCH_HEAD. */
export const TOP = "";

export function trackingSpace(remote: string): string {
  return `${REMOTES}${remote}/`;
}

/** One row of the table. Its full name is its namespace and its name. A name with `*` stands for all that fit it. */
export interface Ref {
  readonly space: string;
  readonly name: Word;
  /** "possible" where only some paths through the script bring it. "absent" is a ref that one might expect. */
  readonly presence: "sure" | "possible" | "absent";
  /** How it came. A "found" ref is one that a command took for granted. */
  readonly origin: "checkout" | "fetch" | "made" | "found";
  /** The fetch that brought it, or that left it out. */
  readonly fetch?: Span;
  readonly history: History;
  /** A branch that the script made and filled with new work. */
  readonly built?: boolean;
  /** A tracking ref whose fetched commits the script hasn't looked at. */
  readonly unseen?: boolean;
  /** A tag with no tag object. From a checkout, it differs from an annotated tag on the remote. */
  readonly lightweight?: boolean;
  /** Where the script moved a tag with `--force`. */
  readonly moved?: Span;
  /** Of the tags that fit, only those that point into the fetched history are there. */
  readonly nearOnly?: boolean;
}

/** The refs of a clone. Immutable. */
export interface Table {
  readonly head: Head;
  /** What lies behind HEAD. */
  readonly history: History;
  readonly refs: readonly Ref[];
  /** The namespaces that hold nothing but what `refs` lists. */
  readonly complete: readonly string[];
  readonly shallow?: boolean;
  /** What made the clone, as long as we have seen all that happened to it since. */
  readonly maker?: Download;
}

export const UNKNOWN_TABLE: Table = { head: UNKNOWN_HEAD, history: UNKNOWN_HISTORY, refs: [], complete: [] };

/** The row of exactly this name, whether or not the ref is there. */
export function rowOf({ refs }: Table, space: string, name: Word | undefined): Ref | undefined {
  return name && refs.find((ref) => ref.space === space && ref.name.text === name.text && ref.name.key === name.key);
}

/** The ref of exactly this name, if the clone may have it. */
export function refIn(table: Table, space: string, name: Word | undefined): Ref | undefined {
  const row = rowOf(table, space, name);
  return row?.presence === "absent" ? undefined : row;
}

export function refsIn({ refs }: Table, space: string): Ref[] {
  return refs.filter((ref) => ref.space.startsWith(space) && ref.presence !== "absent");
}

export function isPattern({ name }: Ref): boolean {
  return name.text.includes("*");
}

export function isComplete({ complete }: Table, space: string): boolean {
  return complete.some((one) => space.startsWith(one));
}

/** The table without the claim that it lists all of a namespace. */
export function withIncomplete(table: Table, space: string): Table {
  const complete = table.complete.filter((one) => !space.startsWith(one) && !one.startsWith(space));
  return complete.length === table.complete.length ? table : { ...table, complete };
}

// Only the newest rows are kept, so that a generated script can't make each command slower.
const MOST_REFS = 64;

export function withRows(table: Table, refs: readonly Ref[]): Table {
  return refs.length > MOST_REFS ? { ...table, refs: refs.slice(-MOST_REFS), complete: [] } : { ...table, refs };
}

export function withoutRef(table: Table, space: string, name: Word): Table {
  const old = rowOf(table, space, name);
  return old ? { ...table, refs: table.refs.filter((ref) => ref !== old) } : table;
}

export function withRef(table: Table, ref: Ref): Table {
  return withRows(table, [...withoutRef(table, ref.space, ref.name).refs, ref]);
}

export function branchOnHead({ head }: Table): Word | undefined {
  return head.kind === "attached" ? head.branch : undefined;
}

/** Moves HEAD to another history, and its branch with it. */
export function withHistory(table: Table, history: History): Table {
  if (history === table.history) return table;
  const branch = refIn(table, BRANCHES, branchOnHead(table));
  return { ...branch ? withRef(table, { ...branch, history }) : table, history };
}

/** Changes the history behind HEAD and behind every ref. */
export function mapHistories(table: Table, change: (history: History) => History): Table {
  const refs = table.refs.map((ref) => ({ ...ref, history: change(ref.history) }));
  return { ...table, history: change(table.history), refs };
}

export function withUnknownDepth(table: Table): Table {
  return {
    ...mapHistories(table, (history) => ({ ...history, depth: undefined, cut: undefined })),
    shallow: undefined,
  };
}

const forgottenTables = new WeakSet<Table>([UNKNOWN_TABLE]);

/** What is still known after code that we can't see: the refs that were there, but not where they point. */
export function forgotten(table: Table): Table {
  if (forgottenTables.has(table)) return table;
  const refs = table.refs.filter(({ presence, origin }) => presence !== "absent" || origin === "made")
    .map((ref) => ({ ...ref, history: UNKNOWN_HISTORY, unseen: false, moved: undefined }));
  const result = { ...UNKNOWN_TABLE, refs };
  forgottenTables.add(result);
  return result;
}
