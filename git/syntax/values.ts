import { booleanOf } from "../clone/config.ts";
import type { Word } from "../../text/word.ts";
import type { Transfer } from "../transfer/transfer.ts";

/** What git accepts as the value of an option or a setting. */
export interface Values {
  readonly words?: readonly string[];
  /** The booleans that it takes, in any of git's spellings. */
  readonly booleans?: readonly boolean[];
  readonly isNumber?: boolean;
}

const BOOLEAN: Values = { booleans: [true, false] };
const NUMBER: Values = { isNumber: true };
const REBASE: Values = { ...BOOLEAN, words: ["merges", "interactive", "m", "i"] };
const SIGNED: Values = { ...BOOLEAN, words: ["if-asked"] };
const FETCHED_SUBMODULES: Values = { ...BOOLEAN, words: ["on-demand"] };
const PUSHED_SUBMODULES: Values = { booleans: [false], words: ["check", "on-demand", "only", "only-is-on-demand"] };
const FETCH_VALUES = { "recurse-submodules": FETCHED_SUBMODULES, "deepen": NUMBER, "jobs": NUMBER };

const OPTION_VALUES: Readonly<Record<Transfer["command"], Readonly<Record<string, Values>>>> = {
  push: { "recurse-submodules": PUSHED_SUBMODULES, "signed": SIGNED },
  fetch: FETCH_VALUES,
  pull: {
    ...FETCH_VALUES,
    rebase: REBASE,
    log: NUMBER,
    cleanup: { words: ["default", "verbatim", "whitespace", "strip", "scissors"] },
  },
};

const SETTING_VALUES: readonly (readonly [keys: RegExp, values: Values])[] = [
  [/^push\.default$/, { words: ["simple", "current", "upstream", "matching", "nothing", "tracking"] }],
  [/^(?:pull|branch\..+)\.rebase$/, REBASE],
  [/^pull\.ff$/, { ...BOOLEAN, words: ["only"] }],
  [/^push\.gpgsign$/, SIGNED],
  [/^push\.recursesubmodules$/, PUSHED_SUBMODULES],
  [/^fetch\.recursesubmodules$/, FETCHED_SUBMODULES],
  [/^fetch\.parallel$/, NUMBER],
  [/^fetch\.output$/, { words: ["full", "compact"] }],
  [/^fetch\.negotiationalgorithm$/, { words: ["consecutive", "skipping", "noop", "default"] }],
  [/^branch\.autosetuprebase$/, { words: ["never", "local", "remote", "always"] }],
  [/^branch\.autosetupmerge$/, { ...BOOLEAN, words: ["always", "inherit", "simple"] }],
  [/^(?:core\.bare|(?:pull|rebase|merge)\.autostash|submodule\.recurse)$/, BOOLEAN],
  [/^fetch\.(?:prune|prunetags|all|showforcedupdates|writecommitgraph)$/, BOOLEAN],
  [/^push\.(?:followtags|autosetupremote|useforceifincludes|negotiate)$/, BOOLEAN],
  [/^remote\..+\.(?:prune|prunetags|mirror|skipdefaultupdate|skipfetchall)$/, BOOLEAN],
];

/** What an option takes, where git has a fixed set. */
export function valuesOfOption(command: Transfer["command"], name: string): Values | undefined {
  return Object.hasOwn(OPTION_VALUES[command], name) ? OPTION_VALUES[command][name] : undefined;
}

export function valuesOfSetting(key: string): Values | undefined {
  return SETTING_VALUES.find(([keys]) => keys.test(key))?.[1];
}

/** Whether git may accept a value. A setting without one stands for true. */
export function accepts({ words = [], booleans = [], isNumber }: Values, value: Word | undefined): boolean {
  if (value && value.known === undefined) return true;
  const text = value?.text ?? "";
  return words.includes(text) || booleans.some((one) => one === booleanOf(value)) ||
    (isNumber === true && /^\s*[-+]?(?:0x[0-9a-f]+|\d+)[kmg]?$/i.test(text));
}

/** The values to offer. Git's one-letter short forms are left out. */
export function choicesOf({ words = [], booleans = [] }: Values): string[] {
  return [...booleans.map(String), ...words.filter((word) => word.length > 1)];
}
