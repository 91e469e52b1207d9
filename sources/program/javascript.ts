import { ts } from "ts-morph";
import { Depth } from "../../text/limits.ts";
import type { Span } from "../../text/source.ts";
import type { Word } from "../../text/word.ts";
import type { Reading } from "../reading.ts";
import { unescape } from "./escapes.ts";
import {
  all,
  type Arm,
  attempt,
  block,
  declare,
  equals,
  type Field,
  named,
  type Node,
  once,
  optional,
  other,
  type Parameter,
  type Program,
  repeated,
  switchOn,
  text,
} from "./syntax.ts";

const { SyntaxKind } = ts;

/** Parses JavaScript or TypeScript. The file's name says which, and whether it may hold JSX. */
export function parseJavaScript(script: Word, reading: Reading, name = "script.js"): Program {
  const options = { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode: ts.JSDocParsingMode.ParseNone };
  const file = ts.createSourceFile(
    /\.[cm]?[jt]sx?$/i.test(name) ? name.toLowerCase() : "script.ts",
    script.text,
    options,
  );
  reading.findComments(script, /\/[/*]|^\s*\*/g, (offset) => isInToken(file, file, offset));
  for (const { 0: comment, index } of script.text.matchAll(/(?<=^|\s)\/\*[^]*?(?:\*\/|$)/g)) {
    const isComment = /push|fetch|pull/.test(comment) && !isInToken(file, file, index);
    if (isComment) reading.setAside(script.spanOf(index, index + comment.length));
  }
  const [error] = (file as ts.SourceFile & { parseDiagnostics: ts.DiagnosticWithLocation[] }).parseDiagnostics;
  return {
    language: "javascript",
    script,
    root: new Converter(script, file).convert(file),
    error: error && { offset: error.start, reason: ts.flattenDiagnosticMessageText(error.messageText, " ") },
  };
}

function isInToken(file: ts.SourceFile, node: ts.Node, offset: number): boolean {
  if (node.end <= offset || (node !== file && node.getStart(file) > offset)) return false;
  const isIn = (child: ts.Node | undefined): boolean => child !== undefined && isInToken(file, child, offset);
  return ts.isToken(node) || Boolean(ts.forEachChild(node, isIn, (children) => isIn(childAround(children, offset))));
}

/** The first child that ends after the offset. */
function childAround(children: readonly ts.Node[], offset: number): ts.Node | undefined {
  let [low, high] = [0, children.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (children[middle]!.end <= offset) low = middle + 1;
    else high = middle;
  }
  return children[low];
}

function member(object: Node, name: string, span: Span): Node {
  const isEnvironment = (object.type === "member" || object.type === "name") && object.name === "env";
  return isEnvironment ? { type: "environment", name, span } : { type: "member", object, name, span };
}

function nameOf(name: ts.Node | undefined): string | undefined {
  if (name && ts.isMemberName(name)) return ts.idText(name);
  return name && ts.isStringLiteralLike(name) ? name.text : undefined;
}

class Converter {
  readonly #depth = new Depth();

  constructor(readonly script: Word, readonly file: ts.SourceFile) {}

  readonly convert = (node: ts.Node): Node =>
    this.#depth.within(() => {
      const span = this.#spanOf(node);
      return this.#expression(node, span) ?? this.#statement(node, span) ?? other(span, this.#children(node));
    });

  #spanOf(node: ts.Node): Span {
    return this.script.spanOf(node.getStart(this.file), node.end);
  }

  #children(node: ts.Node): Node[] {
    const children: Node[] = [];
    ts.forEachChild(
      node,
      (child) =>
        void (ts.isToken(child) && !ts.isIdentifier(child) || ts.isTypeNode(child) ||
          children.push(this.convert(child))),
    );
    return children;
  }

  #literal(node: ts.Node, closer: number): Word {
    const start = node.getStart(this.file);
    const quote = this.script.text[start]!;
    return unescape(this.script.slice(start + 1, node.end - closer), /["']/.test(quote) ? quote : "`");
  }

  #expression(node: ts.Node, span: Span): Node | undefined {
    const { convert } = this;
    if (node.kind === SyntaxKind.NullKeyword || (ts.isIdentifier(node) && ts.idText(node) === "undefined")) {
      return { type: "boolean", value: false, span };
    }
    if (ts.isIdentifier(node)) return { type: "name", name: ts.idText(node), span };
    if (node.kind === SyntaxKind.ThisKeyword) return { type: "name", name: "this", span };
    if (node.kind === SyntaxKind.TrueKeyword || node.kind === SyntaxKind.FalseKeyword) {
      return { type: "boolean", value: node.kind === SyntaxKind.TrueKeyword, span };
    }
    if (ts.isStringLiteralLike(node)) return text(this.#literal(node, 1), span);
    if (ts.isNumericLiteral(node)) return text(this.script.slice(node.getStart(this.file), node.end));
    if (ts.isTemplateExpression(node)) {
      const parts = node.templateSpans.flatMap(({ expression, literal }) => [
        { ...convert(expression), span: this.script.spanOf(expression.pos - 2, literal.getStart(this.file) + 1) },
        text(this.#literal(literal, ts.isTemplateTail(literal) ? 1 : 2)),
      ]);
      return { type: "template", parts: [text(this.#literal(node.head, 2)), ...parts], span };
    }
    if (ts.isTaggedTemplateExpression(node)) {
      return { type: "call", callee: convert(node.tag), args: [convert(node.template)], span };
    }
    if (ts.isCallExpression(node) || ts.isNewExpression(node)) return this.#call(node, span);
    if (ts.isElementAccessExpression(node) && ts.isNumericLiteral(node.argumentExpression)) {
      return { type: "item", list: convert(node.expression), index: Number(node.argumentExpression.text), span };
    }
    if (ts.isPrefixUnaryExpression(node) && node.operator === SyntaxKind.ExclamationToken) {
      return { type: "not", operand: convert(node.operand), span };
    }
    if (ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)) {
      const key = ts.isPropertyAccessExpression(node) ? node.name : node.argumentExpression;
      const name = ts.isElementAccessExpression(node) && ts.isIdentifier(key) ? undefined : nameOf(key);
      if (name === undefined) return undefined;
      return member(convert(node.expression), name, span);
    }
    if (ts.isArrayLiteralExpression(node)) return { type: "list", items: node.elements.map(convert), span };
    if (ts.isSpreadElement(node)) return { type: "spread", list: convert(node.expression), span };
    if (ts.isObjectLiteralExpression(node)) {
      return { type: "record", fields: node.properties.map((property) => this.#field(property)), span };
    }
    if (ts.isConditionalExpression(node)) {
      return {
        type: "choice",
        tests: [convert(node.condition)],
        branches: [node.whenTrue, node.whenFalse].map(convert),
        span,
      };
    }
    if (ts.isBinaryExpression(node)) return this.#binary(node, span);
    const isTransparent = ts.isParenthesizedExpression(node) || ts.isAwaitExpression(node) || ts.isAsExpression(node) ||
      ts.isSatisfiesExpression(node) || ts.isNonNullExpression(node);
    return isTransparent ? convert(node.expression) : undefined;
  }

  #call(node: ts.CallExpression | ts.NewExpression, span: Span): Node {
    const callee = this.convert(node.expression);
    const args = node.arguments?.map(this.convert) ?? [];
    const [first, second] = args;
    if (callee.type === "member" && callee.name === "apply" && second) {
      return { type: "call", callee: callee.object, args: [{ type: "spread", list: second, span: second.span }], span };
    }
    if (callee.type === "member" && callee.name === "call" && node.arguments?.[0]?.kind === SyntaxKind.ThisKeyword) {
      return { type: "call", callee: callee.object, args: args.slice(1), span };
    }
    if (callee.type === "member" && callee.name === "slice" && first?.type === "text" && !second) {
      return { type: "items", list: callee.object, index: Number(first.word.text) || 0, span };
    }
    return { type: "call", callee, args, span };
  }

  /** The assignments of a declaration, which may take its value apart. */
  #declare(name: ts.BindingName, value: Node, span: Span): Node {
    if (ts.isIdentifier(name)) return { type: "assign", target: this.convert(name), value, declares: true, span };
    const isPlain = value.type === "name" || value.type === "member";
    const whole = isPlain ? value : named(`#${name.pos}`, value.span);
    const parts = name.elements.flatMap((element, index): Node[] => {
      if (!ts.isBindingElement(element)) return [];
      const place = this.#spanOf(element);
      const key = nameOf(element.propertyName ?? element.name);
      const part: Node = ts.isArrayBindingPattern(name)
        ? { type: element.dotDotDotToken ? "items" : "item", list: whole, index, span: place }
        : key === undefined || element.dotDotDotToken
        ? whole
        : member(whole, key, place);
      const branches = element.initializer && [part, this.convert(element.initializer)];
      return [this.#declare(element.name, branches ? { type: "choice", branches, span: place } : part, place)];
    });
    return other(span, isPlain ? parts : [declare(`#${name.pos}`, value, span), ...parts]);
  }

  #function(node: ts.SignatureDeclaration, body: ts.Node, span: Span): Node {
    const parameterName = ({ name }: ts.ParameterDeclaration): string => nameOf(name) ?? `#${name.pos}`;
    const declared = node.parameters.filter((one) => parameterName(one) !== "this");
    const parameters = (): Parameter[] =>
      declared.map((one) => ({
        name: parameterName(one),
        fallback: one.initializer && this.convert(one.initializer),
        takes: one.dotDotDotToken ? "rest" : undefined,
      }));
    const convertBody = (): Node => {
      const unpacked = declared.filter(({ name }) => !ts.isIdentifier(name)).map((one) =>
        this.#declare(one.name, named(parameterName(one), this.#spanOf(one)), this.#spanOf(one))
      );
      const code = this.convert(body);
      const statement: Node = ts.isBlock(body)
        ? code
        : { type: "leave", how: "return", children: [code], span: code.span };
      return unpacked.length > 0 ? other(span, [...unpacked, statement]) : statement;
    };
    const name = ts.isConstructorDeclaration(node) ? "constructor" : nameOf(node.name);
    return { type: "function", name, parameters: once(parameters), body: once(convertBody), span };
  }

  /** A case with no statements shares those of the next. */
  #switch({ expression, caseBlock }: ts.SwitchStatement, span: Span): Node {
    const arms: Arm[] = [];
    let values: Node[] = [];
    for (const clause of caseBlock.clauses) {
      if (ts.isCaseClause(clause)) values.push(this.convert(clause.expression));
      if (clause.statements.length === 0) continue;
      const body = block(this.#spanOf(clause), clause.statements.map(this.convert));
      arms.push({ values: ts.isCaseClause(clause) ? values : [], body });
      values = [];
    }
    return switchOn(this.convert(expression), arms, span);
  }

  #field(property: ts.ObjectLiteralElementLike): Field {
    const value = ts.isPropertyAssignment(property)
      ? property.initializer
      : ts.isShorthandPropertyAssignment(property)
      ? property.name
      : ts.isSpreadAssignment(property)
      ? property.expression
      : property;
    return { name: nameOf(property.name) ?? "", value: this.convert(value), span: this.#spanOf(property) };
  }

  #binary(node: ts.BinaryExpression, span: Span): Node {
    const { kind } = node.operatorToken;
    // A long chain of one operator is flat to its reader, so it mustn't count as nesting.
    const chain = [node.right];
    let left = node.left;
    for (; ts.isBinaryExpression(left) && left.operatorToken.kind === kind; left = left.left) chain.push(left.right);
    const parts = [left, ...chain.reverse()].map(this.convert);
    const [first, last] = [parts[0]!, parts.at(-1)!];
    switch (kind) {
      case SyntaxKind.PlusToken:
        return { type: "plus", parts, span };
      case SyntaxKind.EqualsToken:
      case SyntaxKind.PlusEqualsToken:
        return { type: "assign", target: first, value: last, append: kind === SyntaxKind.PlusEqualsToken, span };
      case SyntaxKind.AmpersandAmpersandToken:
        return all(parts, span);
      case SyntaxKind.EqualsEqualsToken:
      case SyntaxKind.EqualsEqualsEqualsToken:
        return equals(first, last, false, span);
      case SyntaxKind.ExclamationEqualsToken:
      case SyntaxKind.ExclamationEqualsEqualsToken:
        return equals(first, last, true, span);
      case SyntaxKind.BarBarToken:
      case SyntaxKind.QuestionQuestionToken:
        return { type: "choice", branches: parts, span };
      case SyntaxKind.BarBarEqualsToken:
      case SyntaxKind.QuestionQuestionEqualsToken:
        return optional({ type: "assign", target: first, value: last, span });
      default:
        return other(span, parts);
    }
  }

  #statement(node: ts.Node, span: Span): Node | undefined {
    const { convert } = this;
    if (ts.isSourceFile(node) || ts.isBlock(node)) return block(span, node.statements.map(convert));
    if (ts.isExpressionStatement(node)) return other(span, [convert(node.expression)]);
    if (ts.isVariableDeclaration(node)) {
      return this.#declare(node.name, node.initializer ? convert(node.initializer) : other(span), span);
    }
    if (ts.isPropertyDeclaration(node) && node.initializer) {
      const target = member(named("this", span), nameOf(node.name) ?? "", span);
      const isSettled = ts.isFunctionLike(node.initializer) ||
        ts.isStringLiteralLike(node.initializer) && node.initializer.text === "git";
      return isSettled ? { type: "assign", target, value: convert(node.initializer), span } : convert(node.initializer);
    }
    if (ts.isFunctionLike(node) && "body" in node && node.body) return this.#function(node, node.body, span);
    if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node) || ts.isInterfaceDeclaration(node)) {
      return other(span);
    }
    if (ts.isClassLike(node)) {
      return { type: "class", name: nameOf(node.name) ?? "", body: block(span, node.members.map(convert)), span };
    }
    if (ts.isIfStatement(node)) {
      const tests: Node[] = [];
      const branches: Node[] = [];
      let rest: ts.Statement | undefined = node;
      for (; rest && ts.isIfStatement(rest); rest = rest.elseStatement) {
        tests.push(convert(rest.expression));
        branches.push(convert(rest.thenStatement));
      }
      return {
        type: "choice",
        tests,
        branches: [...branches, rest ? convert(rest) : block(span, [])],
        span,
      };
    }
    if (ts.isTryStatement(node)) {
      const handlers = node.catchClause ? [convert(node.catchClause)] : [];
      return attempt(span, convert(node.tryBlock), handlers, node.finallyBlock ? [convert(node.finallyBlock)] : []);
    }
    if (ts.isSwitchStatement(node)) return this.#switch(node, span);
    if (ts.isForOfStatement(node) && ts.isVariableDeclarationList(node.initializer)) {
      const name = nameOf(node.initializer.declarations[0]?.name);
      if (name) return repeated(convert(node.statement), convert(node.expression), [name]);
    }
    if (ts.isIterationStatement(node, false)) return repeated(block(span, this.#children(node)));
    if (!ts.isReturnStatement(node) && !ts.isThrowStatement(node)) return undefined;
    const children = node.expression ? [convert(node.expression)] : [];
    return { type: "leave", how: ts.isReturnStatement(node) ? "return" : "throw", children, span };
  }
}
