import type { Span } from "../../text/source.ts";
import { Word } from "../../text/word.ts";
import { type Config, REMOTE_KEYS, subsectionOf } from "../clone/config.ts";
import { remember, type RepoState } from "../clone/repo_state.ts";
import { type ConfigEntry, normalKey } from "../syntax/config_syntax.ts";
import { optionTable } from "../syntax/option_table.ts";
import { Arguments } from "../syntax/options.ts";

const CONFIG = optionTable(`global system local worktree f/file= add append replace-all all unset unset-all get get-all
  get-regexp l/list e/edit remove-section rename-section t/type= bool default= comment= value=`);
const REMOTE = optionTable("f/fetch t/track= m/master= mirror? tags push add d/delete a/auto v/verbose");

/** What a `git config` or `git remote` command changes. */
export interface ConfigChange {
  readonly apply: (config: Config) => Config;
  /** The entries whose value the author wrote, which deserve judging. */
  readonly written: readonly ConfigEntry[];
  /** It changes the user's config, so it holds in every repository. */
  readonly global?: boolean;
}

export function entryAt(span: Span, key: string, ...value: (Word | string)[]): ConfigEntry {
  return { key, value: Word.join(value, span), span, line: span, configured: true };
}

/** The `remote.R.fetch` entry that git writes to follow a branch, or every branch. */
export function trackingEntry(span: Span, remote: Word | string, branch: Word | string = "*"): ConfigEntry {
  const key = `remote.${typeof remote === "string" ? remote : remote.key}.fetch`;
  return entryAt(span, key, "+refs/heads/", branch, ":refs/remotes/", remote, "/", branch);
}

export function configChange(repo: RepoState, words: readonly Word[], span: Span): ConfigChange | undefined {
  const args = new Arguments(words, CONFIG);
  const action = /^(?:set|unset|get|list|edit|remove-section|rename-section)$/.exec(args.operands[0]?.text ?? "")?.[0];
  const [name, value] = args.operands.slice(action ? 1 : 0);
  if (!name || args.on("file", "get", "get-all", "get-regexp", "rename-section")) return undefined;
  const key = normalKey(name);
  const global = args.on("global", "system") !== undefined;
  if (action === "remove-section" || args.on("remove-section")) {
    return { written: [], global, apply: (config) => config.withoutRemote(name.key.replace(/^remote\./, "")) };
  }
  if (action === "unset" || args.on("unset", "unset-all")) {
    return { written: [], global, apply: (config) => config.set(key, []) };
  }
  if (!value || (action && action !== "set")) return undefined;

  const entry: ConfigEntry = { key, value, span: value.span, line: span, configured: true };
  const adds = args.on("add", "append") !== undefined;
  const assumed = adds || !key.endsWith(".fetch") ? assumedOrigin(repo, subsectionOf("remote", key), span) : [];
  const apply = (config: Config): Config => (adds ? config : config.set(key, [])).add(...assumed, entry);
  return { written: [entry], global, apply };
}

/** A clone has origin's standard refspec even where we never saw its config. */
function assumedOrigin({ config }: RepoState, remote: string | undefined, span: Span): ConfigEntry[] {
  return remote === "origin" && !config.remotes.includes(remote) ? [trackingEntry(span, remote)] : [];
}

/** What `git remote add`, `remove`, `rename`, `set-url`, `set-branches` and `set-head` do. */
export function remoteChange(
  repo: RepoState,
  words: readonly Word[],
  span: Span,
): { repo: RepoState; written: readonly ConfigEntry[] } {
  const args = new Arguments(words, REMOTE);
  const [action, name, ...rest] = args.operands;
  const [value] = rest;
  const { config } = repo;
  const changed = (known: Partial<RepoState>, ...written: ConfigEntry[]) => ({ repo: { ...repo, ...known }, written });
  if (!name) return changed({});
  const section = `remote.${name.key}`;
  const tracked = repo.tracked.filter((one) => one.remote !== name.key);

  switch (action!.text) {
    case "add": {
      const mirror = args.on("mirror");
      const mode = mirror && (mirror.value?.text ?? "both");
      const mirrored = [
        ...mirror && mode !== "push" ? [entryAt(mirror.span, `${section}.fetch`, "+refs/*:refs/*")] : [],
        ...mirror && mode !== "fetch" ? [entryAt(mirror.span, `${section}.mirror`, "true")] : [],
      ];
      const branches = args.flags.flatMap((flag) => flag.name === "track" && flag.value || []);
      const fetch = (branches.length > 0 ? branches : ["*"]).map((branch) => trackingEntry(span, name, branch));
      const url = entryAt(span, `${section}.url`, value ?? "");
      return changed({
        config: config.withoutRemote(name.key).add(url, ...mirror ? mirrored : fetch),
        tracked: args.on("fetch") ? tracked : remember(tracked, { remote: name.key, branches: [] }),
      }, ...mirrored);
    }
    case "remove":
    case "rm":
      return changed({ config: config.withoutRemote(name.key), tracked });
    case "rename": {
      if (!value) return changed({});
      const kept = REMOTE_KEYS.filter((key) => key !== "fetch").flatMap((key) =>
        config.all(`${section}.${key}`).map((entry) => ({ ...entry, key: `remote.${value.key}.${key}` }))
      );
      return changed({ config: config.withoutRemote(name.key).add(...kept, trackingEntry(span, value)), tracked });
    }
    case "set-url": {
      if (!value || args.on("delete")) return changed({});
      const key = `${section}.${args.on("push") ? "pushurl" : "url"}`;
      // The command fails unless the remote exists, so one that we never saw has the standard refspec.
      const assumed = config.remotes.includes(name.key) ? [] : [trackingEntry(span, name)];
      return changed({ config: config.set(key, [entryAt(span, key, value)]).add(...assumed) });
    }
    case "set-branches": {
      const kept = args.on("add")
        ? config.add(...assumedOrigin(repo, name.key, span))
        : config.set(`${section}.fetch`, []);
      return changed({ config: kept.add(...rest.map((branch) => trackingEntry(span, name, branch))) });
    }
    case "set-head":
      return changed({ remoteHeadDeleted: args.on("delete") !== undefined });
    default:
      return changed({});
  }
}
