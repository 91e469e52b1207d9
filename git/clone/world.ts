import { PersistentMap } from "../../text/persistent_map.ts";
import type { Word } from "../../text/word.ts";
import { Config } from "./config.ts";
import { type JobEvent, joinEvents } from "./events.ts";
import { afterUnseenCode, joinRepos, newRepo, type RepoState } from "./repo_state.ts";

/** The folder that a script or job starts in. */
const START = ".";

/** Every repository that a script has touched, and where it stands. Immutable. */
export interface World {
  /** By folder, as `resolveFolder` names it. */
  readonly repos: PersistentMap<RepoState>;
  readonly folder: string;
  /** The user's own settings, which every repository starts with. */
  readonly userConfig: Config;
  /** What may have started the job. Empty outside CI. */
  readonly events: readonly JobEvent[];
}

export function newWorld(repo: RepoState, events: readonly JobEvent[] = [], userConfig: Config = Config.EMPTY): World {
  return { repos: new PersistentMap<RepoState>().set(START, repo), folder: START, userConfig, events };
}

export function repoIn(world: World, folder: string = world.folder): RepoState {
  return world.repos.get(folder) ?? newRepo("unknown", { config: world.userConfig });
}

export function withRepo(world: World, repo: RepoState, folder: string = world.folder): World {
  const repos = world.repos.set(folder, repo);
  return repos === world.repos ? world : { ...world, repos };
}

/** A folder that we don't know may lie inside the starting repository, so that one is forgotten as well. */
export function forgetHead(world: World, folder: string = world.folder): World {
  const folders = repoIn(world, folder).kind === "unknown" ? [folder, START] : [folder];
  return folders.reduce((result, one) => withRepo(result, afterUnseenCode(repoIn(result, one)), one), world);
}

const LONGEST_FOLDER = 1000;

/** Prints the top of the current repository, so going there changes nothing. */
export const TOP_LEVEL = "top-level";

/** One name for a folder, however the path to it is spelled. A path that starts with a hole counts as absolute. */
export function resolveFolder(from: string, path: Word): string {
  const root = path.fragments[0]?.hole;
  const base = root?.id === TOP_LEVEL ? from : root?.role === "workspace" ? START : undefined;
  const isAbsolute = base === undefined && (root !== undefined || /^(?:[/~\\]|[A-Za-z]:)/.test(path.text));
  const parts = isAbsolute ? [""] : (base ?? from).split("/").filter((part) => part !== ".");
  for (const part of (base === undefined ? path : path.slice(1)).key.split(/[/\\]/)) {
    if (part === ".." && parts.length > 0 && parts.at(-1) !== "..") parts.pop();
    else if (part !== "" && part !== "." && part !== ".git") parts.push(part);
  }
  return parts.length === 0 ? START : parts.join("/").slice(-LONGEST_FOLDER) || "/";
}

let unknownFolders = 0;

/** A folder that equals no other. */
export function somewhereElse(): string {
  return `/?${unknownFolders++}`;
}

export function joinWorlds(first: World, second: World): World {
  if (first === second) return first;
  return {
    // A folder that only one branch cloned is the clone whenever a later command can enter it.
    repos: first.repos.join(
      second.repos,
      (_, mine, theirs) => mine && theirs ? joinRepos(mine, theirs) : onlyPossibly((mine ?? theirs)!),
    ),
    folder: first.folder === second.folder ? first.folder : somewhereElse(),
    userConfig: first.userConfig.join(second.userConfig),
    events: joinEvents(first.events, second.events),
  };
}

function onlyPossibly(repo: RepoState): RepoState {
  return joinRepos(repo, newRepo(repo.kind, { config: repo.config }));
}
