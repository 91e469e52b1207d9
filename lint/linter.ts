import { decode, roughText, withUnixLines } from "../files/encoding.ts";
import { host } from "../files/host.ts";
import { filesIn } from "../files/list.ts";
import { basename, isInside, join, resolve, rootedAt, sep } from "../files/paths.ts";
import { readBytes, readStart, reasonOf, typeOf } from "../files/read.ts";
import { isBare, type Repository } from "../files/repository.ts";
import type { Tree } from "../files/tree.ts";
import type { RepoState } from "../git/clone/repo_state.ts";
import { type FileKind, GIT_CONFIG, kindByContent, kindByPath, SHELL } from "../sources/kinds.ts";
import { IGNORE_MARK, mentionsTransfer } from "../sources/reading.ts";
import { LimitError } from "../text/limits.ts";
import { ConfigLoader } from "./config_loader.ts";
import { Examiner, type ExaminerOptions } from "./examiner.ts";
import { type Project, Projects } from "./project.ts";
import type { Run, Trouble } from "./types.ts";

export interface LinterOptions extends Partial<ExaminerOptions> {
  readonly tree?: Tree;
  readonly asFound?: boolean;
  readonly listsSkipped?: boolean;
  readonly checkouts?: boolean;
  readonly config?: string;
  readonly exclude?: readonly string[];
  /** Parses every file of a known kind, to show that the filters lose nothing. */
  readonly unfiltered?: boolean;
  readonly onFile?: (count: number) => void;
}

/** A file that may be worth reading. */
interface Candidate {
  readonly path: string;
  readonly project: Project;
  readonly repository?: Repository;
  /** Missing where the user named the file. */
  readonly isIgnored?: () => boolean;
}

/** Rough text is right only where it is ASCII, so it can hide such a name. */
const NOT_ASCII = /[^ -~]/;

/** Decides which files of some paths are worth examining. One instance is one run. */
export class Linter {
  readonly #projects: Projects;
  readonly #examiner: Examiner;
  #files = 0;
  /** The files and repositories that are done, where paths may overlap. */
  readonly #done = new Set<string>();
  #pathsMayOverlap = false;

  /** Several runs can share their `projects`, which then stand in for `config` and `exclude`. */
  constructor(readonly options: LinterOptions, projects?: Projects) {
    const { gitConfig, global, list, overlay, config, exclude = [] } = options;
    const cwd = resolve(options.cwd ?? host.cwd());
    this.#examiner = new Examiner({ cwd, gitConfig, global, list, overlay });
    this.#projects = projects ?? new Projects(cwd, config, exclude);
  }

  async lintPaths(paths: readonly string[]): Promise<Run> {
    const absolute = (paths.length > 0 ? paths : ["."]).map((path) => resolve(this.#projects.cwd, path));
    this.#pathsMayOverlap = absolute.length > 1;
    for (const path of absolute) await this.#lintPath(path, await this.#projects.of(path));
    return this.#finish(await this.#projects.of(absolute[0]!));
  }

  /** Lints a text as if it were the file at `name`. With no name, or one that says nothing, it is a shell script. */
  async lintText(text: string, name: string | undefined): Promise<Run> {
    const path = resolve(this.#projects.cwd, name ?? "stdin");
    const project = await this.#projects.of(path);
    const file = this.#examiner.open(path, text.replace(/^\uFEFF/, ""));
    const byPath = kindByPath(path.replaceAll("\\", "/"));
    const kind = byPath === "by content" ? kindByContent(file.path, file.text) ?? SHELL : byPath;
    if (kind && !project.isExcluded(path, false)) {
      this.#files++;
      await this.#examiner.examine(file, kind, project, project.repository);
    }
    return this.#finish(project);
  }

  #finish({ root }: Project): Run {
    return {
      ...this.#examiner.collector.collected(),
      files: this.#files,
      fromRoot: rootedAt(root, this.#projects.cwd),
    };
  }

  #problem(path: string, message: string, weight: Trouble["weight"]): void {
    this.#examiner.collector.problem(this.#examiner.shown(path), message, weight);
  }

  async #lintPath(path: string, project: Project): Promise<void> {
    const { repository } = project;
    const { gitConfig, global } = this.options;
    let isFolder: boolean;
    try {
      isFolder = typeOf(path) === "folder";
    } catch (error) {
      return this.#problem(path, `can't read it: ${reasonOf(error)}`, "fatal");
    }
    const isGitDir = repository && (basename(path) === ".git" || (isBare(repository) && path === repository.root));
    const isItsConfig = repository && path === join(repository.commonDir, "config") && gitConfig !== false;
    if (isFolder || isGitDir || isItsConfig || gitConfig || global) {
      await this.#lintRepositoryConfig(repository, project);
    }
    if (repository && (isGitDir || path === repository.root)) await this.#lintHooks(repository, project);
    if (!isGitDir) await (isFolder ? this.#lintFolder(path, project) : this.#lintFile({ path, project, repository }));
  }

  async #lintFolder(path: string, project: Project): Promise<void> {
    const { walk } = await import("../files/walk.ts");
    const nested = new Map<Repository | undefined, Project>();
    for (const found of walk(path, project.repository, (folder) => project.isExcluded(folder, true))) {
      if (found.type === "file") {
        const { repository, isIgnored } = found;
        const pending = this.#lintFile({
          path: found.path,
          project: nested.get(repository) ?? project,
          repository,
          isIgnored,
        });
        if (pending) await pending;
      } else if (found.type === "repository") {
        const inner = await this.#projects.inside(project, found.repository);
        nested.set(found.repository, inner);
        await this.#lintRepositoryConfig(found.repository, inner);
        await this.#lintHooks(found.repository, inner);
      } else if (found.type === "unreadable") {
        this.#problem(found.path, `can't read it: ${found.reason}`, found.path === path ? "fatal" : "none");
      } else if (typeof kindByPath(found.path) === "object" && !found.isIgnored()) {
        this.#problem(found.path, "can't read it: it is not a regular file", "none");
      }
    }
  }

  async #lintHooks(repository: Repository, project: Project): Promise<void> {
    for (const path of filesIn(join(repository.commonDir, "hooks"))) {
      await this.#lintFile({ path, project, repository, isIgnored: () => false });
    }
  }

  /** Decides by name, then by the start of the file, then by the filter. Only a file that passes all three is parsed. */
  #lintFile(candidate: Candidate): Promise<void> | undefined {
    const { path, project, repository, isIgnored } = candidate;
    const slashed = sep === "/" ? path : path.replaceAll(sep, "/");
    let kind = kindByPath(slashed);
    if (!kind || this.#done.has(path) || project.isExcluded(path, false)) return;
    try {
      if (kind === "by content") kind = kindByContent(slashed, withUnixLines(roughText(readStart(path))));
      if (!kind) return;
      if (kind === GIT_CONFIG) return isIgnored?.() ? undefined : this.#lintConfigFile(candidate);
      if (this.#pathsMayOverlap) this.#done.add(path);
      const words = [...project.settings.wrappers, ...this.#examiner.context(repository).aliases];
      const bytes = readBytes(path);
      const text = words.some((word) => NOT_ASCII.test(word)) ? decode(bytes).text : roughText(bytes);
      const passes = kind.filter(text, words) || text.includes(IGNORE_MARK) || this.options.unfiltered;
      if (passes && isIgnored && (isIgnored() || kind.isGenerated?.(text, path))) return;
      this.#files++;
      this.options.onFile?.(this.#files);
      if ((passes || !isIgnored) && text.includes("\0")) {
        return void this.#problem(path, "it holds binary data", mentionsTransfer(text) ? "warning" : "none");
      }
      return passes
        ? this.#examiner.examine(this.#examiner.open(path, decode(bytes).text), kind, project, repository)
        : undefined;
    } catch (error) {
      this.#unreadable(candidate, kind, error);
    }
  }

  #unreadable({ path, isIgnored }: Candidate, kind: FileKind | "by content" | undefined, error: unknown): void {
    const isTooLarge = error instanceof LimitError;
    const isGenerated = isTooLarge && typeof kind === "object" && kind.isGenerated?.(roughText(readStart(path)), path);
    if (isIgnored && (isIgnored() || isGenerated)) return;
    if (isTooLarge) this.#problem(path, error.message, "warning");
    else this.#problem(path, `can't read it: ${reasonOf(error)}`, isIgnored ? "none" : "fatal");
  }

  async #lintRepositoryConfig(repository: Repository | undefined, project: Project): Promise<void> {
    const key = `config of ${repository?.gitDir}`;
    if (this.#done.has(key) || (repository && project.isExcluded(join(repository.commonDir, "config"), false))) return;
    this.#done.add(key);
    const { loader, repo } = this.#examiner.context(repository);
    await this.#lintConfig(loader, project, repo);
  }

  /** A config that is not the repository's own: a dotfile, or a colleague's under review. */
  #lintConfigFile({ path, project, repository, isIgnored }: Candidate): Promise<void> {
    const isUntrusted = isIgnored !== undefined || repository !== undefined;
    const tree = isUntrusted && isInside(project.root, path) ? repository?.root ?? project.root : undefined;
    const loader = new ConfigLoader(this.#examiner.open, undefined, tree);
    loader.load(path);
    return this.#lintConfig(loader, project);
  }

  #lintConfig(loader: ConfigLoader, project: Project, repo?: RepoState): Promise<void> {
    for (const path of loader.paths) {
      if (!this.#done.has(path)) this.#files++;
      this.#done.add(path);
    }
    return this.#examiner.examineConfig(loader, project, repo);
  }
}
