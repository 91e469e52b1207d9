import { type Hole, newHole } from "../../text/hole.ts";
import { type Span, textOf } from "../../text/source.ts";
import { asList, asWord, bounded, type Value } from "../../text/value.ts";
import { Word } from "../../text/word.ts";
import type { Machine } from "../machine.ts";
import { type Language, type Node, pathOf } from "./syntax.ts";

const LONGEST_LABEL = 200;

/** How messages show an unknown expression: as it is written, in braces unless the language marks it already. */
export function labelOf(span: Span): string {
  if (span.end - span.start > LONGEST_LABEL) return "{…}";
  const written = textOf(span).replace(/\s\s+|[^\S ]/g, " ");
  return /^(?:[$%!{@(]|#\{)/.test(written) ? written : `{${written}}`;
}

export function unknownAt(span: Span, known: Partial<Hole> = {}): Word {
  return Word.unknown(newHole(labelOf(span), known), span);
}

/** Where the machine keeps a variable. A program's own start with a dot, so that no shell sees them. */
export function variableKey(node: Node): string | undefined {
  if (node.type === "environment") return node.name;
  if (node.type === "name") return `.${node.name}`;
  const owner = node.type === "member" ? variableKey(node.object) : undefined;
  return owner && node.type === "member" ? `${owner}.${node.name}` : undefined;
}

export function readVariable(machine: Machine, node: Node, key: string, language: Language): Value {
  const { span } = node;
  // A Jenkins pipeline sees the environment under its bare names.
  const isInherited = language === "groovy" && node.type === "name" && /^[A-Z_\d]+$/.test(node.name);
  const isSet = machine.state.variables.get(key) !== undefined;
  if (!isSet && node.type !== "environment" && !isInherited) {
    return unknownAt(span, { id: key, printedBy: pathOf(node).join(".") });
  }
  const name = !isSet && isInherited ? key.slice(1) : key;
  // A variable that holds a whole command is reported where that command is written.
  const held = machine.state.variables.get(name);
  if (held && !(held instanceof Word)) return held.map((word) => withLabel(word, span));
  return held instanceof Word && isCommandLine(held) ? held : machine.lookup(name, span, labelOf(span));
}

/** Where branches gave a list different items, the machine names them by its own key for the variable. */
function withLabel(word: Word, span: Span): Word {
  const { hole } = word;
  return hole?.label.startsWith("$.") ? word.with(() => ({ hole: { ...hole, label: labelOf(span) } })) : word;
}

function isCommandLine({ text }: Word): boolean {
  return /^git\s/.test(text) || (/\b(?:push|fetch|pull)\b/.test(text) && /\s/.test(text));
}

/** The last name of a variable's key, in lower case. */
export function nameIn(key: string): string {
  return key.slice(key.lastIndexOf(".") + 1).toLowerCase();
}

/** `a + b` for texts or lists. */
export function plus(parts: readonly Value[], span: Span): Value {
  if (parts.every((part) => part instanceof Word)) return bounded(Word.join(parts, span));
  return bounded(parts.flatMap((part) => part instanceof Word ? part.unquoted() : part));
}

/** A word of a command line that is one of these. An empty one leaves no word. */
export function optionalWord(options: readonly Word[], label: string, span: Span): Word {
  return Word.unknown(newHole(label, { options, empty: "unchecked" }), span);
}

/** A word of a command line that may be missing. */
export function maybeWord(word: Word): Word {
  return optionalWord([new Word(word.fragments, word.span), Word.literal("", word.span)], `${word}`, word.span);
}

/** A list as one text, in which a flag that is only possibly there stays so. */
export function joined(value: Value, span: Span, separator?: string): Word {
  if (value instanceof Word) return value;
  return asWord(value.map((word) => word.conditional && !word.hole ? maybeWord(word) : word), span, separator);
}

export function template(parts: readonly Value[], span: Span): Word {
  return bounded(Word.join(parts.map((part) => joined(part, span)), span));
}

/** The items that a spread adds to a list. `splitsText` is cmd's way with an unquoted variable. */
export function spread(value: Value, splitsText: boolean): readonly Word[] {
  if (!(value instanceof Word)) return value;
  const pieces = splitsText ? value.unquoted().pieces() : asList(value.hole ? value.unquoted() : value);
  return pieces.filter((word) => word.text !== "");
}
