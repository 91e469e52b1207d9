import type { Hole } from "../../text/hole.ts";
import { type Span, textOf } from "../../text/source.ts";
import { asList, asWord, eitherValue, type Value } from "../../text/value.ts";
import { Word } from "../../text/word.ts";
import { isRunnerName } from "../launch.ts";
import { unreached } from "../state.ts";
import { type Call, onlyLooks, processCall, projectMethod } from "./calls.ts";
import { commandsIn } from "./control_flow.ts";
import { endsInFailure, expectsFailure } from "./failures.ts";
import type { Circumstances } from "./frame.ts";
import type { Definition } from "./functions.ts";
import { fieldsOf, type Interpreter } from "./interpreter.ts";
import { runJenkinsStep } from "./jenkins.ts";
import { constant, type Option, truthOf } from "./objects.ts";
import { follow, type Given, rehearse, resolve, UNKNOWN_ARGUMENTS } from "./own_functions.ts";
import { forgetClones, type Started } from "./started.ts";
import { changedList, functionResult, methodResult } from "./strings.ts";
import { type Node, type NodeOf, pathOf } from "./syntax.ts";
import { labelOf, plus, unknownAt, variableKey } from "./values.ts";

/** Functions that call what they are given before the program goes on, and those that may do so. */
const RUNS_CALLBACK = /retry|^(?:then|finally|group|within|spinner|oraPromise|run|step|Promise)$/i;
const MAY_RUN_CALLBACK = /^(?:forEach|map|flatMap)$/;
const MAY_SKIP_CLOSURE = /^(?:each\w*|post|failure|success|unstable|aborted|catchError|map|times|select)$/;
const CHANGES_FOLDER = /^(?:chdir|cd|pushd|(?:change|working)_dir(?:ectory)?|in_dir)$/i;
const FOLDER_FIELDS = ["cwd", "chdir", "dir", "directory", "workingDirectory", "working_dir", "Dir"];
const EXITS = /^(?:_?exit!?|abort|panic|fatalf?|fatalln)$/i;
const SOUNDS_LIKE_GIT = /git(?!hub|lab)|repo(?!rt)|checkout|clone|unshallow|fetch.|branch/i;
/** The name of a function that reports on the repository, as `currentBranch` and `is_dirty` do. */
const ONLY_ASKS =
  /^_*(?:[cC]urrent|[gG]et|[iI]s|[hH]as|[lL]ist|[pP]arse|[rR]ead|[lL]atest|[aA]ctive)[A-Z_](?!.*(?:[cC]lone|[cC]heckout|[fF]etch|Or[A-Z]|_or_))/;

/** One call expression, with its arguments evaluated. */
interface CallSite {
  readonly interpreter: Interpreter;
  readonly node: NodeOf<"call">;
  readonly call: Call;
  readonly given: Given;
  readonly callbacks: readonly Definition[];
  readonly isUsed: boolean;
  /** The value whose method is called. */
  readonly receiver?: Value;
}

export function evaluateCall(interpreter: Interpreter, node: NodeOf<"call">, isUsed: boolean): Value {
  const { machine, run, frame } = interpreter;
  const { callee, span } = node;
  const path = pathOf(callee);
  const receiver = callee.type === "member"
    ? interpreter.under(catchesFailure(node), () => interpreter.evaluate(callee.object))
    : undefined;
  if (callee.type !== "member" && callee.type !== "name" && callee.type !== "function") interpreter.evaluate(callee);
  const { given, callbacks, ...passed } = evaluateArguments(interpreter, node);
  if (callee.type === "function") {
    const made = { node: callee, className: "", frame };
    return follow(interpreter, made, given, span) ?? (interpreter.defer(callee, undefined, false), unknownAt(span));
  }
  const root = machine.state.variables.get(`.${path[0]}`);
  const maker = path.length === 2 ? root : receiver;
  const call: Call = {
    ...passed,
    path,
    madeBy: (path.length > 1 && maker instanceof Word && maker.hole?.printedBy) || "",
    receiver: run.things.of(receiver ?? root),
    className: frame.className,
    span,
  };
  const site = { interpreter, node, call, given, callbacks, isUsed, receiver };
  const built = buildValue(site);
  if (built) {
    runCallbacks(site);
    return built;
  }
  const isTolerated = expectsFailure(call.options, span, run.isCalled);
  return interpreter.under(isTolerated ? { isFailureCaught: true } : {}, () => {
    const step = run.language === "groovy" ? groovyStep(site) : undefined;
    if (step) return step;
    const value = startedBy(site) ?? unknownCall(site);
    runCallbacks(site);
    return value;
  });
}

/** `.catch(…)` with a handler that goes on, and zx's `.nothrow()`. */
function catchesFailure({ callee, args: [handler] }: NodeOf<"call">): Circumstances {
  const name = callee.type === "member" ? callee.name : "";
  const goesOn = name === "catch" ? handler?.type === "function" && !endsInFailure(handler) : /^nothrow$/i.test(name);
  // A handler around a whole program only reports the error.
  const isWholeProgram = /^(?:main|run|)$/.test(pathOf(callee)[0]!) && pathOf(callee).length === 2;
  return goesOn && !isWholeProgram ? { isFailureCaught: true } : {};
}

function evaluateArguments(
  interpreter: Interpreter,
  { args }: NodeOf<"call">,
): Pick<Call, "values" | "fields" | "options" | "isOpen"> & Pick<CallSite, "given" | "callbacks"> {
  const { run: { things, language }, frame, machine } = interpreter;
  const hasKeywords = language !== "javascript" && language !== "go";
  const values: Value[] = [];
  const options: Option[] = [];
  const callbacks: Definition[] = [];
  const given = { positional: [] as Value[], keywords: [] as Option[], isOpen: false };
  let isOpen = false;
  for (const arg of args) {
    if (arg.type === "block") continue;
    const isVariable = arg.type === "name" && machine.state.variables.get(`.${arg.name}`) !== undefined;
    const functions = arg.type === "name" && !isVariable ? frame.functionsNamed(arg.name) : [];
    if (arg.type === "function" || functions.length > 0) {
      callbacks.push(...arg.type === "function" ? [{ node: arg, className: "", frame }] : functions);
      given.positional.push(unknownAt(arg.span));
      continue;
    }
    const value = arg.type === "record" ? interpreter.record(arg, true) : interpreter.evaluate(arg);
    const record = things.of(value);
    if (record?.options) {
      options.push(...record.options);
      isOpen ||= record.isOpen === true;
    } else if (arg.type === "spread") values.push(...asList(value));
    else values.push(value instanceof Word && truthOf(value) === false ? Word.literal("", arg.span) : value);

    if (arg.type === "record" && hasKeywords && arg === args.findLast((one) => one.type !== "block")) {
      given.keywords = (record?.options ?? []).map((one) => ({ ...one, value: asArgument(one.value) }));
      given.isOpen = isOpen;
    } else if (arg.type === "spread") given.positional.push(...asList(value));
    else given.positional.push(asArgument(value));
  }
  return { values, fields: fieldsOf(options), options, isOpen, given, callbacks };
}

/** A function tests an empty argument before it uses it, so it must not find an empty word in its command. */
function asArgument(value: Value): Value {
  return value instanceof Word && value.text === "" ? constant(false, value.span) : value;
}

/** The value of a call that only builds text or a list, or reads the environment. */
function buildValue({ interpreter, node: { callee }, call, receiver }: CallSite): Value | undefined {
  const { machine } = interpreter;
  const { path, values: [first, second], span } = call;
  const name = path.at(-1)!;
  const dotted = path.slice(-2).join(".");
  if (/^(?:environ\.get|env\.(?:get|fetch)|(?:os\.|System\.)?getenv)$/i.test(dotted) && first instanceof Word) {
    const value = machine.lookupWord(first.text, span, labelOf(span));
    return second ? eitherValue(value.checked(), second, labelOf(span)) : value;
  }
  const result = functionResult(dotted, call, span);
  if (result || !receiver || callee.type !== "member") return result;

  const isConcat = name === "concat" && interpreter.run.language === "ruby";
  const isText = receiver instanceof Word && (!receiver.hole || receiver.hole.options !== undefined);
  const changed = !(receiver instanceof Word)
    ? changedList(receiver, isConcat ? "extend" : name, call, span)
    : isText && first && name === "<<"
    ? plus([receiver, asWord(first, span)], span)
    : undefined;
  const key = changed && variableKey(changedVariable(callee.object));
  if (key) interpreter.set(key, changed);
  return changed ?? methodResult(receiver, name, call, span);
}

/** In `list << a << b`, each step changes the list. */
function changedVariable(node: Node): Node {
  const isAppend = node.type === "call" && node.callee.type === "member" && node.callee.name === "<<";
  return isAppend ? changedVariable((node.callee as NodeOf<"member">).object) : node;
}

function resultOf({ call: { path, span } }: CallSite, known: Partial<Hole> = {}): Word {
  return unknownAt(span, { ...known, printedBy: path.join(".") });
}

function runClosures({ interpreter, node }: CallSite): void {
  node.args.filter((arg) => arg.type === "block").forEach(interpreter.execute);
}

/** A step of a Jenkins pipeline, or Groovy's own `"git push".execute()`. */
function groovyStep(site: CallSite): Value | undefined {
  const { interpreter, call, receiver } = site;
  const { machine, run, rehearsed } = interpreter;
  const name = call.path.at(-1)!;
  if (name === "execute" && receiver && asList(receiver).some((word) => !word.hole)) {
    return startAll(site, [receiver instanceof Word ? { script: receiver } : { argv: receiver }]);
  }
  const isOwn = resolve(interpreter, call.path, call.madeBy).sure !== undefined;
  if (isOwn || (rehearsed && /^(?:sh|bat|powershell|pwsh)$/.test(name))) return undefined;
  const { isFailureTolerated, isOnRequest } = machine;
  machine.isFailureTolerated ||= interpreter.holds("isFailureCaught");
  machine.isOnRequest ||= interpreter.holds("isOnRequest");
  try {
    if (!runJenkinsStep(machine, call, () => runClosures(site), run.runWindows)) return undefined;
  } finally {
    Object.assign(machine, { isFailureTolerated, isOnRequest });
  }
  run.kept.use([...call.values, ...call.fields.values()]);
  return resultOf(site);
}

function startAll(site: CallSite, commands: readonly Started[]): Word {
  const { interpreter, call: { fields, span }, isUsed } = site;
  const given = FOLDER_FIELDS.map((name) => interpreter.run.things.folder(fields.get(name))).find((one) => one);
  let output: Partial<Hole> = {};
  for (const one of commands) {
    const folder = given ?? (one.folder instanceof Word ? interpreter.run.things.folder(one.folder) : one.folder);
    output = interpreter.start({ ...one, folder }, span, isUsed);
  }
  // These languages throw, or give their own value for nothing, so the output is not known to be empty.
  return resultOf(site, { ...output, empty: "unknown" });
}

/** Runs what a call stands for: a library's commands, a helper's, a process, or the body of a function. */
function startedBy(site: CallSite): Value | undefined {
  const { interpreter, call, given } = site;
  const { run, machine } = interpreter;
  const { sure, possible } = resolve(interpreter, call.path, call.madeBy);
  const fromLibrary = sure && !call.receiver?.library ? undefined : libraryCall(site);
  if (fromLibrary) return fromLibrary;

  const helper = sure && rehearse(interpreter, sure, given, call.span);
  if (helper?.commands.length) {
    const value = startAll(site, helper.commands);
    if (run.isCalled && run.functions.holdsTransfer(sure!)) forgetClones(machine);
    return value;
  }
  const isFollowed = sure && (interpreter.rehearsed || (!helper?.role && run.functions.spellsTransfer(sure)));
  const role = helper?.role ?? (run.runners.has(call.path.at(-1)!) ? "runner" : undefined);
  const started = isFollowed ? undefined : (sure ? undefined : projectMethod(call, run.language)) ??
    (onlyLooks(call.path) && !role ? undefined : processCall(call, run, role));
  const isNamedRightly = !sure || role || (started && wordsNameGit(started));
  if (started && isNamedRightly) return startAll(site, [started]);
  if (sure) return follow(interpreter, sure, given, call.span);
  interpreter.mayRun(possible);
  return undefined;
}

function wordsNameGit(started: Started): boolean {
  return /\bgit\b/.test("script" in started ? started.script.text : started.argv[0]?.text ?? "");
}

function libraryCall(site: CallSite): Value | undefined {
  const { interpreter, call } = site;
  const { machine, run: { libraries, things } } = interpreter;
  for (const library of libraries) {
    const effect = library.call(call, things);
    if (!effect) continue;
    const folder = call.receiver?.place?.folder;
    let output: Partial<Hole> = {};
    for (const argv of effect.commands ?? []) output = interpreter.start({ argv, folder }, call.span, site.isUsed);
    if (effect.isUnseen) {
      machine.child(() => {
        if (folder) machine.changeFolder(folder);
        machine.forgetHead();
      });
    }
    const known = { ...output, empty: "unknown", printedBy: call.path.join(".") } as const;
    return effect.gives ? things.make(effect.gives, call.span, known) : unknownAt(call.span, known);
  }
  return undefined;
}

/** A call that starts nothing that we can see. */
function unknownCall(site: CallSite): Value {
  const { interpreter, call: { path, values, fields, span }, node } = site;
  const { machine, run } = interpreter;
  const name = path.at(-1)!;
  const isLooking = onlyLooks(path);
  const isHarmless = isLooking || ONLY_ASKS.test(name);
  // A list after the name of another program holds that program's arguments.
  const isForAnother = values[0] instanceof Word && /^[a-z]+$/.test(values[0].text);
  if (isLooking || isForAnother) run.kept.use([...values, ...fields.values()]);
  if (CHANGES_FOLDER.test(name) && values[0] && !node.args.some((arg) => arg.type === "block")) {
    const folder = run.things.folder(asWord(values[0], span));
    if (folder) machine.changeFolder(folder);
  } else if (EXITS.test(name) && path.length <= 2 && !/control|request|signal/i.test(path[0]!)) {
    if (!endsInFailure(node)) interpreter.exits.push(machine.state);
    machine.state = unreached(machine.state);
  } else if (!isHarmless && SOUNDS_LIKE_GIT.test(run.isCalled ? path.join() : path.slice(0, -1).join())) {
    if (run.isCalled) forgetClones(machine);
    else machine.forgetHead();
  } else if (
    !isHarmless && (SOUNDS_LIKE_GIT.test(name) || (run.isCalled && runsUnseenCommand(site.call)))
  ) {
    forgetIfKnown(interpreter);
  }
  return resultOf(site, run.language === "ruby" && isAttribute(node, span) ? { id: `.${textOf(span)}` } : {});
}

/** `command.run()`, unless a call that we replayed made the command, as Go's `exec.Command` does. */
function runsUnseenCommand({ path, values, madeBy }: Call): boolean {
  return isRunnerName(path.at(-1)!) && values.length === 0 && !/^exec\.Command/.test(madeBy);
}

/** A function from another file may have changed a clone whose contents we thought we knew. */
function forgetIfKnown({ machine, run }: Interpreter): void {
  if (run.isCalled || machine.repo.kind !== "unknown" && machine.world.folder !== ".") machine.forgetHead();
}

/** In Ruby, `branch` and `config.branch` are calls. Each gives the same value every time. */
function isAttribute({ args }: NodeOf<"call">, span: Span): boolean {
  return args.length === 0 && /^[\w.@]+$/.test(textOf(span));
}

/** Runs the closures and functions that a call was given, or keeps them for later. */
function runCallbacks(site: CallSite): void {
  const { interpreter, call: { path, values, span }, callbacks, node } = site;
  const { machine, run } = interpreter;
  const name = path.at(-1)!;
  for (const callback of callbacks) {
    const isSure = RUNS_CALLBACK.test(name) && callback === callbacks[0];
    const runIt = (): void => void follow(interpreter, callback, UNKNOWN_ARGUMENTS, span);
    if (isSure) runIt();
    else if (MAY_RUN_CALLBACK.test(name)) {
      const lines = commandsIn(site.receiver);
      if (!lines) machine.maybe(runIt);
      else for (const line of lines) follow(interpreter, callback, { positional: [line], keywords: [] }, span);
    } else interpreter.mayRun([callback]);
    if (!callback.name) interpreter.defer(callback.node, undefined, false);
  }
  if (!node.args.some((arg) => arg.type === "block")) return;
  const folder = CHANGES_FOLDER.test(name) ? run.things.folder(values[0]) : undefined;
  if (folder) machine.pushFolder(folder);
  if (MAY_SKIP_CLOSURE.test(name)) machine.maybe(() => runClosures(site));
  else interpreter.under(name === "suppress" ? { isFailureCaught: true } : {}, () => runClosures(site));
  if (folder) machine.popFolder();
}
