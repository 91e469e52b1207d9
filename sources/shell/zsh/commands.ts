// The shell reader parses bash. This file spells zsh's own forms of commands as bash would, following the section
// "Shell Grammar" of zsh's manual.

import type { Word } from "../../../text/word.ts";
import { UNKNOWN } from "./rewriter.ts";
import { WordRewriter } from "./words.ts";

function keyword(names: string): RegExp {
  return new RegExp(String.raw`(?:${names})(?![^\s;&|<>()}])`, "y");
}

const BLANKS = /(?:[ \t\r]|\\\n)*(?:#.*)?/y;
const ENDS_LIST = new RegExp(String.raw`[)}]|;[;&|]|$|${keyword("then|do|done|fi|elif|else|esac|end").source}`, "y");
const KEYWORD = {
  if: keyword("if"),
  then: keyword("then"),
  elif: keyword("elif"),
  else: keyword("else"),
  fi: keyword("fi"),
  for: keyword("for|select"),
  foreach: keyword("foreach"),
  repeat: keyword("repeat"),
  while: keyword("while|until"),
  in: keyword("in"),
  do: keyword("do"),
  done: keyword("done"),
  end: keyword("end"),
  case: keyword("case"),
  esac: keyword("esac"),
  function: keyword("function"),
  prefix: keyword("!|time|coproc"),
};
const EMPTY_PARENTHESES = /\([ \t]*\)/y;
const BRACE_BEFORE_ELSE = /\}(?:[ \t]|\\\n)*(?=el(?:se|if)\b)/y;
const HERE_DOCUMENT = /\d*<<(?!<)-?[ \t]*(?:\\.|"[^"\n]*"|'[^'\n]*'|[^\s;&|<>()])+/y;
const REDIRECTION = /(?:\d*|\{\w+\})(?:<<<|<>|<&|<(?!\(|\d*-\d*>)|&>>?|>>?&?(?!\())/y;
const ARRAY_ASSIGNMENT = /[A-Za-z_]\w*\+?=\(/y;
const OTHER_ARRAY_ASSIGNMENT = /(?:[\w.]+(?:\[[^\n]{0,200}?\])?|\$\{?\w+\}?)\+?=(?=\()/y;
const DECLARES = /^(?:[A-Za-z_]\w*\+?=|(?:export|local|declare|typeset|readonly)$)/;
const TEST_OPERATOR = /^(?:[=!]=?|=~|-(?:eq|ne|lt|le|gt|ge|nt|ot|ef))$/;

export function rewriteCommands(script: Word): Word {
  return new CommandRewriter(script).rewrite();
}

class CommandRewriter extends WordRewriter {
  /** The here-documents whose text starts on the next line. */
  readonly #delimiters: string[] = [];
  #lastBlanks = { start: 0, end: 0 };

  rewrite(): Word {
    while (this.next !== "") {
      const { at } = this;
      this.#list();
      if (this.at === at && !this.word()) this.at++;
    }
    return this.result();
  }

  protected commandsInParentheses(): void {
    this.#list();
    this.take(/\)/y);
  }

  #blanks(): void {
    const start = this.#codeEnd();
    this.take(BLANKS);
    this.#lastBlanks = { start, end: this.at };
  }

  #newline(): boolean {
    if (!this.take(/\n/y)) return false;
    for (const delimiter of this.#delimiters.splice(0)) {
      for (let line = ""; this.next !== "" && line !== delimiter;) {
        line = this.peek(/.*/y)!.replace(/^\t+/, "");
        this.take(/[^\n]*\n?/y);
      }
    }
    return true;
  }

  /** Blank lines and comments. A semicolon with no command before it is an error in bash. */
  #gaps(): void {
    do this.#blanks(); while (this.#newline() || this.take(/;(?![;&|])/y, ""));
  }

  #separator(): boolean {
    this.#blanks();
    return this.#newline() || this.take(/&[!|]/y, "&") || this.take(/;(?![;&|])|&/y);
  }

  /** A list ends at a closing word, or at a command that no separator follows. That one gets a semicolon. */
  #list(): void {
    for (let isEmpty = true;; isEmpty = false) {
      this.#gaps();
      if (this.peek(ENDS_LIST) !== undefined) return isEmpty && this.next !== ";" ? this.insert(" :;") : undefined;
      const start = this.at;
      this.#andOr();
      if (this.#separator()) continue;
      if (this.at > start && !this.peek(/;/y)) this.insert("; ");
      return;
    }
  }

  #andOr(): void {
    while (true) {
      this.depth.within(() => this.#command());
      this.#blanks();
      if (!this.take(/&&|\|[|&]?/y)) return;
      this.#gaps();
      if (this.peek(ENDS_LIST) !== undefined) return this.insert(" :");
    }
  }

  #command(): void {
    while (this.take(KEYWORD.prefix)) this.#blanks();
    if (this.take(KEYWORD.if)) this.#if();
    else if (this.take(KEYWORD.for)) this.#for(false);
    else if (this.take(KEYWORD.foreach, "for")) this.#for(true);
    else if (this.take(KEYWORD.repeat, "for _ in")) this.#repeat();
    else if (this.take(KEYWORD.while)) this.#while();
    else if (this.take(KEYWORD.case)) this.#case();
    else if (this.peek(KEYWORD.function) || this.peek(EMPTY_PARENTHESES)) return this.#function();
    else if (this.peek(/\[\[\s/y)) this.#test();
    else if (this.peek(/\(\(/y) && this.#arithmetic()) this.#blanks();
    else if (this.take(/\(/y)) this.commandsInParentheses();
    else if (this.take(/\{/y, "{ ")) this.#braces();
    else return this.#simple();
    do this.#blanks(); while (this.#redirection());
  }

  /** The rest of a group. An `always` block becomes its last commands. */
  #braces(): void {
    do this.#list(); while (this.take(/\}[ \t]*always\s*\{/y, " "));
    this.take(/\}/y, " }");
  }

  /** `((…))` becomes a test of an unknown value. `((a) || b)` is a subshell. */
  #arithmetic(): boolean {
    const mark = this.mark();
    this.insert("test ");
    let isArithmetic = false;
    this.asUnknown(() => {
      this.at++;
      this.group("(", ")");
      isArithmetic = this.take(/\)/y);
    });
    if (!isArithmetic) this.backTo(mark);
    return isArithmetic;
  }

  #test(): void {
    const mark = this.mark();
    if (this.#testWords()) return;
    this.backTo(mark);
    this.insert("test ");
    this.asUnknown(() => this.#testWords());
  }

  /** Moves past `[[ … ]]`, and says whether bash has all of its operators. */
  #testWords(): boolean {
    let isPlain = true;
    let before = "";
    for (this.at += 2; this.next !== "";) {
      do this.#blanks(); while (this.#newline());
      if (this.take(/\]\](?![^\s;&|<>)}])/y)) break;
      const start = this.at;
      const isPattern = TEST_OPERATOR.test(before) && before !== "!";
      if ((this.next === "(" && !isPattern) || !this.word()) this.take(/&&|\|\||[^]/y);
      before = this.text.slice(start, this.at);
      isPlain &&= isPattern ? !/[|<>]/.test(this.next) : !/^-[a-z][a-z-]{2,}$/.test(before);
    }
    return isPlain;
  }

  #if(): void {
    let hasBraces: boolean;
    do {
      this.#list();
      hasBraces = this.take(/\{/y, " then ");
      if (!hasBraces && !this.take(KEYWORD.then)) return this.#shortBody(" then ", "; fi");
      this.#list();
      if (hasBraces && !this.take(BRACE_BEFORE_ELSE, " ")) return void this.take(/\}/y, " fi");
    } while (this.take(KEYWORD.elif));
    if (hasBraces && this.take(/else\s*\{/y, "else ")) {
      this.#list();
      return void this.take(/\}/y, " fi");
    }
    if (this.take(KEYWORD.else)) this.#list();
    this.take(KEYWORD.fi);
  }

  /** Where the last word before this place ends, so that nothing is added inside a comment. */
  #codeEnd(): number {
    return this.#lastBlanks.end === this.at ? this.#lastBlanks.start : this.at;
  }

  /** A body of one command, as in `for f (*.txt) print $f`. */
  #shortBody(opener: string, closer: string): void {
    this.insert(opener);
    this.#andOr();
    this.insert(closer, this.#codeEnd());
  }

  #for(endsWithEnd: boolean): void {
    this.#blanks();
    if (this.peek(/\(\(/y)) {
      this.insert(" _ in ");
      this.asUnknown(() => this.group("(", ")"));
    } else {
      this.take(/\w+/y);
      // With several names, each round takes several words, so no name's value is known.
      const hasOneName = !this.take(/(?:(?:[ \t]|\\\n)+(?!(?:in|do)\b)\w+)+/y, "");
      this.#blanks();
      this.take(/\s+(?=in\s)/y, " ");
      const isListed = this.take(KEYWORD.in);
      if (!isListed && !this.take(/\(/y, " in ")) this.insert(' in "$@"');
      else {
        if (!hasOneName) this.#unknownWord();
        if (isListed) this.#words();
        else this.#wordsInParentheses(" ");
      }
    }
    this.#loopBody(endsWithEnd);
  }

  #unknownWord(): void {
    for (const text of [" ", UNKNOWN, " "] as const) this.insert(text);
  }

  #repeat(): void {
    this.#unknownWord();
    this.#blanks();
    this.word();
    this.#loopBody(false);
  }

  #while(): void {
    this.#list();
    this.#loopBody(false, true);
  }

  #loopBody(endsWithEnd: boolean, isSeparated = false): void {
    if (!isSeparated && !this.#separator()) this.insert("; ");
    this.#gaps();
    const closer = this.take(KEYWORD.do) ? KEYWORD.done : this.take(/\{/y, " do ") ? /\}/y : undefined;
    if (!closer && !endsWithEnd) return this.#shortBody(" do ", "; done");
    if (!closer) this.insert(" do ");
    this.#list();
    this.take(closer ?? KEYWORD.end, " done");
  }

  #case(): void {
    this.#blanks();
    this.word();
    this.#gaps();
    const closer = this.take(/\{/y, " in ") ? /\}/y : KEYWORD.esac;
    this.take(KEYWORD.in);
    for (this.#gaps(); this.next !== "" && !this.take(closer, " esac"); this.#gaps()) {
      if (!this.#pattern()) return;
      this.#list();
      if (!this.take(/;\|/y, ";;&")) this.take(/;[;&]/y);
    }
  }

  /** The patterns of one arm. `(a|b)` is the whole of them, unless another `)` closes them later. */
  #pattern(): boolean {
    const mark = this.mark();
    do this.#blanks(); while (this.word() || this.take(/\||\([ \t]*\)/y));
    const isClosed = this.next === ")" && !/^\([^()]*\)\s/.test(this.text.slice(mark.at, this.at));
    if (!isClosed) {
      this.backTo(mark);
      if (this.next !== "(") return false;
      this.group("(", ")");
      this.at--;
    }
    const isPlain = /^\(?[\w*.\/"' -]+(?:\|[\w*.\/"' -]+)*$/.test(this.text.slice(mark.at, this.at));
    if (!isPlain || /\w +\w/.test(this.text.slice(mark.at, this.at))) this.replaceSince(mark, UNKNOWN);
    return this.take(/\)/y);
  }

  /** A definition with any number of names. One with none is called at once, with the words that follow it. */
  #function(): void {
    const mark = this.mark();
    this.take(KEYWORD.function);
    const names: string[] = [];
    for (this.#blanks(); !this.peek(/\{(?!\w+,)/y); this.#blanks()) {
      const start = this.at;
      if (!this.word()) break;
      names.push(this.text.slice(start, this.at));
    }
    this.take(EMPTY_PARENTHESES);
    const [first = "anonymous", ...others] = names.filter((name) => /^[^$"'{}()\\=-][^$"'{}()\\=]*$/.test(name));
    const aliases = others.map((name) => `function ${name} { ${first} "$@"; }; `).join("");
    this.replaceSince(mark, `{ ${aliases}function ${first} `);
    this.#gaps();
    this.insert("{ ");
    if (this.take(/\{/y, "")) {
      this.#braces();
    } else {
      this.#command();
      this.insert("; }", this.#codeEnd());
    }
    if (names.length === 0) this.insert(`; ${first} `, this.#codeEnd());
    if (names.length === 0 || this.peek(/[ \t]*\d*[<>&]/y)) this.#words();
    this.insert("; }", this.#codeEnd());
  }

  #simple(): void {
    const mark = this.mark();
    let takesArrays = true;
    let isDeclaration = false;
    for (this.#blanks();; this.#blanks()) {
      if (this.#redirection()) continue;
      const start = this.at;
      if (takesArrays && this.take(ARRAY_ASSIGNMENT)) this.#wordsInParentheses(")");
      else if (this.take(OTHER_ARRAY_ASSIGNMENT)) this.asUnknown(() => this.#unreadArray());
      else if (!this.word()) break;
      const declares = DECLARES.exec(this.text.slice(start, this.at))?.[0];
      isDeclaration ||= takesArrays && declares !== undefined && !declares.endsWith("=");
      takesArrays &&= isDeclaration || declares !== undefined;
    }
    if (!this.peek(EMPTY_PARENTHESES)) return;
    this.backTo(mark);
    this.#function();
  }

  #unreadArray(): void {
    this.at++;
    this.#wordsInParentheses(")");
  }

  #words(): void {
    do this.#blanks(); while (this.#redirection() || this.word());
  }

  /** Words on any number of lines, up to a closing parenthesis. Bash's `for` wants them on one. */
  #wordsInParentheses(closer: string): void {
    while (this.take(/\s+|#.*|\\\n|;/y, closer === ")" && this.next !== ";" ? undefined : " ") || this.word());
    this.take(/\)/y, closer);
  }

  #redirection(): boolean {
    if (this.take(/<(?=<\()/y, "< ")) return this.word();
    const hereDocument = this.peek(HERE_DOCUMENT);
    if (hereDocument) {
      this.#delimiters.push(hereDocument.replace(/^\d*<<-?[ \t]*|["'\\]/g, ""));
      return this.take(HERE_DOCUMENT);
    }
    if (!this.take(/>>&/y, "&>>") && !this.take(REDIRECTION)) return false;
    if (this.text[this.at - 1] !== "<") this.take(/[!|]/y, "");
    this.#blanks();
    this.word();
    return true;
  }
}
