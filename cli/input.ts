import { resolve } from "../files/paths.ts";
import { findRepository } from "../files/repository.ts";
import { DISK, type Tree } from "../files/tree.ts";
import { Linter, type LinterOptions } from "../lint/linter.ts";
import { type Project, Projects } from "../lint/project.ts";
import { emptyRun, mergedRuns } from "../lint/result.ts";
import type { LintIn, Revisions } from "../lint/revisions.ts";
import type { ListedChange, Run } from "../lint/types.ts";
import { UsageError } from "../lint/usage_error.ts";
import { LIMITS } from "../text/limits.ts";
import type { CommandLine } from "./arguments.ts";
import type { Piped } from "./piped.ts";
import { Progress, say, userFolder } from "./terminal.ts";

/** Standard input, or what the shell makes of `<(…)`. */
const PIPE = /^(?:-|\/dev\/stdin|\/(?:dev|proc\/self)\/fd\/\d+)$/;

export function projectsFor(line: CommandLine, cwd: string, tree?: Tree): Projects {
  return new Projects(cwd, line.config, line.exclude, tree, line);
}

/** What a command line asks to be read: paths, text from pipes, or the index. It can be linted more than once. */
export class Input {
  /** The absolute paths of the files that were read in full. */
  readonly filesRead: Set<string> = new Set();
  readonly tree: Tree;
  readonly #projects: Projects;

  private constructor(
    readonly line: CommandLine,
    readonly cwd: string,
    readonly paths: readonly string[],
    readonly piped: readonly Piped[],
    readonly revisions: Revisions | undefined,
  ) {
    const tree = revisions?.tree ?? DISK;
    this.tree = this.#recording(tree);
    this.#projects = projectsFor(line, cwd, tree);
  }

  static async open(line: CommandLine): Promise<Input> {
    const { stdinFilename, staged, since } = line;
    const cwd = userFolder();
    // A commit takes the whole index, from whichever folder it is made.
    const whole = staged ? findRepository(cwd)?.root ?? "." : ".";
    const operands = line.operands.length > 0 ? line.operands : [stdinFilename === undefined ? whole : "-"];
    const pipes = operands.filter((operand) => PIPE.test(operand));
    const paths = operands.filter((operand) => !PIPE.test(operand)).map((path) => resolve(cwd, path));
    if (operands.includes("-") && operands.length > 1) {
      throw new UsageError("- stands for standard input, and takes no other path beside it");
    }
    if (stdinFilename !== undefined && pipes.length !== 1) {
      throw new UsageError("--stdin-filename needs - in place of a path");
    }
    const usesGit = staged || since !== undefined;
    if (usesGit && pipes.length > 0) throw new UsageError(`${staged ? "--staged" : "--since"} can't read from a pipe`);
    const piped = pipes.length === 0 ? [] : (await import("./piped.ts")).readPipes(pipes, stdinFilename, cwd);
    const revisions = usesGit ? new (await import("../lint/revisions.ts")).Revisions(cwd, paths, line) : undefined;
    return new Input(line, cwd, paths, piped, revisions);
  }

  /** The project of the first path, whose settings decide about the run as a whole. */
  project(): Promise<Project> {
    return this.#projects.of(this.paths[0] ?? this.piped[0]!.path);
  }

  /** The findings. With --since, only the new ones. */
  async lint(extra: LinterOptions = {}): Promise<Run> {
    const run = await this.#run(extra);
    const lintNow = (paths: readonly string[]): Promise<Run> =>
      this.#linter({ tree: this.tree, asFound: true, ...extra }).lintPaths(paths);
    return await this.revisions?.narrowed(run, this.#lintIn({}), lintNow) ?? run;
  }

  /** The rows of `list`, and with --since how they have changed. */
  async list(): Promise<{ run: Run; changes?: ListedChange[] }> {
    const options = { list: true, checkouts: this.line.checkouts };
    const run = await this.#run(options);
    if (this.line.since === undefined) return { run };
    return { run, changes: await this.revisions!.changedRows(run, this.#lintIn(options)) };
  }

  #lintIn(options: LinterOptions): LintIn {
    return (tree, paths) => this.#linter({ ...options, tree }).lintPaths(paths);
  }

  #linter(options: LinterOptions): Linter {
    const { gitConfig, global } = this.line;
    return new Linter({ cwd: this.cwd, gitConfig, global, ...options }, this.#projects);
  }

  async #run(extra: LinterOptions): Promise<Run> {
    const progress = new Progress(this.line.verbosity !== "quiet");
    const staged = this.revisions?.staged;
    const linter = this.#linter({
      tree: this.tree,
      asFound: staged !== undefined,
      listsSkipped: this.line.verbosity === "verbose",
      onFile: progress.update,
      ...extra,
    });
    const { root, repository } = await this.project();
    const onlyConfig = this.line.gitConfig && repository ? [resolve(repository.commonDir, "config")] : [];
    const paths = staged?.length === 0 ? onlyConfig : staged ?? this.paths;
    try {
      const runs = paths.length > 0 ? [await linter.lintPaths(paths)] : [];
      for (const { text, name, kind } of this.piped) runs.push(await linter.lintText(text, name, kind));
      return runs.length > 0 ? runs.reduce(mergedRuns) : emptyRun(root, this.cwd);
    } finally {
      progress.clear();
    }
  }

  #recording(tree: Tree): Tree {
    return {
      isAllTracked: tree.isAllTracked,
      stat: (path) => tree.stat(path),
      realPath: (path) => tree.realPath(path),
      entries: (folder) => tree.entries(folder),
      read: (path, most) => {
        if (most >= LIMITS.fileBytes) this.filesRead.add(path);
        return tree.read(path, most);
      },
    };
  }
}

/** Says on standard error what wasn't read. A hook names every changed file, so skips are said only if all were. */
export function sayUnread({ files, problems, skipped = [] }: Run, { verbosity, operands }: CommandLine): void {
  const named = skipped.filter(({ isNamed }) => isNamed);
  const readNothingElse = files === 0 || named.length === new Set(operands).size;
  const said = verbosity === "verbose" ? skipped : verbosity === "normal" && readNothingElse ? named : [];
  for (const { path, reason } of said) say(`${path}: skipped: ${reason}`);
  for (const { path, message } of problems) say(`${path}: ${message}`);
}
