import { parser } from "@lezer/go";
import { Depth } from "../../text/limits.ts";
import { type Span, textOf } from "../../text/source.ts";
import type { Word } from "../../text/word.ts";
import type { Reading } from "../reading.ts";
import { unescape } from "./escapes.ts";
import { childrenOf, operandsOf, type Syntax } from "./lezer.ts";
import {
  all,
  type Arm,
  block,
  equals,
  type Field,
  forgetNames,
  named,
  type Node,
  once,
  other,
  type Parameter,
  pathOf,
  type Program,
  repeated,
  switchOn,
  text,
} from "./syntax.ts";

export function parseGo(script: Word, reading: Reading): Program {
  const tree = parser.parse(withinGrammar(script.text));
  let error: Program["error"];
  for (const cursor = tree.cursor(); cursor.next();) {
    if (cursor.type.isError) error ??= { offset: cursor.from, reason: "invalid syntax" };
    else if (cursor.name.endsWith("Comment")) reading.comment(script.slice(cursor.from, cursor.to));
  }
  return { language: "go", script, root: new Converter(script).convert(tree.topNode), error };
}

/**
 * The grammar ends no statement after true, false or nil, and doesn't know `for range`. Each becomes a form that it
 * knows, of the same length.
 */
function withinGrammar(source: string): string {
  return source.replace(/\b(?:true|false|nil)\b/g, (word) => word.toUpperCase()).replaceAll("for range ", "for _  +  ");
}

const POSTFIX = /^(?:CallExpr|SelectorExpr|IndexExpr|SliceExpr|TypeAssertion)$/;

class Converter {
  readonly #depth = new Depth();

  /** `receiver` is what the method that is being converted calls its own object. */
  constructor(readonly script: Word, readonly receiver?: string) {}

  readonly convert = (node: Syntax): Node =>
    this.#depth.within(() => {
      const span = this.script.spanOf(node.from, node.to);
      if (POSTFIX.test(node.name) || /^(?:Binary|Unary)Exp$/.test(node.name)) return this.#operations(node);
      return this.#literal(node, span) ?? this.#statement(node, span) ?? other(span, this.#operands(node));
    });

  #operands(node: Syntax): Node[] {
    return operandsOf(node).filter(({ name }) => !name.endsWith("Type")).map(this.convert);
  }

  #textOf(node: Syntax | null | undefined): string {
    return node ? this.script.text.slice(node.from, node.to) : "";
  }

  #literal(node: Syntax, span: Span): Node | undefined {
    const source = (): string => this.#textOf(node);
    switch (node.name) {
      case "VariableName":
      case "DefName":
        if (/^(?:true|false|nil)$/.test(source())) return { type: "boolean", value: source() === "true", span };
        return named(source() === this.receiver ? "this" : source(), span);
      case "String": {
        const inside = this.script.slice(node.from + 1, node.to - 1);
        return text(source().startsWith("`") ? inside.quotedBy("`") : unescape(inside, '"'), span);
      }
      case "Number":
        return text(this.script.slice(node.from, node.to));
      case "ParenthesizedExpr":
        return this.#operands(node)[0];
      case "TypedLiteral":
        return { ...this.convert(node.lastChild!), span };
      case "LiteralValue": {
        const elements = node.getChildren("Element");
        const isList = /^(?:Slice|Array)Type$/.test(node.prevSibling?.name ?? "") ||
          (elements.length > 0 && !elements[0]!.getChild("Key"));
        if (isList) return { type: "list", items: elements.map((element) => this.convert(element.lastChild!)), span };
        const fields = elements.map((element): Field => ({
          name: this.#textOf(element.getChild("Key")).replaceAll('"', ""),
          value: this.convert(element.lastChild!),
          span: this.script.spanOf(element.from, element.to),
        }));
        return { type: "record", fields, span };
      }
    }
  }

  /**
   * The grammar reads `a + b.c()` as `(a + b).c()`, and `!f()` as `(!f)()`. So the operators are taken in the order of
   * the text, and each call or selector is put on the operand just before it.
   */
  #operations(node: Syntax): Node {
    const [operands, operators] = this.#flatten(node);
    return combine(
      operands.map(({ value, isNegated }) => isNegated ? { type: "not", operand: value, span: value.span } : value),
      operators,
    );
  }

  #flatten(node: Syntax): [Operand[], string[]] {
    const steps: Syntax[] = [];
    let first = node;
    for (; POSTFIX.test(first.name) || first.name === "BinaryExp"; first = first.firstChild!) steps.push(first);
    const [operands, operators] = first.name === "UnaryExp"
      ? this.#depth.within(() => this.#flatten(first.lastChild!))
      : [[{ value: this.convert(first), from: first.from }], []] as [Operand[], string[]];
    if (first.name === "UnaryExp" && this.#textOf(first.firstChild) === "!") operands[0]!.isNegated = true;
    for (const step of steps.reverse()) {
      if (step.name === "BinaryExp") {
        const [more, between] = this.#depth.within(() => this.#flatten(step.lastChild!));
        operators.push(this.#textOf(childrenOf(step)[1]), ...between);
        operands.push(...more);
      } else {
        const last = operands.at(-1)!;
        last.value = this.#postfix(last.value, step, this.script.spanOf(last.from, step.to));
      }
    }
    return [operands, operators];
  }

  #postfix(object: Node, step: Syntax, span: Span): Node {
    if (step.name === "SelectorExpr") return { type: "member", object, name: this.#textOf(step.lastChild), span };
    if (step.name === "CallExpr") {
      const args = operandsOf(step.lastChild!).map((arg): Node => {
        const value = this.convert(arg);
        return arg.nextSibling?.name === "..." ? { type: "spread", list: value, span: value.span } : value;
      });
      const isEmptyList = object.type === "name" && object.name === "make" &&
        /^\(\[\]string, 0\b/.test(this.#textOf(step.lastChild));
      return isEmptyList ? { type: "list", items: [], span } : { type: "call", callee: object, args, span };
    }
    const [, index, takesRest] = /^\[(\d+)(:)?\]$/.exec(this.script.text.slice(step.firstChild!.to, step.to)) ?? [];
    if (index) return { type: takesRest ? "items" : "item", list: object, index: Number(index), span };
    return other(span, [object, ...operandsOf(step).slice(1).map(this.convert)]);
  }

  #statement(node: Syntax, span: Span): Node | undefined {
    switch (node.name) {
      case "SourceFile":
      case "Block":
        return block(span, withCommandFields(this.#operands(node)));
      case "ImportDecl":
      case "TypeDecl":
        return other(span);
      case "ExprStatement":
        return this.#operands(node)[0];
      case "VarDecl":
        return node.getChild(":=") ? this.#assignment(node, span) : undefined;
      case "VarSpec":
      case "ConstSpec":
      case "Assignment":
        return this.#assignment(node, span);
      case "IfStatement":
        return this.#if(node, span);
      case "ForStatement": {
        const range = node.getChild("RangeClause");
        if (!range) return repeated(block(span, this.#operands(node)));
        const names = range.getChildren("DefName").map((name) => this.#textOf(name));
        const body = this.convert(node.lastChild!);
        return repeated(
          block(span, [...forgetNames(names.slice(0, 1), span), body]),
          this.convert(range.lastChild!),
          names.slice(1),
        );
      }
      case "SwitchStatement":
      case "TypeSwitchStatement":
      case "SelectStatement":
        return this.#switch(node, span);
      case "DeferStatement":
      case "GoStatement": {
        const body = other(span, this.#operands(node));
        return { type: "function", parameters: () => [], body: () => body, span };
      }
      case "ReturnStatement":
        return { type: "leave", how: "return", children: this.#operands(node), span };
      // The `main` of `package main` is no use of the function.
      case "PackageClause":
        return other(span, []);
      case "FunctionDecl":
      case "FunctionLiteral":
      case "MethodDecl":
        return this.#function(node, span);
    }
  }

  /** Where one call gives several values, the first name gets the one that we may know. */
  #assignment(node: Syntax, span: Span): Node {
    const children = childrenOf(node);
    const operator = children.findIndex((child) => /^(?::?=|UpdateOp)$/.test(child.name));
    const side = (nodes: Syntax[]): Node[] =>
      nodes.filter(({ name }) => /^[A-Z]/.test(name) && !/Type(?:Name)?$/.test(name)).map(this.convert);
    const targets = side(children.slice(0, operator < 0 ? undefined : operator));
    const values = operator < 0 ? [] : side(children.slice(operator + 1));
    const sign = this.#textOf(children[operator]);
    const unset: Node = operator < 0 && node.getChild("SliceType") ? { type: "list", items: [], span } : other(span);
    const assignments = targets.map((target, index): Node => {
      const given = values[index] ?? unset;
      const value = /^[:+]?=$|^$/.test(sign) ? given : other(span, [given]);
      return { type: "assign", target, value, append: sign === "+=", declares: node.name !== "Assignment", span };
    });
    return assignments.length === 1 ? assignments[0]! : other(span, assignments);
  }

  #if(node: Syntax, span: Span): Node {
    const [tests, branches]: [Node[], Node[]] = [[], []];
    let first: Node[] = [];
    let rest: Syntax | undefined = node;
    while (rest?.name === "IfStatement") {
      const parts = operandsOf(rest);
      const body = parts.findIndex(({ name }) => name === "Block");
      if (body < 1) break;
      const head = parts.slice(0, body).map(this.convert);
      const test = head.pop()!;
      if (rest === node) first = head;
      tests.push(rest === node || head.length === 0 ? test : other(test.span, [...head, test]));
      branches.push(this.convert(parts[body]!));
      rest = parts[body + 1];
    }
    const last = rest?.name === "Block" ? this.convert(rest) : block(span, []);
    return other(span, [...first, { type: "choice", tests, branches: [...branches, last], span }]);
  }

  #switch(node: Syntax, span: Span): Node {
    const head = operandsOf(node).slice(0, -1).map(this.convert);
    const arms: (Arm & { statements: Node[] })[] = [];
    for (const child of operandsOf(node.lastChild!)) {
      const statements: Node[] = [];
      if (child.name === "Case") {
        arms.push({ values: this.#operands(child), statements, body: block(span, statements) });
      } else arms.at(-1)?.statements.push(this.convert(child));
    }
    const isOnValue = node.name === "SwitchStatement" && node.lastChild!.prevSibling?.name !== ";";
    return other(span, [
      ...head.slice(0, isOnValue ? -1 : undefined),
      switchOn(isOnValue ? head.at(-1) : undefined, arms, span),
    ]);
  }

  #function(node: Syntax, span: Span): Node {
    const lists = node.getChildren("Parameters");
    const receiver = node.name === "MethodDecl" ? lists.shift() : undefined;
    const ownName = receiver && this.#textOf(receiver.getChild("Parameter")?.getChild("DefName"));
    const inner = new Converter(this.script, ownName ?? this.receiver);
    const parameters = (): Parameter[] =>
      (lists[0]?.getChildren("Parameter") ?? []).flatMap((one) =>
        one.getChildren("DefName").map((name) => ({
          name: this.#textOf(name),
          takes: one.getChild("...") ? "rest" : undefined,
        }))
      );
    const code = node.getChild("Block");
    const name = this.#textOf(node.getChild(receiver ? "FieldName" : "DefName")) || undefined;
    const body = once(() => code ? inner.convert(code) : other(span));
    const made: Node = { type: "function", name, parameters: once(parameters), body, span };
    const className = /(\w+)(?:\[.*\])?\s*\)$/.exec(this.#textOf(receiver))?.[1];
    return className ? { type: "class", name: className, body: made, span } : made;
  }
}

interface Operand {
  value: Node;
  isNegated?: boolean;
  readonly from: number;
}

/** From the operators that bind least to those that bind most. */
const LEVELS = [["||"], ["&&"], ["==", "!=", "<", "<=", ">", ">="]];

function combine(operands: readonly Node[], operators: readonly string[]): Node {
  if (operands.length === 1) return operands[0]!;
  const span = { ...operands[0]!.span, end: operands.at(-1)!.span.end };
  const level = LEVELS.find((one) => operators.some((operator) => one.includes(operator)));
  if (!level) {
    return operators.every((one) => one === "+") ? { type: "plus", parts: operands, span } : other(span, operands);
  }
  const cuts = operators.flatMap((operator, index) => level.includes(operator) ? index + 1 : []);
  const parts = [0, ...cuts].map((from, index) => {
    const to = cuts[index] ?? operands.length;
    return combine(operands.slice(from, to), operators.slice(from, to - 1));
  });
  const operator = operators[cuts[0]! - 1];
  if (operator === "||") return { type: "choice", branches: parts, span };
  if (operator === "&&") return all(parts, span);
  return operator === "==" || operator === "!="
    ? equals(parts[0]!, parts[1]!, operator === "!=", span)
    : other(span, parts);
}

/** How many statements after `exec.Command` may still set it up. */
const SET_UP_WITHIN = 12;

/** A command gets its folder after it is made: `cmd.Dir = path`. That becomes an option of the call that makes it. */
function withCommandFields(statements: readonly Node[]): Node[] {
  return statements.map((statement, index) => {
    if (statement.type !== "assign" || statement.value.type !== "call") return statement;
    const { target, value, span } = statement;
    if (!/^Command/.test(pathOf(value.callee).at(-1)!)) return statement;
    const added: Node[] = [];
    for (const later of statements.slice(index + 1, index + 1 + SET_UP_WITHIN)) {
      const [owner, field] = later.type === "assign" ? pathOf(later.target) : [];
      const isItsOwn = later.type === "assign" && owner === pathOf(target)[0];
      if (isItsOwn && !field) break;
      if (isItsOwn && field === "Dir") {
        added.push({ type: "record", fields: [{ name: "cwd", value: later.value, span }], span });
      }
      if (textOf(later.span).includes(`${pathOf(target)[0]}.Args = `)) {
        added.unshift({ type: "spread", list: other(later.span), span });
      }
    }
    return { ...statement, value: { ...value, args: [...value.args, ...added] } };
  });
}
