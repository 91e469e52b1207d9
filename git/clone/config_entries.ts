import type { Span } from "../../text/source.ts";
import { Word } from "../../text/word.ts";
import type { ConfigEntry } from "../syntax/config_syntax.ts";
import type { Config } from "./config.ts";

/** An entry that git writes for the command at `span`. */
export function entryAt(span: Span, key: string, ...value: (Word | string)[]): ConfigEntry {
  return { key, value: Word.join(value, span), span, line: span, configured: true };
}

/** The `remote.R.fetch` entry that git writes to follow a branch, or every branch. */
export function trackingEntry(span: Span, remote: Word | string, branch: Word | string = "*"): ConfigEntry {
  const key = `remote.${typeof remote === "string" ? remote : remote.key}.fetch`;
  return entryAt(span, key, "+refs/heads/", branch, ":refs/remotes/", remote, "/", branch);
}

/** The config once a local branch follows a remote's. */
export function withUpstream(config: Config, span: Span, branch: Word, remote: Word | string, upstream: Word): Config {
  const entries = [
    entryAt(span, `branch.${branch.key}.remote`, remote),
    entryAt(span, `branch.${branch.key}.merge`, "refs/heads/", upstream),
  ];
  return entries.reduce((result, entry) => result.set(entry.key, [entry]), config);
}

export function withoutUpstream(config: Config, branch: Word): Config {
  return config.set(`branch.${branch.key}.remote`, []).set(`branch.${branch.key}.merge`, []);
}
