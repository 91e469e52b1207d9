import { roughText } from "../files/encoding.ts";
import { Git, GitError } from "../files/git/process.ts";
import {
  checkWorkTree,
  filesLeftOut,
  filesOfCommit,
  filesOfHead,
  filesOfIndex,
  mergeBaseWith,
  stagedFiles,
} from "../files/git/revisions.ts";
import { GitTree, isRegular, type TrackedFile } from "../files/git/tree.ts";
import { dirname, isInside, join, relativePath, resolve } from "../files/paths.ts";
import { findRepository, type Repository } from "../files/repository.ts";
import { DISK, statIn, type Tree } from "../files/tree.ts";
import { isJobFile, touchesClone } from "../sources/calls/mentions.ts";
import { kindByPath } from "../sources/kinds.ts";
import { mentionsTransfer } from "../sources/reading.ts";
import { LIMITS } from "../text/limits.ts";
import { changedRows, type MayBeRename, newSince } from "./changes.ts";
import type { Diagnostic, ListedChange, Run, Trouble } from "./types.ts";

/** Lints these absolute paths as a tree has them. */
export type LintIn = (tree: Tree, paths: readonly string[]) => Promise<Run>;

/** Lints these absolute paths as they are now. */
type LintNow = (paths: readonly string[]) => Promise<Run>;

/** The merge base, linted. */
interface Base {
  readonly run: Run;
  readonly mayBeRename: MayBeRename;
}

/** A text can't be much longer than this. */
const MOST_BYTES_SEARCHED = 256 * 1024 * 1024;

/** Empty where the file can't be read, as in a partial clone. */
function roughTextIn(tree: Tree, path: string): string {
  try {
    return roughText(tree.read(path, LIMITS.fileBytes));
  } catch {
    return "";
  }
}

/** What --staged and --since ask of git, for some paths of one repository. */
export class Revisions {
  /** The files as they are now: in the index for --staged, else on the disk. */
  readonly tree: Tree = DISK;
  /** The staged files among the paths. Missing where all of the paths are to be linted. */
  readonly staged?: readonly string[];
  readonly #git: Git;
  readonly #base?: string;
  readonly #repositories = new Map<string, Repository | undefined>();
  readonly #jobFiles: readonly string[] = [];
  #head?: GitTree;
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
    const absent = paths.find((path) => !statIn(this.tree, path) && !statIn(DISK, path) && !this.#inHead(path));
    if (absent) throw new GitError(`${relativePath(cwd, absent)}: can't read it: no such file or folder`);
    this.staged = stagedFiles(git, index).map((path) => join(git.root, path)).filter((path) => this.#isAskedFor(path));
    this.#jobFiles = index.filter((file) => isRegular(file) && isJobFile(file.path))
      .map(({ path }) => join(git.root, path));
  }

  /** Leaves in a run only what should stop the commit or the change. */
  async narrowed(run: Run, lintIn: LintIn, lintNow: LintNow): Promise<Run> {
    const now = { ...run, problems: run.problems.map((problem) => this.#weighed(problem)) };
    if (!this.#base) return { ...now, findings: [...now.findings, ...await this.#causedInJobs(now, lintIn, lintNow)] };
    const own = { ...now, findings: now.findings.filter(({ path }) => this.#isVersioned(path)) };
    const hasSomethingToCompare = own.findings.length > 0 || own.problems.some(({ weight }) => weight === "warning");
    if (!hasSomethingToCompare) return own;
    const base = await (this.#linted ??= this.#lintBase(lintIn));
    return newSince(base.run, own, base.mayBeRename);
  }

  async changedRows({ transfers }: Run, lintIn: LintIn): Promise<ListedChange[]> {
    const base = await this.#lintBase(lintIn);
    // A sparse checkout leaves files off the disk that are still there for git.
    const sparse = new Set(this.tree === DISK ? filesLeftOut(this.#git).map((path) => join(this.#git.root, path)) : []);
    return changedRows(base.run.transfers, transfers, base.mayBeRename).filter(({ path, change }) => {
      const absolute = resolve(this.cwd, path);
      return this.#isVersioned(path) && this.#isAskedFor(absolute) && !(change === "removed" && sparse.has(absolute));
    });
  }

  /** What the staged scripts break in the later steps of a job, as when one no longer fetches the history. */
  async #causedInJobs(run: Run, lintIn: LintIn, lintNow: LintNow): Promise<readonly Diagnostic[]> {
    const staged = new Set(this.staged);
    const jobs = this.#jobFiles.filter((path) => !staged.has(path));
    const mayBreakJob = (path: string): boolean =>
      kindByPath(path) !== undefined && this.#inHead(path) &&
      [this.tree, this.#head!].some((tree) => touchesClone(roughTextIn(tree, path), []));
    if (jobs.length === 0 || ![...staged].some(mayBreakJob)) return [];
    const placeOf = ({ rule, path, line, column }: Diagnostic): string => `${rule} ${line} ${column} ${path}`;
    const reported = new Set(run.findings.map(placeOf));
    const now = await lintNow(jobs);
    if (now.findings.every((finding) => reported.has(placeOf(finding)))) return [];
    const { findings } = newSince(await lintIn(this.#head!, jobs), now, () => false);
    return findings.filter((finding) => !reported.has(placeOf(finding)));
  }

  #inHead(path: string): boolean {
    this.#head ??= this.#treeOf(filesOfHead(this.#git));
    return statIn(this.#head, path) !== undefined;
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
