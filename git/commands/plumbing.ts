import { Word } from "../../text/word.ts";
import { UNKNOWN_HISTORY } from "../clone/history.ts";
import { afterUnseenCode, type RepoState } from "../clone/repo_state.ts";
import { BRANCHES, REMOTES, trackingSpace, withRef } from "../clone/table.ts";
import { optionTable } from "../syntax/option_table.ts";
import { after } from "../syntax/ref_name.ts";
import { looksLikeUrl } from "../transfer/remote.ts";
import { SUBTREE_OPTIONS } from "../transfer/subtree.ts";
import { attachExisting, madeBranch } from "./branches.ts";
import { change, type GitCommand, revisionNeeds } from "./command.ts";

/** Makes or deletes the pointer `refs/remotes/R/HEAD`. */
export function withRemoteHead(repo: RepoState, remote: Word, isThere: boolean): RepoState {
  return change(repo, ({ table }) =>
    withRef(table, {
      space: trackingSpace(remote.key),
      name: Word.literal("HEAD", remote.span),
      presence: isThere ? "sure" : "absent",
      origin: "made",
      history: UNKNOWN_HISTORY,
    }));
}

function remoteOfHead(name: Word | undefined): Word | undefined {
  return name?.text.endsWith("/HEAD") ? after(REMOTES, name.slice(0, name.text.length - "/HEAD".length)) : undefined;
}

const OPTIONS = optionTable("d/delete m/= q/quiet short stdin");

const symbolicRef: GitCommand = {
  options: OPTIONS,
  effect(repo, args) {
    const [name, target] = args.operands;
    const remote = remoteOfHead(name);
    if (remote && (target || args.on("delete"))) return withRemoteHead(repo, remote, target !== undefined);
    if (name?.text !== "HEAD" || !target) return repo;
    const branch = after(BRANCHES, target);
    return branch ? change(repo, (view) => attachExisting(view, branch)) : afterUnseenCode(repo);
  },
  needs({ operands: [name, target], flags }) {
    const reads = name && remoteOfHead(name) && !target && flags.every((flag) => flag.name === "short");
    return reads ? [{ want: { kind: "ref", name }, span: name.span, otherwise: "fails" }] : [];
  },
};

/** The table has no rows for these, and so claims nothing about them. */
const OWN_NAMESPACE = /^refs\/(?!heads|tags|remotes|replace)[\w-]+\//;

const updateRef: GitCommand = {
  options: OPTIONS,
  effect(repo, args) {
    const [name] = args.operands;
    const remote = remoteOfHead(name);
    if (args.on("delete")) return remote ? withRemoteHead(repo, remote, false) : repo;
    const branch = name && after(BRANCHES, name);
    if (branch) return change(repo, ({ table }) => withRef(table, madeBranch(branch, UNKNOWN_HISTORY)));
    return OWN_NAMESPACE.test(name?.text ?? "") ? repo : afterUnseenCode(repo);
  },
  needs: (args) => args.on("delete") ? [] : revisionNeeds(args.operands[1]),
};

const SUBTREE_WITHOUT_HISTORY = new Map([
  ["push", "splits off a history that doesn't continue the last one, so the push is rejected"],
  ...["pull", "merge"].map((action) => [action, "can't find the commit that added the subtree"] as const),
]);

const subtree: GitCommand = {
  options: SUBTREE_OPTIONS,
  effect(repo, args) {
    if (args.operands[0]?.text !== "split") return afterUnseenCode(repo);
    const name = args.on("branch")?.value;
    return change(
      repo,
      ({ table }) => name ? withRef(table, { ...madeBranch(name, UNKNOWN_HISTORY), built: true }) : table,
    );
  },
  needs(args, span) {
    const otherwise = SUBTREE_WITHOUT_HISTORY.get(args.operands[0]?.text ?? "");
    return otherwise ? [{ want: { kind: "history" }, span, otherwise }] : [];
  },
};

const bundle: GitCommand = {
  options: optionTable("all branches? version= q/quiet"),
  needs({ operands: [action, , ...revisions] }, span) {
    const isWhole = action?.text === "create" && revisions.every(({ known }) => known && !/\.\.|\^/.test(known));
    const otherwise = "writes a bundle that can't be cloned";
    return isWhole ? [{ want: { kind: "history" }, span, otherwise }] : [];
  },
};

/** Its effects are on the config, and settings.ts has them. */
const remote: GitCommand = {
  options: optionTable("t/track= m/master="),
  needs({ operands: [action, url, more] }, span) {
    const lacksName = /^(?:add|set-url)$/.test(action?.text ?? "") && url && !more && looksLikeUrl(url);
    return lacksName ? [{ want: { kind: "remote-name", before: url }, span, otherwise: "fails" }] : [];
  },
};

/** Its effects are too many to follow. */
const unseen: GitCommand = { options: OPTIONS, effect: afterUnseenCode };

export const PLUMBING_COMMANDS: Readonly<Record<string, GitCommand>> = {
  subtree,
  bundle,
  remote,
  "symbolic-ref": symbolicRef,
  "update-ref": updateRef,
  ...Object.fromEntries(
    ["bisect", "flow", "filter-branch", "filter-repo", "fast-import", "svn", "replace"].map((name) => [name, unseen]),
  ),
};
