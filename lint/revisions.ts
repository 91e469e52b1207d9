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
import { changedRows, type MayBeRename, newSince } from "./changes.ts";
import type { ListedChange, Run, Trouble } from "./types.ts";

/** Lints these absolute paths as a tree has them. */
type LintIn = (tree: Tree, paths: readonly string[]) => Promise<Run>;

/** The merge base, linted. */
interface Base {
  readonly run: Run;
  readonly mayBeRename: MayBeRename;
}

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
  #linted?: Promise<Base>;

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
    if (!hasSomethingToCompare) return own;
    const base = await (this.#linted ??= this.#lintBase(lintIn));
    return newSince(base.run, own, base.mayBeRename);
  }

  async changedRows({ transfers }: Run, lintIn: LintIn): Promise<ListedChange[]> {
    const base = await this.#lintBase(lintIn);
    return changedRows(base.run.transfers, transfers, base.mayBeRename)
      .filter(({ path }) => this.#isVersioned(path) && this.#isAskedFor(resolve(this.cwd, path)));
  }

  async #lintBase(lintIn: LintIn): Promise<Base> {
    const tree = this.#treeOf(filesOfCommit(this.#git, this.#base!));
    // A path that is new may have been moved from anywhere.
    const run = await lintIn(tree, this.paths.every((path) => statIn(tree, path)) ? this.paths : [this.#git.root]);
    if (tree.missing.length > 0) {
      throw new GitError(
        `--since: this partial clone lacks the older content of ${tree.missing[0]}; ` +
          `fetch it with \`git diff ${this.#base!.slice(0, 12)} >/dev/null\`, or clone without a filter`,
      );
    }
    const lacks = (one: Tree, shown: string): boolean => !statIn(one, resolve(this.cwd, shown));
    return { run, mayBeRename: (from, to) => lacks(this.tree, from) && lacks(tree, to) };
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
