/**
 * Finds the `git push`, `fetch` and `pull` commands that fail or lose work.
 *
 * ```ts
 * import { lintText } from "./mod.ts";
 *
 * const { findings } = await lintText("git push origin main:HEAD", { filename: "deploy.sh" });
 * if (findings[0]?.rule !== "backwards-refspec") throw new Error("expected a finding");
 * ```
 *
 * @module
 */
import { host } from "./files/host.ts";
import { relativePath, resolve } from "./files/paths.ts";
import { refspecFault, splitRefspec } from "./git/syntax/refspec.ts";
import { applyBaseline, readBaseline } from "./lint/baseline.ts";
import { Linter } from "./lint/linter.ts";
import { Projects } from "./lint/project.ts";
import { toResult } from "./lint/result.ts";
import type { Level, LintResult, Run } from "./lint/types.ts";
import { RULES } from "./rules/mod.ts";
import { Word } from "./text/word.ts";

export type { Finding, Fix, Level, LintResult, Problem } from "./lint/types.ts";

/** Options that mirror the flags of the same names. */
export interface LintOptions {
  /** The folder that paths are relative to, both given and reported. By default, the process's. */
  readonly cwd?: string;
  /** A settings file to use in place of `.lint-refspecs.ini`. */
  readonly config?: string;
  /** More paths to skip, in the syntax of `.gitignore`. */
  readonly exclude?: readonly string[];
  /** `true` lints the repository's config even when only files are named; `false` never reads it. */
  readonly gitConfig?: boolean;
  /** Also reads the user's own git config. */
  readonly global?: boolean;
}

/** Runs `work`, and leaves out what the baseline in the settings of `firstPath` records. */
async function lint(
  options: LintOptions,
  firstPath: string,
  work: (linter: Linter) => Promise<Run>,
): Promise<LintResult> {
  const { config, exclude = [], gitConfig, global } = options;
  const cwd = resolve(options.cwd ?? host.cwd());
  const projects = new Projects(cwd, config, exclude);
  const run = await work(new Linter({ cwd, gitConfig, global }, projects));
  const { baseline } = (await projects.of(resolve(cwd, firstPath))).settings;
  const recorded = baseline ? readBaseline(baseline, relativePath(cwd, baseline)) : [];
  return toResult({ ...run, findings: applyBaseline(run.findings, recorded).fresh });
}

/**
 * Lints files and folders, and the git config of each repository among them.
 * A path that can't be read becomes one of `problems`. Only bad settings reject the promise.
 *
 * ```ts
 * import { lintPaths } from "./mod.ts";
 *
 * const { problems } = await lintPaths(["no-such-file.sh"]);
 * if (problems.length !== 1) throw new Error("expected a problem");
 * ```
 */
export async function lintPaths(paths: readonly string[] = ["."], options: LintOptions = {}): Promise<LintResult> {
  return await lint(options, paths[0] ?? ".", (linter) => linter.lintPaths(paths));
}

/** Lints a text as if it were the file `filename`, which says what kind it is. By default it is a shell script. */
export async function lintText(
  text: string,
  options: LintOptions & { readonly filename?: string } = {},
): Promise<LintResult> {
  return await lint(options, options.filename ?? "stdin", (linter) => linter.lintText(text, options.filename));
}

/** What a rule is called, and what it looks for. */
export interface RuleInfo {
  readonly name: string;
  /** The highest level that it reports at. */
  readonly level: Level;
  readonly summary: string;
}

/** Every rule. */
export const rules: readonly RuleInfo[] = RULES.map(({ name, level, summary }) => ({ name, level, summary }));

/** A refspec's parts, or why git rejects it. */
export type ParsedRefspec =
  | {
    readonly valid: true;
    readonly force: boolean;
    readonly negative: boolean;
    readonly source: string;
    readonly destination?: string;
  }
  | { readonly valid: false; readonly reason: string };

/**
 * Reads a refspec by git's grammar, which differs a little between a push and a fetch.
 *
 * ```ts
 * import { parseRefspec } from "./mod.ts";
 *
 * if (!parseRefspec("main:", "fetch").valid || parseRefspec("main:", "push").valid) throw new Error("unexpected");
 * ```
 */
export function parseRefspec(text: string, direction: "push" | "fetch"): ParsedRefspec {
  const reason = refspecFault(text, direction);
  if (reason) return { valid: false, reason };
  const { plus, negative, source, destination } = splitRefspec(Word.at({ path: "", text }));
  return {
    valid: true,
    force: plus,
    negative,
    source: source.text,
    ...destination && { destination: destination.text },
  };
}
