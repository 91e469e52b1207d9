import type { Word } from "../../text/word.ts";
import type { Config } from "../clone/config.ts";
import type { ConfigEntry } from "../syntax/config_syntax.ts";
import { type Direction, type Refspec, splitRefspec } from "../syntax/refspec.ts";
import { currentBranch, findBranch, type RepoState } from "../clone/repo_state.ts";

/** The other side of a transfer. */
export interface Remote {
  readonly kind: "name" | "url" | "path" | "unknown";
  /** What its config keys and tracking refs are filed under. */
  readonly key: string;
  /** How messages call it. */
  readonly label: string;
  /** Missing where the command leaves it to the defaults. */
  readonly word?: Word;
  readonly url?: Word;
  /** It leads to origin's repository. */
  readonly isOrigin: boolean;
}

const CUSTOMARY_NAMES = ["origin", "upstream", "heroku"];

/** A remote that the config defines, or one that nearly every repository calls so. */
export function isKnownRemote(key: string, config: Config): boolean {
  return CUSTOMARY_NAMES.includes(key) || config.remotes.includes(key);
}

export function looksLikeUrl(word: Word): boolean {
  return /^[\w+\uFFFC]+:\/\/|^\uFFFC(?:\/\/|.*\/.*\.git$)|^[^/:\s]+@[^/:\s{]+:|^\w+::|^[\w-]+(?:\.[\w-]+)*\.[a-z]{2,}:./i
    .test(word.text);
}

export function looksLikePath(word: Word): boolean {
  return /^(?:\.\.?(?:[/\\]|$)|[/~]|[A-Za-z]:[/\\]|file:\/\/)/.test(word.text);
}

/** It is given as a URL or a path, so it has no settings and no tracking refs. */
export function isAddress({ kind }: Remote): boolean {
  return kind === "url" || kind === "path";
}

export function namedRemote(name: string, config: Config, direction: Direction): Remote {
  const urlKeys = (direction === "push" ? ["pushurl", "url"] : ["url"]).map((key) => `remote.${name}.${key}`);
  const url = config.get(...urlKeys)?.value;
  const label = name.replace(/\uFFFC.*\uFFFC/s, "…");
  return { kind: "name", key: name, label, url, isOrigin: name === "origin" || leadsToOrigin(url, config) };
}

export function unknownRemote(label: string): Remote {
  return { kind: "unknown", key: label, label, isOrigin: false };
}

export function resolveRemote(word: Word | undefined, repo: RepoState, direction: Direction): Remote {
  const { config } = repo;
  if (!word) {
    const branch = currentBranch(repo)?.key;
    const pushKeys = direction === "push" ? [`branch.${branch}.pushremote`, "remote.pushdefault"] : [];
    const chosen = config.get(...pushKeys, `branch.${branch}.remote`)?.value;
    if (chosen) return { ...resolveRemote(chosen, repo, direction), word: undefined };
    return namedRemote("origin", config, direction);
  }
  const written = { word, label: `${word}` };
  const isSpelledOut = looksLikePath(word) || looksLikeUrl(word);
  if (config.remotes.includes(word.key) || (word.known && !isSpelledOut)) {
    return { ...namedRemote(word.key, config, direction), ...written };
  }
  const kind = looksLikePath(word) ? "path" : isSpelledOut || word.hole?.kind === "url" ? "url" : "unknown";
  return { ...written, kind, key: word.key, url: word, isOrigin: leadsToOrigin(word, config) };
}

/** A URL that a CI system's variables make the job's own repository. */
export function isOwnAddress(url: Word | undefined): boolean {
  const fragments = url?.fragments ?? [];
  const last = fragments.findLastIndex((fragment) => fragment.hole?.role === "own-repository");
  const rest = fragments.slice(last + 1).map((fragment) => fragment.text).join("");
  return last >= 0 && /^(?:\.git)?\/?$/.test(rest);
}

/** The same for a repository's HTTPS and SSH addresses, with or without credentials. */
function repositoryAt(url: Word): string {
  if (!looksLikeUrl(url) || looksLikePath(url)) return url.key;
  return url.key.replace(/^(?:[\w+]+:\/\/)?(?:[^/]*@)?([^/:]*)[/:]/, "$1/").replace(/(?:\.git)?\/?$/, "");
}

function leadsToOrigin(url: Word | undefined, config: Config): boolean {
  if (!url) return false;
  const origin = config.get("remote.origin.url")?.value;
  return isOwnAddress(url) || (origin !== undefined && repositoryAt(url) === repositoryAt(origin));
}

const splitEntries = new WeakMap<readonly ConfigEntry[], readonly Refspec[]>();

/** The refspecs of `remote.R.fetch` or `remote.R.push`. */
export function configuredRefspecs(config: Config, remote: string, direction: Direction): readonly Refspec[] {
  const entries = config.all(`remote.${remote}.${direction}`);
  if (!splitEntries.has(entries)) {
    splitEntries.set(
      entries,
      entries.flatMap((entry) => entry.value ? splitRefspec(entry.value, entry) : []),
    );
  }
  return splitEntries.get(entries)!;
}

/** The `branch` of `R/branch` or `refs/remotes/R/branch`, with R, where R is known to be a remote. */
export function asTrackingRef(
  word: Word,
  config: Config,
  own?: Remote,
): { remote: string; branch: Word } | undefined {
  const prefix = /^(?:refs\/)?remotes\//.exec(word.text)?.[0] ?? "";
  const slash = word.text.indexOf("/", prefix.length);
  if (slash < 0) return undefined;
  const remote = word.slice(prefix.length, slash).key;
  const branch = word.slice(slash + 1);
  // Packagers keep real branches and tags named upstream/1.2 and upstream/latest.
  const isCustomary = CUSTOMARY_NAMES.includes(remote) &&
    !(remote === "upstream" && /^(?:v?\d|latest$|\uFFFC)/.test(branch.text));
  const isRemote = prefix || isCustomary || config.remotes.includes(remote) || remote === own?.key;
  return isRemote ? { remote, branch } : undefined;
}

/** The tracking ref that a push's source names. A local branch of the same name comes first. */
export function trackingSource(source: Word, repo: RepoState): ReturnType<typeof asTrackingRef> {
  return findBranch(repo, source) ? undefined : asTrackingRef(source, repo.config);
}
