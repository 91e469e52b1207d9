// Tells a command from a mention of one, and finds its end, without knowing the language around it.

import { newHole } from "../text/hole.ts";
import type { Span } from "../text/source.ts";
import { Word } from "../text/word.ts";
import { isPrinterName, isRunnerName } from "./launch.ts";

export interface StrayCommand {
  /** A line for the shell, or the items of a list. */
  readonly words: Word | readonly Word[];
  readonly span: Span;
  /** Nothing can be added to it later, as it could to a string or a list. */
  readonly isWhole: boolean;
}

const LONGEST_LINE = 2000;

const COMMENT = /^\s*(?:[#*;]|\/[/*]|::|@?rem\s|dnl\s|--\s|<!--)|\s(?:#|\/\/)\s/i;
const WRAPPERS = String.raw`(?:(?:if|then|elif|else|do|while|until|!|and|or|not|sudo|command|exec|time|\w+=\S*)\s+)*`;
/** What comes before a command in a shell script. */
const SHELL_LEAD = new RegExp(String.raw`(?:^|[;&|]|\$\(|(?:^|\s)[({]|^\s*[^\s()]+\)\s)\s*${WRAPPERS}$`);
/** What comes before a script in YAML, a Makefile or a Dockerfile. */
const HOST_LEAD =
  /^\s*(?:-\s+|[@+-]+|RUN\s+)?(?:["']?[\w.-]*(?:run|script|shell|bash|sh|command|cmd|exec|args)s?["']?:\s+)?/i;
/** A shell's assignment, or a command with its flags, as in `as_user -n "git pull"`. */
const SHELL_VALUE_LEAD = /^\s*(?:(?:export |readonly |local )?\w+=|[\w.:-]+(?: +-\S+)* +)$/;
/** The name that a string or a list is given to, as in `exec(` or `command = [`. */
const RECEIVER = /(\w+)["']?\s*[=(:][\s=([>]*[a-z]?$/;
const ABOUT_TEXT = /text|desc|name|label|tip|example|throw|raise|mock|called|[=!]=/i;

/** Words that a sentence has and a command doesn't. */
const PROSE_WORD = new RegExp(
  `^(?:${
    `a an and are as at before after but by can command commands complete completed did done does error errors fail
    failed failure fails finished for from has if in into is it manually not of on or output returned should succeeded
    successful that the them then this to was when will with works would you your`.trim().replace(/\s+/g, "|")
  })[.,:!?]*$|^[a-z]*(?:[.,!?]|:|…|\\.\\.\\.)$|^[-–—]$`,
  "i",
);

const QUOTED = String.raw`"(?:\\.|[^"\\\n])*"|'[^'\n]*'`;
const EXPANSION = String
  .raw`\$?\{\{.*?\}\}|[$#]?\{[^{}\n]*\}|\$\((?:[^()\n]|\([^()\n]*\))*\)|<[A-Za-z][\w/ -]*\w>|<%.*?%>`;
/** One command: it ends at an operator, a redirection, a comment or a quote that nothing closes. */
const COMMAND = new RegExp(
  String.raw`^(?:\\\n|\\.|${QUOTED}|${EXPANSION}|[ \t]+(?!#(?!\{)|\d?>|[ \t])|[^\s;&|<>()}"'\x60\\])+`,
);
const LIST_ITEM = new RegExp(String.raw`\s*(${QUOTED}|[^\s,()[\]"'][^,()[\]\n]*)\s*,?`, "y");

/** The command that starts at a look-alike, unless that is a comment, a message or part of a sentence. */
export function strayCommandAt(lookAlike: Span): StrayCommand | undefined {
  const { file, start, end } = lookAlike;
  const near = file.text.slice(Math.max(0, start - LONGEST_LINE), start);
  const before = near.slice(near.lastIndexOf("\n") + 1);
  const opener = openQuote(before);
  const code = before.slice(0, opener);
  if (COMMENT.test(code) || /^["']?[^\s"'\x60,;&|)$]/.test(file.text.slice(end, end + 2))) return undefined;
  const rest = Word.at(file, start, Math.min(file.text.length, start + LONGEST_LINE));
  if (opener === undefined) {
    return SHELL_LEAD.test(before.replace(HOST_LEAD, "")) ? shellCommand(rest, end - start, true) : undefined;
  }
  const isScript = code.includes(":") && code.replace(HOST_LEAD, "") === "";
  const isList = /^git(?:\.exe)?["']/.test(rest.text);
  if (!(isScript || takesCommand(code, isList)) || !SHELL_LEAD.test(before.slice(opener + 1))) return undefined;
  if (isList) return listedCommand(Word.at(file, start - 1, rest.span.end));
  return shellCommand(rest.slice(0, closingQuote(rest.text, before[opener]!)), end - start, isScript);
}

/** Whether the code before a string or a list may run it. */
function takesCommand(code: string, isList: boolean): boolean {
  if (ABOUT_TEXT.test(code) || isPrinterName(code)) return false;
  return isList || SHELL_VALUE_LEAD.test(code) || isRunnerName(RECEIVER.exec(code)?.[1] ?? "");
}

/** Where the quote stands that is still open at the end of a line's first part. */
function openQuote(text: string): number | undefined {
  const closed = /^(?:\\.|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|`[^`]*`|[^"'`\\])*/.exec(text)![0];
  return /["'`]/.test(text.charAt(closed.length)) ? closed.length : undefined;
}

function closingQuote(text: string, quote: string): number {
  return new RegExp(String.raw`^(?:\\[^]|[^${quote}\\\n])*`).exec(text)![0].length;
}

function shellCommand(text: Word, verbEnd: number, isWhole: boolean): StrayCommand | undefined {
  const command = text.slice(0, COMMAND.exec(text.text)?.[0].length ?? 0).trim();
  return readsAsProse(command.text.slice(verbEnd)) ? undefined : { words: command, span: command.span, isWhole };
}

export function readsAsProse(text: string): boolean {
  return text.replace(new RegExp(`${QUOTED}|${EXPANSION}`, "g"), "x").split(/\s+/).some((word) =>
    PROSE_WORD.test(word)
  );
}

function listedCommand(text: Word): StrayCommand | undefined {
  const words: Word[] = [];
  for (let item: RegExpExecArray | null, at = 0; (LIST_ITEM.lastIndex = at, item = LIST_ITEM.exec(text.text));) {
    const word = text.slice(at, LIST_ITEM.lastIndex).trim().replace(/\s*,$/g, () => "");
    at = LIST_ITEM.lastIndex;
    const isString = /^["']/.test(word.text);
    words.push(isString ? word.slice(1, word.text.length - 1) : Word.unknown(newHole(word.text), word.span, true));
    if (!item[0].endsWith(",")) break;
  }
  if (words.some(({ text }) => PROSE_WORD.test(text))) return undefined;
  return { words, span: { ...text.span, end: words.at(-1)?.span.end ?? text.span.start }, isWhole: false };
}
