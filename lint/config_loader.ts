import { host } from "../files/host.ts";
import { filesIn } from "../files/list.ts";
import { dirname, isInside, join, resolve } from "../files/paths.ts";
import { realPathOf, reasonOf } from "../files/read.ts";
import { branchOf, type Repository } from "../files/repository.ts";
import { statIn, type Tree } from "../files/tree.ts";
import { booleanOf, subsectionOf } from "../git/clone/config.ts";
import { type ConfigEntry, type ConfigSyntax, parseConfig } from "../git/syntax/config_syntax.ts";
import { parseLegacyRemote } from "../git/syntax/legacy_remote.ts";
import { fitsPathPattern } from "../text/glob.ts";
import { LimitError, LIMITS } from "../text/limits.ts";
import type { SourceFile } from "../text/source.ts";

/** Where config files come from. */
export interface Files {
  readonly tree: Tree;
  open(path: string): SourceFile;
}

function home(): string {
  return host.env.get("HOME") ?? host.env.get("USERPROFILE") ?? "";
}

/** Gathers git config files and what they include, in the order in which git applies them. */
export class ConfigLoader {
  readonly entries: ConfigEntry[] = [];
  readonly parsed: ConfigSyntax[] = [];
  readonly paths: string[] = [];
  readonly failures: { readonly path: string; readonly reason: string }[] = [];
  readonly #cache = new Map<string, ConfigSyntax>();

  constructor(
    readonly files: Files,
    /** The repository that `includeIf` conditions are about; without one, they can't be decided. */
    readonly repository: Repository | undefined,
    /** The tree whose files anyone may have written. Their includes must stay inside it. */
    readonly tree: string | undefined,
  ) {}

  loadGlobal(): void {
    const chosen = host.env.get("GIT_CONFIG_GLOBAL");
    const configHome = host.env.get("XDG_CONFIG_HOME") || join(home(), ".config");
    const usual = [join(configHome, "git", "config"), join(home(), ".gitconfig")];
    for (const path of chosen ? [resolve(chosen)] : usual) this.load(path);
  }

  loadRepository({ commonDir, gitDir }: Repository): void {
    this.load(join(commonDir, "config"));
    const perWorkTree = this.entries.findLast((entry) => entry.key === "extensions.worktreeconfig");
    if (perWorkTree && booleanOf(perWorkTree.value)) this.load(join(gitDir, "config.worktree"));
    for (const path of ["remotes", "branches"].flatMap((folder) => filesIn(join(commonDir, folder)))) {
      const syntax = this.#parse(path, parseLegacyRemote);
      // Git looks at these files only for a remote that has no URL yet.
      const url = syntax?.entries[0]?.key.replace(/\.\w+$/, ".url");
      if (syntax && !this.entries.some((entry) => entry.key === url)) this.entries.push(...syntax.entries);
    }
  }

  /** Like git, this skips a file that doesn't exist. */
  load(path: string, depth = 0): void {
    if (!statIn(this.files.tree, path)?.isFile) return;
    for (const entry of this.#parse(path, parseConfig)?.entries ?? []) {
      this.entries.push(entry);
      const included = this.#included(entry, path);
      if (!included) continue;
      const limit = depth >= LIMITS.includeDepth
        ? new LimitError("the depth of includes", LIMITS.includeDepth)
        : this.paths.length >= LIMITS.includedFiles &&
          new LimitError("the number of included files", LIMITS.includedFiles);
      if (limit) this.failures.push({ path, reason: limit.message });
      else if (this.failures.length === 0 || !this.paths.includes(included)) this.load(included, depth + 1);
    }
  }

  #parse(path: string, parse: (file: SourceFile) => ConfigSyntax): ConfigSyntax | undefined {
    this.paths.push(path);
    try {
      if (!this.#cache.has(path)) this.parsed.push(this.#cache.set(path, parse(this.files.open(path))).get(path)!);
    } catch (error) {
      this.failures.push({ path, reason: reasonOf(error) });
    }
    return this.#cache.get(path);
  }

  #included({ key, value }: ConfigEntry, from: string): string | undefined {
    const condition = key.endsWith(".path") ? subsectionOf("includeif", key) : undefined;
    if (!value?.text || (key !== "include.path" && !(condition && this.#holds(condition, from)))) return undefined;
    const path = resolve(dirname(from), value.text.replace(/^~(?=\/)/, home));
    const { tree } = this;
    const isTracked = (one: string, top: string): boolean =>
      isInside(top, one) && !/(?:^|[/\\])\.git[/\\]/.test(one.slice(top.length));
    if (!tree || (!isTracked(from, tree) && !isTracked(path, tree))) return path;
    const real = this.files.tree.realPath(path);
    return real && isTracked(real, this.files.tree.realPath(tree) ?? tree) ? path : undefined;
  }

  #holds(condition: string, from: string): boolean {
    const { repository } = this;
    const [, kind, given = ""] = /^(gitdir|gitdir\/i|onbranch|hasconfig:remote\.\*\.url):(.*)$/.exec(condition) ?? [];
    const pattern = given.replace(/\/$/, "/**");
    if (kind?.startsWith("hasconfig")) {
      return this.#remoteUrls().some((url) => fitsPathPattern(url, given));
    }
    if (!repository || !kind) return false;
    if (kind === "onbranch") return fitsPathPattern(branchOf(repository) ?? "\0/", pattern);
    const anchored = pattern.replace(/^~(?=\/)/, home).replace(/^\.(?=\/)/, () => dirname(from)).replace(
      /^(?!\/|\w:)/,
      "**/",
    );
    const fold = (text: string): string => (kind === "gitdir/i" ? text.toLowerCase() : text).replaceAll("\\", "/");
    return [repository.gitDir, realPathOf(repository.gitDir) ?? ""].some((path) =>
      fitsPathPattern(fold(path), fold(anchored))
    );
  }

  /** `hasconfig` looks at the whole config, also at what comes after it. */
  #remoteUrls(): string[] {
    const own = this.repository && join(this.repository.commonDir, "config");
    const later = own && statIn(this.files.tree, own)?.isFile ? this.#parse(own, parseConfig)?.entries ?? [] : [];
    return [...this.parsed.flatMap((syntax) => syntax.entries), ...later].filter(({ key }) =>
      /^remote\..+\.url$/.test(key)
    )
      .map(({ value }) => value?.text ?? "");
  }
}
