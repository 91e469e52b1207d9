import { withUnixLines } from "../files/encoding.ts";
import { relativePath, sep } from "../files/paths.ts";
import type { Repository } from "../files/repository.ts";
import { textIn, type Tree } from "../files/tree.ts";
import type { ProjectFiles } from "../sources/project_files.ts";
import type { Surroundings } from "../sources/reading.ts";
import type { SourceFile } from "../text/source.ts";
import type { FileCache } from "./file_cache.ts";
import type { Project } from "./project.ts";
import { projectFiles } from "./project_files.ts";
import { loadContext, type RepositoryContext } from "./repository_context.ts";

/** A file's path, and what it belongs to. A project can hold further repositories. */
export interface Location {
  readonly path: string;
  readonly project: Project;
  readonly repository?: Repository;
}

/** What the steps of one run share: its files, and the git config of each repository. */
export class Workspace {
  readonly #contexts = new Map<string | undefined, RepositoryContext>();
  readonly #filesByRoot = new Map<string, ProjectFiles>();

  constructor(
    readonly cwd: string,
    readonly tree: Tree,
    readonly cache: FileCache,
    readonly configs: { readonly local: boolean; readonly global: boolean },
  ) {}

  /** A path as reports show it. */
  shown(path: string): string {
    return relativePath(this.cwd, path) || ".";
  }

  /** The file at a path. `text` is what the tree holds, where that has been read already. */
  readonly open = (path: string, text?: string): SourceFile =>
    this.cache.fileWith(this.shown(path), withUnixLines(text ?? textIn(this.tree, path)));

  context(repository: Repository | undefined): RepositoryContext {
    const context = this.#contexts.get(repository?.gitDir) ?? loadContext(repository, this, this.configs);
    this.#contexts.set(repository?.gitDir, context);
    return context;
  }

  /** The folder that a file's calls start from. A workflow shows where that is, even in a copy without .git. */
  rootOf({ path, project, repository }: Location): string {
    const workflows = path.lastIndexOf(["", ".github", "workflows", ""].join(sep));
    return workflows > 0 ? path.slice(0, workflows) : repository?.root ?? project.root;
  }

  filesAround(location: Location): ProjectFiles {
    const root = this.rootOf(location);
    const files = this.#filesByRoot.get(root) ?? projectFiles(this.tree, root, this.cwd, this.open);
    this.#filesByRoot.set(root, files);
    return files;
  }

  surroundings(location: Location): Surroundings {
    const { repo, userConfig } = this.context(location.repository);
    const { wrappers, needsHistory, fetchesHistory } = location.project.settings;
    return { repo, userConfig, wrappers, needsHistory, fetchesHistory, files: this.filesAround(location) };
  }

  /** The commands that stand for git or do its work, though their names don't say so. */
  wordsForGit({ project, repository }: Location): string[] {
    const { wrappers, needsHistory, fetchesHistory } = project.settings;
    const programs = [...needsHistory, ...fetchesHistory].map((command) => command.split(/\s/)[0]!);
    return [...wrappers, ...programs, ...this.context(repository).aliases];
  }
}
