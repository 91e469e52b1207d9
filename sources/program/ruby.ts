import type { Location } from "@ruby/prism/src/location.js";
import * as Ruby from "@ruby/prism/src/nodes.js";
import { Depth } from "../../text/limits.ts";
import type { Span } from "../../text/source.ts";
import type { Word } from "../../text/word.ts";
import type { Reading } from "../reading.ts";
import { unescape } from "./escapes.ts";
import { loadPrism } from "./prism.ts";
import {
  all,
  attempt,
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
  unpack,
} from "./syntax.ts";

type Syntax = Ruby.Node;

export async function loadRubyParser(): Promise<(script: Word, reading: Reading) => Program> {
  const parse = await loadPrism();
  return (script, reading) => {
    const { value, comments, errors: [error] } = parse(script.text);
    for (const { location } of comments) reading.comment(script.slice(location.startOffset, location.endOffset()));
    const data = script.text.search(/^__END__$/m);
    if (data >= 0) reading.setAside(script.spanOf(data, script.text.length));
    return {
      language: "ruby",
      script,
      root: new Converter(script).convert(value.statements),
      error: error && { offset: error.location.startOffset, reason: error.message },
    };
  };
}

const READS = [
  Ruby.LocalVariableReadNode,
  Ruby.ConstantReadNode,
  Ruby.InstanceVariableReadNode,
  Ruby.GlobalVariableReadNode,
];
const WRITES = [
  Ruby.LocalVariableWriteNode,
  Ruby.ConstantWriteNode,
  Ruby.InstanceVariableWriteNode,
  Ruby.GlobalVariableWriteNode,
];
const UPDATES = [Ruby.LocalVariableOperatorWriteNode, Ruby.InstanceVariableOperatorWriteNode];
const DEFAULTS = [Ruby.LocalVariableOrWriteNode, Ruby.InstanceVariableOrWriteNode, Ruby.ConstantOrWriteNode];

function isOneOf<Class extends abstract new (...args: never[]) => Syntax>(
  node: Syntax,
  classes: readonly Class[],
): node is InstanceType<Class> {
  return classes.some((one) => node instanceof one);
}

/** Methods whose block is kept, and run at some later time. Any other runs its block where it stands. */
const KEEPS_BLOCK =
  /^(?:task|multitask|file|rule|lane|private_lane|\w*_all|error|it|specify|test|before|after|around|let!?|subject|define_method|on|action|command|get|post|at_exit|lambda|proc|Given|When|Then)$/;
const SCOPES = /^(?:namespace|platform|describe|context)$/;

class Converter {
  readonly #depth = new Depth();

  constructor(readonly script: Word) {}

  readonly convert = (node: Syntax): Node =>
    this.#depth.within(() => {
      const span = this.#spanOf(node.location);
      return this.#value(node, span) ?? this.#variable(node, span) ?? this.#control(node, span) ??
        this.#definition(node, span) ?? other(span, node.compactChildNodes().map(this.convert));
    });

  #spanOf(location: Location): Span {
    return this.script.spanOf(location.startOffset, location.endOffset());
  }

  #wordAt(location: Location): Word {
    return this.script.slice(location.startOffset, location.endOffset());
  }

  #body(node: Syntax | null, span: Span): Node {
    return node ? this.convert(node) : block(span, []);
  }

  /** `opening` is the quote of the string that the text is in. */
  #text(content: Location, opening: Location | null, span: Span): Node {
    const quote = opening ? this.#wordAt(opening).text : "";
    const inside = this.#wordAt(content);
    if (!/^(?::?'|%q|<<[~-]?')/.test(quote)) {
      return text(unescape(inside, /^["`]$/.test(quote) ? quote : "\"'`()[]{}"), span);
    }
    return text(inside.replace(/\\(['\\])/g, ([, escaped]) => escaped).quotedBy("'"), span);
  }

  #template(parts: readonly Syntax[], opening: Location | null, span: Span): Node {
    const convertPart = (part: Syntax): Node => {
      const place = this.#spanOf(part.location);
      if (part instanceof Ruby.StringNode) return this.#text(part.contentLoc, part.openingLoc ?? opening, place);
      if (part instanceof Ruby.EmbeddedVariableNode) return { ...this.convert(part.variable), span: place };
      const [only, more] = part instanceof Ruby.EmbeddedStatementsNode ? part.statements?.body ?? [] : [];
      if (!only || more) return this.convert(part);
      const inner = this.convert(only);
      return inner.type === "call" ? inner : { ...inner, span: place };
    };
    return { type: "template", parts: parts.map(convertPart), span };
  }

  #value(node: Syntax, span: Span): Node | undefined {
    const { convert } = this;
    const inShell = (line: Node): Node => ({ type: "call", callee: named("shell", span), args: [line], span });
    if (node instanceof Ruby.CallNode) return this.#call(node, span);
    if (node instanceof Ruby.StringNode || node instanceof Ruby.SymbolNode) {
      return this.#text(node.contentLoc, node.openingLoc, span);
    }
    if (node instanceof Ruby.InterpolatedStringNode) return this.#template(node.parts, node.openingLoc, span);
    if (node instanceof Ruby.XStringNode) return inShell(this.#text(node.contentLoc, node.openingLoc, span));
    if (node instanceof Ruby.InterpolatedXStringNode) return inShell(this.#template(node.parts, node.openingLoc, span));
    if (node instanceof Ruby.IntegerNode) return text(this.#wordAt(node.location));
    if (node instanceof Ruby.TrueNode) return { type: "boolean", value: true, span };
    if (node instanceof Ruby.FalseNode || node instanceof Ruby.NilNode) return { type: "boolean", value: false, span };
    if (node instanceof Ruby.ArrayNode) return { type: "list", items: node.elements.map(convert), span };
    if (node instanceof Ruby.SplatNode && node.expression) {
      return { type: "spread", list: convert(node.expression), span };
    }
    if (node instanceof Ruby.HashNode || node instanceof Ruby.KeywordHashNode) {
      return { type: "record", fields: node.elements.map((element) => this.#field(element)), span };
    }
    if (node instanceof Ruby.ImplicitNode) return convert(node.value);
    if (
      node instanceof Ruby.ParenthesesNode && node.body instanceof Ruby.StatementsNode && node.body.body.length === 1
    ) {
      return convert(node.body.body[0]!);
    }
    return undefined;
  }

  #field(element: Syntax): Field {
    const span = this.#spanOf(element.location);
    if (element instanceof Ruby.AssocSplatNode && element.value) {
      return { name: "", value: this.convert(element.value), span };
    }
    if (!(element instanceof Ruby.AssocNode)) return { name: "", value: other(span), span };
    const key = this.convert(element.key);
    return { name: key.type === "text" ? key.word.text : "?", value: this.convert(element.value), span };
  }

  #name(name: string, span: Span): Node {
    return name.startsWith("@")
      ? { type: "member", object: named("self", span), name: name.slice(1), span }
      : named(name, span);
  }

  #variable(node: Syntax, span: Span): Node | undefined {
    if (isOneOf(node, READS)) return this.#name(node.name, span);
    if (node instanceof Ruby.SelfNode) return named("self", span);
    if (node instanceof Ruby.ConstantPathNode && node.name) {
      return node.parent
        ? { type: "member", object: this.convert(node.parent), name: node.name, span }
        : named(node.name, span);
    }
    if (node instanceof Ruby.MultiWriteNode) {
      const names = node.lefts.map((left) => left instanceof Ruby.LocalVariableTargetNode ? left.name : undefined);
      return unpack(names, this.convert(node.value), span);
    }
    if (!isOneOf(node, [...WRITES, ...UPDATES, ...DEFAULTS])) return undefined;
    const target = this.#name(node.name, this.#spanOf(node.nameLoc));
    const given = this.convert(node.value);
    const value: Node = isOneOf(node, DEFAULTS) ? { type: "choice", branches: [target, given], span } : given;
    const append = isOneOf(node, UPDATES);
    const declares = /^[a-z_]/.test(node.name);
    if (append && node.binaryOperator !== "+") {
      return { type: "assign", target, value: other(span, [value]), declares, span };
    }
    return { type: "assign", target, value, append, declares, span };
  }

  #call(node: Ruby.CallNode, span: Span): Node {
    const { name } = node;
    const args = node.arguments_?.arguments_.map(this.convert) ?? [];
    if (name === "+" && node.receiver) return this.#sum(node, span);
    const receiver = node.receiver ? this.convert(node.receiver) : undefined;
    const operation = receiver && operationOn(receiver, name, args, span);
    if (operation) return operation;
    if (!receiver && (name === "raise" || name === "fail")) {
      return { type: "leave", how: "throw", children: args, span };
    }
    const callee: Node = receiver ? { type: "member", object: receiver, name, span } : named(name, span);
    if (!(node.block instanceof Ruby.BlockNode)) return { type: "call", callee, args, span };

    const closure = node.block;
    const place = this.#spanOf(closure.location);
    const parameters = closure.parameters instanceof Ruby.BlockParametersNode ? closure.parameters.parameters : null;
    if (KEEPS_BLOCK.test(name)) {
      const [first] = args;
      // A lane is called by its name. A task has one that no call can spell.
      const isLane = name.endsWith("lane") && first?.type === "text";
      const ownName = isLane ? first.word.text : name.endsWith("task") ? "a task" : undefined;
      const kept = this.#function(ownName, parameters, closure.body, span);
      return args.length > 0 ? other(span, [...args, kept]) : kept;
    }
    const names = this.#parameters(parameters).map((one) => one.name);
    const body = this.#body(closure.body, place);
    if (!receiver && SCOPES.test(name)) return body;
    if (receiver && name === "each") return { ...repeated(body, receiver, names), span };
    return { type: "call", callee, args: [...args, block(place, [...forgetNames(names, place), body])], span };
  }

  /** A long chain of `+` is flat to its reader, so it mustn't count as nesting. */
  #sum(node: Ruby.CallNode, span: Span): Node {
    const chain: Syntax[] = [];
    let left: Syntax = node;
    for (; left instanceof Ruby.CallNode && left.name === "+" && left.receiver; left = left.receiver) {
      chain.push(...left.arguments_?.arguments_ ?? []);
    }
    return { type: "plus", parts: [left, ...chain.reverse()].map(this.convert), span };
  }

  #control(node: Syntax, span: Span): Node | undefined {
    const { convert } = this;
    if (node instanceof Ruby.StatementsNode) return block(span, node.body.map(convert));
    if (node instanceof Ruby.ElseNode || node instanceof Ruby.EnsureNode) return this.#body(node.statements, span);
    if (node instanceof Ruby.IfNode) {
      const [tests, branches]: [Node[], Node[]] = [[], []];
      let rest: Syntax | null = node;
      for (; rest instanceof Ruby.IfNode; rest = rest.subsequent) {
        tests.push(convert(rest.predicate));
        branches.push(this.#body(rest.statements, span));
      }
      return { type: "choice", tests, branches: [...branches, this.#body(rest, span)], span };
    }
    if (node instanceof Ruby.UnlessNode) {
      const branches = [node.elseClause, node.statements].map((branch) => this.#body(branch, span));
      return { type: "choice", tests: [convert(node.predicate)], branches, span };
    }
    if (node instanceof Ruby.AndNode) return all([node.left, node.right].map(convert), span);
    if (node instanceof Ruby.OrNode) return { type: "choice", branches: [node.left, node.right].map(convert), span };
    if (node instanceof Ruby.CaseNode) {
      const arms = node.conditions.filter((arm) => arm instanceof Ruby.WhenNode).map((arm) => ({
        values: arm.conditions.map(convert),
        body: this.#body(arm.statements, span),
      }));
      const subject = node.predicate ? convert(node.predicate) : undefined;
      return switchOn(subject, [...arms, { values: [], body: this.#body(node.elseClause, span) }], span);
    }
    if (isOneOf(node, [Ruby.WhileNode, Ruby.UntilNode, Ruby.ForNode, Ruby.InNode])) {
      return repeated(block(span, node.compactChildNodes().map(convert)));
    }
    if (node instanceof Ruby.LocalVariableTargetNode) return other(span, forgetNames([node.name], span));
    if (node instanceof Ruby.RescueModifierNode) {
      return attempt(span, convert(node.expression), [convert(node.rescueExpression)], []);
    }
    if (node instanceof Ruby.BeginNode) {
      const handlers: Node[] = [];
      for (let clause = node.rescueClause; clause; clause = clause.subsequent) {
        handlers.push(this.#body(clause.statements, span));
      }
      const afterwards = [node.elseClause, node.ensureClause].flatMap((clause) => clause ? convert(clause) : []);
      return attempt(span, this.#body(node.statements, span), handlers, afterwards);
    }
    if (!(node instanceof Ruby.ReturnNode)) return undefined;
    return { type: "leave", how: "return", children: node.arguments_?.arguments_.map(convert) ?? [], span };
  }

  #definition(node: Syntax, span: Span): Node | undefined {
    if (node instanceof Ruby.DefNode) return this.#function(node.name, node.parameters, node.body, span);
    if (node instanceof Ruby.LambdaNode) {
      const parameters = node.parameters instanceof Ruby.BlockParametersNode ? node.parameters.parameters : null;
      return this.#function(undefined, parameters, node.body, span);
    }
    if (node instanceof Ruby.SingletonClassNode) return this.#body(node.body, span);
    const isClass = node instanceof Ruby.ClassNode || node instanceof Ruby.ModuleNode;
    return isClass ? { type: "class", name: node.name, body: this.#body(node.body, span), span } : undefined;
  }

  #function(name: string | undefined, list: Ruby.ParametersNode | null, body: Syntax | null, span: Span): Node {
    return {
      type: "function",
      name,
      parameters: once(() => this.#parameters(list)),
      body: once(() => this.#body(body, span)),
      span,
    };
  }

  #parameters(list: Ruby.ParametersNode | null): Parameter[] {
    return (list?.compactChildNodes() ?? []).flatMap((one): Parameter | [] => {
      if (one instanceof Ruby.RequiredParameterNode) return { name: one.name };
      if (one instanceof Ruby.OptionalParameterNode) return { name: one.name, fallback: this.convert(one.value) };
      if (one instanceof Ruby.RestParameterNode) return { name: one.name ?? "*", takes: "rest" };
      if (one instanceof Ruby.KeywordRestParameterNode) return { name: one.name ?? "**", takes: "keywords" };
      if (one instanceof Ruby.RequiredKeywordParameterNode) return { name: one.name, takes: "by name" };
      const isKeyword = one instanceof Ruby.OptionalKeywordParameterNode;
      return isKeyword ? { name: one.name, takes: "by name", fallback: this.convert(one.value) } : [];
    });
  }
}

/** In Ruby, operators and indexes are methods. */
function operationOn(object: Node, name: string, [first, second]: readonly Node[], span: Span): Node | undefined {
  if (name === "!") return { type: "not", operand: object, span };
  if (name === "first" && !first) return { type: "item", list: object, index: 0, span };
  if (!first) return undefined;
  if (name === "==" || name === "!=") return equals(object, first, name === "!=", span);
  if (name === "%") return { type: "percent", format: object, values: first, span };
  if (first.type !== "text" || (name !== "[]" && name !== "[]=")) return undefined;
  const key = first.word.text;
  if (/^\d+$/.test(key)) return second ? undefined : { type: "item", list: object, index: Number(key), span };
  const target: Node = pathOf(object).join() === "ENV"
    ? { type: "environment", name: key, span }
    : { type: "member", object, name: key, span };
  return second ? { type: "assign", target, value: second, span } : target;
}
