import type * as Syntax from "unbash";
import type { Invocation } from "../../git/transfer/transfer.ts";
import type { Hole } from "../../text/hole.ts";
import type { PersistentMap } from "../../text/persistent_map.ts";
import type { Span } from "../../text/source.ts";
import type { Value } from "../../text/value.ts";
import type { Word } from "../../text/word.ts";
import type { Machine } from "../machine.ts";
import { joinAll, reached, type State } from "../state.ts";
import { Capture } from "./capture.ts";
import { type Context, PLAIN_CONTEXT } from "./context.ts";
import { runList, runNode } from "./control_flow.ts";
import { Expander } from "./expansion.ts";
import { assignedNames, Functions, type ShellFunction } from "./functions.ts";
import type { Manner } from "./git.ts";
import type { LoopExits } from "./loops.ts";
import { answers, joinOutcomes, type Outcome, stops, whichever } from "./outcome.ts";
import { forgetVariable, POSITIONAL_NAMES, setPositionals, unknownArguments } from "./parameters.ts";
import { StoredCommands } from "./stored_commands.ts";
import { parseShell, zshAsBash } from "./syntax.ts";
import { withoutPlaceholders } from "./templates.ts";

const CHARACTERS_PER_STEP = 20;

/** A function that is running: its local variables, and the paths that have left it. */
interface Frame {
  readonly locals: Set<string>;
  readonly returns: Outcome[];
}

/** One shell process: its functions and aliases, and the context of the command that it is running. */
export class Shell {
  readonly functions: Functions;
  aliases: Map<string, readonly Word[]> = new Map();
  /** What is known of the text that the latest command printed. */
  output: Partial<Hole> = {};
  /** A here-document on its way through a pipe. */
  piped?: Word;
  /** The `$(…)` that the running command prints into. */
  capture?: Capture;
  context: Context = PLAIN_CONTEXT;
  /** The running command depends on a condition that we can't read. "git" means that it asked git about the clone. */
  guard: Manner["guard"];
  /** The code runs only where someone has asked for force. */
  isOnRequest = false;
  /** How many git commands have run whose answer tells what the clone holds. */
  gitQuestions = 0;
  /** How many commands have run of which we could read no word. */
  unreadCommands = 0;
  stored: StoredCommands = new StoredCommands();
  readonly exported: Set<string> = new Set();
  /** How many commands so far ended their path, as `exit` and `return` do. */
  departures = 0;
  /** For each loop that is running, the states at its `break` and `continue` commands. */
  readonly loops: LoopExits[] = [];
  readonly #frames: Frame[] = [];
  readonly #traps: Word[] = [];
  readonly #inherited: PersistentMap<Value>;
  /** The states at each `exit` that reports no failure. */
  #exits: State[] = [];

  constructor(readonly machine: Machine, readonly dialect: Invocation["dialect"]) {
    this.functions = new Functions(machine.reading.around.wrappers);
    this.#inherited = machine.state.variables;
  }

  spawn(machine: Machine, dialect: Invocation["dialect"]): Shell {
    const child = new Shell(machine, dialect === "zsh" ? "zsh" : "sh");
    const { failureHandled = false } = this.manner;
    child.context = { ...PLAIN_CONTEXT, failureHandled, outputTaken: this.context.outputTaken };
    child.guard = this.guard;
    child.isOnRequest = this.isOnRequest;
    child.stored = this.stored;
    return child;
  }

  within<T>(change: Partial<Context>, work: () => T): T {
    const outer = this.context;
    this.context = { ...outer, ...change };
    try {
      return work();
    } finally {
      this.context = outer;
    }
  }

  /** How the running command is started, and what the script does if it fails. */
  get manner(): Manner {
    const { context, dialect, guard } = this;
    const stopsHere = this.machine.state.options.errexit === true && !context.isTesting && !context.losesStatus;
    const failureStops = context.exitsOnFailure || stopsHere;
    // Whoever hides a command's errors, and lets the script go on, expects some.
    const isHushed = context.errorsHidden && !context.exitsOnFailure && (context.isSubstituted || !stopsHere);
    const failureHandled = context.failureHandled || isHushed;
    return {
      dialect,
      guard,
      onRequest: this.isOnRequest,
      failureHandled,
      failureStops,
      printsOnly: !context.outputTaken,
      pipedTo: context.pipedTo,
      unordered: context.unordered,
    };
  }

  /** The variables that a child process gets. */
  environment(): PersistentMap<Value> {
    const { variables, options } = this.machine.state;
    if (options.allexport) return variables;
    return this.#inherited.join(
      variables,
      (name, inherited, own) => inherited || this.exported.has(name) ? own : undefined,
    );
  }

  /** Whether a branch that known values rule out is skipped. A called file's other branches are not this job's. */
  get skipsRuledOut(): boolean {
    return this.machine.calls.active.length > 0 && !this.context.isInLoop;
  }

  /** How many paths have left early, and will join in again at the end of the loop, function or process. */
  get waitingPaths(): number {
    const loop = this.loops.at(-1);
    return [this.#exits, this.#frames.at(-1)?.returns, loop?.break, loop?.continue]
      .reduce((sum, paths) => sum + (paths?.length ?? 0), 0);
  }

  /** Runs a script as all that this shell does. */
  runWhole(script: Word): void {
    const end = whichever(this.runScript(script));
    this.machine.state = joinAll([end, ...this.#exits.splice(0)]);
    this.finish();
  }

  /** Runs a file in this shell, as `source` does. */
  source(script: Word, args: readonly Word[] = []): Outcome {
    const before = this.machine.state.variables;
    if (args.length > 0) setPositionals(this.machine, args, script.span);
    const frame: Frame = { locals: new Set(), returns: [] };
    const end = this.#inFrame(frame, () => this.runScript(script));
    return this.restore(end, args.length > 0 ? POSITIONAL_NAMES : [], before);
  }

  /** Runs code that `return` can end. */
  #inFrame(frame: Frame, work: () => Outcome): Outcome {
    const { guard } = this;
    const exits = this.#exits.length;
    this.#frames.push(frame);
    try {
      const end = this.within({ exitsOnFailure: false }, work);
      return frame.returns.reduce(joinOutcomes, end);
    } finally {
      this.#frames.pop();
      if (this.#exits.length === exits) this.guard = guard;
    }
  }

  /** Runs a script in this shell, as `eval` does. */
  runScript(written: Word): Outcome {
    const { reading } = this.machine;
    reading.spend(written.text.length / CHARACTERS_PER_STEP, written.span.file);
    const filled = withoutPlaceholders(written);
    const script = this.dialect === "zsh" ? zshAsBash(filled) : filled;
    const tree = parseShell(script, reading);
    if (!this.machine.site?.isCommand || this.machine.site.calls) this.functions.allowFor(script);
    const [error] = tree.errors ?? [];
    if (error) reading.syntaxError(this.#language, script, error.pos, error.message);
    return this.machine.depth.within(() => runList(this, this.expanderFor(script), tree.commands));
  }

  get #language(): string {
    return this.dialect === "zsh" ? "zsh script" : "shell script";
  }

  /** Replays the traps and the functions that nothing called, callers first. */
  finish(): void {
    for (const trap of this.#traps.splice(0)) this.#detached(() => this.runScript(trap));
    // Replaying one may define more, and those come next.
    const { unchecked } = this.functions;
    for (let unused = unchecked.pop(); unused; unused = unchecked.pop()) {
      if (unused.replayed || this.machine.calls.files.has(unused.span.file)) continue;
      if (!this.functions.mayTransfer(unused)) continue;
      this.#detached(() => this.call(unused, unknownArguments(unused.span), unused.span));
    }
  }

  /** Runs code at a moment that we don't know, and leaves no trace of it in the state. */
  #detached(work: () => void): void {
    const { guard, isOnRequest, machine: { state } } = this;
    this.machine.state = reached(state);
    this.machine.forgetHead();
    this.guard = undefined;
    this.isOnRequest = false;
    work();
    this.machine.state = state;
    Object.assign(this, { guard, isOnRequest });
  }

  later(trap: Word): void {
    if (this.functions.mentionsGit(trap.text) && this.functions.afford(trap.text.length)) this.#traps.push(trap);
  }

  expanderFor(script: Word): Expander {
    return new Expander(this.machine, script, this.dialect === "zsh", (commands, source) => {
      const [error] = commands.errors ?? [];
      if (error) {
        const inner = source.slice(commands.pos, commands.end);
        this.machine.reading.syntaxError(this.#language, inner, error.pos - commands.pos, error.message);
      }
      return this.#substitute(commands, source);
    });
  }

  #substitute({ commands, pos, end }: Syntax.ParsedScript, source: Word): Partial<Hole> | Word {
    const { capture: outer, context } = this;
    const capture = this.capture = new Capture(this.machine, source.spanOf(pos, end));
    const losesStatus = context.losesStatus || !context.isAssigning;
    const exitsOnFailure = context.exitsOnFailure && !losesStatus;
    let printed: Word | undefined;
    this.output = {};
    this.subshell(() => {
      capture.start();
      const change = { losesStatus, exitsOnFailure, isAssigning: false, isSubstituted: true, outputTaken: true };
      return this.within(change, () => runList(this, this.expanderFor(source), commands));
    }, () => printed = capture.text);
    this.capture = outer;
    return printed ?? this.output;
  }

  /** `atEnd` sees the subshell's variables before they are dropped. */
  subshell(work: () => Outcome, atEnd?: () => void): Outcome {
    const { guard, machine } = this;
    const outerExits = this.#exits;
    this.#exits = [];
    this.#frames.push({ locals: new Set(), returns: [] });
    this.loops.push({ break: [], continue: [] });
    try {
      machine.child(() => {
        machine.state = joinAll([whichever(work()), ...this.#exits]);
        atEnd?.();
      });
    } finally {
      this.loops.pop();
      this.#frames.pop();
      this.#exits = outerExits;
      this.guard = guard;
    }
    return answers(machine.state);
  }

  call(called: ShellFunction, args: readonly Word[], span: Span): Outcome {
    const { machine } = this;
    const before = machine.state.variables;
    const frame: Frame = { locals: new Set(POSITIONAL_NAMES), returns: [] };
    called.replayed = true;
    setPositionals(machine, machine.unfinished && args.length === 0 ? unknownArguments(span) : args, span);
    this.functions.active.push(called);
    const body = (): Outcome => runNode(this, this.expanderFor(called.script), called.node.body);
    const end = machine.at(called.span, () => this.#inFrame(frame, body));
    this.functions.active.pop();
    return this.restore(end, frame.locals, before);
  }

  /** Accounts for a call that we don't follow. */
  skip(called: ShellFunction): void {
    called.assigns ??= assignedNames(called.text);
    for (const name of called.assigns) forgetVariable(this.machine, name, called.span);
    if (/\b(?:cd|pushd)\b/.test(called.text)) this.machine.changeFolder(undefined);
    if (this.functions.reachesGit(called)) this.machine.forgetHead();
  }

  declareLocal(name: string): void {
    this.#frames.at(-1)?.locals.add(name);
  }

  /** Gives some variables their earlier values back. */
  restore(outcome: Outcome, names: Iterable<string>, before: PersistentMap<Value>): Outcome {
    const restored = ({ variables }: State): PersistentMap<Value> =>
      [...names].reduce((map, name) => map.set(name, before.get(name)), variables);
    const success = { ...outcome.success, variables: restored(outcome.success) };
    if (outcome.failure === outcome.success) return answers(success);
    // Sharing the map makes the two states quick to join.
    const isShared = outcome.failure.variables === outcome.success.variables;
    return {
      success,
      failure: { ...outcome.failure, variables: isShared ? success.variables : restored(outcome.failure) },
    };
  }

  /** `exit`, `return`, `break` or `continue`. */
  leave(command: string, status: Word | undefined): Outcome {
    const { state } = this.machine;
    const gone = stops(state);
    const fails = /^[1-9]/.test(status?.text ?? "");
    if (command === "exit") {
      if (!fails) this.#exits.push(state);
    } else if (command === "break" || command === "continue") this.loops.at(-1)?.[command].push(state);
    else {
      this.#frames.at(-1)?.returns.push({
        success: fails ? gone.success : state,
        failure: status?.text === "0" ? gone.failure : state,
      });
    }
    return gone;
  }
}
