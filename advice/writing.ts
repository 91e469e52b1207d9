// Writes edits to a command's words down as edits to its file. That works only where the file spells the words out,
// and only for characters that no host language treats specially.
import { contains, type Span, textOf } from "../text/source.ts";
import { type Fragment, Word } from "../text/word.ts";
import { type FileEdit, partsOf, type Text, type WordEdit } from "./edits.ts";
import type { Command } from "./spelling.ts";

const PLAIN_TEXT = /^[\w/:+=.@-]*$/;

function isShell({ invocation }: Command): boolean {
  return invocation !== undefined && invocation.dialect !== "argv";
}

/** The file holds this fragment's own text or, for a value that we can't read, a `$` expression for just that. */
function isSpelledOut(fragment: Fragment, word: Word): boolean {
  if (fragment.verbatim) return textOf(fragment.span) === fragment.text;
  const isShared = word.fragments.some((other) => other !== fragment && contains(other.span, fragment.span));
  return fragment.hole !== undefined && !isShared && /^\$[\w({]/.test(textOf(fragment.span));
}

/** Where a part of a word stands, if no quote opens or closes inside it. */
function placeOf({ fragments }: Word, word: Word): Span | undefined {
  const isOnePiece = fragments.every((fragment, index) =>
    isSpelledOut(fragment, word) && (index === 0 || fragments[index - 1]!.span.end === fragment.span.start)
  );
  return isOnePiece && fragments[0] ? { ...fragments[0].span, end: fragments.at(-1)!.span.end } : undefined;
}

/** The place between two characters of a word. */
function gapAt(word: Word, offset: number): Span | undefined {
  const before = offset > 0 ? placeOf(word.slice(offset - 1, offset), word) : undefined;
  if (before) return { ...before, start: before.end };
  const after = placeOf(word.slice(offset, offset + 1), word);
  return after && { ...after, end: after.start };
}

/** Whether `right` would be read as more of a variable at the end of `left`, as `:r` is in zsh. */
function fuses({ invocation }: Command, left: string, right: string): boolean {
  const readsColon = invocation?.dialect === "zsh" || invocation?.dialect === "powershell";
  return /\$\w+$/.test(left) ? (readsColon ? /^[\w:]/ : /^\w/).test(right) : readsColon && /\$\w+:$/.test(left);
}

/** New text as the file has to spell it. Variables can only come from `home`, where they are quoted alike. */
function written(command: Command, text: Text, home?: Word): string | undefined {
  let result = "";
  for (const part of partsOf(text)) {
    const known = part instanceof Word ? part.known : part;
    const place = part instanceof Word && home ? placeOf(part, home) : undefined;
    const whole = home && placeOf(home, home);
    const isFromHome = place && whole && contains(whole, place);
    const spelled = isFromHome ? textOf(place) : known !== undefined && PLAIN_TEXT.test(known) ? known : undefined;
    if (spelled === undefined || fuses(command, result, spelled)) return undefined;
    result += spelled;
  }
  return result;
}

function replacement(command: Command, word: Word, start: number, end: number, text: Text): FileEdit | undefined {
  const span = start < end ? placeOf(word.slice(start, end), word) : gapAt(word, start);
  const spelled = written(command, text, word);
  if (!span || spelled === undefined) return undefined;
  const before = span.file.text.slice(Math.min(word.span.start, span.start), span.start);
  const after = span.file.text.slice(span.end, Math.max(word.span.end, span.end));
  const mayFuse = fuses(command, before, spelled + after) || (after !== "" && fuses(command, spelled, after));
  return mayFuse ? undefined : { span, text: spelled };
}

/** Puts an unquoted word in quotes that its host lets through. */
function quoting(word: Word, prefix: string): FileEdit | undefined {
  const reserved = word.fragments.map((one) => one.reserved ?? "").join("");
  const mark = (word.known === undefined ? ['"'] : ["'", '"']).find((one) => !reserved.includes(one));
  const old = textOf(word.span);
  const isInPlace = word.fragments.some((one) => one.glob && one.verbatim) && !/["'\\]/.test(old);
  const afterPlus = old.startsWith("+") ? 1 : 0;
  const text = `${mark}${old.slice(0, afterPlus)}${prefix}${old.slice(afterPlus)}${mark}`;
  return mark && isInPlace ? { span: word.span, text } : undefined;
}

/** A shell reads the word where it stands, after a space, so words can be written next to it. */
function standsAlone(command: Command, word: Word): boolean {
  const { file, start } = word.span;
  return isShell(command) && file.text[start - 1] === " " && contains(command.span, word.span) &&
    word.fragments.every((fragment) => isSpelledOut(fragment, word) && contains(word.span, fragment.span));
}

function removal(command: Command, word: Word): FileEdit | undefined {
  const { file, start } = word.span;
  const isFirstOnLine = /\n[ \t]*$/.test(file.text.slice(Math.max(0, start - 200), start));
  if (!standsAlone(command, word) || isFirstOnLine) return undefined;
  return { span: { ...word.span, start: start - 1 }, text: "" };
}

function addition(command: Command, before: Word | "first" | "end", texts: readonly Text[]): FileEdit | undefined {
  const words = texts.map((text) => written(command, text));
  if (words.includes(undefined)) return undefined;
  const next = before === "first" ? command.words[0] : before === "end" ? undefined : before;
  if (next) {
    const span = { ...next.span, end: next.span.start };
    return standsAlone(command, next) ? { span, text: `${words.join(" ")} ` } : undefined;
  }
  const last = command.words.at(-1);
  const isOpenEnded = last
    ? standsAlone(command, last)
    : isShell(command) && textOf(command.span).endsWith(`git ${command.verb}`);
  const { file, end } = last?.span ?? command.span;
  return isOpenEnded ? { span: { file, start: end, end }, text: ` ${words.join(" ")}` } : undefined;
}

function writeOne(command: Command, edit: WordEdit): FileEdit | undefined {
  switch (edit.kind) {
    case "replace":
      return replacement(command, edit.word, edit.start, edit.end, edit.text);
    case "quote":
      return quoting(edit.word, edit.prefix);
    case "drop":
      return removal(command, edit.word);
    case "add":
      return addition(command, edit.before, edit.words);
  }
}

/** The edits in the file's own text and order; undefined if any of them can't be written. */
export function writeDown(command: Command, edits: readonly WordEdit[]): FileEdit[] | undefined {
  const all = edits.flatMap((edit) => writeOne(command, edit) ?? []);
  if (all.length < edits.length || all.some(({ span }) => span.file !== command.span.file)) return undefined;
  all.sort((a, b) => a.span.start - b.span.start || a.span.end - b.span.end);
  return all.every(({ span }, index) => index === 0 || all[index - 1]!.span.end <= span.start) ? all : undefined;
}
