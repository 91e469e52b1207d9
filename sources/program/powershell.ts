import { cover, type Span } from "../../text/source.ts";
import type { Word } from "../../text/word.ts";
import type { Reading } from "../reading.ts";
import { type Gaps, Scanner } from "./scanner.ts";
import {
  all,
  attempt,
  block,
  equals,
  forgetNames,
  type Node,
  optional,
  other,
  type Parameter,
  type Program,
  repeated,
  text,
} from "./syntax.ts";

const GAPS: Gaps = { inLine: /(?:[^\S\n]+|`\n)*/y, acrossLines: /(?:\s+|`\n)*/y, comment: /<#[^]*?(?:#>|$)|#.*/y };
const VARIABLE = /[$@](?:(?:\w+:(?=\w))?\w+|\{[^}\n]*\})|\$[?^$]/y;
const ASSIGNMENT = /(?:\[[\w.[\]]+\][ \t]*)*(?=\$[\w:{}]+[ \t]*\+?=)/y;
const STARTS_EXPRESSION = /[$("'[\d!,{-]|@[({"']/y;
const ENDS_COMMAND = /[\n;|)}]|&&|$/y;
const CAST = /\[(?:string|array)(?:\[\])?\](?!:)/iy;
const INDEX = /\[(?:[^[\]\n]|\[[^[\]\n]{0,200}\]){0,200}\]/y;
const REDIRECTION = /[\d*]?>>?(?:&\d|[ \t]*(?:"[^"\n]*"|[^\s;|)}]+))/y;

/** Parses PowerShell's commands, strings and control flow, and steps over its expressions. */
export function parsePowerShell(script: Word, reading: Reading): Program {
  const parser = new PowerShellParser(withPlainQuotes(script), reading, GAPS);
  const root = parser.statements();
  return { language: "powershell", script, root, parameters: withRest(parser.parameters), error: parser.error };
}

/** What no parameter takes is in `$args`. */
function withRest(parameters: readonly Parameter[] = []): Parameter[] {
  return [...parameters, { name: "args", takes: "rest" }];
}

class PowerShellParser extends Scanner {
  /** Those of the function or script that is being read, once its `param` has been. */
  parameters?: Parameter[];
  #scriptBlocks = 0;

  /** What follows an opening bracket. One statement alone gives its value. */
  #inside(closer: RegExp): Node {
    const start = this.at - 1;
    const inner = this.statements(closer);
    this.close(closer, start, "a bracket");
    return inner.statements.length === 1 ? inner.statements[0]! : { ...inner, span: this.since(start) };
  }

  #part(opener: RegExp, closer: RegExp): Node {
    const start = this.at;
    const inner = this.next(opener) ? [this.#inside(closer)] : [];
    return block(this.since(start), inner);
  }

  #condition(): Node {
    return this.#part(/(?:-\w+\s*)*\(/y, /\)/y);
  }

  #body(): Node {
    return this.#part(/\{/y, /\}/y);
  }

  protected statement(): Node {
    const start = this.at;
    const keyword = this.take(
      /(?:if|foreach|for|while|switch|do|try|function|filter|param|return|exit|throw)(?![\w-])/iy,
    )
      ?.toLowerCase();
    switch (keyword) {
      case undefined:
        return this.#assignment() ?? this.#pipelines();
      case "if":
        return this.choice(
          start,
          () => [this.#condition(), this.#body()],
          /elseif\b/iy,
          () => this.next(/else\b/iy) ? this.#body() : undefined,
        );
      case "try": {
        const body = this.#body();
        const handlers: Node[] = [];
        while (this.next(/catch\b[^{\n]*/iy)) handlers.push(this.#body());
        const afterwards = this.next(/finally\b/iy) ? [this.#body()] : [];
        return attempt(this.since(start), body, handlers, afterwards);
      }
      case "function":
      case "filter":
        return this.#function(start);
      case "param": {
        const parameters = this.#parameterList() ?? [];
        if (this.#scriptBlocks === 0) this.parameters = parameters;
        const names = this.#scriptBlocks === 0 ? [] : parameters.map(({ name }) => name);
        return other(this.since(start), forgetNames(names, this.since(start)));
      }
      case "return":
      case "exit":
      case "throw":
        return { type: "leave", how: keyword, children: [this.#pipelines()], span: this.since(start) };
      case "foreach": {
        const [, name] = /\$(\w+)/.exec(this.take(/\s*\(\s*\$\w+\s+in\b/iy) ?? "") ?? [];
        const list = name ? this.#inside(/\)/y) : undefined;
        return repeated(this.#body(), list, name ? [name.toLowerCase()] : []);
      }
      default: {
        const body = block(this.since(start), [this.#condition(), this.#body()]);
        return keyword === "switch" ? optional(body) : repeated(body);
      }
    }
  }

  #function(start: number): Node {
    const name = this.take(/\s*[^\s({]+/y)?.trim().toLowerCase().replace(/^(?:script|global):/, "");
    const outer = { parameters: this.parameters, scriptBlocks: this.#scriptBlocks };
    this.#scriptBlocks = 0;
    this.parameters = this.#parameterList();
    const body = this.#body();
    const parameters = withRest(this.parameters);
    this.parameters = outer.parameters;
    this.#scriptBlocks = outer.scriptBlocks;
    return { type: "function", name, parameters: () => parameters, body: () => body, span: this.since(start) };
  }

  /** Where some parameters have a position, the others are given only by name. */
  #parameterList(): Parameter[] | undefined {
    if (!this.next(/\(/y)) return undefined;
    const start = this.at - 1;
    const found: { name: string; fallback?: Node; attributes: string }[] = [];
    let attributes = "";
    for (this.skip(true); !this.done && !this.sees(/\)/y); this.skip(true)) {
      const variable = this.#variable();
      if (variable) {
        const fallback = this.next(/=\s*/y) ? this.#expression(/[\n,)]|$/y) : undefined;
        found.push({ name: variable.type === "name" ? variable.name : "", fallback, attributes });
        attributes = "";
      } else attributes += this.sees(/\[/y) ? this.#attribute() : this.take(/[^]/y);
    }
    this.close(/\)/y, start, "a bracket");
    const hasPositions = found.some(({ attributes }) => /position/i.test(attributes));
    return found.map(({ name, fallback, attributes }): Parameter => {
      if (/\[switch\]/i.test(attributes)) return { name, takes: "switch" };
      if (/RemainingArguments/i.test(attributes)) return { name, takes: "rest" };
      return { name, fallback, takes: hasPositions && !/position/i.test(attributes) ? "by name" : undefined };
    });
  }

  #attribute(): string {
    const start = this.at;
    let open = 0;
    do {
      const token = this.take(/"[^"\n]*"|'[^'\n]*'|[^[\]"']+|[^]/y);
      open += token === "[" ? 1 : token === "]" ? -1 : 0;
    } while (open > 0 && !this.done);
    return this.script.text.slice(start, this.at);
  }

  #assignment(): Node | undefined {
    const start = this.at;
    if (this.take(ASSIGNMENT) === undefined) return undefined;
    const declares = !this.sees(/\$(?:script|global|env):/iy);
    const target = this.#variable();
    const append = this.take(/[ \t]*\+?=/y)?.includes("+");
    this.skip(true);
    const value = this.depth.within(() => this.statement());
    return target && { type: "assign", target, value, append, declares, span: this.since(start) };
  }

  #pipelines(): Node {
    const start = this.at;
    const parts: Node[] = [];
    let operator: string | undefined;
    do {
      this.skip(operator !== undefined);
      let part = this.sees(STARTS_EXPRESSION) ? this.#expression() : this.#command();
      const previous = operator;
      operator = this.take(/&&|\|\|?/y);
      if (operator === "||" && part.type === "command") part = { ...part, mayFail: true };
      parts.push(previous === "||" ? optional(part) : part);
    } while (operator);
    return parts.length === 1 ? parts[0]! : other(this.since(start), parts);
  }

  #command(): Node {
    this.take(/[&.][ \t]+|&(?!&)/y);
    const start = this.at;
    const words: Node[] = [];
    let end = start;
    for (; this.sees(ENDS_COMMAND) === undefined; this.skip(false)) {
      if (this.take(REDIRECTION) || this.take(/--%/y)) continue;
      const before = this.take(/,\s*/y) ? words.pop() : undefined;
      const word = this.#argument();
      words.push(before ? listOf([before, word], cover(before.span, word.span)) : word);
      end = this.at;
    }
    return { type: "command", words, span: this.script.spanOf(start, end) };
  }

  /** One word of a command. Its parts touch, and a word that starts with a quote or bracket ends with it. */
  #argument(): Node {
    const start = this.at;
    const isValue = this.sees(/["'({]|@[({"']|@\w|\$(?:\w+:)?\w+[.[]/y) !== undefined;
    const parts = [isValue ? this.#value() : undefined].filter((part) => part !== undefined);
    while (!isValue) {
      const bare = this.takeWord(/(?:[^\s;|(){}"'$`,&]+|`[^\n]|\{\w*\}|&(?!&)|\$(?![\w({?]))+/y);
      const part = bare ? text(unescape(bare).unquoted()) : this.sees(/["'$]/y) ? this.#primary() : undefined;
      if (!part) break;
      parts.push(part);
    }
    if (this.at === start && !this.done) this.at++;
    const span = this.since(start);
    return parts.length === 1
      ? { ...parts[0]!, span: parts[0]!.type === "command" ? parts[0]!.span : span }
      : { type: "template", parts, span };
  }

  #expression(end = ENDS_COMMAND): Node {
    const start = this.at;
    const parts: Node[] = [];
    const operators = new Set<string>();
    for (; !this.done && this.sees(end) === undefined; this.skip(false)) {
      if (this.take(CAST)) continue;
      const operator = this.take(/[+,!]\s*|-[a-z]+\s*|=\s*/iy)?.toLowerCase();
      const before = this.at;
      const part = operator ? undefined : this.#value();
      if (part) parts.push(part);
      else operators.add(operator?.trim() ?? this.take(/[\w.]+|[^]/y)!);
      if (!operator && this.at === before) this.at++;
    }
    const span = this.since(start);
    const [only] = operators.size === 1 ? operators : [];
    if (operators.size === 0 && parts.length === 1) return parts[0]!;
    return operation(only, parts, span);
  }

  /** A primary with its members, calls and indexes. */
  #value(): Node | undefined {
    const start = this.at;
    let node = this.#primary();
    for (let links = 0; node && links < 100; links++) {
      const name = this.take(/(?:\.|::)\w+/y)?.replace(/^\W+/, "").toLowerCase();
      if (name) node = { type: "member", object: node, name, span: this.since(start) };
      else if (this.sees(/\[\d+\]/y)) {
        node = { type: "item", list: node, index: parseInt(this.take(INDEX)!.slice(1)), span: this.since(start) };
      } else if (this.take(INDEX)) node = other(this.since(start), [node]);
      else if (node.type === "member" && this.take(/\(/y)) {
        node = { type: "call", callee: node, args: [this.#inside(/\)/y)], span: this.since(start) };
      } else break;
    }
    return node;
  }

  #primary(): Node | undefined {
    const start = this.at;
    if (this.take(/@?\{/y)) {
      this.#scriptBlocks++;
      const inner = this.#inside(/\}/y);
      this.#scriptBlocks--;
      return repeated(block(this.since(start), [inner]));
    }
    if (this.take(/@\(/y)) {
      const inner = this.#inside(/\)/y);
      return listOf(inner.type === "block" ? inner.statements : [inner], this.since(start));
    }
    if (this.take(/\$?\(/y)) {
      const inner = this.#inside(/\)/y);
      return { type: "choice", branches: [inner], span: this.since(start) };
    }
    const quote = this.take(/@["'][ \t]*\n|["']/y);
    return quote ? this.#string(quote.trim(), start) : this.#variable();
  }

  #variable(): Node | undefined {
    const start = this.at;
    const name = this.take(VARIABLE)?.replace(/^[$@]\{?|\}$/g, "").toLowerCase().replace(
      /^(?:script|global|local):/,
      "",
    );
    const span = this.since(start);
    if (name === undefined) return undefined;
    if (name === "null" || name === "false" || name === "true") {
      return { type: "boolean", value: name === "true", span };
    }
    return name.startsWith("env:")
      ? { type: "environment", name: name.slice(4).toUpperCase(), span }
      : { type: "name", name, span };
  }

  #string(quote: string, start: number): Node {
    const [inside, closer] = STRINGS[quote]!;
    const parts: Node[] = [];
    while (true) {
      const raw = this.takeWord(inside)!;
      const plain = quote.length === 1 ? raw.replace(quote === "'" ? /''/g : /""/g, () => quote) : raw;
      parts.push(text((quote.endsWith('"') ? unescape(plain) : plain).quotedBy(quote)));
      const part = this.sees(/\$/y) ? this.depth.within(() => this.#primary()) : undefined;
      if (!part) break;
      parts.push(part);
    }
    this.close(closer, start, "a string");
    return { type: "template", parts, span: this.since(start) };
  }
}

/** A list takes in the items of the lists inside it. */
function listOf(items: readonly Node[], span: Span): Node {
  const flat = items.flatMap((item): readonly Node[] =>
    item.type === "list" ? item.items : [{ type: "spread", list: item, span: item.span }]
  );
  return { type: "list", items: flat, span };
}

/** An expression with a single kind of operator. */
function operation(operator: string | undefined, parts: readonly Node[], span: Span): Node {
  const [first, second, third] = parts;
  if (!first) return other(span);
  if (operator === ",") return listOf(parts, span);
  if (operator === "+") return { type: "plus", parts, span };
  if (operator === "-or") return { type: "choice", branches: parts, span };
  if (operator === "-and") return all(parts, span);
  if ((operator === "!" || operator === "-not") && !second) return { type: "not", operand: first, span };
  const isComparison = (operator === "-eq" || operator === "-ne") && second && !third;
  return isComparison ? equals(first, second, operator === "-ne", span) : other(span, parts);
}

/** PowerShell takes a typographic quote for a plain one. Each keeps its place in the file. */
function withPlainQuotes(script: Word): Word {
  return script.replace(/[\u2018-\u201E]/g, ([quote]) => quote < "\u201C" ? "'" : '"');
}

/** For each opening quote: the text up to a variable or the end, and the closing quote. */
const STRINGS: Readonly<Record<string, readonly [RegExp, RegExp]>> = {
  "'": [/(?:[^']+|'')*/y, /'/y],
  '"': [/(?:[^"`$]+|""|`[^]|\$(?![\w(]|\{[^}\n]*\}))*/y, /"/y],
  "@'": [/(?:(?!^'@)[^])*/my, /'@/y],
  '@"': [/(?:(?!^"@)(?:[^`$]|`[^]|\$(?![\w(]|\{[^}\n]*\})))*/my, /"@/y],
};

function unescape(word: Word): Word {
  return word.replace(/`([^\uFFFC])/g, ([, letter]) => letter === "n" ? "\n" : letter === "t" ? "\t" : letter);
}
