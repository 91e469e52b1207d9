import type { Refspec } from "../../git/syntax/refspec.ts";
import type { Transfer } from "../../git/transfer/transfer.ts";
import { textOf } from "../../text/source.ts";
import type { Word } from "../../text/word.ts";
import type { Repair } from "../../advice/cure.ts";
import type { FileEdit as Edit } from "../../advice/edits.ts";

// A repair writes only where the file spells the text out, and only characters that no host treats specially.

function unsafe(...edits: (Edit | undefined)[]): Repair | undefined {
  return edits.every((edit) => edit !== undefined) ? { safe: false, edits } : undefined;
}

/** In zsh and PowerShell, what follows `$name:` can be read as part of the variable. */
function mayFuseWithVariable({ invocation }: Transfer, before: string): boolean {
  return (invocation?.dialect === "zsh" || invocation?.dialect === "powershell") && /\$\w+:$/.test(before);
}

/** Replaces part of a word's text. */
export function replacePart(word: Word, start: number, end: number, text: string): Repair | undefined {
  const part = word.slice(start, end);
  const isSpelledOut = part.text !== "" && part.fragments.every((one) => one.verbatim) &&
    textOf(part.span) === part.text;
  return unsafe(isSpelledOut ? { span: part.span, text } : undefined);
}

/** Replaces the start of a refspec's destination. */
export function replaceDestinationPrefix(
  transfer: Transfer,
  refspec: Refspec,
  length: number,
  text: string,
): Repair | undefined {
  const colon = refspec.word.text.lastIndexOf(":");
  if (colon < 0 || refspec.mappedBy || mayFuseWithVariable(transfer, `${refspec.source}:`)) return undefined;
  return replacePart(refspec.word, colon, colon + 1 + length, `:${text}`);
}

export function swapSides(transfer: Transfer, { word, source, destination }: Refspec): Repair | undefined {
  if (!destination?.text || !source.text) return undefined;
  const colon = word.slice(word.text.length - destination.text.length - 1, word.text.length - destination.text.length);
  const parts = [...source.fragments, ...colon.fragments, ...destination.fragments];
  // Where the parts touch, no quote opens or closes between them, so each is quoted like the other.
  const touch = parts.every((part, index) => index === 0 || parts[index - 1]!.span.end === part.span.start);
  const [left, right] = [textOf(source.span), textOf(destination.span)];
  if (!touch || !colon.fragments[0]?.verbatim || mayFuseWithVariable(transfer, `${right}:`)) return undefined;
  return unsafe({ span: { ...source.span, end: destination.span.end }, text: `${right}:${left}` });
}

/** Puts an unquoted word in quotes that its host lets through, with `prefix` before its text. */
export function quoteWord(word: Word, prefix: string): Repair | undefined {
  const reserved = word.fragments.map((one) => one.reserved ?? "").join("");
  const quote = (word.known === undefined ? ['"'] : ["'", '"']).find((one) => !reserved.includes(one));
  const written = textOf(word.span);
  const isInPlace = word.fragments.some((one) => one.glob && one.verbatim) && !/["'\\]/.test(written);
  const afterPlus = prefix && written.startsWith("+") ? 1 : 0;
  const text = `${quote}${written.slice(0, afterPlus)}${prefix}${written.slice(afterPlus)}${quote}`;
  return unsafe(quote && isInPlace ? { span: word.span, text } : undefined);
}

/** Whether a word stands bare in a shell, so that a space written into it makes two words. */
export function standsBare({ invocation }: Transfer, word: Word): boolean {
  return invocation !== undefined && invocation.dialect !== "argv" && word.fragments[0]?.span.start === word.span.start;
}
