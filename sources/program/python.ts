import { parser } from "@lezer/python";
import { Depth } from "../../text/limits.ts";
import type { Span } from "../../text/source.ts";
import { Word } from "../../text/word.ts";
import type { Reading } from "../reading.ts";
import { unescape } from "./escapes.ts";
import { childrenOf, operandsOf, type Syntax } from "./lezer.ts";
import { forParser, withinGrammar } from "./python_text.ts";
import {
  all,
  attempt,
  block,
  equals,
  type Field,
  forgetNames,
  type Node,
  type NodeOf,
  once,
  optional,
  other,
  type Parameter,
  pathOf,
  type Program,
  repeated,
  text,
  unpack,
} from "./syntax.ts";

export function parsePython(script: Word, reading: Reading): Program {
  const { source, skipped } = forParser(script.text);
  const tree = parser.parse(source);
  reading.findComments(script, /#/g, (offset) => tree.resolveInner(offset, 1).name !== "Comment");
  let error: Program["error"];
  for (const cursor = tree.cursor(); !error && cursor.next();) {
    if (cursor.type.isError && !isKnownGap(cursor.node)) error = { offset: cursor.from, reason: "invalid syntax" };
  }
  return {
    language: "python",
    script,
    root: new Converter(script, globalNames(script.text), skipped).convert(tree.topNode),
    error,
  };
}

/** The names that some function declares as global. Any other that a function assigns is its own. */
function globalNames(source: string): Set<string> {
  return new Set(source.match(/(?<=^[ \t]*(?:global|nonlocal) ).*/gm)?.flatMap((names) => names.match(/\w+/g) ?? []));
}

/** Valid Python that the grammar marks as an error, and reads correctly all the same. */
function isKnownGap(error: Syntax): boolean {
  return /^(?:YieldStatement|YieldExpression|Decorator|ParamList|FormatReplacement|FormatSpec|ClassPattern|PatternArgList)$/
    .test(
      error.parent?.name ?? "",
    );
}

class Converter {
  readonly #depth = new Depth();

  /** `skipped` has the end of each function that the parser wasn't given, by its start. */
  constructor(
    readonly script: Word,
    readonly globals: ReadonlySet<string>,
    readonly skipped?: ReadonlyMap<number, number>,
  ) {}

  readonly convert = (node: Syntax): Node =>
    this.#depth.within(() => {
      const span = this.script.spanOf(node.from, node.to);
      return this.#expression(node, span) ?? this.#statement(node, span) ??
        other(span, operandsOf(node).map(this.convert));
    });

  #textOf(node: Syntax | null | undefined): string {
    return node ? this.script.text.slice(node.from, node.to) : "";
  }

  #expression(node: Syntax, span: Span): Node | undefined {
    const { convert } = this;
    switch (node.name) {
      case "VariableName":
        return { type: "name", name: this.#textOf(node), span };
      case "Boolean":
      case "None":
        return { type: "boolean", value: this.#textOf(node) === "True", span };
      case "Number":
        return text(this.script.slice(node.from, node.to));
      case "String":
      case "FormatString":
        return this.#string(node, span);
      case "ContinuedString":
        return { type: "template", parts: operandsOf(node).map(convert), span };
      case "ParenthesizedExpression":
      case "AwaitExpression":
        return operandsOf(node).length === 1 ? convert(operandsOf(node)[0]!) : undefined;
      case "ArrayExpression":
      case "TupleExpression":
        return { type: "list", items: this.#items(node).args, span };
      case "DictionaryExpression":
        return { type: "record", fields: this.#items(node).fields, span };
      case "CallExpression": {
        const [callee, list] = operandsOf(node);
        if (!callee || !list) return undefined;
        const { args, fields } = this.#items(list);
        return {
          type: "call",
          callee: convert(callee),
          args: fields.length > 0 ? [...args, { type: "record", fields, span }] : args,
          span,
        };
      }
      case "MemberExpression":
        return this.#member(node, span);
      case "BinaryExpression":
        return this.#binary(node, span);
      case "ConditionalExpression": {
        const [yes, test, no] = operandsOf(node).map(convert);
        return yes && no && { type: "choice", tests: [test!], branches: [yes, no], span };
      }
      case "UnaryExpression":
        return node.firstChild?.name === "not" ? { type: "not", operand: convert(node.lastChild!), span } : undefined;
    }
  }

  #string(node: Syntax, span: Span): Node {
    const [opener = "", prefix = "", quote = ""] = /^(\w*)("""|'''|["'])/.exec(this.#textOf(node)) ?? [];
    const literal = (from: number, to: number): Node => {
      const raw = this.script.slice(from, to);
      const inside = node.name === "FormatString" ? raw.replace(/([{}])\1/g, ([, brace]) => brace) : raw;
      return text(/r/i.test(prefix) ? inside.quotedBy(quote) : unescape(inside, quote, true));
    };
    const parts: Node[] = [];
    let done = node.from + opener.length;
    for (const field of node.getChildren("FormatReplacement")) {
      const [value, ...format] = operandsOf(field).map(this.convert);
      const place = this.script.spanOf(field.from, field.to);
      parts.push(literal(done, field.from), value && format.length === 0 ? { ...value, span: place } : other(place));
      done = field.to;
    }
    return { type: "template", parts: [...parts, literal(done, node.to - quote.length)], span };
  }

  /** The items between brackets: plain ones, and those of the form `name=value` or `"name": value`. */
  #items(node: Syntax): { args: Node[]; fields: Field[] } {
    const args: Node[] = [];
    const fields: Field[] = [];
    const groups: Syntax[][] = [[]];
    for (const child of childrenOf(node).slice(1, -1)) {
      if (child.name === ",") groups.push([]);
      else groups.at(-1)!.push(child);
    }
    for (const group of groups.filter((one) => one.length > 0)) {
      const [first, second] = group;
      const span = this.script.spanOf(first!.from, group.at(-1)!.to);
      const value = group.length > 3 ? other(span, group.map(this.convert)) : this.convert(group.at(-1)!);
      if (/^[=:]$/.test(this.#textOf(second))) {
        fields.push({ name: this.#textOf(first).replace(/["']/g, ""), value, span });
      } else if (this.#textOf(first) === "**") fields.push({ name: "", value, span });
      else args.push(this.#textOf(first) === "*" ? { type: "spread", list: value, span } : value);
    }
    return { args, fields };
  }

  #member(node: Syntax, span: Span): Node | undefined {
    const [left, selector] = operandsOf(node);
    const [key, more] = selector?.name === "Subscript" ? operandsOf(selector) : [selector];
    const [, index, takesRest] = left && /^\[(\d+)(:)?\]$/.exec(this.script.text.slice(left.to, node.to)) || [];
    if (index) return { type: takesRest ? "items" : "item", list: this.convert(left!), index: Number(index), span };
    if (!left || !key || more) return undefined;
    const isNamed = key.name === "PropertyName" || key.name === "String";
    if (!isNamed && !this.#textOf(left).endsWith(".remotes")) return undefined;
    const object = this.convert(left);
    // In GitPython, `repo.remotes[name]` is what `repo.remote(name)` gives.
    if (!isNamed && object.type === "member") {
      return { type: "call", callee: { ...object, name: "remote" }, args: [this.convert(key)], span };
    }
    const name = this.#textOf(key).replace(/["']/g, "");
    const isEnvironment = key.name === "String" && pathOf(object).at(-1) === "environ";
    return isEnvironment ? { type: "environment", name, span } : { type: "member", object, name, span };
  }

  #binary(node: Syntax, span: Span): Node {
    const operatorOf = (one: Syntax): string => this.#textOf(childrenOf(one)[1]);
    const operator = operatorOf(node);
    // A long chain of one operator is flat to its reader, so it mustn't count as nesting.
    const chain: Syntax[] = [];
    let left = node;
    for (; left.name === "BinaryExpression" && operatorOf(left) === operator; left = left.firstChild!) {
      chain.push(left.lastChild!);
    }
    const parts = [left, ...chain.reverse()].map(this.convert);
    if (operator === "+") return { type: "plus", parts, span };
    if (operator === "%" && parts.length === 2) return { type: "percent", format: parts[0]!, values: parts[1]!, span };
    if (operator === "and") return all(parts, span);
    const isComparison = (operator === "==" || operator === "!=") && parts.length === 2;
    if (isComparison) return equals(parts[0]!, parts[1]!, operator === "!=", span);
    return operator === "or" ? { type: "choice", branches: parts, span } : other(span, parts);
  }

  #statement(node: Syntax, span: Span): Node | undefined {
    const { convert } = this;
    const operands = operandsOf(node);
    const bodies = (): Node[] => node.getChildren("Body").map(convert);
    const heads = (): Node => other(span, operands.filter((child) => child.name !== "Body").map(convert));
    switch (node.name) {
      case "Script":
      case "Body":
        return block(span, operands.map(convert));
      case "AssignStatement":
      case "UpdateStatement": {
        const parts = operands.filter((child) => child.name !== "TypeDef").map(convert);
        const operator = this.#textOf(node.getChild("UpdateOp") ?? node.getChild("AssignOp"));
        if (parts.length === 2 && /^\+?=$/.test(operator)) {
          const [target, value] = parts as [Node, Node];
          const declares = target.type === "name" && !this.globals.has(target.name);
          return { type: "assign", target, value, append: operator === "+=", declares, span };
        }
        const last = node.getChildren("AssignOp").at(-1)?.from ?? node.to;
        const names = this.#namesBefore(operands, last);
        const isUnpacking = node.getChildren("AssignOp").length === 1 && parts.length === names.length + 1;
        if (isUnpacking && names.length > 1) return unpack(names, parts.at(-1)!, span);
        return other(span, [...parts, ...forgetNames(names, span)]);
      }
      case "IfStatement":
        return {
          type: "choice",
          tests: operands.filter((child) => child.name !== "Body").map(convert),
          branches: [...bodies(), ...node.getChild("else") ? [] : [block(span, [])]],
          span,
        };
      case "ForStatement": {
        const names = this.#namesBefore(operands, node.getChild("in")?.from ?? 0);
        const list = node.getChild("in")?.nextSibling;
        const isOneList = list?.nextSibling?.name === "Body";
        return repeated(block(span, bodies()), isOneList ? convert(list) : heads(), names);
      }
      case "WhileStatement":
        return repeated(block(span, [heads(), ...bodies()]));
      case "MatchClause":
        return optional(block(span, [heads(), ...bodies()]));
      case "WithStatement":
        return this.#with(node, span);
      case "TryStatement": {
        const [body = other(span), ...later] = bodies();
        const handlers = later.splice(0, node.getChildren("except").length);
        return attempt(span, body, handlers, later);
      }
      case "DecoratedStatement": {
        const parts = operands.map(convert);
        return other(span, parts.map((part) => part.type === "function" ? { ...part, isDecorated: true } : part));
      }
      case "FunctionDefinition":
      case "LambdaExpression":
        return this.#skippedFunction(node) ?? this.#function(node, span);
      case "ImportStatement":
        return other(span);
      case "ClassDefinition":
        return { type: "class", name: this.#textOf(node.getChild("VariableName")), body: block(span, bodies()), span };
      case "ReturnStatement":
      case "RaiseStatement":
        return {
          type: "leave",
          how: node.name === "RaiseStatement" ? "throw" : "return",
          children: operands.map(convert),
          span,
        };
    }
  }

  /** The body is a closure of the last call, which may change the folder or catch errors for it. */
  #with(node: Syntax, span: Span): Node {
    const heads = operandsOf(node).filter((child) => child.name !== "Body");
    const targets = heads.filter((child) => child.prevSibling?.name === "as");
    const managers = heads.filter((child) => child.prevSibling?.name !== "as").map(this.convert);
    const forgotten = forgetNames(this.#namesBefore(targets, node.to), span);
    const body = block(span, [...forgotten, ...node.getChildren("Body").map(this.convert)]);
    const last = managers.at(-1);
    if (last?.type !== "call") return other(span, [...managers, body]);
    return other(span, [...managers.slice(0, -1), { ...last, args: [...last.args, body] }]);
  }

  #function(node: Syntax, span: Span): NodeOf<"function"> {
    const isLambda = node.name === "LambdaExpression";
    const body = (): Node => {
      const code = this.convert(node.lastChild!);
      return isLambda ? { type: "leave", how: "return", children: [code], span } : code;
    };
    const name = isLambda ? undefined : this.#textOf(node.getChild("VariableName"));
    return { type: "function", name, parameters: once(() => this.#parameters(node)), body: once(body), span };
  }

  #parameters(node: Syntax): Parameter[] {
    const parameters: Parameter[] = [];
    const list = node.getChild("ParamList");
    let isByName = false;
    for (const child of list ? childrenOf(list) : []) {
      const before = this.#textOf(child.prevSibling);
      isByName ||= before === "*";
      if (before === "=" && parameters.length > 0) {
        parameters.push({ ...parameters.pop()!, fallback: this.convert(child) });
      } else if (child.name === "VariableName") {
        const takes = before === "**" ? "keywords" : before === "*" ? "rest" : isByName ? "by name" : undefined;
        parameters.push({ name: this.#textOf(child), takes });
      }
    }
    return parameters.filter(({ name }, index) => index > 0 || (name !== "self" && name !== "cls"));
  }

  /** A function that is parsed only when it is first needed. */
  #skippedFunction(stub: Syntax): Node | undefined {
    const end = this.skipped?.get(stub.from);
    if (end === undefined) return undefined;
    const { script, globals } = this;
    const span = script.spanOf(stub.from, end);
    const parsed = once(() => {
      const line = script.text.lastIndexOf("\n", stub.from) + 1;
      const alone = Word.join([line < stub.from ? "if 1:\n" : "", script.slice(line, end)], span);
      const cursor = parser.parse(withinGrammar(alone.text)).cursor();
      while (cursor.name !== "FunctionDefinition" && cursor.next());
      return new Converter(alone, globals).#function(cursor.node, span);
    });
    const name = /def +(\w+)/.exec(script.text.slice(stub.from, stub.from + 200))?.[1];
    return { type: "function", name, parameters: () => parsed().parameters(), body: () => parsed().body(), span };
  }

  #namesBefore(operands: readonly Syntax[], end: number): string[] {
    return operands.filter((one) => one.to <= end).flatMap((one) =>
      this.#textOf(one).match(/^[\w\s,()]+$/)?.[0].match(/\w+/g) ?? []
    );
  }
}
