import { Word } from "../../text/word.ts";
import { type Base, type Download, fetchedHistory, type History, UNKNOWN_HISTORY } from "../clone/history.ts";
import type { View } from "../clone/lookup.ts";
import { clonedBranchAt, mayBeSame, nameOn } from "../clone/names.ts";
import type { RepoState } from "../clone/repo_state.ts";
import {
  BRANCHES,
  mapHistories,
  type Ref,
  refIn,
  refsIn,
  REMOTES,
  type Table,
  TAGS,
  TOP,
  trackingSpace,
  withIncomplete,
  withRef,
  withUnknownDepth,
} from "../clone/table.ts";
import { isCovered } from "../clone/tracking.ts";
import { after, branchName } from "../syntax/ref_name.ts";
import { type Refspec, wildcardPrefix } from "../syntax/refspec.ts";
import { fetchedBranch } from "../transfer/fetch.ts";
import { asTrackingRef, isAddress } from "../transfer/remote.ts";
import type { Transfer } from "../transfer/transfer.ts";
import { change } from "./command.ts";
import { depthOf, downloadBy } from "./depth.ts";

/** What a repository holds once a fetch, or the first half of a pull, has run. */
export function afterFetch(repo: RepoState, fetch: Transfer): RepoState {
  if (fetch.dryRun || fetch.verb === "remote prune") return repo;
  return change(repo, (view) => new Fetching(fetch, view).result());
}

/** One fetch, on one event's table. */
class Fetching {
  #table: Table;
  readonly #depth: number | undefined;
  readonly #download: Download;
  readonly #named: readonly Refspec[];
  readonly #refspecs: readonly Refspec[];

  constructor(readonly fetch: Transfer, readonly view: View) {
    const { args, refspecs, span } = fetch;
    this.#table = view.table;
    this.#depth = depthOf(args);
    this.#download = downloadBy("fetch", args, span);
    this.#refspecs = refspecs.filter(({ negative }) => !negative);
    this.#named = this.#refspecs.filter(({ configured, written }) => written && !configured);
  }

  result(): Table {
    const { args, span } = this.fetch;
    const everything = Word.literal("*", span);
    this.#changeDepths();
    // A remote whose config we never saw has the standard refspec.
    if (this.#refspecs.length === 0) this.#store(trackingSpace(this.fetch.remote.key), everything, everything);
    for (const refspec of this.#refspecs) this.#follow(refspec);
    const followsTags = this.#refspecs.length === 0 || this.#refspecs.some(({ destination }) => destination?.text);
    if (args.on("tags", "prune-tags")) this.#store(TAGS, everything, undefined);
    else if (followsTags && !args.last("tags") && !args.on("n")) this.#storeNearTags(everything);

    // From an address, git fetches the default branch unless it is told otherwise.
    const byDefault = isAddress(this.fetch.remote) && !this.fetch.remote.isOrigin ? clonedBranchAt(span) : undefined;
    const first = this.#named[0] ? fetchedBranch(this.#named[0]) : byDefault;
    this.#store(TOP, Word.literal("FETCH_HEAD", span), first);
    return this.#mayBringAnything() ? this.#withNothingSure() : this.#table;
  }

  /** Variables among its words may hold flags or whole refspecs. */
  #mayBringAnything(): boolean {
    const { args, open, remote, invocation } = this.fetch;
    const hasHiddenWords = open && (this.#named.length === 0 || args.operands.length > this.#named.length + 1);
    const holdsRefspec = this.#named.some(({ word }) =>
      word.hole?.kind === "any" && /refspec|^\$[@*]|\[@\]|^…$/i.test(word.hole.label)
    );
    return hasHiddenWords || holdsRefspec || args.hasUnknownFlag || args.on("stdin", "refmap") !== undefined ||
      remote.kind === "unknown" || invocation?.unordered === true;
  }

  #withNothingSure(): Table {
    const table = withUnknownDepth(this.#table);
    const refs = table.refs.filter(({ presence, origin }) => presence !== "absent" || origin === "made");
    return { ...table, refs, complete: [] };
  }

  /** Whether the fetch takes the branch that a history grows from. */
  #takes({ base, depth }: History): "surely" | "possibly" | "not" {
    const { event } = this.view;
    const names = this.#named.map((refspec) => fetchedBranch(refspec));
    const isOwn = base?.remote === this.fetch.remote.key;
    if (isOwn && base.branch && this.#named.some(({ source }) => source.text === `${BRANCHES}*`)) {
      return depth === Infinity ? "surely" : "possibly";
    }
    if (!base || base.tag) return "possibly";
    if (this.#named.length === 0) return isOwn && base.branch ? "surely" : "possibly";
    const { branch } = base;
    if (isOwn && branch && names.some((name) => name && nameOn(event, name).key === nameOn(event, branch).key)) {
      return "surely";
    }
    const isOther = (name: Word | undefined): boolean => {
      if (!name || name.text.startsWith("pull/")) return false;
      if (branch) return !mayBeSame(name, branch, event);
      const isPullRequest = base.commit === "merge" || base.commit === "head";
      return isPullRequest &&
        (name.known !== undefined || name.hole?.side === "base" || name.hole?.role === "default-branch");
    };
    return names.every(isOther) ? "not" : "possibly";
  }

  #changeDepths(): void {
    const { args, remote } = this.fetch;
    const depth = this.#depth;
    const unshallow = args.on("unshallow");
    if (unshallow) {
      const isWhole = remote.isOrigin && !unshallow.word.conditional;
      const deepened = mapHistories(
        this.#table,
        (one) => ({ ...one, depth: isWhole ? Infinity : undefined, cut: undefined }),
      );
      this.#table = { ...deepened, shallow: unshallow.word.conditional ? undefined : false };
    } else if (depth !== Infinity) {
      this.#table = { ...mapHistories(this.#table, (history) => this.#limited(history)), shallow: undefined };
    }
  }

  /** A history after a fetch with a depth, which can cut it as well as deepen it. */
  #limited(history: History): History {
    const depth = this.#depth;
    const takes = this.#takes(history);
    if (history.base?.commit === "new" || (history.depth === 1 && (depth === 1 || takes === "not"))) return history;
    // Git skips a destination that is up to date, unless all of them are.
    const skipsNone = this.#named.length > 0 &&
      this.#named.every(({ wildcard, destination }) => !wildcard && (!destination || this.#named.length === 1));
    const hasAllBranches = refsIn(this.#table, trackingSpace(this.fetch.remote.key)).some(({ name }) =>
      name.text === "*"
    );
    if (takes === "surely" && depth !== undefined && (skipsNone || hasAllBranches)) {
      return { ...history, depth, cut: this.#download };
    }
    return { ...history, depth: undefined, cut: undefined };
  }

  /** The history that arrives for a branch of the remote. Without a name, for some commit that we don't know. */
  #historyFor(branch: Word | undefined): History {
    const { event } = this.view;
    const table = this.#table;
    const remote = this.fetch.remote.isOrigin ? "origin" : this.fetch.remote.key;
    if (!branch) return UNKNOWN_HISTORY;
    const base: Base = { commit: "other", remote, branch };
    const isLimited = this.#depth !== Infinity;
    const known = [table, ...table.refs].map(({ history }) => history).find(({ base }) =>
      base?.remote === remote && base.branch && nameOn(event, base.branch).key === nameOn(event, branch).key
    );
    // The branch may have moved on. With a depth, the new commits then hang in the air.
    if (known && !(isLimited && known.fewestAdded > 0)) {
      return { ...fetchedHistory(known.base!, known.depth, known.cut), mostAdded: isLimited ? 0 : Infinity };
    }
    if (isLimited) return fetchedHistory(base, this.#depth, this.#download);
    return fetchedHistory(base, table.shallow === false ? Infinity : undefined);
  }

  #store(space: string, name: Word, branch: Word | undefined, known: Partial<Ref> = {}): void {
    const { span, command } = this.fetch;
    const isAll = name.text === "*";
    const old = refIn(this.#table, space, name);
    if (isAll) this.#table = { ...this.#table, refs: this.#table.refs.flatMap((ref) => this.#refreshed(ref, space)) };
    this.#table = withRef(this.#table, {
      space,
      name,
      presence: "sure",
      origin: old?.origin === "made" ? "made" : "fetch",
      built: old?.built,
      fetch: span,
      history: this.#historyFor(branch),
      unseen: space.startsWith(REMOTES) && command === "fetch",
      ...known,
    });
  }

  /** A row once a wildcard has fetched all of a namespace anew. */
  #refreshed(ref: Ref, space: string): Ref[] {
    if (ref.space !== space || ref.origin === "made") return [ref];
    if (ref.presence === "absent") return [];
    const unseen = space.startsWith(REMOTES) && this.fetch.command === "fetch";
    return [{ ...ref, fetch: this.fetch.span, unseen, lightweight: undefined }];
  }

  #storeNearTags(everything: Word): void {
    if (refIn(this.#table, TAGS, everything)) return;
    const tags = { space: TAGS, name: everything, history: UNKNOWN_HISTORY, fetch: this.fetch.span, nearOnly: true };
    this.#table = withRef(this.#table, { ...tags, presence: "sure", origin: "fetch" });
  }

  #follow(refspec: Refspec): void {
    const { source, destination, wildcard } = refspec;
    const branch = wildcard ? after(BRANCHES, source) : fetchedBranch(refspec);
    if (destination?.text) this.#storeAt(destination, branch);
    const { remote, repo } = this.fetch;
    const space = trackingSpace(remote.key);
    if (!branch || !this.#named.includes(refspec) || destination?.text.includes("remotes/")) return;
    // Git also updates the tracking ref of a branch that is fetched by name, if the remote's refspecs cover it.
    const covered = remote.kind === "url" || remote.kind === "path" ? false : isCovered(repo, remote.key, branch);
    if (covered !== false) this.#store(space, branch, branch);
    else if (!wildcard && !refIn(this.#table, space, branch)) {
      this.#store(space, branch, branch, { presence: "absent", unseen: false });
    }
  }

  /** Jobs fetch the tag being built again to get its tag object, and have many ways to spell its name. */
  #forgetStrippedTag(): void {
    const refs = this.#table.refs.map((ref) => ref.origin === "checkout" ? { ...ref, lightweight: undefined } : ref);
    this.#table = { ...this.#table, refs };
  }

  #storeAt(destination: Word, branch: Word | undefined): void {
    const tag = after(TAGS, destination) ?? after("tags/", destination);
    const tracking = /^(?:refs\/)?remotes\//.test(destination.text) && asTrackingRef(destination, this.view.config);
    const local = branchName(destination);
    if (tag ? !tag.known : destination.hole) this.#forgetStrippedTag();
    if (tag) this.#store(TAGS, tag, undefined);
    else if (tracking && !tracking.remote.includes("*")) {
      this.#store(trackingSpace(tracking.remote), tracking.branch, branch);
    } else if (local && local.fragments[0]?.hole?.kind !== "full-ref") this.#store(BRANCHES, local, branch);
    else {
      const prefix = wildcardPrefix(destination).split("\uFFFC")[0]!;
      const isWildcard = destination.text.includes("*");
      if (isWildcard && BRANCHES.startsWith(prefix)) {
        this.#store(BRANCHES, Word.literal("*", destination.span), undefined);
      }
      this.#table = withIncomplete(this.#table, prefix);
    }
  }
}
