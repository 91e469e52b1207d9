import type * as Syntax from "unbash";
import { fitsPattern } from "../../text/glob.ts";
import { type Hole, newHole } from "../../text/hole.ts";
import type { Span } from "../../text/source.ts";
import { asList, asWord, oneOf, type Value } from "../../text/value.ts";
import { Word } from "../../text/word.ts";
import { holeFor, pathOutput } from "../calls/paths.ts";
import type { Machine } from "../machine.ts";
import { withChecked } from "../state.ts";
import { knownList, sliceOf } from "./slices.ts";

/** One `$name` or `${…}` in a script. */
export interface Use {
  readonly span: Span;
  readonly label: string;
  /** In zsh, a bare array name means all its elements. */
  readonly zsh: boolean;
}

const POSITIONS = ["1", "2", "3", "4", "5", "6", "7", "8", "9"];
export const POSITIONAL_NAMES: readonly string[] = ["@", ...POSITIONS];

/** Sets `$@` and `$1`…`$9`. After a word that may split, no position is known. */
export function setPositionals(machine: Machine, words: readonly Word[], span: Span): void {
  const firstUnsure = words.findIndex((word) => word.splits || word.conditional);
  machine.assign("@", words);
  const empty = Word.literal("", span);
  POSITIONS.forEach((name, index) => {
    const isSure = firstUnsure < 0 || index < firstUnsure;
    const value = isSure ? words[index] ?? empty : Word.unknown(newHole(`$${name}`, { empty: "unchecked" }), span);
    machine.assign(name, value);
  });
}

export function forgetVariable(machine: Machine, name: string, span: Span): void {
  machine.assign(name, Word.unknown(newHole(`$${name}`), span));
}

export function unknownArguments(span: Span): Word[] {
  return [Word.unknown(newHole("$@", { id: "$@", empty: "unchecked" }), span, true)];
}

export function unknownElements(array: string, span: Span): Word[] {
  return [Word.unknown(newHole(`\${${array}[@]}`), span, true)];
}

/** The words of `"$@"`, where their number is known. */
export function knownArguments(machine: Machine): readonly Word[] | undefined {
  return knownList(machine, "@");
}

function listOf(machine: Machine, name: string, { span, label }: Use): readonly Word[] {
  const value = machine.lookup(name, span, label);
  if (value instanceof Word) return [value.unquoted()];
  return value.map((word) => word.hole?.id === "$@" ? word.usedAt(span, label).unquoted() : word);
}

export function readVariable(machine: Machine, name: string, use: Use): Value {
  if (name === "@") return listOf(machine, name, use);
  if (name === "*") return asWord(listOf(machine, "@", use), use.span);
  const count = name === "#" ? knownArguments(machine)?.length : undefined;
  if (count !== undefined) return Word.literal(String(count), use.span);
  if (name === "PWD") return Word.unknown(newHole(use.label, holeFor(machine.world.folder)), use.span);
  const value = machine.lookup(name, use.span, use.label);
  return value instanceof Word || use.zsh ? value : elementOf(value, 0, use);
}

function elementOf(list: readonly Word[], index: number, use: Use): Word {
  const isSure = list.slice(0, index + 1).every((word) => !word.splits && !word.conditional);
  return (isSure ? list[index] : undefined) ?? Word.unknown(newHole(use.label), use.span);
}

/** The value of `${name…}`. `expand` gives the value of an operand. */
export function expandParameter(
  machine: Machine,
  part: Syntax.ParameterExpansionPart,
  use: Use,
  expand: (word: Syntax.Word) => Value,
): Value {
  const { parameter: name, index, operation } = part;
  const derived = (known: Partial<Hole> = {}): Word =>
    Word.unknown(newHole(use.label, { id: part.text, ...known }), use.span);
  if (part.prefix) return derived();
  const value = !index
    ? readVariable(machine, name, use)
    : /^[@*]$/.test(index.text)
    ? (index.text === "@" ? listOf(machine, name, use) : asWord(listOf(machine, name, use), use.span))
    : /^\d+$/.test(index.text) && !use.zsh
    ? elementOf(asList(machine.lookup(name, use.span, use.label)), Number(index.text), use)
    : derived();
  if (!operation) return value;
  if (operation.type === "Default") {
    const result = withDefault(machine, value, operation.operator, () => expand(operation.operand), use);
    if (operation.operator.endsWith("=") && !index) machine.assign(name, result);
    return result;
  }
  const spread = index?.text ?? name;
  if (operation.type === "Slice" && /^[@*]$/.test(spread)) {
    const written = { offset: operation.offset.text, length: operation.length?.text };
    const slice = sliceOf(machine, listOf(machine, index ? name : "@", use), index ? 0 : 1, written);
    if (slice) return spread === "@" ? slice : asWord(slice, use.span);
  }
  if (!(value instanceof Word)) return [derived().unquoted()];
  if (operation.type === "Remove") {
    const pattern = asWord(expand(operation.operand), use.span);
    const rest = removePattern(value, operation.operator, pattern.text);
    if (rest) return rest;
    const isFolderOfFile = operation.operator === "%" && pattern.text === "/*";
    const folder = isFolderOfFile && value.hole?.id.startsWith("place:") &&
      pathOutput(machine, [Word.literal("dirname", use.span), value]);
    if (folder) return derived(folder);
  }
  const shortens = value.hole?.kind === "full-ref" &&
    /^[#/].*(?:heads|tags|\*)\\?\//.test(part.text.slice(2 + name.length));
  if (!shortens) return derived(value.hole?.kind === "commit" ? { kind: "commit" } : {});
  return derived({ kind: part.text.includes("tags") ? "tag" : "short-name", role: value.hole.role, empty: "never" });
}

function withDefault(machine: Machine, value: Value, operator: string, operand: () => Value, use: Use): Value {
  const word = asWord(value, use.span);
  const isSet = word.text !== "" && word.emptiness === "never";
  if (operator.endsWith("?")) {
    if (operator === ":?") machine.state = withChecked(machine.state, word);
    return value instanceof Word && operator === ":?" ? value.checked() : value;
  }
  // The shell doesn't expand an operand that it has no use for, so commands in it don't run.
  if (operator.endsWith("+")) {
    if (word.text === "") return word;
    const other = operand();
    if (isSet || !(other instanceof Word)) return other;
    return oneOf([other, Word.literal("", use.span)], use.label).usedAt(use.span, use.label);
  }
  if (isSet) return value;
  const other = operand();
  if (word.text === "") return other;
  const fallback = asWord(other, use.span);
  if (fallback.text === "" || !(value instanceof Word)) return value;
  const given = value.hole?.options?.filter((option) => option.text !== "") ?? [value];
  return oneOf([...given.map((option) => option.checked()), fallback], use.label).usedAt(use.span, use.label);
}

const LONGEST_TRIMMED = 500;

/** `${value#pattern}` and its relatives, where known text decides the result. */
function removePattern(value: Word, operator: string, pattern: string): Word | undefined {
  const { text } = value;
  const fromStart = operator.startsWith("#");
  if (/[?[\uFFFC]/.test(pattern) || text.length > LONGEST_TRIMMED) return undefined;
  if (
    value.known === undefined &&
    (pattern.includes("*") || !(fromStart ? text.startsWith(pattern) : text.endsWith(pattern)))
  ) {
    return undefined;
  }
  const lengths = Array.from({ length: text.length + 1 }, (_, length) => length);
  const fits = (length: number): boolean =>
    fitsPattern(fromStart ? text.slice(0, length) : text.slice(text.length - length), pattern);
  const removed = (operator.length === 2 ? lengths.findLast(fits) : lengths.find(fits)) ?? 0;
  return fromStart ? value.slice(removed) : value.slice(0, text.length - removed);
}
