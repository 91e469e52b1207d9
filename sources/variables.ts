import { newHole } from "../text/hole.ts";
import { Word } from "../text/word.ts";
import type { Machine } from "./machine.ts";

/** `$NAME` and `${NAME}`, or else a richer form in braces or parentheses. */
const REFERENCE = /\$(?:(\w+)|\{(\w+)\}|\{[^}]*\}|\([^)]*\))/g;

/** Fills in the variables of a text that no shell reads, such as Docker's `ENV` or GitLab's `variables`. */
export function expandVariables(text: Word, machine: Machine): Word {
  return text.replace(REFERENCE, ([whole, bare, braced], span) => {
    const name = bare ?? braced;
    return name ? machine.lookupWord(name, span, whole) : Word.unknown(newHole(whole), span);
  });
}
