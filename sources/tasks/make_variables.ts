import { outsideVariable } from "../../ci/variables.ts";
import { newHole } from "../../text/hole.ts";
import { Depth } from "../../text/limits.ts";
import type { Span } from "../../text/source.ts";
import { asWord, bounded, oneOf } from "../../text/value.ts";
import { Word } from "../../text/word.ts";
import { holeFor, pathOutput, placeOf } from "../calls/paths.ts";
import type { Machine } from "../machine.ts";
import { TEXT_FUNCTIONS } from "./make_functions.ts";
import { type Assignment, assignmentIn, indexOutside, referenceEnd } from "./make_syntax.ts";
import { PrintedValues } from "./printed.ts";

const LONGEST_LABEL = 200;
const MOST_ALTERNATIVES = 9;
const MOST_ROUNDS = 8;

interface Definition {
  /** What it may hold, where a condition that we can't decide chooses. */
  readonly values: readonly Word[];
  /** The assignments that have a part in it. */
  readonly sources: readonly Assignment[];
}

/** Variables that hold for one expansion: a recipe's `$@`, the `$(1)` of a `call`, the variable of a `foreach`. */
export type Locals = ReadonlyMap<string, Word>;

const NO_LOCALS: Locals = new Map();

/** The variables of one run of make. As there, a value is expanded where it is used, with the last definitions. */
export class Variables {
  /** The assignments whose value has been asked for. */
  readonly used: Set<Assignment>;
  readonly printed: PrintedValues;
  readonly #definitions: Map<string, Definition>;
  readonly #expanded = new Map<string, Word>();
  readonly #expanding = new Set<string>();
  readonly #depth = new Depth();
  /** How often a local variable was read. A value that depends on one can't be kept. */
  #localReads = 0;

  /** `overrides` come from the command line. The machine gives the environment and the folder. */
  constructor(readonly machine: Machine, readonly overrides: Locals, outer?: Variables) {
    this.#definitions = new Map(outer ? outer.#definitions : []);
    this.used = outer?.used ?? new Set();
    this.printed = outer?.printed ?? new PrintedValues();
  }

  get names(): string[] {
    return [...this.#definitions.keys()];
  }

  has(name: string): boolean {
    return this.#definitions.has(name);
  }

  /** A copy for a target's own variables. */
  forTarget(): Variables {
    return new Variables(this.machine, this.overrides, this);
  }

  /** Returns the variable's name. */
  define(assignment: Assignment, isConditional: boolean): string {
    const { operator, value, modifiers } = assignment;
    const name = this.expand(assignment.name).text;
    const old = this.#definitions.get(name);
    const given = this.#given(name, value.span);
    const isOverridden = this.overrides.has(name) && !modifiers.includes("override");
    if (isOverridden || (operator === "?" && (old || given))) return name;

    const outside = Word.unknown(outsideVariable(name, `$(${name})`, this.machine.world.events[0]?.system), value.span);
    const before = old?.values ?? (given && [escaped(given)]);
    let values = [operator.startsWith(":") ? escaped(this.expand(value)) : value];
    if (operator === "!") values = [this.printed.of(this.expand(value), `$(${name})`)];
    if (operator === "+" && before) values = before.map((one) => bounded(Word.join([one, " ", value], value.span)));
    // A default is what a plain `make` uses. Only a CI system sets variables that the files don't show.
    if (operator === "?" && outside.hole!.ciVariable) values.push(outside);
    if (isConditional) values = [...before ?? [outside], ...values].slice(-MOST_ALTERNATIVES);
    const earlier = operator === "+" || isConditional ? old?.sources.slice(-MOST_ALTERNATIVES) ?? [] : [];
    this.#definitions.set(name, { values, sources: [...earlier, assignment] });
    this.#expanded.clear();
    return name;
  }

  /** What the command line or the environment says. */
  #given(name: string, span: Span): Word | undefined {
    const { variables, handedOn } = this.machine.state;
    const value = this.overrides.get(name) ?? variables.get(name) ?? handedOn.get(name);
    return value && asWord(value, span);
  }

  expand(text: Word, locals: Locals = NO_LOCALS): Word {
    const parts: Word[] = [];
    let done = 0;
    for (let at = text.text.indexOf("$"); at >= 0 && at + 1 < text.text.length; at = text.text.indexOf("$", done)) {
      const end = referenceEnd(text.text, at);
      const span = text.spanOf(at, end);
      const inner = end - at > 2 ? text.slice(at + 2, end - 1) : text.slice(at + 1, end);
      const label = end - at > LONGEST_LABEL ? "$(…)" : `${text.slice(at, end)}`;
      this.machine.reading.spend(0.1, span.file);
      const reference = (): Word => this.#reference(inner, { span, label, locals });
      parts.push(text.slice(done, at), label === "$$" ? Word.literal("$", span) : this.#depth.within(reference));
      done = end;
    }
    return parts.length === 0 ? text : bounded(Word.join([...parts, text.slice(done)], text.span));
  }

  valueOf(name: string, span: Span): Word {
    return this.#variable(name, { span, label: `$(${name})`, locals: NO_LOCALS });
  }

  #reference(inner: Word, use: Use): Word {
    const [call, name] = /^([\w-]+)\s+/.exec(inner.text) ?? [];
    if (call) return this.#function(name!, inner.slice(call.length), use) ?? unknown(use);
    const expanded = this.expand(inner, use.locals).known;
    const [, variable, from, to] = /^([^\s:]+)(?::(.*)=(.*))?$/.exec(expanded ?? "") ?? [];
    if (!variable) return unknown(use);
    const value = this.#variable(variable, use);
    if (from === undefined) return value;
    const patterns = from.includes("%") ? [from, to!] : [`%${from}`, `%${to}`];
    return value.known === undefined
      ? unknown(use)
      : Word.literal(TEXT_FUNCTIONS.get("patsubst")!(...patterns, value.text), use.span);
  }

  #variable(name: string, use: Use): Word {
    const { span, label, locals } = use;
    const definition = this.#definitions.get(name);
    if (locals.has(name) || (!definition && /^(?:\d|[@<^*?])/.test(name))) {
      this.#localReads++;
      return locals.get(name)?.usedAt(span, label) ?? unknown(use);
    }
    if (!definition) return (this.overrides.get(name) ?? this.#builtIn(name, use)).usedAt(span, label);
    if (this.#expanding.has(name)) return unknown(use);
    for (const source of definition.sources) this.used.add(source);
    const value = (locals.size > 0 && [...locals.keys()].some(isNamed) ? undefined : this.#expanded.get(name)) ??
      this.#evaluate(name, definition, use);
    // The lines of a `define` are commands in their own right, and keep their places.
    const holdsLines = definition.sources.some(({ isBlock }) => isBlock) && /\bgit\s|\n/.test(value.text);
    return holdsLines ? value : value.usedAt(span, label);
  }

  #evaluate(name: string, { values }: Definition, { label, locals }: Use): Word {
    const reads = this.#localReads;
    this.#expanding.add(name);
    const value = oneOf(values.map((text) => this.expand(text, locals).trim()), label);
    this.#expanding.delete(name);
    if (reads === this.#localReads) this.#expanded.set(name, value);
    return value;
  }

  #builtIn(name: string, { span, label }: Use): Word {
    if (name === "MAKE") return Word.literal("make", span);
    if (name === "CURDIR" || name === "PWD") {
      return Word.unknown(newHole(label, holeFor(this.machine.world.folder)), span);
    }
    return this.machine.lookupWord(name, span, label);
  }

  #function(name: string, body: Word, use: Use): Word | undefined {
    const { span, label, locals } = use;
    const expand = (text: Word | undefined): Word => text ? this.expand(text, locals) : Word.literal("", span);
    if (name === "shell") return this.printed.of(expand(body), label).usedAt(span);
    if (name === "strip") return expand(body).trim();
    if (/^(?:info|warning|error)$/.test(name)) {
      this.machine.reading.setAside(span);
      return Word.literal("", span);
    }
    if (name === "eval") {
      const assignment = assignmentIn(body);
      if (assignment) this.define({ ...assignment, value: expand(assignment.value) }, false);
      return Word.literal("", span);
    }
    const args = splitArguments(body);
    if (name === "if") {
      const condition = expand(args[0]).trim();
      if (condition.emptiness === "never" || condition.text === "") return expand(args[condition.text ? 1 : 2]).trim();
      return oneOf([args[1], args[2]].map((branch) => expand(branch).trim().usedAt(span)), label);
    }
    if (name === "or") {
      const values = args.map((one) => expand(one).trim()).filter(({ text }) => text !== "");
      const sure = values.findIndex((one) => one.emptiness === "never");
      const possible = values.slice(0, sure < 0 ? undefined : sure + 1).map((one) => sure < 0 ? one : one.checked());
      return possible.length > 0 ? oneOf(possible, label) : Word.literal("", span);
    }
    if (name === "call") {
      const [called, ...given] = args.map(expand);
      const numbered = given.map((value, index) => [String(index + 1), value] as const);
      const variable = called!.trim().known;
      return variable ? this.#variable(variable, { ...use, locals: new Map([...locals, ...numbered]) }) : undefined;
    }
    if (name === "foreach" && args[2]) return this.#forEach(expand(args[0]).trim().text, expand(args[1]), args[2], use);
    if (name === "abspath" || name === "realpath") return this.#path(name, expand(body).trim(), use);
    const compute = TEXT_FUNCTIONS.get(name);
    const values = compute ? args.map(expand) : [];
    if (compute && values.every((value) => value.known !== undefined)) {
      return bounded(Word.literal(compute(...values.map(({ text }) => text)), span));
    }
    return name === "dir" ? this.#path(name, values[0]!.trim(), use) : undefined;
  }

  #forEach(name: string, list: Word, body: Word, use: Use): Word {
    const items = list.pieces();
    const rounds = items.length > MOST_ROUNDS ? [unknown(use)] : items;
    const results = rounds.map((item) => this.expand(body, new Map([...use.locals, [name, item]])));
    return Word.join(results.flatMap((result, index) => index > 0 ? [" ", result] : result), use.span);
  }

  #path(name: string, path: Word, { span, label }: Use): Word | undefined {
    const known = name === "dir"
      ? pathOutput(this.machine, [Word.literal("dirname", span), path])
      : !/\s/.test(path.text) && holeFor(placeOf(this.machine, path));
    return known ? Word.join([Word.unknown(newHole(label, known), span), name === "dir" ? "/" : ""], span) : undefined;
  }
}

/** One `$(…)` in a text. */
interface Use {
  readonly span: Span;
  readonly label: string;
  readonly locals: Locals;
}

/** A `foreach` variable can hide one of the Makefile's own, unlike `$@` and `$(1)`. */
function isNamed(local: string): boolean {
  return /^[A-Za-z_]/.test(local);
}

function unknown({ span, label }: Use): Word {
  return Word.unknown(newHole(label, { id: label }), span);
}

/** Protects text that is expanded already from being expanded again. */
function escaped(text: Word): Word {
  return text.replace(/\$/g, () => "$$");
}

export function splitArguments(body: Word): Word[] {
  const args: Word[] = [];
  let start = 0;
  for (let comma; (comma = indexOutside(body.text, ",", start)) >= 0; start = comma + 1) {
    args.push(body.slice(start, comma));
  }
  return [...args, body.slice(start)];
}
