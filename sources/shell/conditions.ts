import type * as Syntax from "unbash";
import { equalOn, valueOn } from "../../ci/variables.ts";
import { narrow, negate, type Truth } from "../../git/clone/events.ts";
import type { JobEvent } from "../../git/clone/events.ts";
import { fitsPattern } from "../../text/glob.ts";
import type { Span } from "../../text/source.ts";
import type { Word } from "../../text/word.ts";
import type { Machine } from "../machine.ts";
import { joinStates, type State, withChecked } from "../state.ts";
import { answers, decided, negated, type Outcome } from "./outcome.ts";
import { forgetVariable, knownArguments } from "./parameters.ts";

/** Splits the state by what a test of a CI variable says about the job's events. */
function byEvent(state: State, holds: (event: JobEvent) => Truth): Outcome {
  const on = (truth: (event: JobEvent) => Truth): State => ({
    ...state,
    world: { ...state.world, events: narrow(state.world.events, truth) },
  });
  return { success: on(holds), failure: on((event) => negate(holds(event))) };
}

function unreadable(machine: Machine, words: readonly Word[]): Outcome {
  machine.doubt(words);
  return answers(machine.state);
}

function compare(machine: Machine, value: Word, literal: string): Outcome {
  const { hole, known } = value;
  if (known !== undefined && !/[?[(]/.test(literal)) return decided(machine.state, fitsPattern(known, literal));
  if (literal === "" && !hole && value.emptiness === "never") return decided(machine.state, false);
  const isReadable = hole?.ciVariable && machine.world.events.length > 0 && !literal.includes("*");
  const { success, failure } = isReadable
    ? byEvent(machine.state, (event) => equalOn(event, valueOn(event, hole), literal))
    : unreadable(machine, [value]);
  return literal === ""
    ? { success, failure: withChecked(failure, value) }
    : { success: withChecked(success, value), failure };
}

function notEmpty(machine: Machine, value: Word): Outcome {
  return negated(compare(machine, value, ""));
}

function unary(machine: Machine, operator: string, operand: Word): Outcome {
  if (operator === "-n") return notEmpty(machine, operand);
  if (operator === "-z") return negated(notEmpty(machine, operand));
  return unreadable(machine, [operand]);
}

function compareNumbers(left: string, operator: string, right: string): boolean | undefined {
  if (!/^\d+$/.test(left) || !/^\d+$/.test(right)) return undefined;
  const difference = Number(left) - Number(right);
  const sign = difference < 0 ? /^-(?:lt|le|ne)$/ : difference > 0 ? /^-(?:gt|ge|ne)$/ : /^-(?:eq|le|ge)$/;
  return /^-(?:eq|ne|[lg][te])$/.test(operator) ? sign.test(operator) : undefined;
}

const NUMERIC_OPERATORS: Readonly<Record<string, string>> = {
  "==": "-eq",
  "!=": "-ne",
  "<": "-lt",
  "<=": "-le",
  ">": "-gt",
  ">=": "-ge",
};

/** The inside of `(( … ))`. Only a test of the number of arguments is worked out. */
export function runArithmetic(machine: Machine, body: string, span: Span): Outcome {
  for (const name of body.match(/[A-Za-z_]\w*(?=\s*(?:\+\+|--|[-+*/%|&]?=(?!=)))|(?<=\+\+|--)[A-Za-z_]\w*/g) ?? []) {
    forgetVariable(machine, name, span);
  }
  const [test, operator = "!=", number = "0"] = /^\s*"?\$#"?\s*(?:([=!<>]=?)\s*(\d+)\s*)?$/.exec(body) ?? [];
  const count = test ? knownArguments(machine)?.length : undefined;
  const holds = compareNumbers(String(count), NUMERIC_OPERATORS[operator] ?? "", number);
  return holds === undefined ? answers(machine.state) : decided(machine.state, holds);
}

function binary(machine: Machine, left: Word, operator: string, right: Word): Outcome {
  if (operator === "!=") return negated(binary(machine, left, "=", right));
  const numeric = compareNumbers(left.text, operator, right.text);
  if (numeric !== undefined) return decided(machine.state, numeric);
  if (left.known !== undefined && right.known === undefined) return binary(machine, right, operator, left);
  if (/^==?$/.test(operator) && right.known !== undefined) {
    // The x of `[ "x$a" = "x" ]` is on both sides.
    const padding = left.text.length > 1 && left.text[0] === right.text[0] ? 1 : 0;
    return compare(machine, left.slice(padding), right.text.slice(padding));
  }
  const outcome = unreadable(machine, [left, right]);
  return operator === "=~" ? { ...outcome, success: withChecked(outcome.success, left) } : outcome;
}

/** Evaluates tests from left to right, each only where the ones before leave the answer open. */
export function chain(machine: Machine, operator: "&&" | "||", first: Outcome, next: () => Outcome): Outcome {
  if (operator === "||") return negated(chain(machine, "&&", negated(first), () => negated(next())));
  machine.state = first.success;
  const second = next();
  return { success: second.success, failure: joinStates(first.failure, second.failure) };
}

/** The arguments of `test` or `[`. */
export function runTest(machine: Machine, words: readonly Word[]): Outcome {
  for (const [joiner, operator] of [["-o", "||"], ["-a", "&&"]] as const) {
    const at = words.findIndex((word, index) => index > 0 && word.text === joiner);
    if (at < 0) continue;
    const rest = (): Outcome => machine.depth.within(() => runTest(machine, words.slice(at + 1)));
    return chain(machine, operator, runTest(machine, words.slice(0, at)), rest);
  }
  const [first, second, third] = words;
  if (!first || words.length > 4) return unreadable(machine, words);
  // An operand that was empty and unquoted has vanished.
  if (!third && /^(?:!?==?|-[a-z]+)$/.test(second?.text ?? first.text) && !/^-.$/.test(second ? first.text : "")) {
    return unreadable(machine, words);
  }
  if (first.text === "!") return negated(runTest(machine, words.slice(1)));
  if (!second) return notEmpty(machine, first);
  return third ? binary(machine, first, second.text, third) : unary(machine, first.text, second);
}

/** The inside of `[[ … ]]`. */
export function runTestExpression(
  machine: Machine,
  node: Syntax.TestExpression,
  expand: (word: Syntax.Word) => Word,
): Outcome {
  const run = (inner: Syntax.TestExpression): Outcome => runTestExpression(machine, inner, expand);
  switch (node.type) {
    case "TestUnary":
      return unary(machine, node.operator, expand(node.operand));
    case "TestBinary":
      return binary(machine, expand(node.left), node.operator, expand(node.right));
    case "TestNot":
      return node.negations.length % 2 === 1 ? negated(run(node.operand)) : run(node.operand);
    case "TestGroup":
      return run(node.expression);
    case "TestLogical":
      return node.operands.slice(1).reduce(
        (outcome, operand) => chain(machine, node.operator, outcome, () => run(operand)),
        run(node.operands[0]!),
      );
  }
}
