import { newHole } from "../../text/hole.ts";
import type { Span } from "../../text/source.ts";
import { Word } from "../../text/word.ts";
import type { Config } from "../clone/config.ts";
import { type Head, newRepo, type RepoState, UNKNOWN_HEAD } from "../clone/repo_state.ts";
import { repoIn, resolveFolder, withRepo, type World } from "../clone/world.ts";
import { inlineEntry } from "../syntax/config_syntax.ts";
import { optionTable } from "../syntax/option_table.ts";
import { Arguments } from "../syntax/options.ts";
import { looksLikeRelease } from "../syntax/ref_name.ts";
import { entryAt, trackingEntry } from "./settings.ts";

const CLONE = optionTable(`bare mirror o/origin= b/branch= depth= single-branch shallow-since= shallow-exclude=
  c/config= u/upload-pack= reference= reference-if-able= separate-git-dir= template= filter= j/jobs= revision=
  server-option= q/quiet v/verbose n/ l/local s/shared recurse-submodules? recursive`);
const INIT = optionTable("bare b/initial-branch= template= separate-git-dir= object-format= q/quiet shared?");

/** The branch that a clone checks out when none is asked for. */
export function clonedBranchAt(span: Span): Word {
  const known = { id: "cloned-branch", kind: "branch", role: "built-branch", empty: "never" } as const;
  return Word.unknown(newHole("the cloned branch", known), span);
}

/** Origin as a fresh clone has it. A single-branch clone names its branch. */
export function cloneOf(
  base: Config,
  span: Span,
  { remote = "origin", url, only }: { remote?: string; url?: Word; only?: Word } = {},
): Pick<RepoState, "config" | "tracked"> {
  const address = url ? [entryAt(span, `remote.${remote}.url`, url)] : [];
  return {
    config: base.add(...address, trackingEntry(span, remote, only)),
    tracked: only ? [{ remote, branches: [only] }] : [],
  };
}

export function clone(world: World, folder: string, words: readonly Word[], span: Span): World {
  const args = new Arguments(words, CLONE);
  // Where there are more than two operands, the first ones are variables that hold flags.
  const [url, path] = args.operands.slice(-2);
  if (!url) return world;
  const mirror = args.on("mirror");
  const isBare = Boolean(mirror ?? args.on("bare"));
  const target = resolveFolder(folder, path ?? defaultFolder(url, isBare));
  const base = world.userConfig.add(
    ...args.flags.flatMap((flag) => flag.name === "config" && flag.value ? inlineEntry(flag.value) : []),
  );
  const remote = args.on("origin")?.value?.key ?? "origin";
  const hasUnknownFlags = args.hasUnknownFlag || args.operands.length > 2 || args.words.some((one) => one.conditional);
  if (isBare) {
    const entries = [entryAt(span, `remote.${remote}.url`, url)];
    if (mirror) entries.push(entryAt(mirror.span, `remote.${remote}.fetch`, "+refs/*:refs/*"));
    if (mirror) entries.push(entryAt(mirror.span, `remote.${remote}.mirror`, "true"));
    return withRepo(world, newRepo("replica", { config: base.add(...entries) }), target);
  }
  if (hasUnknownFlags) return withRepo(world, newRepo("unknown", { config: base }), target);

  const shallow = args.on("depth", "shallow-since", "shallow-exclude") !== undefined;
  const isSingle = args.last("single-branch") ? args.on("single-branch") : shallow;
  const chosen = args.on("branch")?.value;
  const branch = chosen ?? clonedBranchAt(span);
  const head: Head = chosen && (looksLikeRelease(chosen) || chosen.hole) ? UNKNOWN_HEAD : { kind: "attached", branch };
  const origin = cloneOf(base, span, { remote, url, only: isSingle ? branch : undefined });
  const remoteBranches = [`${remote}/${branch.key}`];
  return withRepo(world, newRepo("working", { ...origin, head, shallow, remoteBranches }), target);
}

function defaultFolder(url: Word, isBare: boolean): Word {
  const end = url.text.replace(/(?:\/?\.git)?\/?$/, "").length;
  const start = Math.max(url.text.lastIndexOf("/", end - 1), url.text.lastIndexOf(":", end - 1)) + 1;
  return Word.join([url.slice(start, end), isBare ? ".git" : ""], url.span);
}

export function init(world: World, folder: string, words: readonly Word[]): World {
  const args = new Arguments(words, INIT);
  const [path] = args.operands;
  const target = path ? resolveFolder(folder, path) : folder;
  const head: Head = { kind: "attached", branch: args.on("initial-branch")?.value };
  // In a checkout, `git init` changes nothing unless the script removed `.git` first.
  const isNew = repoIn(world, target).kind !== "checkout";
  const repo = newRepo(args.on("bare") ? "replica" : "working", { config: world.userConfig, head });
  return withRepo(world, isNew ? repo : newRepo("unknown", { config: world.userConfig }), target);
}
