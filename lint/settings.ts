import { withUnixLines } from "../files/encoding.ts";
import { isInside, join, relativePath } from "../files/paths.ts";
import { readText, realPathOf, reasonOf } from "../files/read.ts";
import { DEFAULT_POLICY, type Policy } from "../git/transfer/targets.ts";
import { RULE_NAMES } from "../rules/mod.ts";
import { type Level, LEVELS } from "../rules/support/level.ts";
import { oneOfChoices, UsageError } from "./usage_error.ts";

export const FAIL_LEVELS = [...LEVELS, "never"] as const;

export interface Settings extends Policy {
  readonly exclude: readonly string[];
  readonly wrappers: readonly string[];
  readonly needsHistory: readonly string[];
  readonly fetchesHistory: readonly string[];
  /** More Markdown files whose shell blocks are read, in the syntax of `.gitignore`. */
  readonly runbooks: readonly string[];
  readonly failOn: typeof FAIL_LEVELS[number];
  levelOf(rule: string, path: string): Level | "off" | undefined;
}

const DEFAULT_SETTINGS: Settings = {
  ...DEFAULT_POLICY,
  exclude: [],
  wrappers: [],
  needsHistory: [],
  fetchesHistory: [],
  runbooks: [],
  failOn: "warning",
  levelOf: () => undefined,
};

export const SETTINGS_FILE = ".lint-refspecs.ini";
const KEYS = [
  "exclude",
  "protected",
  "disposable",
  "wrappers",
  "needs-history",
  "fetches-history",
  "runbooks",
  "fail-on",
  "rules",
] as const;

/** The settings of a project: those of `file` if one is given, else those at its root, else the defaults. */
export async function loadSettings(root: string, cwd: string, file?: string): Promise<Settings> {
  const path = file ?? join(root, SETTINGS_FILE);
  const shown = relativePath(cwd, path);
  const real = realPathOf(path);
  if (!file && !real) return DEFAULT_SETTINGS;
  // An error quotes the file, so a link that came with the repository mustn't choose which.
  if (!file && !isInside(realPathOf(root) ?? root, real!)) {
    throw new UsageError(`${shown}: it links to a file outside the repository`);
  }
  let text: string;
  try {
    text = withUnixLines(readText(path));
  } catch (error) {
    throw new UsageError(`${shown}: can't read the settings: ${reasonOf(error)}`);
  }
  const { default: ini } = await import("ini");
  return toSettings(ini.parse(markRepeatedLists(text)), (word) => {
    const line = text.split("\n").findIndex((one) => one.replace(/^[\s[]*/, "").startsWith(word));
    return line < 0 ? `${shown}: ` : `${shown}:${line + 1}: `;
  });
}

/** `ini` keeps only the last of a repeated key, unless it ends in `[]`. A second `exclude` line should add. */
function markRepeatedLists(text: string): string {
  return text.replace(
    /^(\s*(?:exclude|protected|disposable|wrappers|needs-history|fetches-history|runbooks))(?=\s*=)/gm,
    "$1[]",
  );
}

function toSettings(parsed: Record<string, unknown>, where: (word: string) => string): Settings {
  for (const key of Object.keys(parsed)) oneOfChoices(key, KEYS, "key", where(key));
  const list = (key: string): string[] | undefined => {
    if (parsed[key] !== undefined && !Array.isArray(parsed[key])) {
      throw new UsageError(`${where(key)}${key} needs a list after =`);
    }
    return (parsed[key] as unknown[] | undefined)?.join(",").split(/[\s,]+/).filter((item) => item);
  };
  const { rules = {}, "fail-on": failOn = DEFAULT_SETTINGS.failOn } = parsed;
  if (typeof rules !== "object") throw new UsageError(`${where("rules")}rules is a section: write [rules]`);
  const levels = Object.entries(rules ?? {}).map(([name, level]) =>
    [
      oneOfChoices(name, RULE_NAMES, "rule", where(name)),
      oneOfChoices(String(level), ["off", ...LEVELS], "level", where(name)),
    ] as const
  );
  return {
    exclude: list("exclude") ?? [],
    protected: list("protected") ?? DEFAULT_POLICY.protected,
    disposable: [
      ...DEFAULT_POLICY.disposable.filter((name) => !list("protected")?.includes(name)),
      ...list("disposable") ?? [],
    ],
    wrappers: list("wrappers") ?? [],
    needsHistory: list("needs-history") ?? [],
    fetchesHistory: list("fetches-history") ?? [],
    runbooks: list("runbooks") ?? [],
    failOn: oneOfChoices(String(failOn), FAIL_LEVELS, "level", where("fail-on")),
    levelOf: (rule) => new Map(levels).get(rule),
  };
}
