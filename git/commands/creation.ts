import type { Span } from "../../text/source.ts";
import { Word } from "../../text/word.ts";
import { checkedOut } from "../clone/checkout.ts";
import type { Config } from "../clone/config.ts";
import { entryAt } from "../clone/config_entries.ts";
import { newHistory } from "../clone/history.ts";
import { clonedBranchAt } from "../clone/names.ts";
import { newRepo, type RepoState, tableOn } from "../clone/repo_state.ts";
import { BRANCHES, type Ref, REMOTES, type Table, TAGS, UNKNOWN_HEAD } from "../clone/table.ts";
import { ANY_FOLDER, resolveFolder, withNewRepo, type World } from "../clone/world.ts";
import { inlineEntry } from "../syntax/config_syntax.ts";
import { optionTable } from "../syntax/option_table.ts";
import { Arguments } from "../syntax/options.ts";
import { looksLikePath } from "../transfer/remote.ts";
import { depthOf, downloadBy } from "./depth.ts";

const CLONE = optionTable(`bare mirror o/origin= b/branch= depth= single-branch shallow-since= shallow-exclude=
  c/config= u/upload-pack= reference= reference-if-able= separate-git-dir= template= filter= j/jobs= revision=
  server-option= q/quiet v/verbose n/ l/local s/shared recurse-submodules? recursive`);
const INIT = optionTable("bare b/initial-branch= template= separate-git-dir= object-format= q/quiet shared?");

/** A repository that a command has just made, and its folder. */
export interface Creation {
  readonly repo: RepoState;
  readonly world: World;
}

function bareClone(args: Arguments, config: Config, remote: string, url: Word, span: Span): RepoState {
  const mirror = args.on("mirror");
  const entries = [entryAt(span, `remote.${remote}.url`, url)];
  if (mirror) entries.push(entryAt(mirror.span, `remote.${remote}.fetch`, "+refs/*:refs/*"));
  if (mirror) entries.push(entryAt(mirror.span, `remote.${remote}.mirror`, "true"));
  return newRepo("replica", { config: config.add(...entries) });
}

function workingClone(args: Arguments, config: Config, remote: string, url: Word, span: Span): RepoState {
  const limit = depthOf(args);
  // Git ignores the depth when it copies a folder.
  const depth = looksLikePath(url) && !url.text.startsWith("file:") ? Infinity : limit;
  const isSingle = args.last("single-branch") ? args.on("single-branch") : limit !== Infinity;
  const chosen = args.on("branch")?.value;
  const branch = chosen ?? clonedBranchAt(span);
  const mayBeTag = chosen && (/^v?\d/.test(chosen.text) || chosen.known === undefined);
  const site = { ...downloadBy("clone", args, span), config, remote, url, narrowTo: isSingle ? branch : undefined };
  return checkedOut(site, [], () => ({
    head: mayBeTag && (chosen.hole || chosen.known) ? UNKNOWN_HEAD : { kind: "attached", branch },
    commit: "other",
    branch,
    tag: mayBeTag ? chosen : undefined,
    depth,
    tracking: isSingle ? [] : "all",
    tags: isSingle ? "near" : "all",
    hasRemoteHead: true,
  }));
}

export function clone(world: World, folder: string, words: readonly Word[], span: Span): Creation | undefined {
  const args = new Arguments(words, CLONE);
  // Where there are more than two operands, the first ones are variables that hold flags.
  const [url, path] = args.operands.slice(-2);
  if (!url) return undefined;
  const isBare = args.on("mirror", "bare") !== undefined;
  const config = world.userConfig.add(
    ...args.flags.flatMap((flag) => flag.name === "config" && flag.value ? inlineEntry(flag.value) : []),
  );
  const remote = args.on("origin")?.value?.key ?? "origin";
  const hasUnknownFlags = args.hasUnknownFlag || args.operands.length > 2 || args.on("revision") ||
    args.words.some((one) => one.conditional);
  const repo = isBare
    ? bareClone(args, config, remote, url, span)
    : hasUnknownFlags
    ? newRepo("unknown", { config })
    : workingClone(args, config, remote, url, span);
  const name = path ?? defaultFolder(url, isBare);
  const placed = withNewRepo(world, repo, resolveFolder(folder, name));
  const isUnnamed = isBare && !path && !name.known;
  return {
    repo,
    world: isUnnamed ? withNewRepo(placed, repo, resolveFolder(folder, Word.literal(ANY_FOLDER, span))) : placed,
  };
}

function defaultFolder(url: Word, isBare: boolean): Word {
  const end = url.text.replace(/(?:\/?\.git)?\/?$/, "").length;
  const start = Math.max(url.text.lastIndexOf("/", end - 1), url.text.lastIndexOf(":", end - 1)) + 1;
  return Word.join([url.slice(start, end), isBare ? ".git" : ""], url.span);
}

/** Unless told otherwise, git calls the first branch master. The user's own config may choose another name. */
function emptyTable(branch: Word | undefined, span: Span): Table {
  const history = newHistory(span);
  const name = branch ?? Word.literal("master", span);
  const first: Ref = { space: BRANCHES, name, presence: branch ? "sure" : "possible", origin: "found", history };
  const complete = [BRANCHES, TAGS, REMOTES];
  return { head: { kind: "attached", branch }, history, refs: [first], complete, maker: { span, noun: "init" } };
}

export function init(world: World, folder: string, words: readonly Word[], span: Span, config: Config): Creation {
  const args = new Arguments(words, INIT);
  const [path] = args.operands;
  const target = path ? resolveFolder(folder, path) : folder;
  const branch = args.on("initial-branch")?.value ?? config.get("init.defaultbranch")?.value;
  // In a clone, `git init` changes nothing unless the script removed `.git` first.
  const present = world.repos.get(target);
  const isClone = present !== undefined && (present.kind === "checkout" || tableOn(present).maker?.noun === "clone");
  const mayExist = isClone || args.hasUnknownFlag;
  const known = { config: world.userConfig, table: args.on("bare") ? undefined : emptyTable(branch, span) };
  const repo = mayExist
    ? newRepo("unknown", { config: world.userConfig })
    : newRepo(args.on("bare") ? "replica" : "working", known);
  return { repo, world: withNewRepo(world, repo, target) };
}
