import { dirname } from "../files/paths.ts";
import { findRepository, isBare, type Repository } from "../files/repository.ts";
import { Config } from "../git/clone/config.ts";
import { configuredRepo, type RepoState } from "../git/clone/repo_state.ts";
import { ConfigLoader, type Files } from "./config_loader.ts";

/** A repository's config, as its scripts meet it. */
export interface RepositoryContext {
  readonly loader: ConfigLoader;
  readonly repo: RepoState;
  readonly userConfig: Config;
  /** The git aliases that push or fetch: a script that uses one need not name the command itself. */
  readonly aliases: readonly string[];
}

export function loadContext(
  repository: Repository | undefined,
  files: Files,
  wanted: { readonly local: boolean; readonly global: boolean },
): RepositoryContext {
  // Anyone can commit a folder that looks like a bare repository.
  const tree = repository && (isBare(repository) ? findRepository(dirname(repository.root))?.root : repository.root);
  const loader = new ConfigLoader(files, repository, tree === repository?.gitDir ? undefined : tree);
  if (wanted.global) loader.loadGlobal();
  const userConfig = Config.of(loader.entries);
  if (repository && wanted.local) loader.loadRepository(repository);
  const repo = configuredRepo(Config.of(loader.entries));
  const isLinkedWorkTree = repository !== undefined && repository.gitDir !== repository.commonDir;
  const aliases = loader.entries.filter(({ key, value }) =>
    key.startsWith("alias.") && /push|fetch|pull/.test(value?.text ?? "")
  );
  return {
    loader,
    repo: isLinkedWorkTree ? { ...repo, kind: "working" } : repo,
    userConfig,
    aliases: aliases.map(({ key }) => key.slice("alias.".length)),
  };
}
