import type { Word } from "../../text/word.ts";
import type { Reading } from "../reading.ts";
import { unescape } from "./escapes.ts";
import { type Gaps, Scanner } from "./scanner.ts";
import {
  all,
  attempt,
  block,
  equals,
  type Field,
  forgetNames,
  type Node,
  optional,
  other,
  type Parameter,
  pathOf,
  type Program,
  repeated,
  text,
} from "./syntax.ts";

const NAME = /[A-Za-z_$][\w$]*/y;
const GAPS: Gaps = { inLine: /(?:[ \t]|\\\n)+/y, acrossLines: /\s+/y, comment: /\/\/.*|\/\*[^]*?(?:\*\/|$)|#!.*/y };
const OPERATOR = /(?:==~|=~|[=!<>]=|&&|\|\||\?:|<<|->|\.\.<?|[-+*/%<>&|^]|(?:in|as|instanceof)\b)(?!=)/y;
const DECLARED_TYPE =
  /(?:(?:def|var|final|static|private|public|protected|void|boolean|int|[A-Z]\w*(?:<[\w, <>]*>|\[\])?)[ \t]+)+(?=\w+[ \t]*(?:[=(]|$))/my;
const CLASS = /(?:(?:public|final|abstract|static)\s+)*class\s+\w+[^{}()]{0,300}(?=\{)/y;
/** What may start the arguments of a call without parentheses, as in `sh 'x'` or `sh script: x`. */
const BARE_ARGUMENT = /[ \t]+(?=["']|(?!(?:in|as|instanceof|else)\b)[A-Za-z_]|\$\/)/y;

/** Parses as much of Groovy as a Jenkins pipeline uses, and steps over the rest. */
export function parseGroovy(script: Word, reading: Reading): Program {
  const parser = new GroovyParser(script, reading, GAPS);
  return { language: "groovy", script, root: parser.statements(), error: parser.error };
}

class GroovyParser extends Scanner {
  #bracketed(closer: RegExp, what: string): Node {
    const start = this.at - 1;
    const inner = this.statements(closer);
    this.close(closer, start, what);
    return { ...inner, span: this.since(start) };
  }

  #body(): Node {
    if (this.next(/\{/y)) return this.#bracketed(/\}/y, "a brace");
    this.skip(true);
    return this.statement();
  }

  protected statement(): Node {
    return this.depth.within((): Node => {
      const start = this.at;
      const className = this.take(CLASS)?.match(/class\s+(\w+)/)?.[1];
      if (className) return { type: "class", name: className, body: this.#body(), span: this.since(start) };
      const keyword = this.take(/(?:if|for|while|switch)\s*\(|(?:try|return|throw)\b/y)?.replace(/\s*\(/, "");
      if (keyword === "if") {
        const arm = (): [Node, Node] => [this.#bracketed(/\)/y, "a parenthesis"), this.#body()];
        return this.choice(start, arm, /else\s+if\s*\(/y, () => this.next(/else\b/y) ? this.#body() : undefined);
      }
      if (keyword === "try") return this.#try(start);
      if (keyword === "return" || keyword === "throw") {
        return { type: "leave", how: keyword, children: [this.#command()], span: this.since(start) };
      }
      if (keyword) {
        const head = this.#bracketed(/\)/y, "a parenthesis");
        const body = block(head.span, [head, this.#body()]);
        return keyword === "switch" ? optional(body) : repeated(body);
      }
      const declared = this.take(DECLARED_TYPE);
      const signature = declared && this.take(/\w+\s*\([^(){}]*\)\s*(?=\{)/y);
      if (!signature) {
        const command = this.#command();
        return declared && command.type === "assign" && !/static|final/.test(declared)
          ? { ...command, declares: true }
          : command;
      }
      const name = /\w+/.exec(signature)![0];
      const parameters = parametersIn(signature.slice(signature.indexOf("(") + 1), this.since(start));
      const body = this.#body();
      return { type: "function", name, parameters: () => parameters, body: () => body, span: this.since(start) };
    });
  }

  #try(start: number): Node {
    const body = this.#body();
    const handlers: Node[] = [];
    while (this.next(/catch\s*\([^)]*\)/y)) handlers.push(this.#body());
    const afterwards = this.next(/finally\b/y) ? [this.#body()] : [];
    return attempt(this.since(start), body, handlers, afterwards);
  }

  /** An expression, an assignment, or a call without parentheses. */
  #command(): Node {
    const start = this.at;
    const head = this.#expression();
    if (head.type !== "name" && head.type !== "member" && head.type !== "environment") return head;
    if (this.take(BARE_ARGUMENT) !== undefined) {
      return { type: "call", callee: head, args: this.#arguments(false), span: this.since(start) };
    }
    const operator = this.take(/[ \t]*\+?=(?![=~])/y);
    if (!operator) return head;
    this.skip(true);
    const value = this.depth.within(() => this.#command());
    return { type: "assign", target: head, value, append: operator.includes("+"), span: this.since(start) };
  }

  #arguments(bracketed: boolean): Node[] {
    const start = this.at;
    const args: Node[] = [];
    const fields: Field[] = [];
    do {
      this.skip(true);
      if (this.sees(/[)\]]/y)) break;
      const itemStart = this.at;
      const name = this.take(/(?:[\w$]+|"[^"\n]*"|'[^'\n]*')?[ \t]*:\s*/y)?.replace(/["':\s]/g, "");
      const value = bracketed ? this.#command() : this.#expression();
      if (name === undefined) args.push(value);
      else fields.push({ name, value, span: this.since(itemStart) });
    } while (bracketed ? this.next(/,/y) : this.take(/[ \t]*,/y));
    return fields.length > 0 ? [...args, { type: "record", fields, span: this.since(start) }] : args;
  }

  #bracketedArguments(closer: RegExp): Node[] {
    const start = this.at - 1;
    const args = this.#arguments(true);
    const rest = this.statements(closer);
    this.close(closer, start, "a bracket");
    return rest.type === "block" && rest.statements.length > 0 ? [other(this.since(start), [...args, rest])] : args;
  }

  #expression(): Node {
    return this.depth.within((): Node => {
      const start = this.at;
      const parts = [this.#postfix()];
      const operators = new Set<string>();
      while (true) {
        const end = this.at;
        this.skip(false);
        const operator = this.take(OPERATOR);
        if (!operator) {
          this.at = end;
          break;
        }
        operators.add(operator);
        this.skip(true);
        parts.push(this.#postfix());
      }
      const span = this.since(start);
      const [only] = operators.size === 1 ? operators : [];
      const value = parts.length === 1 ? parts[0]! : operation(only, parts, span);
      if (!this.next(/\?(?![.:])\s*/y)) return value;
      const yes = this.#expression();
      const no = this.next(/:\s*/y) ? this.#expression() : other(span);
      return { type: "choice", tests: [value], branches: [yes, no], span: this.since(start) };
    });
  }

  #postfix(): Node {
    this.skip(false);
    const before = this.at;
    if (this.take(/!/y)) {
      return {
        type: "not",
        operand: this.depth.within(() => this.#postfix()),
        span: this.since(before),
      };
    }
    this.take(/(?:[~-]|new\s+)+/y);
    const start = this.at;
    let node = this.#primary();
    for (let links = 0; links < 100; links++) {
      if (this.next(/[?*]?\.(?=[A-Za-z_])/y)) node = member(node, this.take(NAME)!, this.since(start));
      else if (this.take(/\[/y)) node = other(this.since(start), [node, ...this.#bracketedArguments(/\]/y)]);
      else if (node.type === "other" || node.type === "template") break;
      else if (this.take(/[ \t]*\(/y)) {
        node = { type: "call", callee: node, args: this.#bracketedArguments(/\)/y), span: this.since(start) };
      } else if (this.take(/[ \t]*\{/y)) {
        const { callee, args } = node.type === "call" ? node : { callee: node, args: [] };
        node = { type: "call", callee, args: [...args, this.#closure()], span: this.since(start) };
      } else break;
    }
    return node;
  }

  #closure(): Node {
    const start = this.at;
    const parameters = this.take(/[\w\s,]{0,200}->/y)?.match(/\w+/g) ?? [];
    const unknowns = forgetNames(parameters, this.since(start));
    const body = this.#bracketed(/\}/y, "a brace");
    return block(body.span, [...unknowns, body]);
  }

  #primary(): Node {
    const start = this.at;
    const quote = this.take(/"""|'''|["']|\$\//y);
    if (quote) return this.#string(quote, start);
    if (this.take(/\/(?:\\.|[^/\n\\])+\//y)) return other(this.since(start));
    if (this.take(/\{/y)) return optional(this.#closure());
    if (this.take(/\[/y)) return { type: "list", items: this.#bracketedArguments(/\]/y), span: this.since(start) };
    if (this.take(/\(/y)) {
      const items = this.#bracketedArguments(/\)/y);
      return items.length === 1 ? items[0]! : other(this.since(start), items);
    }
    const name = this.take(NAME);
    if (name === "true" || name === "false" || name === "null") {
      return { type: "boolean", value: name === "true", span: this.since(start) };
    }
    if (name) return { type: "name", name, span: this.since(start) };
    this.take(/\d[\w.]*/y);
    return other(this.since(start));
  }

  #string(quote: string, start: number): Node {
    const [inside, closer] = STRINGS[quote]!;
    const parts: Node[] = [];
    while (true) {
      const raw = this.takeWord(inside)!;
      parts.push(text(quote === "$/" ? raw : unescape(raw, quote)));
      const at = this.at;
      if (this.take(/\$\{/y)) {
        const inner = this.#bracketed(/\}/y, "a ${");
        const [only, more] = inner.type === "block" ? inner.statements : [];
        parts.push({ ...only && !more ? only : inner, span: this.since(at) });
      } else if (this.take(/\$/y)) {
        const [first, ...names] = this.take(/\w+(?:\.[A-Za-z_]\w*)*/y)!.split(".");
        const span = this.since(at);
        parts.push(
          names.reduce<Node>((object, name) => member(object, name, span), { type: "name", name: first!, span }),
        );
      } else break;
    }
    this.close(closer, start, "a string");
    return { type: "template", parts, span: this.since(start) };
  }
}

function operation(operator: string | undefined, parts: readonly Node[], span: Node["span"]): Node {
  switch (operator) {
    case "+":
      return { type: "plus", parts, span };
    case "?:":
    case "||":
      return { type: "choice", branches: parts, span };
    case "&&":
      return all(parts, span);
    case "==":
    case "!=":
      return equals(parts[0]!, parts.at(-1)!, operator === "!=", span);
    case "<<":
      return parts.reduce((object, item) => ({ type: "call", callee: member(object, "<<", span), args: [item], span }));
    default:
      return other(span, parts);
  }
}

/** The last word of each item is its name. A default value is not read. */
function parametersIn(list: string, span: Node["span"]): Parameter[] {
  return list.replace(/<[^<>]*>|"[^"]*"|'[^']*'|\[[^\]]*\]/g, "").split(",").flatMap((item) => {
    const name = /(\w+)\W*$/.exec(item.split("=")[0]!)?.[1];
    const fallback = item.includes("=") ? other(span) : undefined;
    return name ? { name, fallback, takes: item.includes("...") ? "rest" : undefined } : [];
  });
}

/** For each opening quote: the text up to an interpolation or the end, and the closing quote. */
const STRINGS: Readonly<Record<string, readonly [RegExp, RegExp]>> = {
  "'": [/(?:[^'\\\n]+|\\[^])*/y, /'/y],
  "'''": [/(?:[^'\\]+|\\[^]|'(?!''))*/y, /'''/y],
  '"': [/(?:[^"\\$\n]+|\\[^]|\$(?![{\w]))*/y, /"/y],
  '"""': [/(?:[^"\\$]+|\\[^]|\$(?![{\w])|"(?!""))*/y, /"""/y],
  "$/": [/(?:[^/$]+|\/(?!\$)|\$(?![{\w]))*/y, /\/\$/y],
};

function member(object: Node, name: string, span: Node["span"]): Node {
  const isEnvironment = object.type !== "call" && pathOf(object).at(-1) === "env";
  return isEnvironment ? { type: "environment", name, span } : { type: "member", object, name, span };
}
