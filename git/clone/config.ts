import { groupBy } from "../../text/group.ts";
import { newHole } from "../../text/hole.ts";
import { PersistentMap } from "../../text/persistent_map.ts";
import { Word } from "../../text/word.ts";
import type { ConfigEntry } from "../syntax/config_syntax.ts";

// Every command looks through these, so a generated script mustn't grow them without end.
const MOST_REMOTES = 200;
const MOST_VALUES = 200;

/** The settings in force in a repository. Immutable. */
export class Config {
  static readonly EMPTY: Config = new Config(new PersistentMap(), []);

  private constructor(
    private readonly entries: PersistentMap<readonly ConfigEntry[]>,
    /** The keys of the remotes' names. */
    readonly remotes: readonly string[],
  ) {}

  all(key: string): readonly ConfigEntry[] {
    return this.entries.get(key) ?? [];
  }

  /** The entry that decides: the last one of the first key that is set. */
  get(...keys: string[]): ConfigEntry | undefined {
    return keys.map((key) => this.all(key).at(-1)).find((entry) => entry);
  }

  /** The deciding entry, if it says true. */
  on(...keys: string[]): ConfigEntry | undefined {
    const entry = this.get(...keys);
    return entry && booleanOf(entry.value) ? entry : undefined;
  }

  /** All that some config files hold. */
  static of(entries: readonly ConfigEntry[]): Config {
    const byKey = groupBy(entries, ({ key }) => key);
    return [...byKey].reduce((config, [key, values]) => config.set(key, values), Config.EMPTY);
  }

  add(...entries: readonly ConfigEntry[]): Config {
    return entries.reduce<Config>(
      (config, one) => config.set(one.key, [...config.all(one.key).slice(-MOST_VALUES), one]),
      this,
    );
  }

  set(key: string, entries: readonly ConfigEntry[]): Config {
    const remote = entries.length > 0 ? subsectionOf("remote", key) : undefined;
    const isNew = remote !== undefined && !this.remotes.includes(remote);
    const remotes = isNew ? [...this.remotes, remote].slice(-MOST_REMOTES) : this.remotes;
    return new Config(this.entries.set(key, entries), remotes);
  }

  withoutRemote(name: string): Config {
    const cleared = REMOTE_KEYS.reduce((map, key) => map.set(`remote.${name}.${key}`, undefined), this.entries);
    return new Config(cleared, this.remotes.filter((remote) => remote !== name));
  }

  /** The settings after two branches of a script: a key that they set differently has an unknown value. */
  join(other: Config): Config {
    if (other === this) return this;
    const entries = this.entries.join(other.entries, (key, mine = [], theirs = []) => {
      const entry = mine.at(-1) ?? theirs.at(-1);
      const values = (list: readonly ConfigEntry[]): string => list.map((one) => one.value?.key).join("\n");
      // An upstream that only one path sets is the one that a later command can rely on.
      if (/^branch\..*\.(?:remote|merge)$/.test(key) && mine.length * theirs.length === 0) return [...mine, ...theirs];
      if (!entry || (mine.length === theirs.length && values(mine) === values(theirs))) return mine;
      return [{ ...entry, value: Word.unknown(newHole(key.replace(/\uFFFC.*\uFFFC/s, "…")), entry.span) }];
    });
    return new Config(entries, [...new Set([...this.remotes, ...other.remotes])].slice(-MOST_REMOTES));
  }
}

export const REMOTE_KEYS = ["url", "pushurl", "fetch", "push", "mirror", "prune", "prunetags"] as const;

/** The `name` of `section.name.key`. */
export function subsectionOf(section: string, key: string): string | undefined {
  const lastDot = key.lastIndexOf(".");
  return key.startsWith(`${section}.`) && lastDot > section.length ? key.slice(section.length + 1, lastDot) : undefined;
}

/** A value as git reads a boolean; undefined if it is none, or unknown. */
export function booleanOf(value: Word | undefined): boolean | undefined {
  if (!value || /^(?:true|yes|on)$/i.test(value.text)) return true;
  if (/^(?:false|no|off|)$/i.test(value.text)) return false;
  const digits = /^\s*[-+]?(?:0x([0-9a-f]+)|(\d+))[kmg]?$/i.exec(value.text);
  return digits ? /[^0]/.test(digits[1] ?? digits[2]!) : undefined;
}
