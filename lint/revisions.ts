import { roughText } from "../files/encoding.ts";
import { Git, GitError } from "../files/git/process.ts";
import { checkWorkTree, filesOfCommit, filesOfIndex, mergeBaseWith, stagedFiles } from "../files/git/revisions.ts";
import { GitTree, type TrackedFile } from "../files/git/tree.ts";
import { dirname, isInside, join, resolve } from "../files/paths.ts";
import { findRepository, type Repository } from "../files/repository.ts";
import { DISK, statIn, type Tree } from "../files/tree.ts";
import { kindByPath } from "../sources/kinds.ts";
import { mentionsTransfer } from "../sources/reading.ts";
import { LIMITS } from "../text/limits.ts";
import { changedRows, newSince } from "./changes.ts";
import { emptyRun } from "./result.ts";
import type { ListedChange, Run, Trouble } from "./types.ts";

/** Lints these absolute paths as a tree has them. */
type LintIn = (tree: Tree, paths: readonly string[]) => Promise<Run>;

/** A text can't be much longer than this. */
const MOST_BYTES_SEARCHED = 256 * 1024 * 1024;

/** What --staged and --since ask of git, for some paths of one repository. */
export class Revisions {
  /** The files as they are now: in the index for --staged, else on the disk. */
  readonly tree: Tree = DISK;
  /** The staged files among the paths. Missing where all of the paths are to be linted. */
  readonly staged?: readonly string[];
  readonly #git: Git;
  readonly #base?: string;
  readonly #repositories = new Map<string, Repository | undefined>();
  #baseRun?: Promise<Run>;

  constructor(readonly cwd: string, readonly paths: readonly string[], wanted: { staged: boolean; since?: string }) {
    const flag = wanted.staged ? "--staged" : "--since";
    const roots = new Set(paths.map((path) => this.#rootOf(path)));
    if (roots.size > 1) throw new GitError(`${flag} works on one repository at a time`);
    const git = this.#git = new Git([...roots][0]!);
    checkWorkTree(git, flag);
    this.#base = wanted.since === undefined ? undefined : mergeBaseWith(git, wanted.since);
    if (!wanted.staged) return;
    const index = filesOfIndex(git);
    this.tree = this.#treeOf(index);
    if (this.#base) return;
    this.staged = stagedFiles(git, index).map((path) => join(git.root, path)).filter((path) => this.#isAskedFor(path));
  }

  /** Leaves in a run only what should stop the commit or the change. */
  async narrowed(run: Run, lintIn: LintIn): Promise<Run> {
    const now = { ...run, problems: run.problems.map((problem) => this.#weighed(problem)) };
    if (!this.#base) return now;
    const own = { ...now, findings: now.findings.filter(({ path }) => this.#isVersioned(path)) };
    const hasSomethingToCompare = own.findings.length > 0 || own.problems.some(({ weight }) => weight === "warning");
    return hasSomethingToCompare ? newSince(await this.#lintBase(lintIn), own, this.#isGone) : own;
  }

  async changedRows({ transfers }: Run, lintIn: LintIn): Promise<ListedChange[]> {
    return changedRows((await this.#lintBase(lintIn)).transfers, transfers, this.#isGone)
      .filter(({ path }) => this.#isVersioned(path) && this.#isAskedFor(resolve(this.cwd, path)));
  }

  #lintBase(lintIn: LintIn): Promise<Run> {
    return this.#baseRun ??= (async () => {
      const files = filesOfCommit(this.#git, this.#base!);
      if (files.length === 0) return emptyRun(this.#git.root, this.cwd);
      const tree = this.#treeOf(files);
      // A path that is new may have been moved from anywhere.
      const run = await lintIn(tree, this.paths.every((path) => statIn(tree, path)) ? this.paths : [this.#git.root]);
      if (tree.missing.length === 0) return run;
      throw new GitError(
        `--since: this partial clone lacks the older content of ${tree.missing[0]}; ` +
          `fetch it with \`git diff ${this.#base!.slice(0, 12)} >/dev/null\`, or clone without a filter`,
      );
    })();
  }

  #treeOf(files: readonly TrackedFile[]): GitTree {
    return new GitTree(this.#git, files, (path) => kindByPath(path) !== undefined);
  }

  #rootOf(path: string): string {
    const folder = statIn(DISK, path)?.isDirectory ? path : dirname(path);
    return findRepository(folder, this.#repositories)?.root ?? this.cwd;
  }

  #isAskedFor(path: string): boolean {
    return this.paths.some((given) => isInside(given, path));
  }

  /** This repository's history says nothing about its own config and hooks, or about a submodule's files. */
  #isVersioned(shown: string): boolean {
    const path = resolve(this.cwd, shown);
    const { root } = this.#git;
    return isInside(root, path) && !isInside(join(root, ".git"), path) && this.#rootOf(path) === root;
  }

  readonly #isGone = (shown: string): boolean => !statIn(this.tree, resolve(this.cwd, shown));

  /** A file that is too large to lint matters only if it seems to hold a git command. */
  #weighed(problem: Trouble): Trouble {
    const path = resolve(this.cwd, problem.path);
    if (problem.weight !== "warning" || !statIn(this.tree, path)?.isFile) return problem;
    if (this.#base && !this.#isVersioned(problem.path)) return { ...problem, weight: "none" };
    const bytes = this.tree.read(path, MOST_BYTES_SEARCHED);
    const isHarmless = bytes.length > LIMITS.fileBytes && !mentionsTransfer(roughText(bytes));
    return isHarmless ? { ...problem, weight: "none" } : problem;
  }
}
