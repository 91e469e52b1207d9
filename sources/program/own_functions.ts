// Calls to the functions that a program defines itself.

import { newHole } from "../../text/hole.ts";
import { contains, type Span } from "../../text/source.ts";
import { asList, type Value } from "../../text/value.ts";
import { Word } from "../../text/word.ts";
import { nameWords } from "../launch.ts";
import { Machine } from "../machine.ts";
import { mentionsTransfer } from "../reading.ts";
import { joinAll, reached, unreached } from "../state.ts";
import type { HelperRole } from "./calls.ts";
import { Frame } from "./frame.ts";
import { type Definition, sizeOf } from "./functions.ts";
import { either, Interpreter } from "./interpreter.ts";
import { constant, type Option, truthOf } from "./objects.ts";
import { forgetClones, leadingWord, type Started } from "./started.ts";
import type { Parameter } from "./syntax.ts";
import { unknownAt } from "./values.ts";

/** What a call gives to a function. */
export interface Given {
  readonly positional: readonly Value[];
  readonly keywords: readonly Option[];
  /** It gives more, which we can't see. */
  readonly isOpen?: boolean;
}

export const UNKNOWN_ARGUMENTS: Given = { positional: [], keywords: [], isOpen: true };

const DEEPEST_CALL = 10;
const LONGEST_HELPER = 5000;
const REHEARSAL_BUDGET = 15_000;
/** A function with no transfer is entered for what it tells of branches and tags, if it is as short as this. */
const SHORT_FUNCTION = 1500;
const SELF = /^(?:this|self|cls)$/;
const CONSTRUCTORS = ["constructor", "__init__", "initialize"];

/** The program's own functions that a callee can be, and the one that it is, where we can tell. */
export function resolve(
  { frame, run }: Interpreter,
  path: readonly string[],
  madeBy: string,
): { readonly sure?: Definition; readonly possible: readonly Definition[] } {
  const name = path.at(-1)!;
  const owner = path.at(-2);
  const named = frame.functionsNamed(name);
  const only = (found: readonly Definition[]) => ({ sure: found.length === 1 ? found[0] : undefined, possible: found });
  const className = name === "new" ? owner : /^_?[A-Z]/.test(name) && named.length === 0 ? name : undefined;
  if (className) {
    return only(CONSTRUCTORS.flatMap((one) => frame.functionsNamed(one)).filter((one) => one.className === className));
  }
  const methods = named.filter((one) => one.className !== "");
  const ownMethods = methods.filter((one) => one.className === frame.className);
  if (owner === undefined) {
    const hasImplicitSelf = run.language === "ruby" || run.language === "groovy";
    if (hasImplicitSelf) return only(ownMethods.length > 0 ? ownMethods : named);
    return only(named.filter((one) => one.className === ""));
  }
  if (path.length === 2 && SELF.test(owner)) return only(ownMethods.length > 0 ? ownMethods : methods);
  const hints = [...path.slice(0, -1), ...madeBy.split(".")].map((one) => nameWords(one).join(""));
  const ofClass = methods.filter((one) => hints.includes(nameWords(one.className).join("")));
  if (ofClass.length > 0) return only(ofClass);
  // A long name is unlikely to be that of some library's method too.
  return nameWords(name).length > 1 && owner !== "subprocess" ? only(methods) : { possible: methods };
}

/** Gives the parameters their values in the frame that has just begun. */
export function bind(interpreter: Interpreter, parameters: readonly Parameter[], given: Given, span: Span): void {
  const { run: { things, language }, frame } = interpreter;
  const positional = [...given.positional];
  const taken = new Set(parameters.map(({ name }) => name));
  const otherKeywords = given.keywords.filter(({ name }) => !taken.has(name));
  const record = (): Word => things.make({ options: otherKeywords, isExact: true, isOpen: given.isOpen }, span);
  // In Ruby and Groovy, keywords that no parameter names arrive as one hash.
  if (otherKeywords.length > 0 && parameters.every(({ takes }) => takes !== "keywords")) {
    if (language === "groovy") positional.unshift(record());
    else positional.push(record());
  }
  let isOpen = given.isOpen;
  const valueOf = ({ name, takes, fallback }: Parameter): Value => {
    const keyword = given.keywords.find((option) => option.name === name);
    if (keyword) return keyword.value;
    if (takes === "keywords") return record();
    if (takes === "rest") {
      const rest = positional.splice(0).filter((value) => !things.of(value)?.options).flatMap(asList);
      return given === UNKNOWN_ARGUMENTS ? Word.unknown(newHole(name), span) : rest;
    }
    const [next] = takes ? [] : positional;
    isOpen ||= next instanceof Word && next.splits && next.hole !== undefined;
    if (next && !(next instanceof Word && next.splits && next.hole)) return positional.shift()!;
    if (isOpen) return Word.unknown(newHole(name), span);
    if (!fallback || (fallback.type === "boolean" && !fallback.value)) return constant(false, span);
    return fallback.type === "record" ? interpreter.record(fallback, true) : interpreter.evaluate(fallback);
  };
  for (const parameter of parameters) {
    frame.parameters.add(`.${parameter.name}`);
    interpreter.set(`.${parameter.name}`, valueOf(parameter), true);
  }
}

/** Replays a function's body with these arguments, and gives what it returns. */
export function enter(interpreter: Interpreter, definition: Definition, given: Given, span: Span): Value {
  const { machine, run, frame: caller, deferred, active, budget } = interpreter;
  const { node, className, name } = definition;
  const wasUnreached = machine.state.unreached;
  const deferredBefore = deferred.length;
  budget.left -= sizeOf(definition);
  if (!interpreter.rehearsed) run.replayed.add(node);

  const callersOwn = swap(machine, caller.upTo(definition.frame).flatMap((frame) => [...frame.hidden]));
  const frame = new Frame(node.body(), className || definition.frame.className, name, definition.frame);
  const tested = interpreter.tested;
  const value = interpreter.under(caller.rest, () => {
    Object.assign(interpreter, { frame, tested: undefined });
    active.push(node);
    machine.state = reached(machine.state);
    bind(interpreter, node.parameters(), given, node.span);
    return machine.at(node.span, () => runBody(interpreter, span));
  });
  active.pop();
  Object.assign(interpreter, { frame: caller, tested });

  for (let index = deferredBefore; index < deferred.length; index++) {
    deferred[index] = { ...deferred[index]!, variables: deferred[index]!.variables ?? machine.state.variables };
  }
  swap(machine, [...frame.hidden]);
  swap(machine, callersOwn.reverse());
  if (wasUnreached) machine.state = unreached(machine.state);
  tested?.words.push(...asList(value));
  return value;
}

/** Assigns these variables, and gives what they held. */
function swap(machine: Machine, variables: readonly [string, Value | undefined][]): [string, Value | undefined][] {
  return variables.map(([key, value]) => {
    const before = machine.state.variables.get(key);
    machine.assign(key, value);
    return [key, before];
  });
}

function runBody(interpreter: Interpreter, call: Span): Value {
  const { machine, frame, run: { language } } = interpreter;
  const givesLastValue = language === "ruby" || language === "groovy" || language === "powershell";
  const last = givesLastValue ? interpreter.evaluate(frame.body) : void interpreter.execute(frame.body);
  if (last) interpreter.keep(frame.name, last);
  const ends = [...frame.returns, { state: machine.state, value: last ?? unknownAt(call) }];
  machine.state = joinAll(ends.map(({ state }) => state));
  const values = ends.filter(({ state }) => !state.unreached).map(({ value }) => value);
  // A caller checks for the nothing that says "failed", so what it goes on with is one of the others.
  const found = values.filter((value) => truthOf(value) !== false);
  if (found.length < values.length && !found.some((value) => asList(value).some(isFlagOrVerb))) return unknownAt(call);
  const value = either(values, call);
  return value instanceof Word && !isFlagOrVerb(value) ? value.usedAt(call, value.hole && `${unknownAt(call)}`) : value;
}

function isFlagOrVerb({ text }: Word): boolean {
  return /^-|\b(?:push|fetch|pull)\b/.test(text);
}

/** What a function does with a command that it is given. */
export interface Rehearsal {
  /** The commands that it starts, as far as its arguments name them. */
  readonly commands: readonly Started[];
  readonly role?: HelperRole;
}

/** Tries whether a function is a helper, which runs what it is given. A helper's command counts as the call's own. */
export function rehearse(interpreter: Interpreter, definition: Definition, given: Given, span: Span): Rehearsal {
  const { machine, run, frame } = interpreter;
  const words = [...given.positional, ...given.keywords.map(({ value }) => value)].flatMap(asList);
  const mayBeCommand = words.some((word) =>
    /^[a-z./]/.test(word.text) || /\bgit\b/.test(word.text) || word.hole?.options
  );
  const mayBeHelper = sizeOf(definition) <= LONGEST_HELPER && run.functions.startsProcess(definition);
  if (interpreter.rehearsed || !mayBeCommand || !mayBeHelper) return { commands: [] };

  const stage = new Machine(machine.reading.scratch());
  Object.assign(stage, { state: machine.state, site: machine.site, depth: machine.depth });
  const [budget, started] = [{ left: REHEARSAL_BUDGET }, [] as Started[]];
  enter(new Interpreter(stage, run, frame, budget, started), definition, given, span);
  machine.reading.spend((REHEARSAL_BUDGET - budget.left) >> 7, span.file);

  const places = words.flatMap((word) => [word, ...word.hole?.options ?? []]).flatMap(({ fragments }) => fragments);
  const byPlace = new Map<number, Started>();
  let role: HelperRole | undefined;
  for (const one of started) {
    const { word, isGit } = leadingWord(one, run.wrappers);
    const place = word?.fragments[0];
    const isGiven = place && (!place.hole || place.hole.options) &&
      places.some((from) => contains(from.span, place.span));
    if (isGiven && !byPlace.has(place.span.start)) byPlace.set(place.span.start, one);
    if (!isGiven && word?.hole) role ??= isGit ? "git" : "runner";
  }
  return { commands: [...byPlace.values()], role };
}

function isGivenTransfer({ positional }: Given): boolean {
  return positional.some((value) => value instanceof Word && mentionsTransfer(value.text));
}

/** Enters a function if it can bear on git, and takes account of it if not. */
export function follow(interpreter: Interpreter, definition: Definition, given: Given, span: Span): Value | undefined {
  const { machine, run: { functions, isCalled }, active, budget, skipsDeadCode } = interpreter;
  const isWorthIt = skipsDeadCode || isGivenTransfer(given)
    ? functions.startsProcess(definition) || functions.holdsTransfer(definition)
    : functions.holdsTransfer(definition) || (sizeOf(definition) <= SHORT_FUNCTION && functions.namesGit(definition));
  if (isWorthIt && budget.left > 0 && active.length < DEEPEST_CALL && !active.includes(definition.node)) {
    return enter(interpreter, definition, given, span);
  }
  if (isCalled && isWorthIt) forgetClones(machine);
  else if (functions.namesGit(definition)) machine.forgetHead();
  return undefined;
}
