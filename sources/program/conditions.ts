// What the wording of a condition says about the code under it.

import type { Value } from "../../text/value.ts";
import { Word } from "../../text/word.ts";
import { wordingOf } from "../force_requests.ts";
import type { Node } from "./syntax.ts";
import { maybeWord } from "./values.ts";

const ENTRY_GUARD =
  /__name__ *== *["']__main__|require\.main *===? *module|^!module\.parent$|^import\.meta\.main$|import\.meta\.(?:url|filename).* ===? | ===? .*import\.meta\.(?:url|filename)|__FILE__ *==|== *__FILE__/;

/** Asks whether the file runs as a program, and is not imported. */
export function isEntryGuard(test: Node): boolean {
  return ENTRY_GUARD.test(wordingOf(test.span));
}

/** Asks whether files have changed. A job is written for the day when they have. */
export function asksForChanges(test: Node): boolean {
  return /chang|dirty|modified|porcelain|\bdiff\b/i.test(wordingOf(test.span));
}

/** Asks about the program's arguments or environment, or about the clone, so some callers may never get past it. */
export function asksHowStarted(test: Node): boolean {
  const wording = wordingOf(test.span);
  return wording === "" ||
    /\barg|opt|flag|param|env|dry|skip|command|cmd|mode|action|\bci\b|event|shallow|git/i.test(wording);
}

const FORCE_FLAG = /(?<=^|\s)(?:--force|-f)(?=\s|$)/g;

/** The same words, with each force flag marked as one that is only there on request. */
export function onRequest<T extends Value>(value: T): T;
export function onRequest(value: Value): Value {
  if (!(value instanceof Word)) return value.map((word) => onRequest(word));
  if (!/\s/.test(value.text)) return value.text.search(FORCE_FLAG) === 0 ? value.optional() : value;
  return value.replace(FORCE_FLAG, ({ 0: flag, index }) => maybeWord(value.slice(index, index + flag.length)));
}
