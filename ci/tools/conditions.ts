// The questions that a row can ask about a command, a step and the project's settings.

import type { Word } from "../../text/word.ts";
import type { Condition, ProjectFile, ToolRun } from "./tool.ts";

/** Names as code in a sentence: "`a`, `b` or `c`". */
export function listed(names: readonly string[]): string {
  const quoted = names.map((name) => `\`${name}\``);
  return quoted.length > 1 ? `${quoted.slice(0, -1).join(", ")} or ${quoted.at(-1)}` : quoted.join("");
}

/** The value of the last of these options, written as `--name value` or `--name=value`. */
export function optionValue({ args }: ToolRun, ...names: string[]): Word | undefined {
  const index = args.findLastIndex(({ text }) => names.includes(text.split("=")[0]!));
  const word = args[index];
  return word?.text.includes("=") ? word.slice(word.text.indexOf("=") + 1) : word && args[index + 1];
}

/** Whether a word that we can't read may turn out to be an option that fits. */
function mayHide(word: Word, fits: (text: string) => boolean): boolean {
  const { hole } = word;
  if (!hole || hole.kind !== "any") return false;
  if (!hole.options) return word.splits;
  return hole.options.some((option) => option.hole || option.text.split(/\s+/).some(fits));
}

/** The command has an argument that fits. */
export function argument(says: string, fits: (text: string) => boolean): Condition {
  return {
    says,
    holds({ args }) {
      if (args.some((word) => fits(word.text) && !word.conditional)) return true;
      return args.some((word) => fits(word.text) || mayHide(word, fits)) ? undefined : false;
    },
  };
}

/** The command has one of these words, which may be an option with a value. */
export function given(...names: string[]): Condition {
  return argument(listed(names), (text) => names.includes(text.split("=")[0]!) && !text.endsWith("=false"));
}

function isValue(word: Word | undefined, value: string | undefined): boolean | undefined {
  if (!word?.text) return false;
  return value === undefined || (word.known === undefined ? undefined : word.text.toLowerCase() === value);
}

/** The step has this input, with this value if one is named. */
export function input(name: string, value?: string): Condition {
  return { says: listed([value ? `${name}: ${value}` : name]), holds: (run) => isValue(run.input(name), value) };
}

/** The job sets this variable, to this value if one is named. A name that ends in `*` is a prefix. */
export function variable(name: string, value?: string): Condition {
  const spellings = new RegExp(name.replace("*", "\\w*"), "g");
  return {
    says: listed([value ? `${name}=${value}` : name]),
    holds(run) {
      if (!name.endsWith("*")) return isValue(run.variable(name), value);
      const names = [name.slice(0, -1), ...run.callers.flatMap((text) => text.match(spellings) ?? [])];
      return names.some((one) => isValue(run.variable(one), value));
    },
  };
}

/** The CI file or the script has this text anywhere. */
export function mentioned(text: string): Condition {
  return { says: `\`${text}\` in the same file`, holds: ({ callers }) => callers.some((one) => one.includes(text)) };
}

function inSomeFile(run: ToolRun, paths: readonly string[], test: (file: ProjectFile) => boolean): boolean | undefined {
  const found = paths.map((path) => run.files(path));
  return found.some((files) => files?.some(test)) || (found.includes(undefined) ? undefined : false);
}

/** One of these files has text that fits. */
export function fileHas(paths: readonly string[], pattern: RegExp, says: string): Condition {
  return { says, holds: (run) => inSomeFile(run, paths, ({ text }) => pattern.test(text)) };
}

/** One of these files sets this key: to this value if one is named, or else to anything but `false`. */
export function setting(paths: readonly string[], key: string, value?: string | boolean): Condition {
  const fits = (found: unknown): boolean =>
    value === undefined ? found !== undefined && found !== false : found === value;
  return {
    says: `\`${value === undefined ? key : `${key} = ${value}`}\` in ${paths[0]}`,
    holds: (run) => inSomeFile(run, paths, (file) => fits(file.setting(key))),
  };
}

/** The text that one of these files gives for the first of these keys. */
export function settingText(run: ToolRun, paths: readonly string[], ...keys: string[]): string | undefined {
  const files = paths.flatMap((path) => run.files(path) ?? []);
  return files.flatMap((file) => keys.map((key) => file.setting(key))).find((value) => typeof value === "string");
}

export function anyOf(...conditions: Condition[]): Condition {
  return {
    says: conditions.map(({ says }) => says).join(" or "),
    holds(run) {
      const answers = conditions.map((condition) => condition.holds(run));
      return answers.includes(true) || (answers.includes(undefined) ? undefined : false);
    },
  };
}

/** Compares the first two numbers. A version with one number follows the newest release that starts with it. */
function isBefore(version: string | undefined, limit: string): boolean | undefined {
  const match = /^v?(\d{1,3})(?:\.(\d+).*)?$/.exec(version ?? "");
  if (!match) return undefined;
  const [major, minor = 0] = limit.split(".").map(Number);
  return Number(match[1]) < major! || (Number(match[1]) === major && Number(match[2] ?? Infinity) < minor);
}

/** The action's version is older than this one. A commit id or a branch leaves that unknown. */
export function actionBefore(limit: string): Condition {
  return { says: `a version before ${limit}`, holds: ({ version }) => isBefore(version, limit) };
}

/** The job or one of these files pins a package to a version older than this one. */
export function pinnedBefore(name: string, limit: string, paths: readonly string[]): Condition {
  const pin = new RegExp(String.raw`${name}(?:\s*==\s*|@|"\r?\nversion = "|["']\)? version ["'])(\d+(?:\.\d+)?)`);
  return {
    says: `a version pinned before ${limit}`,
    holds(run) {
      const texts = [...run.callers, ...paths.flatMap((path) => run.files(path) ?? []).map(({ text }) => text)];
      return isBefore(texts.map((text) => pin.exec(text)?.[1]).find(Boolean), limit);
    },
  };
}
