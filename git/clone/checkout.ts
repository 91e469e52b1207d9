import type { Span } from "../../text/source.ts";
import { Word } from "../../text/word.ts";
import type { Config } from "./config.ts";
import { entryAt, trackingEntry, withUpstream } from "./config_entries.ts";
import type { JobEvent } from "./events.ts";
import { type Base, type Download, fetchedHistory, UNKNOWN_HISTORY } from "./history.ts";
import type { RepoState } from "./repo_state.ts";
import { BRANCHES, type Head, type Ref, REMOTES, type Table, TAGS, trackingSpace, withRef } from "./table.ts";

/** What a fresh checkout or clone holds. */
export interface Checkout {
  readonly head: Head;
  /** Which commit HEAD is at. */
  readonly commit: Base["commit"];
  /** The remote's branch that HEAD is at the tip of, by default the one that HEAD is on. It has a tracking ref. */
  readonly branch?: Word;
  /** The tag that HEAD is at. */
  readonly tag?: Word;
  /** That tag is stored without its tag object, even if it is annotated. */
  readonly stripsTag?: boolean;
  /** `Infinity` is all history. Missing where a server decides. */
  readonly depth?: number;
  /** More local branches, beside the one that HEAD is on. */
  readonly branches?: readonly Word[];
  /** The other branches that have a tracking ref: all, or these names, which may hold `*`. */
  readonly tracking?: "all" | readonly Word[];
  /** The other tags: all, those that point into the fetched history, or these names, which may hold `*`. */
  readonly tags?: "all" | "near" | readonly Word[];
  /** It has `origin/HEAD`, as a plain clone does. */
  readonly hasRemoteHead?: boolean;
  /** The lists that may be incomplete, because a folder is reused or a server's setting decides. */
  readonly unsure?: readonly ("branches" | "tracking" | "tags")[];
}

/** What a checkout is like on every event. */
export interface CheckoutSite extends Download {
  /** The settings that it starts with. */
  readonly config: Config;
  readonly remote?: string;
  readonly url?: Word;
  /** Its fetch refspec names this branch alone. */
  readonly narrowTo?: Word;
}

/** The repository that a checkout or clone makes. `on` says what it holds on each event, or outside any job. */
export function checkedOut(
  site: CheckoutSite,
  events: readonly JobEvent[],
  on: (event: JobEvent | undefined) => Checkout,
): RepoState {
  const { span, remote = "origin", url, narrowTo } = site;
  const variants = (events.length > 0 ? events : [undefined]).map((event) => ({
    event,
    table: tableOf(on(event), site, remote),
  }));
  const address = url ? [entryAt(span, `remote.${remote}.url`, url)] : [];
  const config = variants.flatMap(({ table }) => table.refs.filter((ref) => ref.space === BRANCHES)).reduce(
    (result, { name }) => withUpstream(result, span, name, remote, name),
    site.config.add(...address, trackingEntry(span, remote, narrowTo)),
  );
  return { kind: site.noun === "clone" ? "working" : "checkout", config, variants };
}

function namesOf(list: Checkout["tags"], span: Span): readonly Word[] {
  return typeof list === "string" ? [Word.literal("*", span)] : list ?? [];
}

function tableOf(checkout: Checkout, maker: Download, remote: string): Table {
  const { head, commit, depth, tag, tags, unsure = [] } = checkout;
  const local = head.kind === "attached" ? head.branch : undefined;
  const branch = checkout.branch ?? local;
  const history = fetchedHistory({ commit, remote, branch, tag }, depth, maker);
  const row = (space: string, name: Word): Ref => {
    const isTag = space === TAGS;
    const base: Base = { commit: "other", remote, ...isTag ? { tag: name } : { branch: name } };
    const isAtHead = name.key === (isTag ? tag : branch)?.key;
    const behind = isAtHead ? history : fetchedHistory(base, depth, maker);
    return { space, name, presence: "sure", origin: "checkout", history: behind };
  };
  const tracking = trackingSpace(remote);
  const remoteHead = Word.literal("HEAD", maker.span);
  const rows: Ref[] = [
    ...[...checkout.branches ?? [], ...local ? [local] : []].map((name) => row(BRANCHES, name)),
    ...[...namesOf(checkout.tracking, maker.span), ...branch ? [branch] : []].map((name) => row(tracking, name)),
    ...namesOf(tags, maker.span).map((name) => ({ ...row(TAGS, name), nearOnly: tags === "near" })),
    ...tag ? [{ ...row(TAGS, tag), lightweight: checkout.stripsTag }] : [],
  ];
  if (!unsure.includes("tracking")) {
    const presence = checkout.hasRemoteHead ? "sure" : "absent";
    rows.push({ ...row(tracking, remoteHead), presence, history: UNKNOWN_HISTORY });
  }
  const spaces = [["branches", BRANCHES], ["tracking", REMOTES], ["tags", TAGS]] as const;
  const isBranchUnknown = head.kind !== "detached" && !local;
  const complete = spaces.filter(([list]) => !unsure.includes(list) && !(isBranchUnknown && list === "branches")).map((
    [, space],
  ) => space);
  const shallow = depth === undefined ? undefined : depth !== Infinity;
  return rows.reduce(withRef, { head, history, refs: [], complete, shallow, maker } as Table);
}
