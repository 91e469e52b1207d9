import { withUnixLines } from "../files/encoding.ts";
import { relativePath } from "../files/paths.ts";
import { readText } from "../files/read.ts";
import type { Repository } from "../files/repository.ts";
import type { RepoState } from "../git/clone/repo_state.ts";
import type { FileKind } from "../sources/kinds.ts";
import { withLoading } from "../sources/lazy.ts";
import { Reading } from "../sources/reading.ts";
import type { SourceFile } from "../text/source.ts";
import { Collector } from "./collector.ts";
import type { ConfigLoader } from "./config_loader.ts";
import type { Project } from "./project.ts";
import { projectFiles } from "./project_files.ts";
import { loadContext, type RepositoryContext } from "./repository_context.ts";

export interface ExaminerOptions {
  readonly cwd: string;
  readonly gitConfig?: boolean;
  readonly global?: boolean;
  /** Collects what `list` shows, in place of findings. */
  readonly list?: boolean;
  /** Texts that stand in for files on disk, by absolute path. */
  readonly overlay?: ReadonlyMap<string, string>;
}

/** Reads and judges the files that it is given, each under its repository's config. */
export class Examiner {
  readonly collector: Collector;
  readonly #contexts = new Map<string | undefined, RepositoryContext>();

  constructor(readonly options: ExaminerOptions) {
    this.collector = new Collector(options.cwd, options.list ?? false);
  }

  /** A path as reports show it. */
  shown(path: string): string {
    return relativePath(this.options.cwd, path) || ".";
  }

  /** The file at a path. `text` is what the disk holds, where that has been read already. */
  readonly open = (path: string, text?: string): SourceFile => ({
    path: this.shown(path),
    text: withUnixLines(this.options.overlay?.get(path) ?? text ?? readText(path)),
  });

  context(repository: Repository | undefined): RepositoryContext {
    const { gitConfig: local = true, global = false } = this.options;
    const context = this.#contexts.get(repository?.gitDir) ?? loadContext(repository, this.open, { local, global });
    this.#contexts.set(repository?.gitDir, context);
    return context;
  }

  async examine(file: SourceFile, kind: FileKind, project: Project, repository: Repository | undefined): Promise<void> {
    const reader = await kind.load();
    await withLoading(() => {
      const reading = this.#reading(repository, project);
      return this.collector.add(file, reading, project, () => reader(file, reading));
    });
  }

  /** `repo` is the repository that the config belongs to, if it is not one of its own. */
  async examineConfig(loader: ConfigLoader, project: Project, repo?: RepoState): Promise<void> {
    for (const { path, reason } of loader.failures) this.collector.problem(this.shown(path), reason, "warning");
    const [first] = loader.paths;
    if (!first) return;
    const { readConfigFiles } = await import("../sources/git_config.ts");
    const reading = this.#reading(undefined, project);
    await this.collector.add(
      { path: this.shown(first) },
      reading,
      project,
      () => readConfigFiles(loader, reading, repo),
    );
  }

  #reading(
    repository: Repository | undefined,
    { root, settings: { wrappers, needsHistory, fetchesHistory } }: Project,
  ): Reading {
    const { repo, userConfig } = this.context(repository);
    const files = projectFiles(root, this.options.cwd, this.open);
    return new Reading({ repo, userConfig, wrappers, needsHistory, fetchesHistory, files });
  }
}
