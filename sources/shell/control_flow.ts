import type * as Syntax from "unbash";
import { joinAll, joinStates, reached, type State, unreached } from "../state.ts";
import { runCase } from "./cases.ts";
import { inputOf, runCommand } from "./commands.ts";
import { runArithmetic, runTestExpression } from "./conditions.ts";
import { type Context, redirected } from "./context.ts";
import type { Expander } from "./expansion.ts";
import { branchOnBadStatus, branchOnFailure, givesUp, isNegated, isTest, readsStatus } from "./failure.ts";
import { type Condition, follow, runCondition, variablesIn } from "./guards.ts";
import type { Shell } from "./interpreter.ts";
import { runAnyRound, runFor, runWhile } from "./loops.ts";
import { answers, negated, type Outcome, whichever, works } from "./outcome.ts";
import { filteredOutput } from "./output.ts";

type Node = Syntax.PipelineNode | Syntax.AndOr | Syntax.CompoundList;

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
      if (isDead && shell.skipsRuledOut) break;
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
      return runAnyRound(shell, expander, node.body);
    case "TestCommand":
      machine.reading.setAside(expander.spanOf(node));
      return asFarAsTrusted(shell, runTestExpression(machine, node.expression, (word) => expander.whole(word)));
    case "ArithmeticCommand":
      expander.visit(node);
      if (shell.context.isTesting) machine.doubt(variablesIn(expander, node, /[A-Za-z_]\w*/g));
      return asFarAsTrusted(shell, runArithmetic(machine, node.body, expander.spanOf(node)));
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
    let { asksGit, request } = outcome;
    const next = follow(shell, condition, operator === "&&", () => {
      const result = runAt(index + 1);
      asksGit ||= result.asksGit;
      request ??= result.request;
      return result;
    });
    outcome = operator === "&&"
      ? { success: next.success, failure: joinStates(failure, next.failure), asksGit, request }
      : { success: joinStates(success, next.success), failure: next.failure, asksGit, request };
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
      command === filters.at(-1) ? {} : { ...early, pipedTo: expander.script.text.slice(command.end, node.end) },
      () => shell.subshell(() => runNode(shell, expander, command)),
    );
    return shell.output;
  });
  shell.capture = capture;
  shell.piped = undefined;
  const texts = commands.map(({ pos, end }) => expander.script.text.slice(pos, end));
  if (!/\bgrep +-\w*q/.test(texts.at(-1)!)) capture?.lose();
  if (context.isTesting) {
    machine.doubt([expander.script.slice(first.pos, first.end), ...variablesIn(expander, first)]);
    if (/\bgit (?:branch|rev-parse|symbolic-ref)/.test(texts[0]!)) machine.forgetHead();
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
