import { basename, relativePath, resolve } from "../files/paths.ts";
import { readTextIfAny, realPathOf, statOf } from "../files/read.ts";
import { findSameFile } from "../files/write.ts";
import { isBaseline } from "../lint/baseline.ts";
import { isLintable } from "../lint/lintable.ts";
import { SETTINGS_FILE } from "../lint/settings.ts";
import { UsageError } from "../lint/usage_error.ts";
import type { CommandLine } from "./arguments.ts";

/** Where git keeps what can't be made again. A report may still be kept beside these. */
const GIT_FILE =
  /(?:^|[/\\])\.git(?:$|[/\\](?:[A-Z_]*HEAD|config|index|packed-refs|shallow|(?:objects|refs|logs|hooks|info|modules|worktrees)[/\\].*)$)/;

function whyPrecious(path: string, cwd: string, line: CommandLine, filesRead: Iterable<string>): string | undefined {
  const names = [path, realPathOf(path) ?? path];
  const settings = line.config === undefined ? [] : [resolve(cwd, line.config)];
  if (names.some((name) => basename(name) === SETTINGS_FILE) || findSameFile(path, settings)) {
    return "it holds settings";
  }
  const linted = findSameFile(path, filesRead);
  if (linted) return linted === path ? "it is being linted" : `it is the linted file ${relativePath(cwd, linted)}`;
  if (names.some(isLintable)) return "it is a script, a CI file or a config";
  return names.some((name) => GIT_FILE.test(name)) ? "it belongs to git" : undefined;
}

function whyNotABaseline(path: string): string | undefined {
  const text = readTextIfAny(path);
  if (text?.trim() === "") return undefined;
  const hasConflict = text?.includes('"findings"') && /^<{7} /m.test(text);
  return hasConflict ? "it has a merge conflict, to be resolved first" : "it holds something other than a baseline";
}

/** Throws where --output or --write-baseline would replace a file that the user can't have meant. */
export function checkOverwrites(line: CommandLine, cwd: string, filesRead: Iterable<string>): void {
  const check = (flag: string, name: string | undefined, whyNot: (path: string) => string | undefined): void => {
    const reason = name && statOf(resolve(cwd, name))?.isFile && whyNot(resolve(cwd, name));
    if (reason) throw new UsageError(`${name}: ${flag} won't replace this file, because ${reason}`);
  };
  const precious = (path: string): string | undefined => whyPrecious(path, cwd, line, filesRead);
  check("--output", line.output, (path) => isBaseline(path) ? "it is a baseline" : precious(path));
  check(
    "--write-baseline",
    line.writeBaseline,
    (path) => isBaseline(path) ? undefined : precious(path) ?? whyNotABaseline(path),
  );
}
