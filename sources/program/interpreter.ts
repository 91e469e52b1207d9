import { isTransferCommand } from "../../git/commands/replay.ts";
import type { Hole } from "../../text/hole.ts";
import type { Span } from "../../text/source.ts";
import { asList, asWord, eitherValue, type Value } from "../../text/value.ts";
import { Word } from "../../text/word.ts";
import type { Machine } from "../machine.ts";
import { runArgv, runShell } from "../shell/mod.ts";
import { splitWords } from "../shell/split.ts";
import { reached, type State, unreached } from "../state.ts";
import { type Call, type CallContext, onlyLooks, recognise, type Started } from "./calls.ts";
import { changeFolder, commandStarted } from "./commands.ts";
import { runJenkinsStep, type RunWindowsScript } from "./jenkins.ts";
import { changedList, methodResult, type Passed, percentFormat } from "./strings.ts";
import { type Node, type NodeOf, pathOf } from "./syntax.ts";
import { labelOf, plus, readVariable, spread, template, unknownAt, variableKey } from "./values.ts";

/** A longer list is a table of data. */
const LONGEST_LIST = 2000;

/** A function's body, and the names that say what it is. */
export interface Definition {
  readonly node: NodeOf<"function">;
  readonly name?: string;
  readonly className: string;
  /** For a callback, the variables as they are at the call that it is handed to. */
  readonly variables?: State["variables"];
}

/** Evaluates one body of a program in order. The functions that it defines are collected, not run. */
export class Interpreter {
  readonly definitions: Definition[] = [];
  /** Everything that the body started, for telling which functions are helpers. */
  readonly started: Started[] = [];
  /** The variables that the body assigned. */
  readonly assigned: Set<string> = new Set();
  /** Lists that spell a git command, until a call takes them. */
  readonly #unusedLists = new Map<Span, readonly Word[]>();
  #failureHandled = false;
  /** Collects the values that a condition reads, while one is being evaluated. */
  #tested?: Word[];

  constructor(
    readonly machine: Machine,
    readonly context: CallContext & { readonly functionNames: ReadonlySet<string> },
    readonly runWindows: RunWindowsScript,
    private className = "",
  ) {}

  readonly evaluate = (node: Node): Value => this.machine.depth.within(() => this.#evaluate(node));

  /** Evaluates a node whose value nothing uses. */
  readonly execute = (node: Node): void => this.machine.depth.within(() => this.#execute(node));

  #evaluate(node: Node): Value {
    const { machine, evaluate } = this;
    const { span } = node;
    switch (node.type) {
      case "text":
        return new Word(node.word.fragments, span);
      case "boolean":
        return Word.literal("", span);
      case "template":
        return template(node.parts.map(evaluate), span);
      case "plus":
        return plus(node.parts.map(evaluate), span);
      case "percent": {
        const format = asWord(evaluate(node.format), span);
        const passed = this.#pass([node.values]);
        return percentFormat(format, { ...passed, values: passed.values.flatMap(asList) });
      }
      case "name":
      case "environment":
      case "member":
        return this.#read(node);
      case "list":
        return node.items.length > LONGEST_LIST ? unknownAt(span) : this.#list(node.items);
      case "spread":
        return spread(evaluate(node.list), this.context.language === "batch");
      case "call":
        return machine.at(span, () => this.#call(node), true);
      case "command":
        return machine.at(span, () => this.#command(node), true);
      case "assign":
        return this.#assign(node);
      case "choice":
        return this.#choose(node);
      case "block":
        if (this.context.language === "powershell" && node.statements.length <= 1) {
          const [only] = node.statements;
          return only ? machine.at(only.span, () => evaluate(only)) : [];
        }
    }
    this.#execute(node);
    return unknownAt(span);
  }

  #execute(node: Node): void {
    const { machine, execute } = this;
    switch (node.type) {
      case "record":
        return void this.#pass([node]);
      case "choice":
        this.#test(node.test);
        return machine.oneOf(...node.branches.map((branch) => () => execute(branch)));
      case "try": {
        const before = this.#failureHandled;
        this.#failureHandled ||= node.handlers.length > 0;
        execute(node.body);
        this.#failureHandled = before;
        for (const handler of node.handlers) machine.maybe(() => execute(handler));
        if (node.handlers.length > 0) machine.state = reached(machine.state);
        return;
      }
      case "function":
        return void this.definitions.push({ node, name: node.name, className: this.className });
      case "class": {
        const outer = this.className;
        this.className = node.name;
        execute(node.body);
        this.className = outer;
        return;
      }
      case "block":
        return node.statements.forEach((statement) => machine.at(statement.span, () => execute(statement)));
      case "leave":
      case "other":
        node.children.forEach(execute);
        if (node.type === "leave") machine.state = unreached(machine.state);
        return;
      default:
        this.#evaluate(node);
    }
  }

  #read(node: NodeOf<"name" | "environment" | "member">): Value {
    const key = variableKey(node);
    const isOutput = node.type === "member" && /^(?:stdout|output)$/.test(node.name);
    const owner = node.type === "member" && (!key || isOutput) ? this.evaluate(node.object) : undefined;
    const value = owner && isOutput
      ? owner
      : key
      ? readVariable(this.machine, node, key, this.context.language)
      : unknownAt(node.span);
    this.#tested?.push(...asList(value));
    return value;
  }

  #list(items: readonly Node[]): readonly Word[] {
    const words = items.flatMap((item) => {
      const value = this.evaluate(item);
      return item.type === "spread" || item.type === "choice" ? value : asWord(value, item.span);
    });
    const [program, command] = words;
    if (program?.text === "git" && isTransferCommand(command?.text ?? "")) {
      this.#unusedLists.set(command!.span, words);
    }
    return words;
  }

  #use(values: readonly Value[]): void {
    if (this.#unusedLists.size > 0) { for (const word of values.flatMap(asList)) this.#unusedLists.delete(word.span); }
  }

  #set(key: string, value: Value | undefined): void {
    this.assigned.add(key);
    this.machine.assign(key, value);
    // Whatever runs a plain variable names it, so it is followed there.
    if (value && key.lastIndexOf(".") === 0) this.#use([value]);
  }

  #assign({ target, value, append, span }: NodeOf<"assign">): Value {
    const key = variableKey(target);
    if (value.type === "function") {
      this.definitions.push({ node: value, name: pathOf(target).at(-1), className: this.className });
      return unknownAt(span);
    }
    if (key && value.type === "record") {
      for (const [name, field] of this.#pass([value]).fields) this.#set(`${key}.${name}`, field);
      this.#set(key, unknownAt(span));
      return unknownAt(span);
    }
    const result = value.type === "boolean" ? unknownAt(value.span) : this.evaluate(value);
    if (!key) return result;
    this.#set(
      key,
      append ? plus([this.machine.state.variables.get(key) ?? this.evaluate(target), result], span) : result,
    );
    // In a Jenkinsfile's environment block, and at its top, a name in capitals is for the shell too.
    if (this.context.language === "groovy" && /^\.[A-Z_\d]+$/.test(key)) this.machine.assign(key.slice(1), result);
    return result;
  }

  #test(test: Node | undefined): void {
    if (!test) return;
    const outer = this.#tested;
    const tested: Word[] = this.#tested = [];
    tested.push(...asList(this.evaluate(test)));
    this.#tested = outer;
    this.machine.doubt(tested, true);
    this.machine.assumeChecked(tested);
  }

  #choose({ test, branches, span }: NodeOf<"choice">): Value {
    const { machine } = this;
    this.#test(test);
    const values: Value[] = [];
    machine.oneOf(...branches.map((branch, index) => () => {
      const value = this.evaluate(branch);
      // In `a || b`, a is taken only where it holds something.
      values.push(!test && index < branches.length - 1 && value instanceof Word ? value.checked() : value);
    }));
    const isList = values.some((value) => !(value instanceof Word));
    const result = values.map((value) => isList ? spread(value, false) : value)
      .reduce((first, second) => eitherValue(first, second, labelOf(span)));
    return result instanceof Word ? new Word(result.fragments, span) : result;
  }

  #pass(args: readonly Node[]): Passed & Pick<Call, "switches"> {
    const values: Value[] = [];
    const fields = new Map<string, Value>();
    const switches: Call["switches"][number][] = [];
    for (const arg of args) {
      if (arg.type === "block") continue;
      if (arg.type === "function") {
        this.definitions.push({ node: arg, className: this.className, variables: this.machine.state.variables });
      } else if (arg.type === "spread") values.push(...asList(this.evaluate(arg)));
      else if (arg.type !== "record") {
        const folder = this.machine.state.variables.get(`${variableKey(arg)}.cwd`);
        if (folder) fields.set("cwd", folder);
        else values.push(this.evaluate(arg));
      } else {
        for (const { name, value, span } of arg.fields) {
          fields.set(name, this.evaluate(value));
          switches.push({ name, span, value: value.type === "boolean" ? value.value : undefined });
        }
      }
    }
    return { values, fields, switches };
  }

  #call({ callee, args, span }: NodeOf<"call">): Value {
    const { machine, context } = this;
    const path = pathOf(callee);
    const name = path.at(-1)!;
    const receiver = callee.type === "member" ? this.evaluate(callee.object) : undefined;
    if (callee.type !== "member" && callee.type !== "name") this.evaluate(callee);
    const passed = this.#pass(args);
    const maker = machine.state.variables.get(`.${path[0]}`);
    const madeBy = (path.length === 2 && maker instanceof Word && maker.hole?.printedBy) || "";
    const call: Call = { ...passed, path, madeBy, className: this.className, span };
    const runClosures = (): void => args.filter((arg) => arg.type === "block").forEach(this.execute);

    const built = this.#build(call, callee, receiver);
    if (built) {
      this.#use([receiver ?? [], ...passed.values]);
      return built;
    }
    const result = (known: Partial<Hole> = {}): Word => unknownAt(span, { ...known, printedBy: path.join(".") });
    if (context.language === "groovy" && runJenkinsStep(machine, call, runClosures, this.runWindows)) return result();
    const started = name === "execute" && receiver && context.language === "groovy"
      ? receiver instanceof Word ? { script: receiver } : { argv: receiver }
      : recognise(call, context);
    if (started || onlyLooks(path)) this.#use([...passed.values, ...passed.fields.values()]);
    if (started) {
      // These languages throw, or give their own value for nothing, so the output is not known to be empty.
      return result({ ...this.start(started, span, passed.fields.get("cwd")), empty: "unknown" });
    }
    if (name === "chdir" || (name === "cd" && path.length === 1)) {
      machine.changeFolder(asList(passed.values[0] ?? [])[0]);
    } else if (name === "exit") machine.state = unreached(machine.state);
    else if (context.functionNames.has(name) || /git|repo/i.test(path.slice(0, -1).join())) machine.forgetHead();
    if (/^(?:each\w*|post|failure|success|unstable|aborted|catchError)$/.test(name)) machine.maybe(runClosures);
    else runClosures();
    return result();
  }

  /** The value of a call that only builds text or a list. */
  #build(call: Call, callee: Node, receiver: Value | undefined): Value | undefined {
    const { path, values: [first, second], span } = call;
    const name = path.at(-1)!;
    const dotted = path.length > 1 ? `${path.at(-2)}.${name}` : name;
    if (/^(?:environ\.get|env\.get|(?:os\.)?getenv)$/.test(dotted) && first instanceof Word) {
      const value = this.machine.lookupWord(first.text, span, labelOf(span));
      return second ? eitherValue(value.checked(), second, labelOf(span)) : value;
    }
    if (dotted === "shlex.split" && first instanceof Word) return splitWords(first);
    if (/^(?:shlex\.quote|str|String|list|tuple)$/.test(dotted)) return first;
    if (!receiver || callee.type !== "member") return undefined;
    const key = variableKey(callee.object);
    const changed = receiver instanceof Word ? undefined : changedList(receiver, name, call, span);
    if (changed && key) this.#set(key, changed);
    return changed ?? methodResult(receiver, name, call, span);
  }

  #command({ words: nodes, span, mayFail }: NodeOf<"command">): Value {
    const { machine, context } = this;
    const words = nodes.flatMap((node) => {
      const value = this.evaluate(node);
      // PowerShell drops an empty variable, and spreads one that holds a list.
      return node.type === "template" || node.type === "text" ? value : spread(value, false);
    });
    this.#use(words);
    if (changeFolder(machine, words)) return [];
    const started = commandStarted(words, span, (name) => context.helpers.roleOf(name) === "git");
    if (context.functionNames.has(words[0]?.text.toLowerCase() ?? "")) machine.forgetHead();
    const output = started ? this.start(started, span, undefined, mayFail) : {};
    return unknownAt(span, { empty: "unchecked", printedBy: labelOf(span), ...output });
  }

  /** A list that spells a git command is there to be run, even where no call that we know takes it. */
  startUnusedLists(): void {
    for (const words of this.#unusedLists.values()) {
      const span = { ...words[0]!.span, end: Math.max(words[0]!.span.end, words.at(-1)!.span.end) };
      this.machine.at(span, () => this.start({ argv: words }, span), true);
    }
  }

  /** Runs a command line or a list of words, and says what is known of its output. */
  start(started: Started, span: Span, folder?: Value, mayFail = false): Partial<Hole> {
    const { machine, context: { language } } = this;
    this.started.push(started);
    return machine.child(() => {
      if (folder) machine.changeFolder(asWord(folder, span));
      if ("script" in started) return runShell(machine, started.script);
      const dialect = language === "powershell" || language === "batch" ? language : "argv";
      const failureHandled = mayFail || this.#failureHandled;
      return runArgv(machine, started.argv, span, { dialect, failureHandled, unordered: started.unordered });
    });
  }
}
