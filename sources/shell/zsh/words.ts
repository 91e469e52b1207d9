import { Depth } from "../../../text/limits.ts";
import { type Mark, Rewriter, UNKNOWN } from "./rewriter.ts";

const PLAIN_TEXT = /[^\s;&|<>(){}\\'"`$=]+|\\[^]?|'[^']*'?|`(?:\\[^]|[^`\\])*`?/y;
const QUOTED_TEXT = /[^"\\`$]+|\\[^]?|`(?:\\[^]|[^`\\])*`?/y;
const ENDS_WORD = /[\s;&|<>)]|$/y;
const NUMBER_RANGE = /<\d*-\d*>/y;
/** `${name}` with an index or an operator that means the same in bash. */
const SAME_IN_BASH = /^\$\{(?:\w+|[@*#?$!-])(?:\[[@*]\])?(?:\}|:?[-+=?]|[#%/])/;
/** Flags that change nothing that matters to git. */
const HARMLESS_FLAGS = /\$\{(?:[~^]|\([@qQ]+\))(?=(?:\w+|[@*])(?:\[[@*]\])?\})/y;
const SPLITS = /\$\{(?:=|\(z\))(\w+|[@*])\}|\$=(\w+|[@*])/y;

/** Rewrites the words of a zsh script. An expansion or pattern that bash lacks becomes an unknown value. */
export abstract class WordRewriter extends Rewriter {
  protected readonly depth: Depth = new Depth();
  /** The `$(…)` met so far, but for those inside another. */
  #substitutions: { start: number; end: number }[] = [];

  /** The commands up to a closing parenthesis, and that parenthesis. */
  protected abstract commandsInParentheses(): void;

  /** Moves past one word, and says whether there was one. */
  protected word(): boolean {
    const start = this.at;
    if (this.take(/=\(/y, "<(") || this.take(/[<>]\(/y)) this.#substitution(start);
    let braces = 0;
    while (true) {
      if (this.take(PLAIN_TEXT) || this.take(/=/y) || this.take(NUMBER_RANGE, UNKNOWN)) continue;
      const { next } = this;
      if (this.peek(ENDS_WORD) !== undefined || this.peek(/\([ \t]*\)/y)) break;
      // A closing brace that nothing opened ends the command, with or without a space before it.
      if (next === "}" && braces === 0 && this.peek(/\}+(?:[\s;&|<>)]|$)/y)) break;
      braces += next === "{" ? 1 : next === "}" && braces > 0 ? -1 : 0;
      if (next === "(") this.asUnknown(() => this.group("(", ")"));
      else this.#special(false);
    }
    return this.at > start;
  }

  /** Moves past a bracket, up to its partner. */
  protected group(opener: string, closer: string, isQuoted = false): void {
    this.depth.within(() => {
      for (let open = 0; this.next !== "";) {
        const { next } = this;
        // Between double quotes, a brace that no `$` comes before is plain text.
        const opens = next === opener && (open === 0 || !isQuoted || opener !== "{");
        open += opens ? 1 : next === closer ? -1 : 0;
        if (next === '"' || next === "$") this.#special(isQuoted);
        else if (!(next === "\\" || next === "`" || (next === "'" && !isQuoted)) || !this.take(PLAIN_TEXT)) this.at++;
        if (open === 0) return;
      }
    });
  }

  /** Puts an unknown value in the place of what `walk` moves past. The commands inside it are kept. */
  protected asUnknown(walk: () => void): void {
    const mark = this.mark();
    const known = this.#substitutions.length;
    walk();
    this.#forget(mark, known);
  }

  #forget(mark: Mark, known: number): void {
    const kept = this.#substitutions.slice(known).filter(({ start }) => start >= mark.at);
    this.keepOnly(mark, kept);
    let done = mark.at;
    for (const { start, end } of [...kept, { start: this.at, end: this.at }]) {
      if (start > done) this.replace(done, start, done === mark.at ? UNKNOWN : "");
      done = end;
    }
  }

  #substitution(start: number): void {
    const outer = this.#substitutions;
    this.#substitutions = [];
    this.commandsInParentheses();
    // Going back to a mark walks the same text again.
    while (outer.length > 0 && outer.at(-1)!.start >= start) outer.pop();
    outer.push({ start, end: this.at });
    this.#substitutions = outer;
  }

  /** A double-quoted string, an expansion, or else one character. */
  #special(isQuoted: boolean): void {
    if (this.next === "$") return this.#expansion(isQuoted);
    if (!this.take(/"/y)) return void this.at++;
    this.depth.within(() => {
      while (this.next !== "" && !this.take(/"/y)) if (!this.take(QUOTED_TEXT)) this.#expansion(true);
    });
  }

  #expansion(isQuoted: boolean): void {
    const mark = this.mark();
    const splitting = this.peek(SPLITS);
    if (splitting) return void this.take(SPLITS, `$(echo $${/(\w+|[@*])\}?$/.exec(splitting)![1]})`);
    if (this.take(HARMLESS_FLAGS, "${")) return void this.take(/[^}]*\}/y);
    if (!isQuoted && this.take(/\$'(?:\\[^]|[^'\\])*'?/y)) return;
    if (this.take(/\$\((?!\()/y)) return this.#substitution(mark.at);
    const known = this.#substitutions.length;
    this.at++;
    const opener = this.next;
    if (opener === "{") this.group("{", "}", isQuoted);
    else if (opener === "(") this.group("(", ")");
    else if (opener === "[") this.group("[", "]");
    else {
      const isPlain = !this.take(/[+#~^]+(?=\w)/y);
      const hasIndex = this.take(/\w+|[@*#?$!-]/y) && this.peek(/\[(?=[^\n]{0,500}\])/y) !== undefined;
      if (hasIndex && this.take(/\[[@*]\]/y, "")) return;
      if (hasIndex) this.group("[", "]", isQuoted);
      else if (isPlain) return;
    }
    const text = this.text.slice(mark.at, this.at);
    if (!SAME_IN_BASH.test(text) || (isQuoted && text.includes("'")) || /[^$]\{/.test(text)) this.#forget(mark, known);
  }
}
