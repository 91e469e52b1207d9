import type * as Syntax from "unbash";
import type { Invocation } from "../../git/transfer/transfer.ts";
import type { Hole } from "../../text/hole.ts";
import type { PersistentMap } from "../../text/persistent_map.ts";
import type { Span } from "../../text/source.ts";
import type { Value } from "../../text/value.ts";
import type { Word } from "../../text/word.ts";
import type { Machine } from "../machine.ts";
import { joinStates, reached, type State } from "../state.ts";
import { forgetVariable } from "./builtins.ts";
import { runList, runNode } from "./control_flow.ts";
import { Expander } from "./expansion.ts";
import { assignedNames, Functions, type ShellFunction } from "./functions.ts";
import { answers, joinOutcomes, type Outcome, stops, whichever } from "./outcome.ts";
import { POSITIONAL_NAMES, setPositionals, unknownArguments } from "./parameters.ts";
import { parseShell } from "./syntax.ts";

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
  /** The command's status decides what runs next, so `set -e` ignores it. */
  isTesting = false;
  failureHandled = false;
  /** How many commands so far ended their path, as `exit` and `return` do. */
  departures = 0;
  /** The command is the call of a method that may reorder its arguments. */
  unordered = false;
  /** For each loop that is running, the states at its `break` and `continue` commands. */
  readonly loops: State[][] = [];
  readonly #frames: Frame[] = [];
  readonly #traps: Word[] = [];

  constructor(readonly machine: Machine, readonly dialect: Invocation["dialect"]) {
    this.functions = new Functions(machine.reading.around.wrappers);
  }

  spawn(machine: Machine, dialect: Invocation["dialect"]): Shell {
    return new Shell(machine, dialect === "zsh" ? "zsh" : "sh");
  }

  /** Runs a script as all that this shell does. */
  runWhole(script: Word): void {
    this.machine.state = whichever(this.runScript(script));
    this.finish();
  }

  /** Runs a script in this shell, as `eval` does. */
  runScript(script: Word): Outcome {
    const { reading } = this.machine;
    reading.spend(script.text.length / CHARACTERS_PER_STEP, script.span.file);
    const tree = parseShell(script, reading);
    if (!this.machine.site?.isCommand) this.functions.allowFor(script);
    const found = reading.transfers.length;
    const outcome = this.machine.depth.within(() => runList(this, this.expanderFor(script), tree.commands));
    const [error] = tree.errors ?? [];
    if (error && this.dialect === "zsh") this.#recoverLines(script, error, found);
    else if (error) reading.syntaxError("shell script", script, error.pos, error.message);
    return outcome;
  }

  /** Valid zsh is often invalid bash, so there we read each git line that the parse lost on its own. */
  #recoverLines(script: Word, error: Syntax.ParseError, found: number): void {
    const { machine } = this;
    this.finish();
    const seen = machine.reading.transfers.slice(found).map((transfer) => transfer.span);
    for (const line of script.slice(error.pos).pieces(/(?<=^[ \t]*)(?:git|alias) (?:\\\n|.)*/gm)) {
      if (seen.some((span) => span.start < line.span.end && line.span.start < span.end)) continue;
      const tree = parseShell(line, machine.reading);
      if (tree.errors?.[0]) machine.reading.syntaxError("zsh script", line, tree.errors[0].pos, tree.errors[0].message);
      this.#detached(() => runList(this, this.expanderFor(line), tree.commands));
    }
  }

  /** Replays the traps and the functions that nothing called, callers first. */
  finish(): void {
    for (const trap of this.#traps.splice(0)) this.#detached(() => this.runScript(trap));
    const { all } = this.functions;
    for (let index = all.length - 1, known = all.length; index >= 0; index--) {
      const unused = all[index]!;
      if (unused.replayed || !this.functions.mayTransfer(unused)) continue;
      this.#detached(() => this.call(unused, unknownArguments(unused.span), unused.span));
      // It defined functions of its own.
      if (all.length > known) index = known = all.length;
    }
  }

  /** Runs code at a moment that we don't know, and leaves no trace of it in the state. */
  #detached(work: () => void): void {
    const before = this.machine.state;
    this.machine.state = reached(before);
    this.machine.forgetHead();
    work();
    this.machine.state = before;
  }

  later(trap: Word): void {
    if (this.functions.mentionsGit(trap.text) && this.functions.afford(trap.text.length)) this.#traps.push(trap);
  }

  expanderFor(script: Word): Expander {
    return new Expander(this.machine, script, this.dialect === "zsh", (commands, source) => {
      const [error] = commands.errors ?? [];
      if (error && this.dialect !== "zsh") {
        const inner = source.slice(commands.pos, commands.end);
        this.machine.reading.syntaxError("shell script", inner, error.pos - commands.pos, error.message);
      }
      this.output = {};
      this.subshell(() => runList(this, this.expanderFor(source), commands.commands));
      return this.output;
    });
  }

  subshell(work: () => Outcome): Outcome {
    this.#frames.push({ locals: new Set(), returns: [] });
    this.loops.push([]);
    this.machine.child(() => this.machine.state = whichever(work()));
    this.loops.pop();
    this.#frames.pop();
    return answers(this.machine.state);
  }

  call(called: ShellFunction, args: readonly Word[], span: Span): Outcome {
    const { machine } = this;
    const before = machine.state.variables;
    const frame: Frame = { locals: new Set(POSITIONAL_NAMES), returns: [] };
    called.replayed = true;
    setPositionals(machine, machine.unfinished && args.length === 0 ? unknownArguments(span) : args, span);
    this.#frames.push(frame);
    this.functions.active.push(called);
    const end = machine.at(called.span, () => runNode(this, this.expanderFor(called.script), called.node.body));
    this.functions.active.pop();
    this.#frames.pop();
    return this.restore(frame.returns.reduce(joinOutcomes, end), frame.locals, before);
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

  /** `return`, `break` or `continue`. */
  leave(command: string, status: Word | undefined): Outcome {
    const { state } = this.machine;
    const gone = stops(state);
    if (command !== "return") {
      const exits = this.loops.at(-1);
      exits?.push(exits.length > 0 ? joinStates(exits.pop()!, state) : state);
    } else {
      const fails = /^[1-9]/.test(status?.text ?? "");
      this.#frames.at(-1)?.returns.push({
        success: fails ? gone.success : state,
        failure: status?.text === "0" ? gone.failure : state,
      });
    }
    return gone;
  }
}
