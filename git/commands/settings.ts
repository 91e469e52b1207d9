import type { Span } from "../../text/source.ts";
import { Word } from "../../text/word.ts";
import { type Config, REMOTE_KEYS, subsectionOf } from "../clone/config.ts";
import { entryAt, trackingEntry } from "../clone/config_entries.ts";
import { mapTables, type RepoState } from "../clone/repo_state.ts";
import { REMOTES, TAGS, trackingSpace, withIncomplete } from "../clone/table.ts";
import { type ConfigEntry, normalKey } from "../syntax/config_syntax.ts";
import { optionTable } from "../syntax/option_table.ts";
import { Arguments } from "../syntax/options.ts";
import { withRemoteHead } from "./plumbing.ts";

const CONFIG = optionTable(`global system local worktree f/file= add append replace-all all unset unset-all get get-all
  get-regexp l/list e/edit remove-section rename-section t/type= bool default= comment= value=`);
const REMOTE = optionTable("f/fetch t/track= m/master= mirror? tags push add d/delete a/auto v/verbose");

const MOST_SPACES = 64;

/** What a `git config` or `git remote` command changes. */
export interface ConfigChange {
  readonly apply: (config: Config) => Config;
  /** The entries whose value the author wrote, which deserve judging. */
  readonly written: readonly ConfigEntry[];
  /** It changes the user's config, so it holds in every repository. */
  readonly global?: boolean;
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
  const space = trackingSpace(name.key);
  const cleared = (isComplete: boolean): RepoState =>
    mapTables(repo, (table) => {
      const refs = table.refs.filter((ref) => ref.space !== space);
      return isComplete
        ? { ...table, refs, complete: [...table.complete.slice(-MOST_SPACES), space] }
        : { ...withIncomplete(table, REMOTES), refs };
    });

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
      const added = args.on("fetch")
        ? mapTables(cleared(false), (table) => withIncomplete(table, TAGS))
        : cleared(true);
      return changed({
        ...added,
        config: config.withoutRemote(name.key).add(url, ...mirror ? mirrored : fetch),
      }, ...mirrored);
    }
    case "remove":
    case "rm":
      return changed({ ...cleared(true), config: config.withoutRemote(name.key) });
    case "rename": {
      if (!value) return changed({});
      const kept = REMOTE_KEYS.filter((key) => key !== "fetch").flatMap((key) =>
        config.all(`${section}.${key}`).map((entry) => ({ ...entry, key: `remote.${value.key}.${key}` }))
      );
      return changed({
        ...cleared(false),
        config: config.withoutRemote(name.key).add(...kept, trackingEntry(span, value)),
      });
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
      return changed(withRemoteHead(repo, name, !args.on("delete")));
    default:
      return changed({});
  }
}
