// Step 1 of a run: which files are worth reading.

import { decode, roughText, withUnixLines } from "../files/encoding.ts";
import { filesIn } from "../files/list.ts";
import { basename, isInside, join, sep } from "../files/paths.ts";
import { reasonOf } from "../files/read.ts";
import { isBare, type Repository } from "../files/repository.ts";
import { bytesIn } from "../files/tree.ts";
import type { FolderSkip } from "../files/walk.ts";
import type { RepoState } from "../git/clone/repo_state.ts";
import { callsIntoGit, mayCall } from "../sources/calls/mentions.ts";
import { type FileKind, GIT_CONFIG, kindByContent, kindByPath, RUNBOOK, SHELL } from "../sources/kinds.ts";
import { NotLoaded, withLoading } from "../sources/lazy.ts";
import { IGNORE_MARK, mentionsTransfer } from "../sources/reading.ts";
import { LimitError } from "../text/limits.ts";
import type { SourceFile } from "../text/source.ts";
import { ConfigLoader } from "./config_loader.ts";
import type { Project, Projects } from "./project.ts";
import type { RunLog } from "./run_log.ts";
import type { Location, Workspace } from "./workspace.ts";

export interface FindOptions {
  readonly gitConfig?: boolean;
  readonly global?: boolean;
  /** Treats the named files as if a walk had found them, so that generated and vendored ones are skipped. */
  readonly asFound?: boolean;
  /** Also records what a walk skips. A named path that is skipped is always recorded. */
  readonly listsSkipped?: boolean;
  /** Parses every file of a known kind, to show that the filters lose nothing. */
  readonly unfiltered?: boolean;
  readonly onFile?: (count: number) => void;
}

export interface FileTarget extends Location {
  readonly file: SourceFile;
  readonly kind: FileKind;
}

/** A git config with its includes. `repo` is the repository that it belongs to, if it is not one of its own. */
export interface ConfigTarget extends Location {
  readonly loader: ConfigLoader;
  readonly repo?: RepoState;
}

export type Target = FileTarget | ConfigTarget;

export interface Selected extends Location {
  readonly isParsed: boolean;
}

/** A file that may be worth reading. */
interface Candidate extends Location {
  /** Missing where the user named the file. */
  readonly isIgnored?: () => boolean;
}

const SKIPS = {
  unknown: "it is not a kind of file that lint-refspecs reads",
  excluded: "`exclude` matches it",
  ignored: "git ignores it",
  foreign: "it is vendored code, or belongs to a tool",
  generated: "it is generated",
  link: "it is a symbolic link",
} as const satisfies Record<FolderSkip | "unknown" | "generated" | "link", string>;

/** Rough text is right only where it is ASCII, so it can hide such a name. */
const NOT_ASCII = /[^ -~]/;
/** Enough of a file to tell its kind. */
const START_BYTES = 4096;

/** Turns paths into the files and configs to read, each once. */
export class Finder {
  /** By the path that reports show. */
  readonly #selected = new Map<string, Candidate & Selected>();
  readonly #walked: string[] = [];
  /** The files and repositories that are done, where paths may overlap. */
  readonly #done = new Set<string>();
  #pathsMayOverlap = false;

  constructor(
    readonly workspace: Workspace,
    readonly projects: Projects,
    readonly log: RunLog,
    readonly options: FindOptions,
  ) {}

  async *inPaths(paths: readonly string[]): AsyncIterable<Target> {
    this.#pathsMayOverlap = paths.length > 1;
    for (const path of paths) yield* this.#inPath(path, await this.projects.of(path));
  }

  /** A text that stands for the file at a path. Where neither says what it is, it is a shell script. */
  async *inText(path: string, text: string, given?: FileKind): AsyncIterable<Target> {
    const project = await this.projects.of(path);
    const location = { path, project, repository: project.repository };
    const file = this.workspace.open(path, text);
    const byPath = given ?? this.#kindByPath(location);
    const kind = byPath === "by content" ? kindByContent(file.path, file.text) ?? SHELL : byPath;
    if (!kind || project.isExcluded(path, false)) return this.#skip(location, kind ? "excluded" : "unknown");
    this.log.files++;
    this.#selected.set(file.path, { ...location, isParsed: true });
    yield { ...location, file, kind };
  }

  /** The files that were asked for. After a walk of the whole tree, only those that were worth parsing. */
  get selected(): Selected[] {
    return [...this.#selected.values()];
  }

  isSelected(shown: string): boolean {
    const found = this.#selected.get(shown);
    return found !== undefined && !found.isIgnored?.();
  }

  /** Whether the run has walked all files that could call this one. */
  coversCallersOf(location: Location): boolean {
    const root = this.workspace.rootOf(location);
    return this.#walked.some((folder) => isInside(folder, root));
  }

  /** Whether a walk from the root would get to this file, and report on it. */
  async wouldReport(location: Location): Promise<boolean> {
    return !location.project.isExcluded(location.path, false) && !await this.#skipOnTheWay(location);
  }

  /** One file, where a walk from the root would have read it. */
  async ifWalkedTo(location: Location): Promise<Target | undefined> {
    return await this.wouldReport(location) ? this.#inFile({ ...location, isIgnored: () => false }) : undefined;
  }

  async #skipOnTheWay({ path, project, repository }: Location): Promise<FolderSkip | undefined> {
    const { skipOnTheWay } = await import("../files/walk.ts");
    return skipOnTheWay(this.workspace.tree, repository?.root ?? project.root, repository, path);
  }

  #skip({ path, isIgnored }: Pick<Candidate, "path" | "isIgnored">, why: keyof typeof SKIPS): undefined {
    if (isIgnored && !this.options.listsSkipped) return;
    this.log.skip({ path: this.workspace.shown(path), reason: SKIPS[why], isNamed: !isIgnored });
  }

  #cantRead(path: string, reason: string, isNamed: boolean): void {
    this.log.problem(this.workspace.shown(path), `can't read it: ${reason}`, isNamed ? "fatal" : "none");
  }

  async *#inPath(path: string, project: Project): AsyncIterable<Target> {
    const { repository } = project;
    const { gitConfig, global, asFound } = this.options;
    let isFolder: boolean;
    try {
      const { isFile, isDirectory } = this.workspace.tree.stat(path);
      if (!isFile && !isDirectory) return this.#cantRead(path, "it is not a regular file", true);
      isFolder = isDirectory;
    } catch (error) {
      return this.#cantRead(path, reasonOf(error), true);
    }
    const isGitDir = repository && (basename(path) === ".git" || (isBare(repository) && path === repository.root));
    const isItsConfig = repository && path === join(repository.commonDir, "config") && gitConfig !== false;
    if (isFolder || isGitDir || isItsConfig || gitConfig || global) yield* this.#repositoryConfig(repository, project);
    if (repository && (isGitDir || path === repository.root)) yield* this.#hooks(repository, project);
    if (isGitDir) return;
    if (isFolder) return yield* this.#inFolder(path, project);
    const candidate = { path, project, repository, ...asFound && { isIgnored: () => false } };
    const skip = asFound && await this.#skipOnTheWay(candidate);
    const target = skip ? this.#skip(candidate, skip) : await this.#inFile(candidate);
    if (target) yield target;
  }

  async *#inFolder(folder: string, project: Project): AsyncIterable<Target> {
    const { walk } = await import("../files/walk.ts");
    if (project.isExcluded(folder, true)) this.#skip({ path: folder }, "excluded");
    this.#walked.push(folder);
    const nested = new Map<Repository | undefined, Project>();
    const isExcluded = (inner: string): boolean => project.isExcluded(inner, true);
    for (const found of walk(this.workspace.tree, folder, project.repository, isExcluded)) {
      if (found.type === "file") {
        const { path, repository, isIgnored } = found;
        const target = await this.#inFile({ path, project: nested.get(repository) ?? project, repository, isIgnored });
        if (target) yield target;
      } else if (found.type === "repository") {
        const inner = await this.projects.inside(project, found.repository);
        nested.set(found.repository, inner);
        yield* this.#repositoryConfig(found.repository, inner);
        yield* this.#hooks(found.repository, inner);
      } else if (found.type === "skipped folder" || found.type === "link") {
        this.#skip({ path: found.path, isIgnored: () => false }, found.type === "link" ? "link" : found.why);
      } else if (found.type === "unreadable") {
        this.#cantRead(found.path, found.reason, found.path === folder);
      } else if (typeof kindByPath(found.path) === "object" && !found.isIgnored()) {
        this.#cantRead(found.path, "it is not a regular file", false);
      }
    }
  }

  async *#hooks(repository: Repository, project: Project): AsyncIterable<Target> {
    for (const path of filesIn(join(repository.commonDir, "hooks"))) {
      const target = await this.#inFile({ path, project, repository, isIgnored: () => false });
      if (target) yield target;
    }
  }

  #kindByPath({ path, project }: Location): FileKind | "by content" | undefined {
    return project.isRunbook(path) ? RUNBOOK : kindByPath(slashed(path));
  }

  #startOf(path: string): string {
    return withUnixLines(roughText(this.workspace.tree.read(path, START_BYTES)));
  }

  #inFile(candidate: Candidate): Promise<Target | undefined> {
    return withLoading(() => this.#decide(candidate));
  }

  /** Decides by name, then by the start of the file, then by the filter. Only a file that passes all three is parsed. */
  #decide(candidate: Candidate): Target | undefined {
    const { path, project, isIgnored } = candidate;
    if (this.#done.has(path)) return undefined;
    let kind = this.#kindByPath(candidate);
    if (!kind) return this.#skip(candidate, "unknown");
    if (project.isExcluded(path, false)) return this.#skip(candidate, "excluded");
    try {
      if (kind === "by content") kind = kindByContent(slashed(path), this.#startOf(path));
      if (!kind) return this.#ofNoKind(candidate);
      if (kind !== GIT_CONFIG) return this.#ifWorthParsing(candidate, kind);
      return isIgnored?.() ? this.#skip(candidate, "ignored") : this.#configFile(candidate);
    } catch (error) {
      if (error instanceof NotLoaded) throw error;
      return this.#unreadable(candidate, kind, error);
    }
  }

  /** A job can still run such a file, since the shell takes one with no shebang for a script. */
  #ofNoKind(candidate: Candidate): undefined {
    if (!this.coversCallersOf(candidate)) {
      this.#selected.set(this.workspace.shown(candidate.path), { ...candidate, isParsed: false });
    }
    return this.#skip(candidate, "unknown");
  }

  #ifWorthParsing(candidate: Candidate, kind: FileKind): FileTarget | undefined {
    const { path, project, repository, isIgnored } = candidate;
    const { workspace, log } = this;
    const words = workspace.wordsForGit(candidate);
    const bytes = bytesIn(workspace.tree, path);
    const text = words.some((word) => NOT_ASCII.test(word)) ? decode(bytes).text : roughText(bytes);
    const holdsCommand = kind.filter(text, words) || text.includes(IGNORE_MARK) || this.options.unfiltered;
    // The bytes last only until the next file is read.
    const decoded = holdsCommand ? decode(bytes).text : undefined;
    const passes = holdsCommand || this.#callsIntoGit(candidate, kind, text, words);
    if (this.#pathsMayOverlap) this.#done.add(path);
    if (passes && isIgnored?.()) return this.#skip(candidate, "ignored");
    if (passes && isIgnored && kind.isGenerated?.(text, path)) return this.#skip(candidate, "generated");
    this.options.onFile?.(log.files + 1);
    log.files++;
    const shown = workspace.shown(path);
    if ((passes || !isIgnored) && text.includes("\0")) {
      return void log.problem(shown, "it holds binary data", mentionsTransfer(text) ? "warning" : "none");
    }
    const location = { path, project, repository };
    // What only reads the clone, as `git describe` does, matters once a job calls it.
    if (passes || !this.coversCallersOf(location)) this.#selected.set(shown, { ...candidate, isParsed: !!passes });
    return passes ? { ...location, kind, file: workspace.open(path, decoded) } : undefined;
  }

  #callsIntoGit(location: Location, kind: FileKind, text: string, words: readonly string[]): boolean {
    if (!mayCall(kind, slashed(location.path))) return false;
    const files = this.workspace.filesAround(location);
    return callsIntoGit(files, { path: this.workspace.shown(location.path), text }, words);
  }

  #unreadable(candidate: Candidate, kind: FileKind | "by content" | undefined, error: unknown): undefined {
    const { path, isIgnored } = candidate;
    const isTooLarge = error instanceof LimitError;
    if (isIgnored?.()) return this.#skip(candidate, "ignored");
    if (isIgnored && isTooLarge && typeof kind === "object" && kind.isGenerated?.(this.#startOf(path), path)) {
      return this.#skip(candidate, "generated");
    }
    if (isTooLarge) this.log.problem(this.workspace.shown(path), error.message, "warning");
    else this.#cantRead(path, reasonOf(error), !isIgnored);
  }

  *#repositoryConfig(repository: Repository | undefined, project: Project): Iterable<Target> {
    const key = `config of ${repository?.gitDir}`;
    if (this.#done.has(key) || (repository && project.isExcluded(join(repository.commonDir, "config"), false))) return;
    this.#done.add(key);
    const { loader, repo } = this.workspace.context(repository);
    const target = this.#config(loader, project, repo);
    if (target) yield target;
  }

  /** A config that is not the repository's own: a dotfile, or a colleague's under review. */
  #configFile({ path, project, repository, isIgnored }: Candidate): ConfigTarget | undefined {
    const isUntrusted = isIgnored !== undefined || repository !== undefined;
    const top = isUntrusted && isInside(project.root, path) ? repository?.root ?? project.root : undefined;
    const loader = new ConfigLoader(this.workspace, undefined, top);
    loader.load(path);
    return this.#config(loader, project);
  }

  #config(loader: ConfigLoader, project: Project, repo?: RepoState): ConfigTarget | undefined {
    for (const { path, reason } of loader.failures) this.log.problem(this.workspace.shown(path), reason, "warning");
    for (const path of loader.paths) {
      if (!this.#done.has(path)) this.log.files++;
      this.#done.add(path);
    }
    const [path] = loader.paths;
    return path === undefined ? undefined : { path, project, loader, repo };
  }
}

function slashed(path: string): string {
  return sep === "/" ? path : path.replaceAll(sep, "/");
}
