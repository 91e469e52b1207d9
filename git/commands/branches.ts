import { newHole } from "../../text/hole.ts";
import type { Span } from "../../text/source.ts";
import { Word } from "../../text/word.ts";
import { withoutUpstream, withUpstream } from "../clone/config_entries.ts";
import { type History, newHistory, UNKNOWN_HISTORY } from "../clone/history.ts";
import { historyAmong, trackingRefsFor, type View } from "../clone/lookup.ts";
import { mayBeSame } from "../clone/names.ts";
import type { Need } from "../clone/need.ts";
import { afterUnseenCode, currentBranch, findBranch, findTag, type RepoState } from "../clone/repo_state.ts";
import {
  BRANCHES,
  branchOnHead,
  type Ref,
  refIn,
  refsIn,
  REMOTES,
  type Table,
  UNKNOWN_HEAD,
  withIncomplete,
  withoutRef,
  withRef,
} from "../clone/table.ts";
import { optionTable } from "../syntax/option_table.ts";
import type { Arguments } from "../syntax/options.ts";
import { isCommitId, isHead, isRevisionExpression, looksLikeRelease } from "../syntax/ref_name.ts";
import { asTrackingRef } from "../transfer/remote.ts";
import { change, type GitCommand, revisionNeeds } from "./command.ts";
import { takeIn } from "./taking_in.ts";

export function madeBranch(name: Word, history: History): Ref {
  return { space: BRANCHES, name, presence: "sure", origin: "made", history };
}

function attach(table: Table, ref: Ref): Table {
  return { ...withRef(table, ref), head: { kind: "attached", branch: ref.name }, history: ref.history };
}

/** Checks out a branch that is there, or that git makes from its tracking ref. */
export function attachExisting(view: View, name: Word): Table {
  const { table, event } = view;
  const known = refIn(table, BRANCHES, name);
  if (known) return attach(table, { ...known, presence: "sure" });
  const mayBeLocal = refsIn(table, BRANCHES).some((ref) => mayBeSame(ref.name, name, event));
  const history = mayBeLocal ? UNKNOWN_HISTORY : historyAmong(trackingRefsFor(name, view), name, event);
  return attach(table, { space: BRANCHES, name, presence: "sure", origin: "found", history });
}

/** A branch that starts at a tracking ref follows it. One that starts at an unknown name may. */
function following(repo: RepoState, branch: Word, start: Word | undefined, span: Span): RepoState {
  const tracking = start && asTrackingRef(start, repo.config);
  const isUnknown = start?.fragments[0]?.hole?.kind === "any";
  if (!tracking && !isUnknown) return repo;
  const upstream = tracking?.branch ?? Word.unknown(newHole("its upstream"), span);
  return { ...repo, config: withUpstream(repo.config, span, branch, tracking?.remote ?? "origin", upstream) };
}

/** Makes a branch. `place` puts its row into the table. */
function create(
  repo: RepoState,
  args: Arguments,
  name: Word,
  start: Word | undefined,
  place: typeof withRef,
): RepoState {
  const created = change(repo, (view) => {
    const { table, history } = takeIn(view, start);
    return place(
      table,
      madeBranch(name, args.on("orphan") ? newHistory(name.span) : { ...history, commit: undefined }),
    );
  });
  return args.last("track")?.negated ? created : following(created, name, start, name.span);
}

function namesNoBranch(repo: RepoState, target: Word): boolean {
  if (findBranch(repo, target)) return false;
  return isCommitId(target) || isRevisionExpression(target) || target.hole?.kind === "tag" ||
    /^(?:FETCH_HEAD$|refs\/|tags\/)/.test(target.text) || findTag(repo, target) !== undefined ||
    asTrackingRef(target, repo.config) !== undefined;
}

function switchTo(repo: RepoState, args: Arguments, span: Span): RepoState {
  const [target] = args.operands;
  const created = args.on("create", "force-create", "orphan")?.value;
  if (created) return create(repo, args, created, target, attach);
  const moveTo = (head: Table["head"]): RepoState =>
    change(repo, (view) => {
      const { table, history } = takeIn(view, target);
      return { ...table, head, history };
    });
  if (args.on("detach")) return moveTo({ kind: "detached", by: span });
  if (!target || isHead(target) || target.text === ".") return repo;
  const attachTo = (name: Word): RepoState =>
    change(repo, (view) => attachExisting({ ...view, table: takeIn(view, target).table }, name));
  const tracked = args.on("track") && asTrackingRef(target, repo.config)?.branch;
  if (tracked) return following(attachTo(tracked), tracked, target, span);
  if (args.on("track") || args.hasUnknownFlag || args.operands.length > 1) return afterUnseenCode(repo);
  if (target.text === "-" || target.text.startsWith("@{-")) return moveTo(UNKNOWN_HEAD);
  if (namesNoBranch(repo, target)) return moveTo({ kind: "detached", by: span });
  const mayBeNoBranch = looksLikeRelease(target) || target.hole?.kind === "full-ref" ||
    /\.[a-z]+$|\/$/.test(target.text);
  const local = findBranch(repo, target);
  if (mayBeNoBranch && !local) return moveTo(UNKNOWN_HEAD);
  // Where the script didn't make the branch, git makes it now, and lets it follow the remote's.
  const mayFollow = local?.presence === "possible" && !repo.config.get(`branch.${target.key}.merge`);
  const config = mayFollow ? withUpstream(repo.config, span, target, "origin", target) : repo.config;
  return { ...attachTo(target), config };
}

function namesPaths(args: Arguments): boolean {
  const { operands, separator = operands.length } = args;
  const hasPaths = separator < operands.length || (operands.length > 1 && operands[0]!.known !== undefined);
  return (hasPaths && !args.on("create", "force-create", "orphan")) || args.on("patch") !== undefined;
}

function switchNeeds(args: Arguments, takesPaths: boolean): Need[] {
  const [target] = args.operands;
  if (args.separator === 0 || args.hasUnknownFlag) return [];
  const isStart = args.on("create", "force-create", "orphan", "detach", "track") !== undefined;
  const mayBePath = takesPaths && !isStart && args.separator === undefined;
  return revisionNeeds(target, { mayBePath, mayTrack: !isStart && !namesPaths(args) });
}

const SWITCH = optionTable(`b/create= B/force-create= c/create= C/force-create= orphan= d/detach t/track? p/patch
  q/quiet f/force m/merge conflict= pathspec-from-file=`);

const checkout: GitCommand = {
  options: SWITCH,
  effect: (repo, args, span) => namesPaths(args) ? repo : switchTo(repo, args, span),
  needs: (args) => switchNeeds(args, true),
};

function rename(repo: RepoState, old: Word | undefined, name: Word): RepoState {
  const source = old ?? currentBranch(repo);
  const renamed = change(repo, ({ table }) => {
    const current = branchOnHead(table);
    const isCurrent = !old || old.key === current?.key || (table.head.kind === "attached" && !current);
    const from = old ?? current;
    const history = isCurrent ? table.history : refIn(table, BRANCHES, old)?.history ?? UNKNOWN_HISTORY;
    return (isCurrent ? attach : withRef)(from ? withoutRef(table, BRANCHES, from) : table, madeBranch(name, history));
  });
  const moved = ["remote", "merge"].reduce((config, key) => {
    const entries = config.all(`branch.${source?.key}.${key}`);
    return entries.length > 0 ? config.set(`branch.${name.key}.${key}`, entries) : config;
  }, repo.config);
  return { ...renamed, config: moved };
}

function onlyLists(args: Arguments): boolean {
  return args.on("list", "all", "remotes", "contains", "merged", "points-at", "show-current") !== undefined;
}

const branch: GitCommand = {
  options: optionTable(`d/delete D/ m/move M/ c/copy C/ f/force q/quiet t/track? l/list a/all r/remotes v/verbose
    u/set-upstream-to= set-upstream unset-upstream show-current contains? merged? points-at= format= sort=`),
  effect(repo, args, span) {
    const [first, second] = args.operands;
    const subject = first ?? currentBranch(repo);
    const upstream = args.on("set-upstream-to")?.value;
    if (upstream) return subject ? following(repo, subject, upstream, span) : afterUnseenCode(repo);
    if (args.on("unset-upstream")) return subject ? { ...repo, config: withoutUpstream(repo.config, subject) } : repo;
    if (!first || onlyLists(args)) return repo;
    if (args.on("delete", "D")) {
      const deleted = change(
        repo,
        ({ table }) => args.operands.reduce((rest, one) => withoutRef(rest, BRANCHES, one), table),
      );
      return { ...deleted, config: args.operands.reduce(withoutUpstream, repo.config) };
    }
    if (args.on("move", "M")) return rename(repo, second && first, second ?? first);
    if (args.on("copy", "C")) return create(repo, args, second ?? first, second && first, withRef);
    return create(repo, args, first, second, withRef);
  },
  needs(args, span) {
    const listed = args.on("remotes") && args.on("contains");
    if (listed) {
      const name = Word.literal(`${REMOTES}origin/*`, span);
      return [{ want: { kind: "ref", name }, span: listed.span, otherwise: "lists nothing", isSilent: true }];
    }
    if (onlyLists(args) || args.on("delete", "D", "move", "M", "copy", "C")) return [];
    return revisionNeeds(args.on("set-upstream-to")?.value ?? args.operands[1]);
  },
};

const worktree: GitCommand = {
  options: optionTable("b/create= B/force-create= d/detach f/force track orphan reason= q/quiet"),
  effect(repo, args) {
    const [action, , start] = args.operands;
    const name = args.on("create", "force-create")?.value;
    if (action?.text !== "add") return repo;
    // Commits made in the new folder move the branch without our seeing it.
    const place = (table: Table, ref: Ref): Table => withRef(table, { ...ref, history: UNKNOWN_HISTORY });
    return name ? create(repo, args, name, start, place) : change(repo, ({ table }) => withIncomplete(table, BRANCHES));
  },
  needs(args) {
    const [action, , start] = args.operands;
    return action?.text === "add"
      ? revisionNeeds(start, { mayTrack: !args.on("create", "force-create", "detach") })
      : [];
  },
};

/** The commands that make branches and move HEAD between them. */
export const BRANCH_COMMANDS: Readonly<Record<string, GitCommand>> = {
  checkout,
  switch: { ...checkout, needs: (args) => switchNeeds(args, false) },
  branch,
  worktree,
};
