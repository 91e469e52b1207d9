import { host } from "../files/host.ts";
import { resolve, rootedAt } from "../files/paths.ts";
import { DISK, type Tree, withOverlay } from "../files/tree.ts";
import type { Site, Transfer } from "../git/transfer/transfer.ts";
import type { FileKind } from "../sources/kinds.ts";
import { withLoading } from "../sources/lazy.ts";
import type { Reading } from "../sources/reading.ts";
import { callersOf } from "./callers.ts";
import { FileCache } from "./file_cache.ts";
import { Filter, type Scope } from "./filter.ts";
import { Finder, type FindOptions, type Selected, type Target } from "./find.ts";
import { judge } from "./judge.ts";
import { Projects } from "./project.ts";
import { fileOf, read } from "./read.ts";
import { RunLog } from "./run_log.ts";
import type { Diagnostic, Listed, Run } from "./types.ts";
import { type Location, Workspace } from "./workspace.ts";

export interface LinterOptions extends FindOptions {
  readonly cwd?: string;
  readonly config?: string;
  readonly exclude?: readonly string[];
  /** Where the files come from. By default, the disk. */
  readonly tree?: Tree;
  /** Texts that stand in for files of the tree, by absolute path. */
  readonly overlay?: ReadonlyMap<string, string>;
  /** Keeps parses from one run to the next. */
  readonly cache?: FileCache;
  /** Collects what `list` shows, in place of findings. */
  readonly list?: boolean;
  readonly checkouts?: boolean;
}

/** Lints paths or a text. Each call is one run. */
export class Linter {
  readonly #projects: Projects;

  /** Several linters can share their `projects`, which then stand in for `config` and `exclude`. */
  constructor(readonly options: LinterOptions, projects?: Projects) {
    const { cwd = host.cwd(), config, exclude = [], tree } = options;
    this.#projects = projects ?? new Projects(resolve(cwd), config, exclude, tree);
  }

  lintPaths(paths: readonly string[]): Promise<Run> {
    const absolute = (paths.length > 0 ? paths : ["."]).map((path) => resolve(this.#projects.cwd, path));
    const pipeline = new Pipeline(this.options, this.#projects);
    return pipeline.run(pipeline.finder.inPaths(absolute), absolute[0]!);
  }

  /** Lints a text as if it were the file at `name`. With no name, or one that says nothing, it is a shell script. */
  lintText(given: string, name: string | undefined, kind?: FileKind): Promise<Run> {
    const path = resolve(this.#projects.cwd, name ?? "stdin");
    const text = this.options.overlay?.get(path) ?? given.replace(/^\uFEFF/, "");
    const overlay = new Map([...this.options.overlay ?? [], ...name === undefined ? [] : [[path, text] as const]]);
    const pipeline = new Pipeline({ ...this.options, overlay }, this.#projects);
    return pipeline.run(pipeline.finder.inText(path, text, kind), path);
  }
}

type Located = Pick<Diagnostic, "path" | "line"> & { readonly column?: number };

function byPlace(a: Located, b: Located): number {
  return a.path === b.path ? a.line - b.line || (a.column ?? 0) - (b.column ?? 0) : a.path < b.path ? -1 : 1;
}

/** One run: it finds files, reads and judges each, and filters the judgements of them all. */
class Pipeline {
  readonly finder: Finder;
  readonly #log = new RunLog();
  readonly #workspace: Workspace;
  readonly #filter: Filter;
  readonly #listed: Listed[] = [];
  /** The files that were replayed from their own start. */
  readonly #replayed = new Set<string>();
  /** The files that were not asked for, and that a walk would have reported on. */
  readonly #reportable = new Set<string>();
  readonly #scope: Scope = {
    isSelected: (shown) => this.finder.isSelected(shown),
    isReportable: (shown) => this.#reportable.has(shown),
  };

  constructor(readonly options: LinterOptions, readonly projects: Projects) {
    const { tree = DISK, overlay, cache = new FileCache(), gitConfig: local = true, global = false } = options;
    const files = overlay?.size ? withOverlay(tree, overlay) : tree;
    this.#workspace = new Workspace(projects.cwd, files, cache, { local, global });
    this.#filter = new Filter(projects.cwd);
    this.finder = new Finder(this.#workspace, projects, this.#log, options);
  }

  /** `firstPath` decides which repository the reports' paths start from. */
  async run(targets: AsyncIterable<Target>, firstPath: string): Promise<Run> {
    for await (const target of targets) await this.#readAndJudge(target, this.#log);
    if (!this.options.list) await this.#addCallersAndCallees();
    const { files, problems, skipped } = this.#log;
    const findings = (await this.#filter.findings(this.#scope)).sort(byPlace);
    // A named file of no known kind was read after all, if a job that calls it led to a finding there.
    const reported = new Set(findings.map(({ path }) => path));
    const unread = skipped.filter(({ path, isNamed }) => !isNamed || !reported.has(path));
    return {
      files: files + skipped.length - unread.length,
      findings,
      problems,
      skipped: unread,
      transfers: this.#listed.sort(byPlace),
      fromRoot: rootedAt((await this.projects.of(firstPath)).root, this.projects.cwd),
    };
  }

  async #readAndJudge(target: Target, log: RunLog): Promise<void> {
    const { path, project, repository } = target;
    const file = fileOf(target, this.#workspace);
    const isConfig = !("file" in target);
    this.#replayed.add(path);
    const reading = await read(target, this.#workspace, log);
    try {
      if (this.options.list) return await this.#list(reading, isConfig ? undefined : file.path);
      const origin = { path, project, repository, shown: file.path, isSelected: log === this.#log, isConfig };
      this.#filter.add(origin, reading, judge(reading, project.settings));
    } catch (error) {
      log.failure(file, error);
    }
  }

  /** A command in a callee is listed with its own file. */
  async #list(reading: Reading, ownPath: string | undefined): Promise<void> {
    const { listCheckouts, listTransfers } = await import("./listing.ts");
    const isOwn = ({ span, invocation }: Pick<Transfer, "span" | "invocation">): boolean =>
      !ownPath || (span.file.path === ownPath && !isCalled(invocation?.site));
    const checkouts = this.options.checkouts ? listCheckouts(reading.commands.filter(isOwn)) : [];
    for (const row of [...checkouts, ...listTransfers(reading.transfers.filter(isOwn))]) this.#listed.push(row);
  }

  /**
   * Reads what a full run would have read about the selected files: those that call them, and those in which they
   * cause a finding. Problems in these other files are not this run's to report.
   */
  async #addCallersAndCallees(): Promise<void> {
    const others = new Finder(this.#workspace, this.projects, new RunLog(), { asFound: true });
    const readOnce = async (location: Location): Promise<void> => {
      const target = this.#replayed.has(location.path) ? undefined : await others.ifWalkedTo(location);
      if (target) await this.#readAndJudge(target, others.log);
    };
    const readCallers = async (callees: readonly Selected[]): Promise<void> => {
      const open = callees.filter((callee) => !this.finder.coversCallersOf(callee));
      if (open.length === 0) return;
      for (const caller of await withLoading(() => callersOf(open, this.#workspace))) await readOnce(caller);
    };
    await readCallers(this.finder.selected);

    const callees: Selected[] = [];
    for (const [shown, { project, repository }] of this.#filter.reachedFiles(this.#scope)) {
      if (this.finder.isSelected(shown)) continue;
      const callee = { path: resolve(this.projects.cwd, shown), project, repository, isParsed: true };
      if (!await others.wouldReport(callee)) continue;
      this.#reportable.add(shown);
      callees.push(callee);
      await readOnce(callee);
    }
    await readCallers(callees);
  }
}

function isCalled(site: Site | undefined): boolean {
  return site !== undefined && (site.calls !== undefined || isCalled(site.outer));
}
