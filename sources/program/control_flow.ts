import { asList, type Value } from "../../text/value.ts";
import { Word } from "../../text/word.ts";
import { answersQuestion, namesForce } from "../force_requests.ts";
import { joinAll, reached } from "../state.ts";
import { asksForChanges, asksHowStarted, isEntryGuard } from "./conditions.ts";
import { endsInFailure } from "./failures.ts";
import type { Circumstances } from "./frame.ts";
import type { Interpreter, Tested } from "./interpreter.ts";
import { truthOf } from "./objects.ts";
import type { Node, NodeOf } from "./syntax.ts";
import { nameIn, unknownAt } from "./values.ts";

const LONGEST_UNROLLED = 30;

/** Evaluates a condition. Gives its answer only where the interpreter may act on that. */
function decide(interpreter: Interpreter, test: Node): boolean | undefined {
  const { machine, run, frame } = interpreter;
  if (isEntryGuard(test)) return interpreter.skipsDeadCode || undefined;
  const outer = interpreter.tested;
  const tested: Tested = interpreter.tested = { words: [], keys: [] };
  const value = interpreter.under(asksStatus(interpreter, test), () => interpreter.evaluate(test));
  interpreter.tested = outer;

  const truth = interpreter.skipsDeadCode ? truthOf(value) : undefined;
  const isSteady = (key: string): boolean => frame.hidden.has(key) || !run.changes().repeated.has(nameIn(key));
  if (truth !== undefined && tested.keys.every(isSteady)) return truth;
  const words = [...tested.words, ...asList(value)];
  machine.doubt(words, true);
  machine.assumeChecked(words);
  // A function that looks at the branch it was given may treat that very branch differently.
  const inner = test.type === "not" ? test.operand : test;
  for (const key of inner.type === "name" || interpreter.rehearsed ? [] : tested.keys) {
    const held = machine.state.variables.get(key);
    const isName = held instanceof Word && /^[\w/.-]+$/.test(held.text) && !/^(?:git|push|fetch|pull)$/.test(held.text);
    if (isName && frame.parameters.has(key)) machine.assign(key, unknownAt(held.span, { empty: "never" }));
  }
  return undefined;
}

/** In `if system("git …")`, the command is asked whether it works. */
function asksStatus({ run }: Interpreter, test: Node): Circumstances {
  const inner = test.type === "not" ? test.operand : test;
  const givesStatus = inner.type === "call" && inner.callee.type === "name" && /system/.test(inner.callee.name);
  return givesStatus && run.isCalled ? { isFailureCaught: true } : {};
}

/** `runBranch` may say how a condition would take the branch's value, which decides `a || b`. */
export function runChoice(
  interpreter: Interpreter,
  { tests, branches }: NodeOf<"choice">,
  runBranch: (branch: Node) => boolean | void,
): void {
  const { machine, run, frame } = interpreter;
  if (!tests) return runUntilTrue(interpreter, branches, runBranch);
  const possible: Node[] = [];
  const open: Node[] = [];
  for (const [index, branch] of branches.entries()) {
    const test = tests[index];
    const truth = test ? decide(interpreter, test) : true;
    if (truth !== false) possible.push(branch);
    if (truth) break;
    if (truth === undefined && !isEntryGuard(test!)) open.push(test!);
  }
  if (possible.length === 1) return void runBranch(possible[0]!);

  const isAsked = open.some(({ span }) => answersQuestion(span));
  const added: Circumstances = {
    ...open.length > 0 && { isGuarded: true },
    ...run.isCalled && !interpreter.rehearsed && !open.every(asksForChanges) && { isUnsure: true },
    ...(isAsked || open.some(({ span }) => namesForce(span))) && { isOnRequest: true },
  };
  let hasLeft = false;
  interpreter.under(added, () =>
    machine.oneOf(...possible.map((branch) => () => {
      runBranch(branch);
      hasLeft ||= machine.state.unreached === true && (added.isOnRequest || !endsInFailure(branch));
    })));
  // Past an early exit lies what the program is for, unless it left because of how it was started.
  const isUnsure = frame.rest.isUnsure || (added.isUnsure && open.some(asksHowStarted));
  if (hasLeft) frame.rest = { ...frame.rest, ...added, isUnsure };
  // A "no" may end the program through a function that we don't know.
  else if (isAsked && open[0]!.type === "not") frame.rest = { ...frame.rest, isOnRequest: true };
}

function runUntilTrue(
  interpreter: Interpreter,
  branches: readonly Node[],
  runBranch: (branch: Node) => boolean | void,
): void {
  const { machine, run } = interpreter;
  const ends = [];
  let added: Circumstances = {};
  for (const branch of branches) {
    const truth = interpreter.under(added, () => runBranch(branch));
    if (truth !== false || branch === branches.at(-1)) ends.push(machine.state);
    if (truth && interpreter.skipsDeadCode) break;
    if (truth !== false) added = { isGuarded: true, ...run.isCalled && { isUnsure: true } };
  }
  machine.state = joinAll(ends);
}

/** The items of a short list of command lines, which are worth a round of a loop each. */
export function commandsIn(items: Value | undefined): readonly Word[] | undefined {
  if (!items || items instanceof Word || items.length > LONGEST_UNROLLED) return undefined;
  return items.some(({ text }) => /^(?:git|push|fetch|pull)\s/.test(text)) ? items : undefined;
}

/** A loop over a list of git commands runs each of them. Any other runs once or not at all. */
export function runLoop(interpreter: Interpreter, { names, list, body, span }: NodeOf<"loop">): void {
  const { machine } = interpreter;
  const items = interpreter.evaluate(list);
  const commands = names.length === 1 ? commandsIn(items) : undefined;
  const runWith = (item?: Word): void => {
    for (const name of names) interpreter.set(`.${name}`, item ?? unknownAt(span), true);
    interpreter.execute(body);
  };
  if (commands) commands.forEach(runWith);
  else machine.maybe(runWith);
}

export function runTry(interpreter: Interpreter, { body, handlers }: NodeOf<"try">): void {
  const { machine, run } = interpreter;
  const goesOn = handlers.some((handler) => !endsInFailure(handler));
  interpreter.under(goesOn ? { isFailureCaught: true } : {}, () => interpreter.execute(body));
  const after = machine.state;
  const ends = handlers.map((handler) => {
    machine.state = reached(after);
    interpreter.under({ isGuarded: true, ...run.isCalled && { isUnsure: true } }, () => interpreter.execute(handler));
    return machine.state;
  });
  machine.state = joinAll([after, ...ends]);
}
