import { basename, relativePath, resolve } from "../files/paths.ts";
import { realPathOf, statOf } from "../files/read.ts";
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
  if (linted) return linted === path ? "it is a linted file" : `it is the linted file ${relativePath(cwd, linted)}`;
  if (names.some(isLintable)) return "it is a file that lint-refspecs lints";
  return names.some((name) => GIT_FILE.test(name)) ? "it belongs to git" : undefined;
}

/** Throws where --output or --write-baseline would replace a file that the user can't have meant. */
export function checkOverwrites(line: CommandLine, cwd: string, filesRead: Iterable<string>): void {
  for (const [flag, name] of [["--output", line.output], ["--write-baseline", line.writeBaseline]] as const) {
    const path = name === undefined ? undefined : resolve(cwd, name);
    if (!path || !statOf(path)?.isFile) continue;
    const asBaseline = flag === "--output" ? "it is a baseline" : undefined;
    const reason = isBaseline(path) ? asBaseline : whyPrecious(path, cwd, line, filesRead);
    if (reason) {
      throw new UsageError(`${name}: ${flag} won't replace it: ${reason}; name the file to write after ${flag}`);
    }
  }
}
