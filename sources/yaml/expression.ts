import { Depth } from "../../text/limits.ts";

/** An expression of GitHub, GitLab or Azure. Their grammars overlap enough to share. */
export type Expression =
  | { readonly type: "text"; readonly text: string }
  | { readonly type: "name"; readonly name: string }
  | { readonly type: "pattern"; readonly source: string }
  /** Operators are calls too, named `||`, `&&`, `!`, `==` and so on. A call with no name couldn't be parsed. */
  | { readonly type: "call"; readonly name: string; readonly args: readonly Expression[] };

const TOKEN =
  /'(?:[^']|'')*'|"[^"]*"|\/(?:\\.|[^/\\])*\/[a-z]*|\$\{\w+\}|\$?[\w.*-]+(?:\[[^\]]*\][\w.-]*)*|[=!][=~]|&&|\|\||[<>]=?|\S/g;

/** Azure spells its operators as functions. */
const OPERATORS = new Map([["and", "&&"], ["or", "||"], ["not", "!"], ["eq", "=="], ["ne", "!="]]);

export function call(name: string, ...args: readonly Expression[]): Expression {
  return { type: "call", name, args };
}

export function named(name: string): Expression {
  return { type: "name", name };
}

export function literal(text: string): Expression {
  return { type: "text", text };
}

/** A condition that we can't read. It equals only one with the same label. */
export function opaque(label: string): Expression {
  return call("", literal(label));
}

export function allOf(parts: readonly Expression[]): Expression {
  return call("&&", literal("true"), ...parts);
}

export function anyOf(parts: readonly Expression[]): Expression {
  return call("||", literal(""), ...parts);
}

function functionCall(name: string, args: readonly Expression[]): Expression {
  const [first, ...rest] = args;
  if (!first) return OPERATORS.has(name) ? call("") : call(name);
  if (name !== "in" && name !== "notin") return { type: "call", name: OPERATORS.get(name) ?? name, args };
  const isAmong = anyOf(rest.map((one) => call("==", first, one)));
  return name === "in" ? isAmong : call("!", isAmong);
}

/** GitHub's way to ask whether a value is among some: `contains(fromJSON('["a", "b"]'), value)`. */
function listTest(name: string, [list, value]: readonly Expression[]): Expression | undefined {
  const json = name === "contains" && list?.type === "call" && list.name === "fromjson" ? list.args[0] : undefined;
  if (json?.type !== "text" || !value) return undefined;
  const items = [...json.text.matchAll(/"([^"]*)"/g)].map(([, item]) => literal(item!));
  return items.length > 0 ? functionCall("in", [value, ...items]) : undefined;
}

export function parseExpression(source: string): Expression {
  const tokens = source.match(TOKEN) ?? [];
  const depth = new Depth();
  const unparsed = opaque(source);
  let next = 0;
  const take = (pattern: RegExp): string | undefined => pattern.test(tokens[next] ?? "") ? tokens[next++] : undefined;

  const chain = (operator: RegExp, operand: () => Expression): Expression => {
    const args = [operand()];
    let name = "";
    for (let found; (found = take(operator)); name = found) args.push(operand());
    return name ? { type: "call", name, args } : args[0]!;
  };
  const or = (): Expression => chain(/^\|\|$/, () => chain(/^&&$/, () => chain(/^(?:[=!][=~]|[<>]=?)$/, primary)));
  const primary = (): Expression =>
    depth.within((): Expression => {
      const token = tokens[next++] ?? "";
      if (token === "!") return { type: "call", name: "!", args: [primary()] };
      if (token === "(") {
        const inner = or();
        return take(/^\)$/) ? inner : unparsed;
      }
      if (/^["']./s.test(token)) return { type: "text", text: token.slice(1, -1).replaceAll("''", "'") };
      if (/^\/./.test(token)) return { type: "pattern", source: token.slice(1, token.lastIndexOf("/")) };
      if (/^(?:null|false)$/i.test(token)) return { type: "text", text: "" };
      if (/^(?:true|\d+)$/i.test(token)) return { type: "text", text: token.toLowerCase() };
      if (!/^[$\w]/.test(token)) return unparsed;
      if (!take(/^\($/)) {
        return { type: "name", name: token.replace(/^\$\{?|\}$/g, "").replace(/\['([^']*)'\]/g, ".$1") };
      }
      const args: Expression[] = [];
      while (next < tokens.length && !take(/^\)$/)) if (!take(/^,$/)) args.push(or());
      return listTest(token.toLowerCase(), args) ?? functionCall(token.toLowerCase(), args);
    });

  const expression = or();
  return next === tokens.length ? expression : unparsed;
}

/** Every name and text in an expression. */
export function leavesOf(expression: Expression): Expression[] {
  return expression.type === "call" ? expression.args.flatMap(leavesOf) : [expression];
}
