import { LimitError, LIMITS } from "../../text/limits.ts";
import { contains, cover, type Span } from "../../text/source.ts";
import type { Word } from "../../text/word.ts";
import { type CommandLine, readCommandLine } from "../syntax/command_line.ts";
import type { ConfigEntry } from "../syntax/config_syntax.ts";
import { configTransfers } from "../transfer/config_transfers.ts";
import { clone, init } from "./creation.ts";
import { REF_EFFECTS } from "./refs.ts";
import { configChange, remoteChange } from "./settings.ts";
import { afterTransfer, noteUses } from "./transfers.ts";
import { fetchFromEachOperand, fetchFromEvery, resolveFetches } from "../transfer/fetch.ts";
import { readOperands, readUnorderedOperands } from "../transfer/operands.ts";
import { TRANSFER_OPTIONS } from "../syntax/transfer_options.ts";
import { Arguments } from "../syntax/options.ts";
import { resolvePush } from "../transfer/push.ts";
import { afterUnseenCode, type RepoState } from "../clone/repo_state.ts";
import type { Draft, Invocation, Site, Transfer } from "../transfer/transfer.ts";
import { forgetHead, repoIn, resolveFolder, withRepo, type World } from "../clone/world.ts";

/** Receives what a replay comes across. */
export interface Recorder {
  /** The transfers of the current script or job so far. */
  readonly script: readonly Transfer[];
  transfer(transfer: Transfer): void;
  /** A setting whose value the script wrote. */
  setting(entry: ConfigEntry): void;
  /** A shell command that git runs in other repositories. */
  elsewhere(words: readonly Word[]): void;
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
  const record = (written: readonly ConfigEntry[], after: RepoState): void => {
    for (const entry of written) recorder.setting(entry);
    for (const transfer of configTransfers(after, written)) {
      recorder.transfer({ ...transfer, writtenAt: invocation.site });
    }
  };
  noteUses(repo, line.words);

  if (name === "clone") return clone(world, folder, line.words, span);
  if (name === "init") return init(world, folder, line.words);
  if (name === "config") {
    const change = configChange(repo, line.words, span);
    if (!change) return world;
    const after = { ...repo, config: change.apply(repo.config) };
    record(change.written, after);
    return withRepo(change.global ? { ...world, userConfig: change.apply(world.userConfig) } : world, after, folder);
  }
  if (name === "submodule") {
    const foreach = line.words.findIndex((word) => word.text === "foreach");
    const start = line.words.findIndex((word, index) => index > foreach && !word.text.startsWith("-"));
    if (foreach >= 0 && start >= 0) recorder.elsewhere(line.words.slice(start));
    return world;
  }

  const transfers = transfersOf(line, {
    span,
    invocation,
    repo: line.settings.length > 0 ? { ...repo, config: repo.config.add(...line.settings) } : repo,
    events: world.events,
    script: recorder.script,
  });
  if (transfers) {
    for (const entry of line.settings) recorder.setting(entry);
    for (const transfer of transfers) recorder.transfer(transfer);
    return withRepo(world, transfers.reduce(afterTransfer, repo), folder);
  }
  if (name === "remote") {
    const change = remoteChange(repo, line.words, span);
    record(change.written, change.repo);
    return withRepo(world, change.repo, folder);
  }

  const effect = REF_EFFECTS.get(name) ?? (line.name.known && !isAlias(line, repo) ? undefined : afterUnseenCode);
  const after = effect?.(repo, line.words, span) ?? repo;
  if (after === repo) return world;
  return withRepo(
    repo.kind === "unknown" && after.head !== repo.head ? forgetHead(world, folder) : world,
    after,
    folder,
  );
}

function isAlias({ name }: CommandLine, repo: RepoState): boolean {
  return repo.config.get(`alias.${name.text.toLowerCase()}`) !== undefined;
}

/** Git ignores an alias that has the name of one of its own commands. */
function expandAlias(line: CommandLine, repo: RepoState): CommandLine {
  const name = line.name.text;
  const body = isTransferCommand(name) || REF_EFFECTS.has(name)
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

function transfersOf(line: CommandLine, known: Omit<Draft, "command" | "args">): Transfer[] | undefined {
  const command = line.name.text;
  if (command === "remote") return remoteTransfers(line.words, known);
  if (!isTransferCommand(command)) return undefined;
  if (line.words.length > LIMITS.arguments) {
    throw new LimitError("the number of a git command's arguments", LIMITS.arguments);
  }
  const args = new Arguments(line.words, TRANSFER_OPTIONS[command]);
  if (args.on("help")) return [];
  const { unordered = false, unfinished = false } = known.invocation ?? {};
  const operands = unordered ? readUnorderedOperands(args) : readOperands(args, known.repo.config, unfinished);
  const draft = { ...known, command, args };
  return command === "push" ? [resolvePush(draft, operands)] : resolveFetches(draft, operands);
}

/** `git remote update` is a fetch, and `git remote prune` is the pruning half of one. */
function remoteTransfers(all: readonly Word[], known: Omit<Draft, "command" | "args">): Transfer[] | undefined {
  const [action, ...words] = all.filter((word) => !/^(?:-v|--verbose)$/.test(word.text));
  if (action?.text !== "update" && action?.text !== "prune") return undefined;
  const args = new Arguments(words, TRANSFER_OPTIONS.fetch);
  const draft: Draft = { ...known, command: "fetch", args };
  const fetches = args.operands.length === 0 ? fetchFromEvery(draft, false) : fetchFromEachOperand(draft, false);
  return fetches.map((fetch) =>
    action.text === "update" ? { ...fetch, verb: "remote update" } : {
      ...fetch,
      verb: "remote prune",
      prune: action,
      dryRun: args.on("dry-run", "n") !== undefined,
      refspecs: fetch.refspecs.filter((refspec) => refspec.written),
    }
  );
}
