import { newHole } from "../../text/hole.ts";
import type { Span } from "../../text/source.ts";
import { asList, asWord, type Value } from "../../text/value.ts";
import { Word } from "../../text/word.ts";
import { splitWords } from "../shell/split.ts";
import { isSubcommand } from "./git_words.ts";
import { joined, plus, spread } from "./values.ts";

/** The arguments of a call, evaluated. */
export interface Passed {
  readonly values: readonly Value[];
  readonly fields: ReadonlyMap<string, Value>;
}

function fill(format: Word, placeholder: RegExp, { values, fields }: Passed): Word {
  let next = 0;
  return format.replace(placeholder, ([whole, key, position], span) => {
    if (/^(?:%%|\{\{|\}\})$/.test(whole)) return whole[0];
    if (position) next = Number(position) - 1;
    const value = !key ? values[next++] : /^\d+$/.test(key) ? values[Number(key)] : fields.get(key);
    return value ? placed(joined(value, span), span) : Word.unknown(newHole(whole), span);
  });
}

/** A value stands at its placeholder, unless it is the command itself. */
function placed(value: Word, span: Span): Word {
  return /\b(?:push|fetch|pull)\b|^git\s/.test(value.text) ? value : value.usedAt(span);
}

/** A field by name, as in `%(a)s`, `%<a>s` and `%{a}`, by position, as in `%[1]s` and `%1$s`, or by its order. */
const PERCENT_FIELD = /%%|%(?:[(<{](\w+)(?:\}|[)>][-#\d.+]*[a-z])|[-#\d.+]*?(?:\[?(\d+)[\]$][-#\d.+]*)?[sdrfvqixjo])/g;

/** `format % values` in Python and Ruby, and the `sprintf` of any language. */
export function percentFormat(format: Word, passed: Passed): Word {
  return fill(format, PERCENT_FIELD, passed);
}

const UNCHANGED =
  /^(?:trim(?:end|start)?|r?strip|chomp|to_?(?:s|string|a|list)|decode|encode|stripindent|text|slice|copy|dup|freeze|flat|flatten|compact|shellescape|(?:combined)?output)$/i;

/** The result of a method that builds text or a list, where we can tell. */
export function methodResult(receiver: Value, method: string, passed: Passed, span: Span): Value | undefined {
  const [first] = passed.values;
  if (UNCHANGED.test(method)) return first && !/string|code/i.test(method) ? undefined : receiver;
  if (receiver instanceof Word) {
    if (method === "format") return fill(receiver, /\{\{|\}\}|\{((?:[\w.]|\[[^[\]{}]*\])*)(?:[!:][^{}]*)?\}/g, passed);
    if (method === "join" && first && receiver.known !== undefined) return joined(first, span, receiver.text);
    if (method === "shellsplit") return splitWords(receiver);
    if (method === "concat" && receiver.known !== undefined) return plus([receiver, ...passed.values], span);
    const splitsAtSpaces = /^(?:split|tokenize)$/.test(method) && (!first || asWord(first, span).text === " ");
    return splitsAtSpaces ? receiver.unquoted().pieces() : undefined;
  }
  if (method === "join") return first instanceof Word ? joined(receiver, span, first.text) : undefined;
  if (method === "shelljoin") return joined(receiver, span);
  if (method === "concat") return [receiver, ...passed.values.map(asList)].flat();
  return /^(?:filter|reject)$/.test(method) ? receiver.filter((word) => word.text !== "") : undefined;
}

/** A whole command that is added to a list stays one item, since that is a list of commands. */
function itemsFor(value: Value, span: Span): readonly Word[] {
  const isCommand = !(value instanceof Word) && (value[0]?.text === "git" || isSubcommand(value[0]));
  return isCommand ? [asWord(value, span)] : asList(value);
}

/** What a list holds after a method that changes it, or undefined if the method doesn't. */
export function changedList(list: readonly Word[], method: string, passed: Passed, span: Span): Value | undefined {
  const added = passed.values.flatMap((value) => /extend|addAll|addrange/.test(method) ? value : itemsFor(value, span));
  if (/^(?:push|append|extend|add|addAll|addrange|<<)$/.test(method)) {
    return [...list, ...method === "extend" ? added.map((word) => word.unquoted()) : added];
  }
  if (method === "unshift" || method === "prepend") return [...added, ...list];
  const [position, inserted] = added;
  if (method === "insert" && inserted && /^\d+$/.test(position!.text)) {
    return list.toSpliced(Number(position!.text), 0, inserted);
  }
  return /^(?:insert|splice|pop|shift|remove)$/.test(method) ? [Word.unknown(newHole("…"), span, true)] : undefined;
}

/** The result of a function of the language's own library that builds text or a list. `name` is as in `shlex.split`. */
export function functionResult(name: string, passed: Passed, span: Span): Value | undefined {
  const [first, ...rest] = passed.values;
  if (!first) return undefined;
  if (name === "append") return [spread(first, false), ...rest.map((value) => itemsFor(value, span))].flat();
  if (name === "slices.Concat") return passed.values.flatMap((list) => spread(list, false));
  if (
    /^(?:(?:shlex|pipes)\.quote|Shellwords\.(?:shell)?escape|(?:shell_?)?quote|[Ss]tr(?:ing)?|list|tuple|strings\.TrimSpace|(?:textwrap\.)?dedent)$/i
      .test(name)
  ) {
    return first;
  }
  if (!(first instanceof Word)) {
    const isJoin = /^(?:strings\.Join|shlex\.join|Shellwords\.(?:shell)?join)$/.test(name);
    return isJoin ? joined(first, span, rest[0] instanceof Word ? rest[0].text : " ") : undefined;
  }
  if (/^(?:shlex\.split|Shellwords\.(?:shell)?split)$/.test(name)) return splitWords(first);
  if (name === "strings.Fields" || name === "strings.Split") {
    return methodResult(first, "split", { ...passed, values: rest }, span);
  }
  const isFormat = /^(?:fmt\.Sprintf|sprintf|format|util\.format|String\.format)$/.test(name) &&
    first.text.includes("%");
  return isFormat ? percentFormat(first, { ...passed, values: rest }) : undefined;
}

/** A list's item at an index, or all from there on. Undefined where we can't tell which that is. */
export function itemsAt(list: Value, index: number, takesRest: boolean): readonly Word[] | undefined {
  if (list instanceof Word) return undefined;
  const counted = list.slice(0, takesRest ? index : index + 1);
  if (counted.some((word) => word.splits || word.conditional)) return undefined;
  return list.slice(index, takesRest ? undefined : index + 1);
}
