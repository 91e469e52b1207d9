import type { IgnoreRules } from "../files/ignore_rules.ts";
import { dirname, isInside, join, relativePath } from "../files/paths.ts";
import { statOf } from "../files/read.ts";
import { findRepository, type Repository } from "../files/repository.ts";
import type { Tree } from "../files/tree.ts";
import { loadSettings, type Overrides, type Settings, SETTINGS_FILE } from "./settings.ts";

/** The repository, or the plain folder, that a path belongs to. */
export interface Project {
  readonly root: string;
  readonly repository?: Repository;
  readonly settings: Settings;
  isExcluded(path: string, isFolder: boolean): boolean;
  /** Whether the `runbooks` setting names this file. */
  isRunbook(path: string): boolean;
}

/** Finds the project of each path, and reads each project's settings once. */
export class Projects {
  readonly #byRoot = new Map<string, Project>();
  readonly #repositories = new Map<string, Repository | undefined>();

  constructor(
    readonly cwd: string,
    readonly settingsFile: string | undefined,
    readonly exclude: readonly string[],
    readonly tree?: Tree,
    readonly overrides: Overrides = {},
  ) {}

  async of(path: string): Promise<Project> {
    const { cwd } = this;
    const isFolder = statOf(path)?.isDirectory;
    const folder = isFolder ? path : dirname(path);
    const repository = findRepository(folder, this.#repositories);
    const root = repository?.root ??
      (isInside(cwd, folder) && !(isFolder && statOf(join(folder, SETTINGS_FILE))) ? cwd : folder);
    const known = this.#byRoot.get(root);
    if (known) return known;

    const settings = await loadSettings(root, { ...this.overrides, cwd, file: this.settingsFile, tree: this.tree });
    // The patterns of a flag may start at the root or at the folder that the user is in.
    const rules = [
      ...await rulesFor(root, [...settings.exclude, ...this.exclude]),
      ...await rulesFor(cwd, this.exclude),
    ];
    const runbooks = await rulesFor(root, settings.runbooks);
    const project: Project = {
      root,
      repository,
      settings,
      isExcluded: (...path) => rules.some((rule) => rule.ignores(...path)),
      isRunbook: (path) => runbooks.some((rule) => rule.ignores(path, false)),
    };
    this.#byRoot.set(root, project);
    return project;
  }

  /** A repository inside another project, such as a submodule, follows its own settings file if it has one. */
  async inside(outer: Project, { root }: Repository): Promise<Project> {
    if (this.settingsFile || this.overrides.noConfig || !statOf(join(root, SETTINGS_FILE))) return outer;
    const own = await this.of(root);
    const isExcluded: Project["isExcluded"] = (...path) => outer.isExcluded(...path) || own.isExcluded(...path);
    const levelOf: Settings["levelOf"] = (rule, path) =>
      own.settings.levelOf(rule, relativePath(root, join(outer.root, path)));
    return { ...outer, settings: { ...own.settings, levelOf }, isExcluded, isRunbook: own.isRunbook };
  }
}

async function rulesFor(folder: string, patterns: readonly string[]): Promise<IgnoreRules[]> {
  if (patterns.length === 0) return [];
  const { IgnoreRules } = await import("../files/ignore_rules.ts");
  return [new IgnoreRules(folder, patterns.map((pattern) => pattern.replace(/^\.\//, "/")).join("\n"))];
}
