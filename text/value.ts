import { EMPTINESS, newHole } from "./hole.ts";
import { LimitError, LIMITS } from "./limits.ts";
import type { Span } from "./source.ts";
import { Word } from "./word.ts";

/** What a variable holds: one word, or a list of them. */
export type Value = Word | readonly Word[];

const MOST_OPTIONS = 8;
const LONGEST_MERGED = 200;
const DEEPEST_CHOICE = 6;
const choiceDepths = new WeakMap<readonly Word[], number>();

export function asList(value: Value): readonly Word[] {
  return value instanceof Word ? [value] : value;
}

export function asWord(value: Value, span: Span, separator = " "): Word {
  if (value instanceof Word) return value;
  if (value.length === 1) return new Word(value[0]!.fragments, span);
  return Word.join(value.flatMap((word, index) => index === 0 ? [word] : [separator, word]), span);
}

/** Stops a value that doubles itself before it fills the memory. */
export function bounded<T extends Value>(value: T): T {
  let length = 0;
  let parts = 0;
  for (const word of asList(value)) {
    length += word.text.length;
    parts += 1 + word.fragments.length;
  }
  if (length > LIMITS.valueLength) throw new LimitError("the length of a variable's value", LIMITS.valueLength);
  if (parts > LIMITS.valueParts) throw new LimitError("the number of parts in a variable's value", LIMITS.valueParts);
  return value;
}

/** A word that is one of these. What they all have in common stays known. */
export function oneOf(words: readonly Word[], label: string): Word {
  const first = words[0]!;
  const worst = words.reduce((one, other) =>
    EMPTINESS.indexOf(other.emptiness) > EMPTINESS.indexOf(one.emptiness) ? other : one
  );
  if (words.every((word) => word.key === first.key)) return worst;

  const byKey = new Map<string, Word>();
  for (const word of words) for (const option of word.hole?.options ?? [word]) byKey.set(option.key, option);
  const options = [...byKey.values()];
  let depth = 1;
  for (const { fragments } of options) {
    for (const { hole } of fragments) depth = Math.max(depth, 1 + depthOf(hole?.options));
  }
  choiceDepths.set(options, depth);
  const shared = <K extends "kind" | "role">(property: K) =>
    words.every((word) => word.hole?.[property] === first.hole?.[property]) ? first.hole?.[property] : undefined;
  const hole = newHole(label, {
    empty: worst.emptiness,
    kind: shared("kind") ?? "any",
    role: shared("role"),
    printedBy: worst.hole?.printedBy,
    options: options.length <= MOST_OPTIONS && depth <= DEEPEST_CHOICE ? options : undefined,
  });
  return Word.unknown(hole, first.span);
}

function depthOf(options: readonly Word[] | undefined): number {
  return (options && choiceDepths.get(options)) ?? 0;
}

/** A list that is one of these two. A flag in only one of them is conditional; other differences become a hole. */
export function eitherList(first: readonly Word[], second: readonly Word[], label: string): readonly Word[] {
  const [sample = second[0]] = first;
  if (first.length + second.length > LONGEST_MERGED) {
    return [Word.unknown(newHole(label, { id: REST }), sample!.span, true)];
  }
  const [firstKeys, secondKeys] = [first, second].map((list) => new Map(list.map((word) => [word.key, word])));
  const merged: Word[] = [];
  let unknownAdded = first.some(isRest) || second.some(isRest);
  const addDifference = (word: Word, before: Word | undefined): void => {
    if (word.text.startsWith("-") || isRest(word)) return void merged.push(word.conditional ? word : word.optional());
    // It may be a flag's value, and without it that flag would take some later word.
    const followsFlag = before?.text.startsWith("-") && merged.at(-1)?.key === before.key;
    if (!unknownAdded || followsFlag) merged.push(Word.unknown(newHole(label, { id: REST }), word.span, true));
    unknownAdded = true;
  };
  for (const [index, word] of first.entries()) {
    const twin = secondKeys!.get(word.key);
    if (twin) merged.push(twin.conditional ? twin : word);
    else addDifference(word, first[index - 1]);
  }
  for (const [index, word] of second.entries()) {
    const before = second[index - 1];
    const isValueOfAdded = before?.text.startsWith("-") && !firstKeys!.has(before.key) && !word.text.startsWith("-");
    if (!firstKeys!.has(word.key) || (isValueOfAdded && isRest(word))) addDifference(word, before);
  }
  return merged;
}

const REST = "#rest";

function isRest(word: Word): boolean {
  return word.hole?.id === REST;
}

/** What a variable holds after two branches that gave it these values. */
export function eitherValue(first: Value, second: Value, label: string): Value {
  if (first instanceof Word && second instanceof Word) return oneOf([first, second], label);
  return eitherList(asList(first), asList(second), label);
}
