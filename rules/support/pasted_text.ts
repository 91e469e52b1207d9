// Characters that come from a web page or a word processor, and look like shell syntax without being any.
import { addBefore, drop, replace, replacePart } from "../../advice/edits.ts";
import type { Word } from "../../text/word.ts";
import type { Verdict } from "./rule.ts";

const NO_BREAK_SPACE = /[\u00a0\u2007\u202f]/;
const TYPOGRAPHIC_QUOTES = /[\u2018\u2019\u201c\u201d\u201e]/g;

export function describeSpace(character: string): string {
  return `a no-break space (U+${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")})`;
}

/** The verdict on a word that holds such a character. `effect` says what git then does, as in "this fails". */
export function pastedCharacter(word: Word, effect: string): Pick<Verdict, "message" | "help" | "cure"> | undefined {
  const space = NO_BREAK_SPACE.exec(word.text)?.[0];
  if (space) {
    const pieces = word.pieces();
    const last = pieces.pop();
    const edits = [...pieces.length > 0 ? [addBefore(word, ...pieces)] : [], last ? replace(word, last) : drop(word)];
    return {
      message: `${effect}: '${word}' holds ${describeSpace(space)}, which doesn't separate words`,
      help: "type an ordinary space in its place",
      cure: { edits, fix: "unsafe", isLossMeant: true },
    };
  }
  const quotes = [...word.text.matchAll(TYPOGRAPHIC_QUOTES)];
  if (quotes.length === 0) return undefined;
  return {
    message: `${effect}: ${quotes[0]![0]} is a typographic quote, so git gets it as a part of ${word}`,
    help: "use straight quotes, or none",
    cure: {
      edits: quotes.map(({ index }) => replacePart(word, index, index + 1, "")),
      fix: "unsafe",
      isLossMeant: true,
    },
  };
}
