import { withUnixLines } from "../files/encoding.ts";
import { isInside, join, relativePath, resolve } from "../files/paths.ts";
import { reasonOf } from "../files/read.ts";
import { DISK, textIn, type Tree } from "../files/tree.ts";
import { DEFAULT_POLICY, type Policy } from "../git/transfer/targets.ts";
import { type Level, LEVELS } from "../rules/support/level.ts";
import { UsageError } from "./usage_error.ts";

export const SETTINGS_FILE = ".lint-refspecs.ini";
export const FAIL_LEVELS = [...LEVELS, "never"] as const;

export interface Settings extends Policy {
  readonly exclude: readonly string[];
  readonly wrappers: readonly string[];
  readonly needsHistory: readonly string[];
  readonly fetchesHistory: readonly string[];
  /** More Markdown files whose shell blocks are read, in the syntax of `.gitignore`. */
  readonly runbooks: readonly string[];
  readonly failOn: typeof FAIL_LEVELS[number];
  /** The baseline file's absolute path. */
  readonly baseline?: string;
  /** What is accepted in the file, but can't do what its author meant. */
  readonly warnings: readonly string[];
  /** The level that the settings give a rule's findings in a file, by its path from the root. */
  levelOf(rule: string, path: string): Level | "off" | undefined;
}

/** What the flags change about the settings. */
export interface Overrides {
  /** Reads no settings file. */
  readonly noConfig?: boolean;
  /** Reports only these rules, even if `[rules]` turns them off. */
  readonly select?: readonly string[];
  readonly ignore?: readonly string[];
}

const DEFAULT_SETTINGS: Settings = {
  ...DEFAULT_POLICY,
  exclude: [],
  wrappers: [],
  needsHistory: [],
  fetchesHistory: [],
  runbooks: [],
  failOn: "warning",
  warnings: [],
  levelOf: () => undefined,
};

export function isSelected(rule: string, { select, ignore }: Overrides): boolean {
  return (select?.includes(rule) ?? true) && !ignore?.includes(rule);
}

/** Where a project's settings are looked for. */
interface SettingsSource extends Overrides {
  readonly cwd: string;
  /** The file to use in place of the one at the root. */
  readonly file?: string;
  readonly tree?: Tree;
}

/** The settings of a project: those of `file` if one is given, else those at its root, else the defaults. */
export async function loadSettings(root: string, source: SettingsSource): Promise<Settings> {
  const found = source.noConfig ? undefined : readSettingsFile(root, source);
  const settings = found
    ? await (await import("./settings_file.ts")).toSettings(found.text, found.shown, root, source.select ?? [])
    : DEFAULT_SETTINGS;
  return { ...settings, levelOf: (rule, path) => isSelected(rule, source) ? settings.levelOf(rule, path) : "off" };
}

function readSettingsFile(
  root: string,
  { cwd, file, tree }: SettingsSource,
): { text: string; shown: string } | undefined {
  const path = file ? resolve(cwd, file) : join(root, SETTINGS_FILE);
  const shown = relativePath(cwd, path);
  // Settings that git doesn't track still apply to what it does track.
  const from = tree?.realPath(path) ? tree : DISK;
  const real = from.realPath(path);
  if (!file && !real) return undefined;
  // An error quotes the file, so a link that came with the repository mustn't choose which.
  if (!file && !isInside(from.realPath(root) ?? root, real!)) {
    throw new UsageError(`${shown}: it links to a file outside the repository`);
  }
  try {
    return { text: withUnixLines(textIn(from, path)), shown };
  } catch (error) {
    throw new UsageError(`${shown}: can't read the settings: ${reasonOf(error)}`);
  }
}
