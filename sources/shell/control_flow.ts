import type * as Syntax from "unbash";
import { joinAll, joinStates, reached, type State, unreached, withChecked } from "../state.ts";
import { forgetVariable } from "./builtins.ts";
import { inputOf, runCommand } from "./commands.ts";
import { runTestExpression } from "./conditions.ts";
import type { Expander } from "./expansion.ts";
import type { Shell } from "./interpreter.ts";
import { answers, negated, type Outcome, whichever, works } from "./outcome.ts";
import { filteredOutput } from "./output.ts";

type Node = Syntax.PipelineNode | Syntax.AndOr | Syntax.CompoundList;

const MOST_ITEMS_UNROLLED = 8;
const TESTS_STATUS = /^(?:if +)?(?:\[\[?|test|\(\() *"?\$\?|^\w+=\$\?/;

export function runList(shell: Shell, expander: Expander, statements: readonly Syntax.Statement[]): Outcome {
  const { machine } = shell;
  // `set -e` stops at a failure, but not at one in the middle of an `&&` list.
  const stopsAtFailure = (node: Node | undefined): boolean =>
    machine.state.options.errexit === true && !shell.isTesting && node?.type !== "AndOr";
  const testsStatus = ({ pos }: Node): boolean => TESTS_STATUS.test(expander.script.text.slice(pos, pos + 20));
  let outcome = works(machine.state);
  let previous: Node | undefined;
  let isDead = false;
  for (const { command } of statements) {
    if (previous) {
      const hasSucceeded = (stopsAtFailure(previous) || testsStatus(command)) && !outcome.success.unreached;
      const state = hasSucceeded ? outcome.success : whichever(outcome);
      isDead ||= state.unreached === true;
      machine.state = reached(state);
    }
    outcome = command.type === "Command" ? runNode(shell, expander, command) : runCompound(shell, expander, command);
    previous = command;
  }
  if (isDead) return answers(unreached(whichever(outcome)));
  return stopsAtFailure(previous) ? works(outcome.success) : outcome;
}

/** What a condition said about the job's events ends with its statement, unless some branch left the script. */
function runCompound(shell: Shell, expander: Expander, node: Node): Outcome {
  const { machine, departures, isTesting } = shell;
  const { events } = machine.world;
  const outcome = machine.at(expander.spanOf(node), () => runNode(shell, expander, node));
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
      return outcome;
    }
    case "CompoundList":
      return runList(shell, expander, node.commands);
    case "BraceGroup":
      return run(node.body);
    case "Subshell":
    case "Coproc":
      return shell.subshell(() => run(node.body));
    case "Redirected":
      inputOf(expander, node.redirects);
      return run(node.command);
    case "Function":
      shell.functions.define(node, expander.script);
      return works(machine.state);
    case "AndOr":
      return runAndOr(shell, node, run);
    case "Pipeline":
      return runPipeline(shell, expander, node);
    case "If":
      return runIf(shell, node, run);
    case "Case":
      return runCase(shell, expander, node);
    case "While":
      return runWhile(shell, node, run);
    case "For":
    case "Select":
      return runFor(shell, expander, node);
    case "ArithmeticFor":
      return loop(shell, () => machine.maybe(() => machine.state = whichever(run(node.body))));
    case "TestCommand":
      return runTestExpression(machine, node.expression, (word) => expander.whole(word));
    case "ArithmeticCommand":
      expander.visit(node);
      return answers(machine.state);
  }
}

function asTest(shell: Shell, failureHandled: boolean, work: () => Outcome): Outcome {
  const { isTesting: wasTesting, failureHandled: wasHandled } = shell;
  shell.isTesting = true;
  shell.failureHandled ||= failureHandled;
  const outcome = work();
  shell.isTesting = wasTesting;
  shell.failureHandled = wasHandled;
  return outcome;
}

/** Runs the code that the script has for a state, however unlikely we took that state to be. */
function from(shell: Shell, state: State, work: () => Outcome): Outcome {
  shell.machine.state = reached(state);
  return work();
}

function runAndOr(shell: Shell, node: Syntax.AndOr, run: (node: Node) => Outcome): Outcome {
  const lastOr = node.operators.lastIndexOf("||");
  const runAt = (index: number): Outcome => {
    const command = node.commands[index]!;
    return index === node.commands.length - 1 ? run(command) : asTest(shell, index <= lastOr, () => run(command));
  };
  let outcome = runAt(0);
  for (const [index, operator] of node.operators.entries()) {
    if (!node.commands[index + 1]) break;
    const { success, failure } = outcome;
    const next = from(shell, operator === "&&" ? success : failure, () => runAt(index + 1));
    outcome = operator === "&&"
      ? { success: next.success, failure: joinStates(failure, next.failure) }
      : { success: joinStates(success, next.success), failure: next.failure };
  }
  if (lastOr >= 0) shell.output = { ...shell.output, empty: "unknown" };
  return outcome;
}

function runPipeline(shell: Shell, expander: Expander, { commands, prefixes }: Syntax.Pipeline): Outcome {
  const { machine } = shell;
  const [first, ...filters] = commands;
  const isNegated = prefixes.filter((prefix) => prefix.type === "Negation").length % 2 === 1;
  if (!first) return answers(machine.state);
  if (filters.length === 0) {
    if (!isNegated) return runNode(shell, expander, first);
    const { success, failure } = asTest(shell, true, () => runNode(shell, expander, first));
    return negated({ success, failure: reached(failure) });
  }
  const outputs = commands.map((command) => {
    shell.subshell(() => runNode(shell, expander, command));
    return shell.output;
  });
  shell.piped = undefined;
  const texts = commands.map(({ pos, end }) => expander.script.text.slice(pos, end));
  if (shell.isTesting && /\$|\bgit (?:branch|status|rev-parse|symbolic-ref)/.test(texts[0]!)) {
    machine.doubt([expander.script.slice(first.pos, first.end)]);
    if (!texts[0]!.includes("status")) machine.forgetHead();
  }
  shell.output = filteredOutput(outputs[0]!, texts.slice(1), machine.state.options.pipefail === true);
  return answers(machine.state);
}

function runIf(shell: Shell, node: Syntax.If, run: (node: Node) => Outcome): Outcome {
  const ends: Outcome[] = [];
  let rest = shell.machine.state;
  for (const { clause, then } of [node, ...node.elif]) {
    const test = from(shell, rest, () => asTest(shell, true, () => run(clause)));
    ends.push(from(shell, test.success, () => run(then)));
    rest = test.failure;
  }
  ends.push(from(shell, rest, () => node.else ? run(node.else) : works(shell.machine.state)));
  shell.output = {};
  return answers(joinAll(ends.map(whichever)));
}

function runCase(shell: Shell, expander: Expander, node: Syntax.Case): Outcome {
  const { machine } = shell;
  const subject = expander.whole(node.word);
  machine.doubt([subject]);
  let rest = machine.state;
  const ends = node.items.map(({ pattern, body }) => {
    const patterns = pattern.map((word) => word.value);
    const takesEmpty = patterns.some((text) => text === "" || text === "*");
    const entry = takesEmpty ? rest : withChecked(rest, subject);
    if (takesEmpty) rest = withChecked(rest, subject);
    return from(shell, entry, () => runNode(shell, expander, body));
  });
  const isExhaustive = node.items.some((item) => item.pattern.some((word) => word.text === "*"));
  shell.output = {};
  return answers(joinAll([...ends.map(whichever), ...isExhaustive ? [] : [rest]]));
}

/** Goes on after a loop with every way of leaving it. */
function loop(shell: Shell, body: () => void): Outcome {
  shell.loops.push([]);
  body();
  return answers(shell.loops.pop()!.reduce(joinStates, shell.machine.state));
}

function runWhile(shell: Shell, node: Syntax.While, run: (node: Node) => Outcome): Outcome {
  return loop(shell, () => {
    const test = asTest(shell, true, () => run(node.clause));
    const { success, failure } = node.kind === "while" ? test : negated(test);
    shell.machine.state = joinStates(reached(failure), whichever(from(shell, success, () => run(node.body))));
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
