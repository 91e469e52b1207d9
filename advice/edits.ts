import type { Flag } from "../git/syntax/options.ts";
import type { Refspec } from "../git/syntax/refspec.ts";
import type { Span } from "../text/source.ts";
import { Word } from "../text/word.ts";

/** New text for a word. A `Word` keeps its variables; a list is joined without spaces. */
export type Text = string | Word | readonly (string | Word)[];

/** One change to the words that follow a git command's name, or to a refspec in the config. */
export type WordEdit =
  | { readonly kind: "replace"; readonly word: Word; readonly start: number; readonly end: number; readonly text: Text }
  | { readonly kind: "quote"; readonly word: Word; readonly prefix: string }
  | { readonly kind: "drop"; readonly word: Word }
  | { readonly kind: "add"; readonly before: Word | "first" | "end"; readonly words: readonly Text[] };

/** Text to put in the place of a span, in any file. It may hold line breaks. */
export interface FileEdit {
  readonly span: Span;
  readonly text: string;
}

export function replace(word: Word, text: Text): WordEdit {
  return replacePart(word, 0, word.text.length, text);
}

export function replacePart(word: Word, start: number, end: number, text: Text): WordEdit {
  return { kind: "replace", word, start, end, text };
}

/** Replaces the first `length` characters of a refspec's source or destination. */
export function replaceStart(refspec: Refspec, side: "source" | "destination", length: number, text: Text): WordEdit {
  const { word, destination, mappedBy } = refspec;
  if (side === "destination" && mappedBy) return replacePart(destination!, 0, length, text);
  const start = side === "destination" ? word.text.length - destination!.text.length : /^[+^]/.test(word.text) ? 1 : 0;
  return replacePart(word, start, start + length, text);
}

/** Hides a word's wildcard from the shell, and puts `prefix` before its text. */
export function quote(word: Word, prefix: string): WordEdit {
  return { kind: "quote", word, prefix };
}

export function drop(word: Word): WordEdit {
  return { kind: "drop", word };
}

/** Takes one use of an option out of a command's words, or puts `instead` in its place. */
export function dropFlag(words: readonly Word[], { word, value, letterAt }: Flag, ...instead: string[]): WordEdit[] {
  const isValueApart = value !== undefined && words.includes(value);
  const rest = isValueApart ? [drop(value)] : [];
  const end = letterAt === undefined || (value && !isValueApart) ? word.text.length : letterAt + 1;
  if ((letterAt ?? 1) > 1 || end < word.text.length) {
    return [...instead.length > 0 ? [addBefore(word, ...instead)] : [], replacePart(word, letterAt!, end, ""), ...rest];
  }
  const earlier = instead.length > 1 ? [addBefore(word, ...instead.slice(0, -1))] : [];
  return [...earlier, instead.length > 0 ? replace(word, instead.at(-1)!) : drop(word), ...rest];
}

/** Gives a refspec another destination, or its first. */
export function setDestination({ word, destination, mappedBy }: Refspec, text: Text): WordEdit {
  const end = word.text.length;
  if (!destination || mappedBy) return replacePart(word, end, end, [":", ...partsOf(text)]);
  return replacePart(word, end - destination.text.length, end, text);
}

/** Adds words right after the command's name, where git is sure to read them as options. */
export function addOptions(...words: readonly Text[]): WordEdit {
  return { kind: "add", before: "first", words };
}

export function addBefore(before: Word, ...words: readonly Text[]): WordEdit {
  return { kind: "add", before, words };
}

export function append(...words: readonly Text[]): WordEdit {
  return { kind: "add", before: "end", words };
}

export function partsOf(text: Text): readonly (string | Word)[] {
  return typeof text === "string" || text instanceof Word ? [text] : text;
}

/** The word that an edit changes or stands next to. */
export function anchorOf(edit: WordEdit): Word | undefined {
  if (edit.kind !== "add") return edit.word;
  return edit.before instanceof Word ? edit.before : undefined;
}

/** Whether two edits change the same characters, so that only one of them can be made. */
export function clash(first: WordEdit, second: WordEdit): boolean {
  if (first.kind === "add" || second.kind === "add" || first.word !== second.word) return false;
  if (first.kind !== "replace" || second.kind !== "replace") return true;
  return first.start === second.start || (first.start < second.end && second.start < first.end);
}

/** One word after the edits that change its text. */
export function editedWord(word: Word, edits: readonly WordEdit[]): Word {
  const quoting = edits.find((edit) => edit.kind === "quote" && edit.word === word);
  if (quoting?.kind === "quote") {
    const afterPlus = word.text.startsWith("+") ? 1 : 0;
    const quoted = Word.join([word.slice(0, afterPlus), quoting.prefix, word.slice(afterPlus)], word.span);
    return quoted.with(() => ({ glob: false, splits: false }));
  }
  const lastFirst = edits.flatMap((edit) => edit.kind === "replace" && edit.word === word ? edit : [])
    .sort((a, b) => b.start - a.start);
  return lastFirst.reduce((result, { start, end, text }) => {
    const { fragments } = Word.join([result.slice(0, start), ...partsOf(text), result.slice(end)], word.span);
    return new Word(fragments, word.span, word.conditional);
  }, word);
}

/** A command's words after some edits. New words are placed at `span`. */
export function editedWords(words: readonly Word[], edits: readonly WordEdit[], span: Span): Word[] {
  const added = (before: Word | "first" | "end"): Word[] =>
    edits.flatMap((edit) => edit.kind === "add" && edit.before === before ? edit.words : [])
      .map((text) => text instanceof Word ? text : Word.join(partsOf(text), span));
  const isDropped = (word: Word): boolean => edits.some((edit) => edit.kind === "drop" && edit.word === word);
  return [
    ...added("first"),
    ...words.flatMap((word) => [...added(word), ...isDropped(word) ? [] : [editedWord(word, edits)]]),
    ...added("end"),
  ];
}
