import { contains, cover, type Span } from "../../text/source.ts";
import type { Word } from "../../text/word.ts";
import type { Command } from "../clone/need.ts";
import { afterUnseenCode, type RepoState } from "../clone/repo_state.ts";
import { forgetHead, repoIn, resolveFolder, withRepo, type World } from "../clone/world.ts";
import { type CommandLine, readCommandLine } from "../syntax/command_line.ts";
import type { ConfigEntry } from "../syntax/config_syntax.ts";
import { Arguments } from "../syntax/options.ts";
import { configTransfers } from "../transfer/config_transfers.ts";
import { resolveCommand, resolveRemoteCommand, type Setting } from "../transfer/resolve.ts";
import { resolveSubtree } from "../transfer/subtree.ts";
import type { Invocation, Site, Transfer } from "../transfer/transfer.ts";
import { clone, init } from "./creation.ts";
import { GIT_COMMANDS } from "./mod.ts";
import { configChange, remoteChange } from "./settings.ts";
import { afterTransfer } from "./transfers.ts";

/** Receives what a replay comes across. */
export interface Recorder {
  /** The transfers of the current script or job so far. */
  readonly script: readonly Transfer[];
  transfer(transfer: Transfer): void;
  command(command: Command): void;
  /** A setting whose value the script wrote. */
  setting(entry: ConfigEntry): void;
  /** A shell command that git runs in each submodule. */
  inSubmodules(words: readonly Word[]): void;
  submodulesDetached(by: Span): void;
}

/** In characters: words that are further apart don't read as one command. */
const NEAR_ENOUGH = 2000;

export function isTransferCommand(name: string): name is Transfer["command"] {
  return name === "push" || name === "fetch" || name === "pull";
}

/** Follows one git command, given the words after `git`, and returns the world that it leaves. */
export function replayGit(world: World, words: readonly Word[], invocation: Invocation, recorder: Recorder): World {
  const typed = readCommandLine(words);
  if (!typed) return world;
  const folder = typed.folders.reduce(resolveFolder, world.folder);
  const repo = repoIn(world, folder);
  const line = expandAlias(typed, repo);
  const span = commandSpan(invocation.site, typed);
  const name = line.name.text;
  const seen = line.settings.length > 0 ? { ...repo, config: repo.config.add(...line.settings) } : repo;
  const setting = { span, invocation, repo: seen, events: world.events };
  const command: Command = { ...setting, name: `git ${name}`, words: line.words, needs: [] };

  if (name === "clone" || name === "init") {
    const made = name === "clone"
      ? clone(world, folder, line.words, span)
      : init(world, folder, line.words, span, seen.config);
    recorder.command({ ...command, brings: made?.repo });
    return made?.world ?? world;
  }
  const known = GIT_COMMANDS.get(name);
  const args = known && new Arguments(line.words, known.options);
  recorder.command({ ...command, needs: known?.needs?.(args!, span) ?? [] });

  const record = (written: readonly ConfigEntry[], after: RepoState): void => {
    for (const entry of written) recorder.setting(entry);
    for (const transfer of configTransfers(after, written)) {
      recorder.transfer({ ...transfer, writtenAt: invocation.site });
    }
  };
  if (name === "config") {
    const change = configChange(repo, line.words, span);
    if (!change) return world;
    const after = { ...repo, config: change.apply(repo.config) };
    record(change.written, after);
    return withRepo(change.global ? { ...world, userConfig: change.apply(world.userConfig) } : world, after, folder);
  }
  if (name === "submodule") {
    recordSubmodules(line, span, recorder);
    return world;
  }

  const transfers = transfersOf(line, { ...setting, script: recorder.script });
  if (transfers) {
    for (const entry of line.settings) recorder.setting(entry);
    for (const transfer of transfers) recorder.transfer(transfer);
    const fetches = transfers.some(({ direction }) => direction === "fetch");
    const around = fetches ? unsettled(world, repo, folder) : world;
    return withRepo(around, transfers.reduce(afterTransfer, repo), folder);
  }
  if (name === "remote") {
    const change = remoteChange(repo, line.words, span);
    record(change.written, change.repo);
    return withRepo(world, change.repo, folder);
  }
  const isUnseen = !known && (line.name.known === undefined || isAlias(line, repo));
  const after = isUnseen ? afterUnseenCode(repo) : known?.effect?.(repo, args!, span) ?? repo;
  return after === repo && !isUnseen ? world : withRepo(unsettled(world, repo, folder), after, folder);
}

function recordSubmodules({ words, folders }: CommandLine, span: Span, recorder: Recorder): void {
  const [action, first] = words.filter(({ text }) => !text.startsWith("-"));
  if (action?.text === "foreach" && first) recorder.inSubmodules(words.slice(words.indexOf(first)));
  const keepsBranch = words.some(({ text }) => /^--(?:merge|rebase)$/.test(text));
  if (action?.text === "update" && !first && !keepsBranch && folders.length === 0) recorder.submodulesDetached(span);
}

/** A change in a folder that we don't know may be a change to the repository around it. */
function unsettled(world: World, repo: RepoState, folder: string): World {
  return repo.kind === "unknown" ? forgetHead(world, folder) : world;
}

function transfersOf({ name: { text }, words }: CommandLine, setting: Setting): Transfer[] | undefined {
  if (text === "subtree") return resolveSubtree(words, setting);
  if (text === "remote") return resolveRemoteCommand(words, setting);
  return isTransferCommand(text) ? resolveCommand(text, words, setting) : undefined;
}

function isAlias({ name }: CommandLine, repo: RepoState): boolean {
  return repo.config.get(`alias.${name.text.toLowerCase()}`) !== undefined;
}

/** Git ignores an alias that has the name of one of its own commands. */
function expandAlias(line: CommandLine, repo: RepoState): CommandLine {
  const name = line.name.text;
  const body = isTransferCommand(name) || GIT_COMMANDS.has(name)
    ? undefined
    : repo.config.get(`alias.${name.toLowerCase()}`)?.value;
  if (!body || /^!|["'\\]/.test(body.text)) return line;
  const expanded = readCommandLine([...body.pieces(), ...line.words]);
  return expanded ? { ...expanded, settings: [...line.settings, ...expanded.settings] } : line;
}

/** The innermost place that spells the command out: for a function that stands for git, that is its call. */
function commandSpan(site: Site, { name, words }: CommandLine): Span {
  for (let around: Site | undefined = site; around; around = around.outer) {
    if (around.isCommand && contains(around.span, name.span)) return around.span;
  }
  // The words are in a list that was built elsewhere: it reaches from the command's name to the last word after that.
  const later = words.map((word) => word.span).filter(({ start }) =>
    start > name.span.start && start - name.span.end < NEAR_ENOUGH
  );
  const isBuiltJustAbove = name.span.start < site.span.start && site.span.start - name.span.end < NEAR_ENOUGH;
  return [...later, ...isBuiltJustAbove ? [site.span] : []].reduce(cover, name.span);
}
