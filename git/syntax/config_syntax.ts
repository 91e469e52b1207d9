import type { SourceFile, Span } from "../../text/source.ts";
import { Word } from "../../text/word.ts";
import type { Cause } from "./refspec.ts";

/** One `key = value`. Its span is the value's, or the key's where there is no value. */
export interface ConfigEntry extends Cause {
  /** As `git config --list` prints it: section and name in lower case, the subsection as written. */
  readonly key: string;
  /** Missing for a bare key, which means true. */
  readonly value?: Word;
  /** The whole entry. */
  readonly line: Span;
}

export interface ConfigSyntax {
  readonly entries: ConfigEntry[];
  readonly comments: Span[];
  /** Where git stops reading, and why. */
  readonly error?: { readonly span: Span; readonly reason: string };
}

const BLANK = /[ \t\r\n]+/y;
const COMMENT = /[#;][^\n]*/y;
const HEADER = /\[([A-Za-z0-9.-]*)(?:[ \t\r]+"((?:[^"\\\n]|\\[^\n])*)")?\]/y;
const NAME = /([A-Za-z][A-Za-z0-9-]*)[ \t]*/y;
const PLAIN = /[^ \t\r\n"\\#;]+/y;
const SPACE = /[ \t\r]+/y;
const QUOTED = /[^\n"\\]+/y;
const ESCAPES: Readonly<Record<string, string>> = { "\n": "", "": "", t: "\t", b: "\b", n: "\n", "\\": "\\", '"': '"' };

class ConfigReader {
  readonly #entries: ConfigEntry[] = [];
  readonly #comments: Span[] = [];
  #section = "";
  #at = 0;

  constructor(readonly file: SourceFile) {}

  read(): ConfigSyntax {
    const { text } = this.file;
    let error: ConfigSyntax["error"];
    while (!error && this.#at < text.length) {
      if (this.#take(BLANK) || this.#takeComment()) continue;
      const start = this.#at;
      const reason = text[start] === "[" ? this.#readHeader() : this.#readEntry();
      if (reason) error = { reason, span: this.#restOfLine(Math.max(start, text.lastIndexOf("\n", this.#at - 1) + 1)) };
    }
    return { entries: this.#entries, comments: this.#comments, error };
  }

  #restOfLine(start: number): Span {
    const end = this.file.text.indexOf("\n", start);
    return { file: this.file, start, end: end < 0 ? this.file.text.length : end };
  }

  #take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#at;
    const match = pattern.exec(this.file.text);
    if (match) this.#at = pattern.lastIndex;
    return match;
  }

  #takeWord(pattern: RegExp): Word | undefined {
    const match = this.#take(pattern);
    return match ? Word.at(this.file, match.index, this.#at) : undefined;
  }

  #takeComment(): boolean {
    const comment = this.#takeWord(COMMENT);
    if (comment) this.#comments.push(comment.span);
    return comment !== undefined;
  }

  #readHeader(): string | undefined {
    const [, section, subsection] = this.#take(HEADER) ?? [];
    if (!section && subsection === undefined) return 'a section header must read [section] or [section "name"]';
    this.#section = `${section!.toLowerCase()}.`;
    if (subsection !== undefined) this.#section += `${subsection.replace(/\\([^\n])/g, "$1")}.`;
  }

  #readEntry(): string | undefined {
    const { file } = this;
    const start = this.#at;
    const name = this.#take(NAME)?.[1];
    const next = file.text[this.#at] ?? "\n";
    if (!name || (next !== "=" && next !== "\n")) {
      return "a setting must read name = value, with only letters, digits and - in its name";
    }
    const value = next === "=" ? this.#readValue() : undefined;
    if (typeof value === "string") return value;
    const line = { file, start, end: value?.span.end ?? start + name.length };
    const span = value?.text ? value.span : line;
    this.#entries.push({ key: this.#section + name.toLowerCase(), value, span, line, configured: true });
  }

  /** The value after `=`, or why git can't read it. */
  #readValue(): Word | string {
    const { file } = this;
    const parts: Word[] = [];
    let space: Word[] = [];
    let quoted = false;
    let start: number | undefined;
    let end = ++this.#at;
    while ((file.text[this.#at] ?? "\n") !== "\n") {
      if (!quoted && this.#takeComment()) break;
      const blank = quoted ? undefined : this.#takeWord(SPACE);
      if (blank) {
        if (parts.length > 0) space.push(blank);
        continue;
      }
      start ??= this.#at;
      parts.push(...space);
      space = [];
      if (file.text[this.#at] === '"') {
        quoted = !quoted;
        this.#at++;
      } else if (file.text[this.#at] === "\\") {
        const meaning = ESCAPES[file.text[this.#at + 1] ?? ""];
        if (meaning === undefined) return String.raw`the only escapes in a value are \\, \", \n, \t and \b`;
        if (meaning) parts.push(Word.literal(meaning, { file, start: this.#at, end: this.#at + 2 }));
        this.#at = Math.min(this.#at + 2, file.text.length);
      } else {
        parts.push(this.#takeWord(quoted ? QUOTED : PLAIN)!);
      }
      end = this.#at;
    }
    return quoted ? "a quote is never closed" : Word.join(parts, { file, start: start ?? end, end }).quotedBy('"');
  }
}

/** Reads one file of git's config syntax, up to its first error. Includes are left to the caller. */
export function parseConfig(file: SourceFile): ConfigSyntax {
  return new ConfigReader(file).read();
}

/** A key as typed on a command line, in the form that `ConfigEntry` has. */
export function normalKey(typed: Word): string {
  return typed.key.replace(/^[^.]*|[^.]*$/g, (part) => part.toLowerCase());
}

/** A `name=value` of `git -c` or `git clone -c`. */
export function inlineEntry(word: Word): ConfigEntry {
  const equals = word.text.indexOf("=");
  const key = normalKey(equals < 0 ? word : word.slice(0, equals));
  return { key, value: equals < 0 ? undefined : word.slice(equals + 1), span: word.span, line: word.span };
}
