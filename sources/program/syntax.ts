import type { Span } from "../../text/source.ts";
import type { Word } from "../../text/word.ts";

/** The little that we need of any programming language. Each language's parser produces it; one interpreter runs it. */
export type Node =
  & { readonly span: Span }
  & (
    | { readonly type: "text"; readonly word: Word }
    | { readonly type: "boolean"; readonly value: boolean }
    /** Parts of a template, always text. */
    | { readonly type: "template"; readonly parts: readonly Node[] }
    /** `+`, which joins texts or lists. */
    | { readonly type: "plus"; readonly parts: readonly Node[] }
    /** Python's `%`. */
    | { readonly type: "percent"; readonly format: Node; readonly values: Node }
    | { readonly type: "name"; readonly name: string }
    | { readonly type: "environment"; readonly name: string }
    | { readonly type: "member"; readonly object: Node; readonly name: string }
    | { readonly type: "list"; readonly items: readonly Node[] }
    | { readonly type: "spread"; readonly list: Node }
    | { readonly type: "record"; readonly fields: readonly Field[] }
    /** Keyword arguments arrive as a last argument that is a record. */
    | { readonly type: "call"; readonly callee: Node; readonly args: readonly Node[] }
    /** A command of a shell-like language. */
    | { readonly type: "command"; readonly words: readonly Node[]; readonly mayFail?: boolean }
    /** `declares` says that the name belongs to the function around it. */
    | {
      readonly type: "assign";
      readonly target: Node;
      readonly value: Node;
      readonly append?: boolean;
      readonly declares?: boolean;
    }
    /** The item of a list at an index, or all items from there on. */
    | { readonly type: "item" | "items"; readonly list: Node; readonly index: number }
    | { readonly type: "not"; readonly operand: Node }
    | { readonly type: "equals"; readonly left: Node; readonly right: Node }
    /**
     * One of the branches runs, and gives its value. Each test belongs to the branch at its index, and the last branch
     * has none. With no tests at all, it is `a || b`.
     */
    | { readonly type: "choice"; readonly tests?: readonly Node[]; readonly branches: readonly Node[] }
    /** The body runs for each item of the list. With one name, that is the item. */
    | { readonly type: "loop"; readonly names: readonly string[]; readonly list: Node; readonly body: Node }
    /** The body runs, and a handler may run after it. */
    | { readonly type: "try"; readonly body: Node; readonly handlers: readonly Node[] }
    /** Most functions are never needed, so a parser may put off converting them. */
    | {
      readonly type: "function";
      readonly name?: string;
      readonly parameters: () => readonly Parameter[];
      readonly body: () => Node;
      /** A decorator gets hold of it, and may run it. */
      readonly isDecorated?: boolean;
    }
    | { readonly type: "class"; readonly name: string; readonly body: Node }
    /** Statements in order. An ignore comment can cover each. */
    | { readonly type: "block"; readonly statements: readonly Node[] }
    | { readonly type: "leave"; readonly how: "return" | "throw" | "exit"; readonly children: readonly Node[] }
    /** Anything else: its children run, and its value is unknown. */
    | { readonly type: "other"; readonly children: readonly Node[] }
  );

export type NodeOf<Type extends Node["type"]> = Node & { readonly type: Type };

export interface Field {
  readonly name: string;
  readonly value: Node;
  readonly span: Span;
}

export interface Parameter {
  readonly name: string;
  readonly fallback?: Node;
  /** By default it takes one argument, by position or by name. A "switch" is PowerShell's, and takes no value. */
  readonly takes?: "rest" | "keywords" | "by name" | "switch";
}

export type Language = "javascript" | "python" | "ruby" | "go" | "groovy" | "powershell" | "batch";

/** A parsed script, and the first place where its syntax is broken. */
export interface Program {
  readonly language: Language;
  readonly script: Word;
  readonly root: Node;
  /** Those of a PowerShell script's own `param`. */
  readonly parameters?: readonly Parameter[];
  readonly error?: { readonly offset: number; readonly reason: string };
}

export function text(word: Word, span: Span = word.span): Node {
  return { type: "text", word, span };
}

export function other(span: Span, children: readonly Node[] = []): Node {
  return { type: "other", span, children };
}

export function block(span: Span, statements: readonly Node[]): Node {
  return { type: "block", span, statements };
}

export function once<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => made ??= make();
}

export function named(name: string, span: Span): Node {
  return { type: "name", name, span };
}

export function declare(name: string, value: Node, span: Span): Node {
  return { type: "assign", target: named(name, span), value, declares: true, span };
}

/** Code that may or may not run. */
export function optional(body: Node, test: Node = other(body.span)): Node {
  return { type: "choice", span: body.span, tests: [test], branches: [body, block(body.span, [])] };
}

/** Code that runs any number of times. */
export function repeated(body: Node, list: Node = other(body.span), names: readonly string[] = []): Node {
  return { type: "loop", span: body.span, names, list, body };
}

/** A try statement with the code that runs after it in any case. */
export function attempt(span: Span, body: Node, handlers: readonly Node[], afterwards: readonly Node[]): Node {
  const tried: Node = { type: "try", body, handlers, span };
  return afterwards.length > 0 ? other(span, [tried, ...afterwards]) : tried;
}

export function equals(left: Node, right: Node, isNegated: boolean, span: Span): Node {
  const node: Node = { type: "equals", left, right, span };
  return isNegated ? { type: "not", operand: node, span } : node;
}

/** `a && b && c`, which gives its last part or nothing. */
export function all(parts: readonly Node[], span: Span): Node {
  const tests = parts.slice(0, -1).map((operand): Node => ({ type: "not", operand, span: operand.span }));
  const nothing: Node = { type: "boolean", value: false, span };
  return { type: "choice", tests, branches: [...tests.map(() => nothing), parts.at(-1)!], span };
}

/** One arm of a switch. The default arm has no values. */
export interface Arm {
  readonly values: readonly Node[];
  readonly body: Node;
}

/** A switch on the value of `subject`. Without one, the values are conditions. */
export function switchOn(subject: Node | undefined, arms: readonly Arm[], span: Span): Node {
  const isPlain = !subject || subject.type === "name" || subject.type === "member";
  const held = isPlain ? subject : named(`#${span.start}`, subject.span);
  const tested = arms.filter(({ values }) => values.length > 0);
  const tests = tested.map(({ values }): Node => ({
    type: "choice",
    branches: values.map((value) => held ? equals(held, value, false, held.span) : value),
    span: (held ?? values[0]!).span,
  }));
  const otherwise = arms.find(({ values }) => values.length === 0)?.body ?? block(span, []);
  const choice: Node = { type: "choice", tests, branches: [...tested.map(({ body }) => body), otherwise], span };
  return isPlain ? choice : other(span, [declare(`#${span.start}`, subject, span), choice]);
}

/** Gives each of these names a value that we don't know. */
export function forgetNames(names: readonly string[], span: Span): Node[] {
  return names.map((name) => declare(name, other(span), span));
}

/** `a, b = list`. A name that is missing skips its item. */
export function unpack(names: readonly (string | undefined)[], list: Node, span: Span): Node {
  const held = named(`#${span.start}`, span);
  const items = names.flatMap((name, index) =>
    name ? declare(name, { type: "item", list: held, index, span }, span) : []
  );
  return other(span, [declare(`#${span.start}`, list, span), ...items]);
}

/** The names along a chain like `a.b().c`. */
export function pathOf(node: Node): string[] {
  const path: string[] = [];
  let link = node;
  while (link.type === "member" || link.type === "call") {
    if (link.type === "member") path.push(link.name);
    link = link.type === "member" ? link.object : link.callee;
  }
  return [link.type === "name" ? link.name : "", ...path.reverse()];
}
