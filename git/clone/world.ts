import { PersistentMap } from "../../text/persistent_map.ts";
import type { Word } from "../../text/word.ts";
import { Config } from "./config.ts";
import { type JobEvent, joinEvents, type Truth } from "./events.ts";
import { afterUnseenCode, joinRepos, mapTables, newRepo, type RepoState, tableOn } from "./repo_state.ts";

/** The folder that a script or job starts in. */
const START = ".";

/** Every repository that a script has touched, and where it stands. Immutable. */
export interface World {
  /** By folder, as `resolveFolder` names it. */
  readonly repos: PersistentMap<RepoState>;
  /** For a folder inside a repository's work tree, the top of that. */
  readonly within: PersistentMap<string>;
  readonly folder: string;
  /** The user's own settings, which every repository starts with. */
  readonly userConfig: Config;
  /** What may have started the job. Empty outside CI. */
  readonly events: readonly JobEvent[];
}

export function newWorld(repo: RepoState, events: readonly JobEvent[] = [], userConfig: Config = Config.EMPTY): World {
  return {
    repos: new PersistentMap<RepoState>().set(START, repo),
    within: new PersistentMap(),
    folder: START,
    userConfig,
    events,
  };
}

/** Stands for the folder of a bare clone whose name comes from a URL that we can't read. */
export const ANY_FOLDER = "*";

function unnamedBeside(folder: string): string {
  return folder.replace(/[^/]*$/, ANY_FOLDER);
}

/** The folder under which the repository of a folder is kept. */
function topOf({ repos, within }: World, folder: string): string {
  if (repos.get(folder)) return folder;
  return within.get(folder) ??
    (folder.endsWith(".git") && repos.get(unnamedBeside(folder)) ? unnamedBeside(folder) : folder);
}

export function repoIn(world: World, folder: string = world.folder): RepoState {
  return world.repos.get(topOf(world, folder)) ?? newRepo("unknown", { config: world.userConfig });
}

export function withRepo(world: World, repo: RepoState, folder: string = world.folder): World {
  return withNewRepo(world, repo, topOf(world, folder));
}

/** Puts a repository into a folder, also where that lies inside another one. */
export function withNewRepo(world: World, repo: RepoState, folder: string = world.folder): World {
  const repos = world.repos.set(folder, repo);
  return repos === world.repos ? world : { ...world, repos };
}

/** A folder that we don't know may lie inside any repository above it or the starting one, so those are forgotten too. */
export function forgetHead(world: World, folder: string = world.folder): World {
  const names = folder.split("/");
  const above = names.map((_, count) => names.slice(0, count).join("/") || START).filter((one) => world.repos.get(one));
  const folders = repoIn(world, folder).kind === "unknown" ? [folder, ...above] : [folder];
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
    within: first.within.join(second.within, (_, mine, theirs) => mine ?? theirs),
    folder: first.folder === second.folder ? first.folder : somewhereElse(),
    userConfig: first.userConfig.join(second.userConfig),
    events: joinEvents(first.events, second.events),
  };
}

/** The world after a step that runs on some events. Where `ran` says that it surely did or didn't, nothing is in doubt. */
export function joinWorldsOn(before: World, after: World, ran: (event: JobEvent) => Truth): World {
  const settle = (_: string, old?: RepoState, changed?: RepoState): RepoState => {
    if (!old || !changed) return old ?? changed!;
    return mapTables(joinRepos(old, changed), (joined, event) => {
      const truth = event && ran(event);
      return truth === "yes" ? tableOn(changed, event) : truth === "no" ? tableOn(old, event) : joined;
    });
  };
  return { ...joinWorlds(before, after), repos: before.repos.join(after.repos, settle) };
}

function onlyPossibly(repo: RepoState): RepoState {
  return joinRepos(repo, newRepo(repo.kind, { config: repo.config }));
}
