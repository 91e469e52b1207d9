import type { Hole } from "../../text/hole.ts";
import { type Span, textOf } from "../../text/source.ts";
import { asList, asWord, eitherValue, type Value } from "../../text/value.ts";
import { Word } from "../../text/word.ts";
import type { Machine } from "../machine.ts";
import { type State, unreached } from "../state.ts";
import { evaluateCall } from "./call_sites.ts";
import { evaluateCommand } from "./commands.ts";
import { runChoice, runLoop, runTry } from "./control_flow.ts";
import { endsInFailure } from "./failures.ts";
import type { Circumstances, Frame } from "./frame.ts";
import type { Definition } from "./functions.ts";
import { constant, isOwnFolder, type Option, truthOf } from "./objects.ts";
import type { Run } from "./run.ts";
import { doubtAfter, forgetClones, start, type Started } from "./started.ts";
import { itemsAt, percentFormat } from "./strings.ts";
import { type Node, type NodeOf, pathOf } from "./syntax.ts";
import { labelOf, nameIn, plus, readVariable, spread, template, unknownAt, variableKey } from "./values.ts";

/** A longer list is a table of data. */
const LONGEST_LIST = 2000;
/** How many characters of its own functions a replay may enter, beyond a few times the length of the file. */
const CALL_BUDGET = 100_000;

/** The values and the variables that a condition reads. */
export interface Tested {
  readonly words: Word[];
  readonly keys: string[];
}

/** Evaluates the nodes of a program in order. */
export class Interpreter {
  /** The functions that it came across and didn't run. */
  readonly deferred: Definition[] = [];
  /** The variables that it assigned. */
  readonly assigned: Set<string> = new Set();
  /** The functions that are running, outermost first. */
  readonly active: Node[] = [];
  /** The states in which the program ended without an error. */
  readonly exits: State[] = [];
  circumstances: Circumstances = {};
  /** Set while a condition is being evaluated. */
  tested?: Tested;

  /** With `rehearsed`, commands are collected there and not run. */
  constructor(
    readonly machine: Machine,
    readonly run: Run,
    public frame: Frame,
    readonly budget: { left: number } = { left: CALL_BUDGET + 3 * (frame.body.span.end - frame.body.span.start) },
    readonly rehearsed?: Started[],
  ) {}

  /** Whether it leaves out code that a condition rules out. A file on its own has all of its commands read. */
  get skipsDeadCode(): boolean {
    return this.run.isCalled || this.rehearsed !== undefined;
  }

  readonly evaluate = (node: Node): Value => this.machine.depth.within(() => this.#evaluate(node));

  /** Evaluates a node whose value nothing uses. */
  readonly execute = (node: Node): void => this.machine.depth.within(() => this.#execute(node));

  under<T>(added: Circumstances, work: () => T): T {
    const outer = this.circumstances;
    this.circumstances = { ...outer, ...added };
    const result = work();
    this.circumstances = outer;
    return result;
  }

  holds(circumstance: keyof Circumstances): boolean {
    return Boolean(this.circumstances[circumstance] || this.frame.rest[circumstance]);
  }

  #evaluate(node: Node): Value {
    const { machine, evaluate } = this;
    const { span } = node;
    switch (node.type) {
      case "text":
        if (/push|fetch|pull/.test(node.word.text)) machine.reading.setAside(node.word.span);
        return new Word(node.word.fragments, span);
      case "boolean":
        return answer(node.value, span);
      case "template":
        return template(node.parts.map(evaluate), span);
      case "plus":
        return plus(node.parts.map(evaluate), span);
      case "percent": {
        const [format, given] = [asWord(evaluate(node.format), span), evaluate(node.values)];
        const options = this.run.things.of(given)?.options ?? [];
        // A command inside text that we can't read is no longer there to be run as it stands.
        if (format.hole) this.run.kept.use([given]);
        return percentFormat(format, { values: asList(given), fields: fieldsOf(options) });
      }
      case "name":
      case "environment":
      case "member":
        return this.#read(node);
      case "list":
        return node.items.length > LONGEST_LIST ? unknownAt(span) : this.#list(node.items);
      case "record":
        return this.record(node);
      case "spread":
        return spread(evaluate(node.list), this.run.language === "batch");
      case "item":
      case "items": {
        const items = itemsAt(evaluate(node.list), node.index, node.type === "items");
        return !items ? unknownAt(span) : node.type === "items" ? items : items[0] ?? constant(false, span);
      }
      case "not": {
        const truth = truthOf(evaluate(node.operand));
        return answer(truth === undefined ? undefined : !truth, span);
      }
      case "equals":
        return this.#equals(node);
      case "call":
        return machine.at(span, () => evaluateCall(this, node, true), true);
      case "command":
        return machine.at(span, () => evaluateCommand(this, node, true), true);
      case "assign":
        return this.#assign(node);
      case "choice":
        return this.#choose(node);
      case "block":
        return this.#block(node, true);
    }
    this.#execute(node);
    return unknownAt(span);
  }

  #execute(node: Node): void {
    const { machine, execute } = this;
    switch (node.type) {
      case "call":
        return void machine.at(node.span, () => evaluateCall(this, node, false), true);
      case "command":
        return void machine.at(node.span, () => evaluateCommand(this, node, false), true);
      case "choice":
        return runChoice(this, node, execute);
      case "loop":
        return runLoop(this, node);
      case "try":
        return runTry(this, node);
      case "function":
        return this.defer(node, node.name, !node.name || (node.isDecorated === true && !this.frame.className));
      case "class": {
        const { frame } = this;
        const outer = frame.className;
        frame.className = node.name;
        execute(node.body);
        frame.className = outer;
        return;
      }
      case "block":
        return void this.#block(node, false);
      case "leave":
        return this.#leave(node);
      case "other":
        return node.children.forEach(execute);
      default:
        this.#evaluate(node);
    }
  }

  /** A block gives the value of its last statement. In PowerShell it gives what all of them print. */
  #block({ statements, span }: NodeOf<"block">, wantsValue: boolean): Value {
    const { machine } = this;
    const givesValue = wantsValue && (this.run.language !== "powershell" || statements.length <= 1);
    let value: Value | undefined = givesValue && statements.length === 0 ? [] : undefined;
    for (const statement of statements) {
      if (this.skipsDeadCode && machine.state.unreached) break;
      if (givesValue && statement === statements.at(-1)) {
        value = machine.at(statement.span, () => this.evaluate(statement));
      } else machine.at(statement.span, () => this.execute(statement));
    }
    return value ?? (wantsValue ? unknownAt(span) : []);
  }

  #leave(node: NodeOf<"leave">): void {
    const { how, children, span } = node;
    const { machine, frame } = this;
    const values = children.map(this.evaluate);
    if (how === "exit" && !endsInFailure(node)) this.exits.push(machine.state);
    if (how !== "return") this.run.kept.use(values);
    else {
      const [value = constant(false, span)] = values;
      this.keep(frame.name, value);
      frame.returns.push({ state: machine.state, value });
    }
    machine.state = unreached(machine.state);
  }

  /** Keeps a function for later. One that `escapes` gets into the hands of code that we don't follow. */
  defer(node: NodeOf<"function">, name: string | undefined, escapes: boolean): void {
    const { frame } = this;
    const variables = name ? undefined : this.machine.state.variables;
    const definition = { node, name, className: frame.className, frame, variables };
    if (!this.skipsDeadCode) this.deferred.push(definition);
    if (escapes) this.mayRun([definition]);
  }

  /** Takes account of functions that may run at this point, and that we don't follow here. */
  mayRun(definitions: readonly Definition[]): void {
    const { machine, run: { functions, isCalled } } = this;
    if (isCalled && definitions.some((one) => functions.mayChangeClone(one))) forgetClones(machine);
    else if (machine.world.events.length > 0 && definitions.some(functions.holdsTransfer)) machine.forgetHead();
  }

  #read(node: NodeOf<"name" | "environment" | "member">): Value {
    const { machine, run } = this;
    const key = variableKey(node);
    const held = key === undefined ? undefined : machine.state.variables.get(key);
    const member = !held && node.type === "member" ? this.#member(node) : undefined;
    if (!held && node.type === "name") this.mayRun(this.frame.functionsNamed(node.name));
    // A helper's command stays where its caller wrote it.
    const value = member ?? (this.rehearsed && held) ??
      (key ? readVariable(machine, node, key, run.language) : unknownAt(node.span));
    this.tested?.words.push(...asList(value));
    if (key) this.tested?.keys.push(key);
    return value;
  }

  #member({ object, name, span }: NodeOf<"member">): Value | undefined {
    const { things, libraries, changes } = this.run;
    const value = this.evaluate(object);
    if (/^(?:stdout|output)$/.test(name)) return value;
    const owner = things.of(value);
    if (owner?.options) {
      const field = owner.options.findLast((option) => option.name === name)?.value;
      if (changes().properties.has(name.toLowerCase())) return undefined;
      if (field instanceof Word && !this.rehearsed && !/\s/.test(field.text)) return field.usedAt(span, labelOf(span));
      return field ?? (owner.isExact && !owner.isOpen ? constant(false, span) : undefined);
    }
    const thing = owner?.library ? libraries[0]?.member?.(owner, Word.literal(name, span)) : undefined;
    return thing && things.make(thing, span);
  }

  #list(items: readonly Node[]): readonly Word[] {
    const words = items.flatMap((item) => {
      const value = this.evaluate(item);
      return item.type === "spread" || item.type === "choice" ? value : asWord(value, item.span);
    });
    this.keep("", words);
    return words;
  }

  /** A field without a name holds the fields of another record. */
  record({ fields, span }: NodeOf<"record">, isExact = false): Word {
    const { things } = this.run;
    const options: Option[] = [];
    let isOpen = false;
    for (const field of fields) {
      const value = this.evaluate(field.value);
      if (field.name !== "") options.push({ ...field, value });
      else if (things.of(value)?.options) options.push(...things.of(value)!.options!);
      isOpen ||= field.name === "" && (things.of(value)?.isOpen ?? truthOf(value) !== false);
      this.keep(field.name, value, true);
    }
    return things.make({ options, isOpen, isExact }, span);
  }

  #equals({ left, right, span }: NodeOf<"equals">): Word {
    const sides = [left, right].map(this.evaluate);
    this.run.kept.use(sides);
    const [first, second] = sides.map((side) => {
      if (!(side instanceof Word)) return undefined;
      return truthOf(side) === false ? "" : side.known;
    });
    if (first === undefined || second === undefined) return unknownAt(span);
    // Languages differ on whether empty text, false and null are equal.
    return answer(first === "" && second === "" && this.run.language !== "go" ? undefined : first === second, span);
  }

  keep(name: string, value: Value, isField = false): void {
    if (!this.skipsDeadCode) this.run.kept.keepNamed(name, value, isField);
  }

  /** With `declares`, the variable belongs to the function that is running. */
  set(key: string, value: Value | undefined, declares = false): void {
    const { machine, frame } = this;
    if (declares && frame.outer && !frame.hidden.has(key)) frame.hidden.set(key, machine.state.variables.get(key));
    this.assigned.add(key);
    machine.assign(key, value);
    if (value) this.keep(key.slice(key.lastIndexOf(".") + 1), value);
  }

  #assign({ target, value, append, declares, span }: NodeOf<"assign">): Value {
    const { machine, run } = this;
    const key = variableKey(target);
    if (value.type === "function") {
      const path = pathOf(target);
      const { className } = this.frame;
      if (path.at(-2) === "prototype") this.frame.className = path[0]!;
      this.defer(value, path.at(-1), !key);
      this.frame.className = className;
      return unknownAt(span);
    }
    let result = value.type === "boolean" ? unknownAt(value.span) : this.evaluate(value);
    if (!key) return result;
    const isFolder = /root|dir|path|base|repo|top/.test(nameIn(key)) && !run.things.of(result);
    if (isFolder && value.span.end - value.span.start < 200 && isOwnFolder(textOf(value.span))) {
      result = run.things.make({ isOwnFolder: true }, value.span, { empty: "never" });
    }
    if (append) result = plus([machine.state.variables.get(key) ?? this.evaluate(target), result], span);
    this.set(key, result, declares);
    // In a Jenkinsfile's environment block, and at its top, a name in capitals is for the shell too.
    if (run.language === "groovy" && /^\.[A-Z_\d]+$/.test(key)) machine.assign(key.slice(1), result);
    return result;
  }

  #choose(node: NodeOf<"choice">): Value {
    const { tests, branches, span } = node;
    const values: Value[] = [];
    runChoice(this, node, (branch) => {
      const value = this.evaluate(branch);
      // In `a || b`, a is taken only where it holds something.
      const isFallback = tests !== undefined || branch === branches.at(-1);
      if (isFallback) values.push(value);
      else if (truthOf(value) !== false) values.push(value instanceof Word ? value.checked() : value);
      return truthOf(value) ?? (isSetByJob(value) || undefined);
    });
    return either(values, span);
  }

  /** Runs a command, and says what is known of its output. */
  start(given: Started, span: Span, isOutputUsed: boolean): Partial<Hole> {
    const { machine, run } = this;
    const mayFail = given.mayFail || this.holds("isFailureCaught") || this.holds("isUnsure");
    const started: Started = { ...given, mayFail, onRequest: given.onRequest || this.holds("isOnRequest") };
    if (this.rehearsed) {
      const folder = machine.child(() => {
        if (started.folder) machine.changeFolder(started.folder);
        return machine.world.folder;
      });
      this.rehearsed.push({ ...started, folder });
      return {};
    }
    run.kept.use(["script" in given ? given.script : given.argv]);
    const guard = this.holds("isUnsure") || this.holds("isGuarded") ? "other" : undefined;
    const output = start(machine, started, span, run.language, { guard, printsOnly: !isOutputUsed });
    if (run.isCalled) doubtAfter(machine, started);
    return output;
  }
}

function answer(truth: boolean | undefined, span: Span): Word {
  return truth === undefined ? unknownAt(span) : truth ? constant(true, span) : Word.literal("", span);
}

export function fieldsOf(options: readonly Option[]): Map<string, Value> {
  return new Map(options.map(({ name, value }) => [name, value]));
}

/** The value of an expression that gives one of these. */
export function either(values: readonly Value[], span: Span): Value {
  if (values.length === 0) return unknownAt(span);
  const isList = values.some((value) => !(value instanceof Word));
  const result = values.map((value) => isList ? truthOf(value) === false ? [] : spread(value, false) : value)
    .reduce((first, second) => eitherValue(first, second, labelOf(span)));
  return result instanceof Word ? new Word(result.fragments, span) : result;
}

/** A CI variable that is never empty, or a choice that falls back on one. */
function isSetByJob(value: Value): boolean {
  const hole = value instanceof Word ? value.hole : undefined;
  return hole?.empty === "never" && (hole.ciVariable !== undefined || (hole.options?.some(isSetByJob) ?? false));
}
