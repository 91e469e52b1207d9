import { outsideVariable } from "../ci/variables.ts";
import { type JobEvent, narrow } from "../git/clone/events.ts";
import type { Command, Need } from "../git/clone/need.ts";
import { mapTables, type RepoState } from "../git/clone/repo_state.ts";
import { withUnknownDepth } from "../git/clone/table.ts";
import { forgetHead, newWorld, repoIn, somewhereElse, withNewRepo, withRepo, type World } from "../git/clone/world.ts";
import { afterVersioning, soundsLikeVersioning } from "../git/commands/versioning.ts";
import type { Invocation, Job, Site, Transfer } from "../git/transfer/transfer.ts";
import type { Hole } from "../text/hole.ts";
import { Depth } from "../text/limits.ts";
import type { SourceFile, Span } from "../text/source.ts";
import { asWord, bounded, type Value } from "../text/value.ts";
import { Word } from "../text/word.ts";
import type { Call } from "./calls/enter.ts";
import { cloneAround, placeOf } from "./calls/paths.ts";
import type { Reading } from "./reading.ts";
import { applyChecks, joinAll, newState, reached, type State, withChecked } from "./state.ts";

const MOST_PUSHED_FOLDERS = 32;

/** The calls into other files that one script or job has made. */
interface Calls {
  /** Those that are running, outermost first. */
  readonly active: Call[];
  /** The files that were entered. Code in them that no call reaches is not this job's, so readers skip it. */
  readonly files: Set<SourceFile>;
  /** The files whose replay passed a limit, which is not tried again. */
  readonly tooLarge: Set<SourceFile>;
  limitPassed?: string;
}

interface Circumstances extends Pick<Invocation, "failureHandled" | "guard"> {
  readonly brings?: RepoState;
}

/** Carries one script or job through its commands. Every reader drives one, whatever its language. */
export class Machine {
  state: State;
  /** The transfers of this script or job. */
  readonly script: Transfer[] = [];
  readonly job: Job = { commands: [] };
  site?: Site;
  /** The step or job that is running may fail without stopping anything. */
  isFailureTolerated = false;
  /** The step that is running does so only where someone has asked for force. */
  isOnRequest = false;
  /** The commands are an alias's. */
  unfinished = false;
  depth: Depth = new Depth();
  readonly calls: Calls = { active: [], files: new Set(), tooLarge: new Set() };
  /** Whose files the job checked out into each folder. With no entry, the starting folder is our work tree's root. */
  readonly checkouts: Map<string, "ours" | "other"> = new Map();

  /** By default it starts in the repository that holds the file. */
  constructor(public reading: Reading, repo: RepoState = reading.around.repo, events: readonly JobEvent[] = []) {
    this.state = newState(newWorld(repo, events, events.length > 0 ? undefined : reading.around.userConfig));
  }

  get world(): World {
    return this.state.world;
  }

  set world(world: World) {
    if (world !== this.state.world) this.state = { ...this.state, world };
  }

  get repo(): RepoState {
    return repoIn(this.world);
  }

  set repo(repo: RepoState) {
    this.world = withRepo(this.world, repo);
  }

  /** Runs `work` inside a statement, step or call, which an ignore comment can then cover. */
  at<T>(span: Span, work: () => T, isCommand = false): T {
    this.reading.spend(1, span.file);
    const outer = this.site;
    this.site = { span, outer, isCommand };
    try {
      return this.depth.within(work);
    } finally {
      this.site = outer;
    }
  }

  assign(name: string, value: Value | undefined): void {
    this.state = { ...this.state, variables: this.state.variables.set(name, value && bounded(value)) };
  }

  /** A variable's value, standing at its use. A list's elements keep their own places. */
  lookup(name: string, span: Span, label: string): Value {
    const value = this.state.variables.get(name) ?? this.state.handedOn.get(name) ??
      Word.unknown(outsideVariable(name, label, this.world.events[0]?.system), span);
    return value instanceof Word ? applyChecks(this.state, value).usedAt(span, label) : value;
  }

  lookupWord(name: string, span: Span, label: string): Word {
    return asWord(this.lookup(name, span, label), span);
  }

  changeFolder(path: Word | string | undefined): void {
    const { folder } = this.world;
    const next = path instanceof Word ? placeOf(this, path) : path ?? somewhereElse();
    const top = cloneAround(this, next);
    const within = top === undefined ? this.world.within : this.world.within.set(next, top);
    this.state = { ...this.state, previousFolder: folder, world: { ...this.world, folder: next, within } };
  }

  pushFolder(path: Word | undefined): void {
    const pushedFolders = [...this.state.pushedFolders, this.world.folder].slice(-MOST_PUSHED_FOLDERS);
    this.state = { ...this.state, pushedFolders };
    this.changeFolder(path);
  }

  popFolder(): void {
    const { pushedFolders } = this.state;
    this.changeFolder(pushedFolders.at(-1));
    this.state = { ...this.state, pushedFolders: pushedFolders.slice(0, -1) };
  }

  record(command: Command): void {
    this.job.commands.push(command);
    this.reading.commands.push(command);
  }

  /** Records what a tool or a checkout needs of the current repository. `name` is how a sentence calls it. */
  need(
    name: string,
    span: Span,
    needs: readonly Need[],
    { failureHandled = false, guard, brings }: Circumstances = {},
  ): void {
    const invocation: Invocation = {
      site: this.site ?? { span },
      job: this.job,
      dialect: "argv",
      guard,
      failureHandled: failureHandled || this.isFailureTolerated,
    };
    this.record({ name, words: [], span, invocation, repo: this.repo, events: this.world.events, needs, brings });
  }

  /** Puts a checkout into the current folder. `needs` are what it asks of the remote. */
  checkOut(name: string, span: Span, repo: RepoState, needs: readonly Need[] = []): void {
    this.need(name, span, needs, { brings: repo });
    this.world = withNewRepo(this.world, repo);
  }

  /** Takes account of a program or an action that we don't follow, by what its name suggests. */
  runsUnknown(name: string, span: Span): void {
    if (soundsLikeVersioning(name)) this.repo = afterVersioning(this.repo, span);
    if (/delete|remove/i.test(name) && /tag|release|ref/i.test(name)) this.job.mayDeleteRefs = true;
    if (/remote|fork|^(?:gh|hub|glab|dokku|repo) |\.git\/config/.test(name)) this.job.mayAddRemotes = true;
  }

  /** Code that we can't see may have done anything to HEAD. */
  forgetHead(): void {
    this.world = forgetHead(this.world);
  }

  /**
   * Takes account of a condition about these words whose answer we can't follow. What a command printed is taken to
   * say nothing of the job's event, unless `outputsTell`.
   */
  doubt(words: readonly Word[], outputsTell = false): void {
    const someHole = (test: (hole: Hole) => unknown): boolean => words.some((word) => word.holes.some(test));
    if (someHole((hole) => hole.role === "current-branch")) this.forgetHead();
    if (words.some((word) => /shallow/i.test(`${word}`))) this.repo = mapTables(this.repo, withUnknownDepth);
    const { events } = this.world;
    if (events.some((event) => event.certain) && someHole((hole) => outputsTell || !hole.printedBy || hole.role)) {
      this.world = { ...this.world, events: narrow(events, () => "unreadable") };
    }
  }

  /** Gives the author the benefit of the doubt: a value that a condition mentions counts as tested. */
  assumeChecked(words: readonly Word[]): void {
    this.state = words.reduce(withChecked, this.state);
  }

  /** Runs `work` as another process: of all that it changes, only the repositories and what it hands on remain. */
  child<T>(work: () => T): T {
    const before = this.state;
    const result = work();
    const { world: { repos, userConfig }, handedOn } = this.state;
    const unchanged = repos === before.world.repos && userConfig === before.world.userConfig &&
      handedOn === before.handedOn;
    this.state = unchanged ? before : { ...before, handedOn, world: { ...before.world, repos, userConfig } };
    return result;
  }

  /** Runs exactly one of these, and goes on with what they have in common. */
  oneOf(...paths: readonly (() => void)[]): void {
    const before = this.state;
    const ends = paths.map((path) => {
      this.state = reached(before);
      path();
      return this.state;
    });
    const joined = ends.length > 0 ? joinAll(ends) : before;
    this.state = before.unreached ? { ...joined, unreached: true } : joined;
  }

  maybe(work: () => void): void {
    this.oneOf(work, () => {});
  }

  /** A machine for an alias, which runs later and in any working clone. */
  forAlias(repo: RepoState): Machine {
    const machine = new Machine(this.reading, repo);
    return Object.assign(machine, { site: this.site, depth: this.depth, unfinished: true });
  }
}
