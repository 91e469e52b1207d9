import { join, resolve } from "../files/paths.ts";
import { statOf } from "../files/read.ts";
import { DEFAULT_POLICY } from "../git/transfer/targets.ts";
import { RULE_NAMES } from "../rules/mod.ts";
import { type Level, LEVELS } from "../rules/support/level.ts";
import { FAIL_LEVELS, type Settings } from "./settings.ts";
import { isQuoted, itemsOf, parseSettings, type SettingsEntry, unquoted } from "./settings_syntax.ts";
import { oneOfChoices, UsageError } from "./usage_error.ts";

const KEYS = [
  "exclude",
  "protected",
  "disposable",
  "wrappers",
  "needs-history",
  "fetches-history",
  "runbooks",
  "fail-on",
  "baseline",
] as const;
type Key = typeof KEYS[number];

/** One line of a `[rules]` section. */
interface RuleLevel {
  readonly rule: string;
  readonly level: Level | "off";
  /** Missing where the section names no paths. */
  readonly covers?: (path: string) => boolean;
}

/** Git allows none of these in a branch's name. */
const NOT_IN_A_BRANCH = /[~^:?[\\]|\.\.|^\/|\/$|\.\*$|\$$/;

/** The names by which the rules know a branch or tag, however its list spells it. */
function branchNames(item: string): string[] {
  return item.split(/[\s,|]+/).filter((name) => name !== "").flatMap((name) => {
    if (name.startsWith("refs/heads/")) return [name.slice("refs/heads/".length)];
    // `origin/main` nearly always means main, but a branch can have that name. `refs/tags/*` is not every branch.
    const short = name.replace(/^(?:(?:refs\/)?(?:heads|tags|remotes\/[^/]+)|origin)\/(?!\*+$)/, "");
    return short === name ? [name] : [name, short];
  });
}

/** One pair of quotes around a whole value holds either a path with a space in it, or a whole list. */
function pathsOf(value: string, root: string): string[] {
  if (!isQuoted(value)) return itemsOf(value, "words");
  const whole = unquoted(value);
  const items = itemsOf(whole, "words");
  const exists = (pattern: string): boolean => statOf(join(root, pattern.replace(/\/?\*.*/, ""))) !== undefined;
  const isOnePath = /^[^*]* /.test(whole) ? exists(whole) || !exists(items[0] ?? "") : /\*\/[^*,]* /.test(whole);
  return isOnePath && !whole.includes(",") ? [whole] : items;
}

function checkKey({ section, key, value, where }: SettingsEntry): void {
  if (section !== undefined && !/^rules(?:$|[\s:.])/.test(section)) {
    throw new UsageError(`${where}unknown section [${section}]; keys go at the top, and levels under [rules]`);
  }
  if (key === "") return;
  const isRule = RULE_NAMES.includes(key);
  if (/^[\w-]+:/.test(key)) throw new UsageError(`${where}write = after ${key.split(":")[0]}, not a colon`);
  if (section === undefined) {
    if (key === "rules" || isRule) throw new UsageError(`${where}the levels of rules go in a section: write [rules]`);
    oneOfChoices(key, KEYS, "key", where);
  } else if (KEYS.some((one) => one === key)) {
    throw new UsageError(`${where}${key} is not a rule; move it above the first section`);
  } else oneOfChoices(key, RULE_NAMES, "rule", where);
  if (value === undefined) throw new UsageError(`${where}${key} needs = and a value`);
}

async function ruleLevelOf({ section = "", key, value = "", where }: SettingsEntry, root: string): Promise<RuleLevel> {
  const level = oneOfChoices(unquoted(value), ["off", ...LEVELS], "level", where);
  const paths = pathsOf(section.replace(/^rules[\s:.]*/, ""), root);
  if (paths.length === 0) return { rule: key, level };
  const { IgnorePatterns } = await import("../files/ignore_patterns.ts");
  const patterns = new IgnorePatterns(paths.map((path) => path.replace(/^\.\//, "/")).join("\n"));
  return { rule: key, level, covers: (path) => patterns.ignores(path, false) === true };
}

/** The settings that a file's text gives. `selected` rules stay on where `[rules]` turns them off. */
export async function toSettings(
  text: string,
  shown: string,
  root: string,
  selected: readonly string[],
): Promise<Settings> {
  const entries = parseSettings(text, shown);
  entries.forEach(checkKey);
  const given = (key: Key): SettingsEntry[] => entries.filter((entry) => entry.key === key);
  const list = (key: Key, split: (value: string) => string[]): string[] =>
    given(key).flatMap(({ value }) => split(value!));
  const words = (value: string): string[] => itemsOf(value, "words").flatMap((item) => item.split(/[\s,]+/));
  const branches = (value: string): string[] => itemsOf(value, "words").flatMap(branchNames);
  const commands = (value: string): string[] =>
    itemsOf(isQuoted(value) ? unquoted(value) : value, "commands").map((command) => command.replace(/\s+/g, " "));
  const paths = (value: string): string[] => pathsOf(value, root);

  const ofRules = entries.filter(({ section, key }) => section !== undefined && key !== "");
  const levels = (await Promise.all(ofRules.map((entry) => ruleLevelOf(entry, root))))
    .filter(({ rule, level, covers }) => covers || level !== "off" || !selected.includes(rule));
  const failOn = given("fail-on").at(-1);
  const baseline = unquoted(given("baseline").at(-1)?.value ?? "");
  const ownProtected = list("protected", branches);
  return {
    exclude: list("exclude", paths),
    protected: given("protected").length > 0 ? ownProtected : DEFAULT_POLICY.protected,
    disposable: [
      ...DEFAULT_POLICY.disposable.filter((name) => !ownProtected.includes(name)),
      ...list("disposable", branches),
    ],
    wrappers: list("wrappers", words),
    needsHistory: list("needs-history", commands),
    fetchesHistory: list("fetches-history", commands),
    runbooks: list("runbooks", paths),
    failOn: failOn ? oneOfChoices(unquoted(failOn.value!), FAIL_LEVELS, "level", failOn.where) : "warning",
    baseline: baseline ? resolve(root, baseline) : undefined,
    warnings: [...given("protected"), ...given("disposable")].flatMap(({ value, where }) =>
      words(value!).filter((name) => NOT_IN_A_BRANCH.test(name))
        .map((name) => `${where}'${name}' matches no usual branch; write a plain name, with * as the only wildcard`)
    ),
    levelOf(rule, path) {
      const ofRule = levels.filter((one) => one.rule === rule);
      return (ofRule.findLast(({ covers }) => covers?.(path)) ?? ofRule.findLast(({ covers }) => !covers))?.level;
    },
  };
}
