// Tells from a condition's wording that force is used only where someone asks for it.

import { type Span, textOf } from "../text/source.ts";
import { nameWords } from "./launch.ts";

const LONGEST_TEST = 300;
const QUESTION = /(?:force|overwrit)[^\n]*(?:\?["' ]|\? *$|y\/n)/im;
/** How far before the test of an answer its question may stand. */
const QUESTION_REACH = 200;

/** The text of a condition, or nothing where it is too long to tell us anything. */
export function wordingOf(test: Span): string {
  return test.end - test.start > LONGEST_TEST ? "" : textOf(test);
}

/** It tests a flag or a variable that is named for force, or for leaving out the question. */
export function namesForce(test: Span): boolean {
  const wording = wordingOf(test);
  if (/(?:skip|no|without|auto)[_-]?confirm|assume[_-]?yes/i.test(wording)) return true;
  return /force|overwrite/i.test(wording) && nameWords(wording).some((word) => /^(?:forced?|overwrite)$/.test(word));
}

/** It tests the answer to a question such as "Force the push?". */
export function answersQuestion({ file, start, end }: Span): boolean {
  return QUESTION.test(file.text.slice(Math.max(0, start - QUESTION_REACH), Math.min(end, start + LONGEST_TEST)));
}
