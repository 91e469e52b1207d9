import type * as Syntax from "unbash";
import { fitsPattern } from "../../text/glob.ts";
import type { Word } from "../../text/word.ts";
import { joinAll, joinStates, reached, type State, unreached, withChecked } from "../state.ts";
import { forgetVariable } from "./builtins.ts";
import { inputOf, runCommand } from "./commands.ts";
import { runTestExpression } from "./conditions.ts";
import { type Context, redirected } from "./context.ts";
import type { Expander } from "./expansion.ts";
import { branchOnBadStatus, branchOnFailure, givesUp, isNegated, isTest, readsStatus } from "./failure.ts";
import { type Condition, follow, isPrintedByGit, runCondition, variablesIn } from "./guards.ts";
import type { Shell } from "./interpreter.ts";
import { answers, negated, type Outcome, whichever, works } from "./outcome.ts";
import { filteredOutput } from "./output.ts";

type Node = Syntax.PipelineNode | Syntax.AndOr | Syntax.CompoundList;

const MOST_ITEMS_UNROLLED = 8;

export function runList(shell: Shell, expander: Expander, statements: readonly Syntax.Statement[]): Outcome {
  const { machine } = shell;
  // `set -e` stops at a failure, but not at one in the middle of an `&&` list.
  const stopsAtFailure = (node: Node | undefined): boolean =>
    machine.state.options.errexit === true && !shell.context.isTesting && node?.type !== "AndOr";
  const { text } = expander.script;
  let outcome = works(machine.state);
  let previous: Node | undefined;
  let isDead = false;
  for (const [index, { command, background }] of statements.entries()) {
    if (previous) {
      const hasSucceeded = (stopsAtFailure(previous) || readsStatus(command, text)) && !outcome.success.unreached;
      const state = hasSucceeded ? outcome.success : whichever(outcome);
      isDead ||= state.unreached === true;
      machine.state = reached(state);
    }
    const run = (): Outcome => (command.type === "Command" ? runNode : runCompound)(shell, expander, command);
    const next = statements[index + 1]?.command;
    if (background) outcome = shell.within({ losesStatus: true }, run);
    else if (next && readsStatus(next, text) && !stopsAtFailure(command)) {
      outcome = shell.within(expecting(shell, branchOnBadStatus(next, text)), run);
    } else outcome = run();
    previous = command;
  }
  if (isDead) return answers(unreached(whichever(outcome)));
  return stopsAtFailure(previous) ? works(outcome.success) : outcome;
}

/** What a condition said about the job's events ends with its statement, unless some branch left the script. */
function runCompound(shell: Shell, expander: Expander, node: Node): Outcome {
  const { machine, departures, guard, waitingPaths, context: { isTesting } } = shell;
  const { events } = machine.world;
  const outcome = machine.at(expander.spanOf(node), () => runNode(shell, expander, node));
  if (shell.waitingPaths === waitingPaths) shell.guard = guard;
  if (isTesting || events.length === 0 || shell.departures > departures || node.type === "TestCommand") return outcome;
  const restored = (state: State): State => ({ ...state, world: { ...state.world, events } });
  return { success: restored(outcome.success), failure: restored(outcome.failure) };
}

export function runNode(shell: Shell, expander: Expander, node: Node): Outcome {
  const { machine } = shell;
  const run = (inner: Node): Outcome => runNode(shell, expander, inner);
  switch (node.type) {
    case "Command": {
      const outcome = machine.at(expander.spanOf(node), () => runCommand(shell, expander, node), true);
      if (outcome.success.unreached) shell.departures++;
      return asFarAsTrusted(shell, outcome);
    }
    case "CompoundList":
      return runList(shell, expander, node.commands);
    case "BraceGroup":
      return run(node.body);
    case "Subshell":
    case "Coproc":
      shell.capture?.lose();
      return shell.subshell(() => run(node.body));
    case "Redirected":
      inputOf(expander, node.redirects);
      shell.capture?.lose();
      return shell.within(redirected(shell.context, node.redirects), () => run(node.command));
    case "Function":
      shell.functions.define(node, expander.script);
      return works(machine.state);
    case "AndOr":
      return runAndOr(shell, expander, node);
    case "Pipeline":
      return runPipeline(shell, expander, node);
    case "If":
      return runIf(shell, expander, node);
    case "Case":
      return runCase(shell, expander, node);
    case "While":
      return runWhile(shell, expander, node);
    case "For":
    case "Select":
      return runFor(shell, expander, node);
    case "ArithmeticFor":
      return loop(shell, () => machine.maybe(() => machine.state = whichever(run(node.body))));
    case "TestCommand":
      machine.reading.setAside(expander.spanOf(node));
      return asFarAsTrusted(shell, runTestExpression(machine, node.expression, (word) => expander.whole(word)));
    case "ArithmeticCommand":
      expander.visit(node);
      if (shell.context.isTesting) machine.doubt(variablesIn(expander, node, /[A-Za-z_]\w*/g));
      return answers(machine.state);
  }
}

/** A value that we know may be out of date in a loop, and a file that is linted has all of its branches read. */
function asFarAsTrusted(shell: Shell, outcome: Outcome): Outcome {
  const { success, failure } = outcome;
  if (shell.skipsRuledOut || !(success.ruledOut || failure.ruledOut)) return outcome;
  return answers(whichever(outcome));
}

/** The context of a command after whose failure the script runs `handler`. */
function expecting(shell: Shell, handler: Node | undefined): Partial<Context> {
  return givesUp(handler, shell.functions) ? { exitsOnFailure: true } : { failureHandled: true, exitsOnFailure: false };
}

function runAndOr(shell: Shell, expander: Expander, { commands, operators }: Syntax.AndOr): Outcome {
  let nextOr = -1;
  const runAt = (index: number): Condition => {
    const command = commands[index]!;
    if (nextOr < index) nextOr = operators.includes("||", index) ? operators.indexOf("||", index) : Infinity;
    const isExpected = nextOr < Infinity || isTest(command);
    const context = isExpected ? expecting(shell, isNegated(command) ? undefined : commands[nextOr + 1]) : {};
    return runCondition(shell, expander, command, index === commands.length - 1 ? undefined : context);
  };
  let outcome = runAt(0);
  for (const [index, operator] of operators.entries()) {
    if (!commands[index + 1]) break;
    const { success, failure } = outcome;
    // After `make &&`, the next command is as good as certain.
    const condition = operator === "&&" && !isTest(commands[index])
      ? { ...outcome, failure: unreached(failure) }
      : outcome;
    let { asksGit } = outcome;
    const next = follow(shell, condition, operator === "&&", () => {
      const result = runAt(index + 1);
      asksGit ||= result.asksGit;
      return result;
    });
    outcome = operator === "&&"
      ? { success: next.success, failure: joinStates(failure, next.failure), asksGit }
      : { success: joinStates(success, next.success), failure: next.failure, asksGit };
  }
  if (operators.includes("||")) shell.output = { ...shell.output, empty: "unknown" };
  return outcome;
}

function runPipeline(shell: Shell, expander: Expander, node: Syntax.Pipeline): Outcome {
  const { machine } = shell;
  const { commands } = node;
  const [first, ...filters] = commands;
  if (!first) return answers(machine.state);
  if (filters.length === 0) {
    if (!isNegated(node)) return runNode(shell, expander, first);
    const context = { ...!shell.context.exitsOnFailure && { failureHandled: true }, isTesting: true };
    const { success, failure } = shell.within(context, () => runNode(shell, expander, first));
    return negated({ success, failure: failure.ruledOut ? failure : reached(failure) });
  }
  const { capture, context } = shell;
  const keepsStatus = machine.state.options.pipefail === true;
  const early: Partial<Context> = keepsStatus
    ? { outputTaken: true }
    : { outputTaken: true, losesStatus: true, exitsOnFailure: false };
  shell.capture = undefined;
  const outputs = commands.map((command) => {
    shell.within(
      command === filters.at(-1) ? {} : early,
      () => shell.subshell(() => runNode(shell, expander, command)),
    );
    return shell.output;
  });
  shell.capture = capture;
  if (
    !(context.isTesting && /\bgrep +-\w*q/.test(expander.script.text.slice(filters.at(-1)!.pos, filters.at(-1)!.end)))
  ) {
    capture?.lose();
  }
  shell.piped = undefined;
  const texts = commands.map(({ pos, end }) => expander.script.text.slice(pos, end));
  if (context.isTesting && /\$|\bgit (?:branch|status|rev-parse|symbolic-ref)/.test(texts[0]!)) {
    machine.doubt([expander.script.slice(first.pos, first.end)]);
    if (!texts[0]!.includes("status")) machine.forgetHead();
  }
  shell.output = filteredOutput(outputs[0]!, texts.slice(1), keepsStatus);
  return answers(machine.state);
}

function runIf(shell: Shell, expander: Expander, node: Syntax.If): Outcome {
  const run = (inner: Node): Outcome => runNode(shell, expander, inner);
  const ends: Outcome[] = [];
  let last: Condition | undefined;
  for (const branch of [node, ...node.elif]) {
    const handler = branchOnFailure(branch, node.elif.length === 0 ? node.else : undefined);
    const isOneCommand = branch.clause.commands.length === 1 && branch.clause.commands[0]!.command.type !== "AndOr";
    const ask = (): Condition =>
      runCondition(shell, expander, branch.clause, expecting(shell, isOneCommand ? handler : undefined));
    last = last ? { asksGit: false, ...follow(shell, last, false, ask) } : ask();
    ends.push(follow(shell, last, true, () => run(branch.then)));
  }
  ends.push(follow(shell, last!, false, () => node.else ? run(node.else) : works(shell.machine.state)));
  shell.output = {};
  return answers(joinAll(ends.map(whichever)));
}

function runCase(shell: Shell, expander: Expander, node: Syntax.Case): Outcome {
  const { machine } = shell;
  const subject = expander.whole(node.word);
  const taken = shell.skipsRuledOut ? armTaken(node, subject) : undefined;
  if (taken) return answers(whichever(runList(shell, expander, taken)));
  machine.doubt([subject]);
  const asksGit = subject.holes.some(isPrintedByGit);
  let rest = machine.state;
  const ends = node.items.map(({ pattern, body }) => {
    for (const word of pattern) machine.reading.setAside(expander.spanOf(word));
    const patterns = pattern.map((word) => word.value);
    const takesEmpty = patterns.some((text) => text === "" || text === "*");
    const entry = takesEmpty ? rest : withChecked(rest, subject);
    if (takesEmpty) rest = withChecked(rest, subject);
    return follow(shell, { success: entry, failure: rest, asksGit }, true, () => runNode(shell, expander, body));
  });
  const isExhaustive = node.items.some((item) => item.pattern.some((word) => word.text === "*"));
  shell.output = {};
  return answers(joinAll([...ends.map(whichever), ...isExhaustive ? [] : [rest]]));
}

/** The commands that a `case` runs, where known text decides that. */
function armTaken({ items }: Syntax.Case, { known }: Word): readonly Syntax.Statement[] | undefined {
  const isPlain = ({ pattern, terminator = ";;" }: Syntax.CaseItem): boolean =>
    terminator === ";;" && pattern.every(({ text }) => !/[$`?[({\\]/.test(text));
  if (known === undefined || !items.every(isPlain)) return undefined;
  return items.find(({ pattern }) => pattern.some(({ value }) => fitsPattern(known, value)))?.body.commands ?? [];
}

/** Goes on after a loop with every way of leaving it. */
function loop(shell: Shell, body: () => void): Outcome {
  shell.loops.push([]);
  shell.capture?.lose();
  shell.within({ isInLoop: true }, body);
  return answers(joinAll([shell.machine.state, ...shell.loops.pop()!]));
}

function runWhile(shell: Shell, expander: Expander, node: Syntax.While): Outcome {
  return loop(shell, () => {
    const test = runCondition(shell, expander, node.clause, expecting(shell, undefined));
    const isWhile = node.kind === "while";
    const end = follow(shell, test, isWhile, () => runNode(shell, expander, node.body));
    shell.machine.state = joinStates(reached(isWhile ? test.failure : test.success), whichever(end));
  });
}

function runFor(shell: Shell, expander: Expander, node: Syntax.For | Syntax.Select): Outcome {
  const { machine, functions } = shell;
  const items = node.wordlist?.flatMap((word) => expander.fields(word)) ?? [];
  const text = expander.script.text.slice(node.body.pos, node.body.end);
  const runBody = (): Outcome => loop(shell, () => machine.state = whichever(runNode(shell, expander, node.body)));
  const areKnown = items.length > 0 && items.length <= MOST_ITEMS_UNROLLED &&
    items.every((item) => !item.splits && !item.conditional && !item.fragments.some((part) => part.glob));
  if (areKnown && functions.mentionsGit(text) && functions.afford(text.length * (items.length - 1))) {
    for (const item of items) {
      machine.assign(node.name.value, item);
      machine.state = reached(runBody().success);
    }
  } else {
    forgetVariable(machine, node.name.value, expander.spanOf(node.name));
    machine.maybe(() => machine.state = runBody().success);
  }
  return answers(machine.state);
}
