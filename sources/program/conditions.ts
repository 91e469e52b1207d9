// What the wording of a condition says about the code under it.

import { wordingOf } from "../force_requests.ts";
import type { Node } from "./syntax.ts";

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
