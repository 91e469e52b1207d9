// `${list:offset:length}`, with which a wrapper tells its own arguments from the command that it runs.

import { asList } from "../../text/value.ts";
import type { Word } from "../../text/word.ts";
import type { Machine } from "../machine.ts";

/** Whether each word is one word, whatever its value. */
export function areCertain(words: readonly Word[]): boolean {
  return words.every((word) => !word.splits && !word.conditional && !word.fragments.some((part) => part.glob));
}

/** The words of an array, or of `@`, where their number is known. */
export function knownList({ state }: Machine, name: string): readonly Word[] | undefined {
  const value = state.variables.get(name);
  return value && areCertain(asList(value)) ? asList(value) : undefined;
}

function termValue(machine: Machine, term: string): number {
  if (/^\d+$/.test(term)) return Number(term);
  const counted = /^\$(?:#|\{#\}|\{#[@*]\})$/.test(term) ? "@" : /^\$\{#(\w+)\[[@*]\]\}$/.exec(term)?.[1];
  if (counted) return knownList(machine, counted)?.length ?? NaN;
  const value = machine.state.variables.get(term.replace(/^\$\{?|\}$/g, ""));
  const words = value && asList(value);
  return words?.length === 1 && /^-?\d+$/.test(words[0]!.text) ? Number(words[0]!.text) : NaN;
}

/** The value of a sum such as `$# - 1`, where all its terms are known. */
export function knownSum(machine: Machine, expression: string): number | undefined {
  const sum = expression.replace(/\s/g, "").replace(/^\$\(\((.*)\)\)$|^\((.*)\)$/, "$1$2");
  const total = sum.split(/(?=[-+])/).reduce(
    (total, term) => total + (term.startsWith("-") ? -1 : 1) * termValue(machine, term.replace(/^[-+]/, "")),
    0,
  );
  return Number.isSafeInteger(total) ? total : undefined;
}

/** Part of a list whose first word has the number `first`. A negative offset counts from the end. */
export function sliceOf(
  machine: Machine,
  list: readonly Word[],
  first: number,
  written: { readonly offset: string; readonly length?: string },
): readonly Word[] | undefined {
  const offset = knownSum(machine, written.offset);
  const length = written.length === undefined ? Infinity : knownSum(machine, written.length);
  if (offset === undefined || length === undefined || length < 0) return undefined;
  const start = offset < 0 ? list.length + offset : offset - first;
  const counted = offset < 0 ? list : list.slice(0, length === Infinity ? start : start + length);
  return start >= 0 && areCertain(counted) ? list.slice(start, start + length) : undefined;
}
