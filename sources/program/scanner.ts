import { Depth } from "../../text/limits.ts";
import type { Span } from "../../text/source.ts";
import type { Word } from "../../text/word.ts";
import type { Reading } from "../reading.ts";
import { block, type Node, type NodeOf, type Program } from "./syntax.ts";

/** Sticky patterns for what a language allows between its tokens. */
export interface Gaps {
  readonly inLine: RegExp;
  readonly acrossLines: RegExp;
  readonly comment: RegExp;
}

/** A cursor over a script, for the languages that have no parser on npm. It never stops at an error. */
export abstract class Scanner {
  at = 0;
  error?: Program["error"];
  readonly depth: Depth = new Depth();

  constructor(readonly script: Word, private readonly reading: Reading, private readonly gaps: Gaps) {}

  get done(): boolean {
    return this.at >= this.script.text.length;
  }

  /** The text that a sticky pattern matches here. */
  sees(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    return pattern.test(this.script.text) ? this.script.text.slice(this.at, pattern.lastIndex) : undefined;
  }

  take(pattern: RegExp): string | undefined {
    const seen = this.sees(pattern);
    this.at += seen?.length ?? 0;
    return seen;
  }

  takeWord(pattern: RegExp): Word | undefined {
    const start = this.at;
    return this.take(pattern) === undefined ? undefined : this.script.slice(start, this.at);
  }

  /** Steps over white space and comments. */
  skip(acrossLines: boolean): void {
    while (true) {
      this.take(acrossLines ? this.gaps.acrossLines : this.gaps.inLine);
      const comment = this.takeWord(this.gaps.comment);
      if (!comment) return;
      this.reading.comment(comment);
    }
  }

  /** Takes the next token if it is this one, even on a later line. */
  next(pattern: RegExp): boolean {
    const before = this.at;
    this.skip(true);
    if (this.take(pattern) !== undefined) return true;
    this.at = before;
    return false;
  }

  protected abstract statement(): Node;

  /** The statements up to `end`, or all that are left. A character that starts none is skipped. */
  statements(end?: RegExp): NodeOf<"block"> {
    const start = this.at;
    const statements: Node[] = [];
    for (this.skip(true); !this.done && !(end && this.sees(end)); this.skip(true)) {
      const before = this.at;
      if (!this.take(/;/y)) statements.push(this.depth.within(() => this.statement()));
      if (this.at === before) this.at++;
    }
    return { type: "block", statements, span: this.since(start) };
  }

  /** The branches of an `if` whose keyword has been taken. `arm` reads one condition and its body. */
  protected choice(start: number, arm: () => [Node, Node], elseIf: RegExp, otherwise: () => Node | undefined): Node {
    const arms = [arm()];
    while (this.next(elseIf)) arms.push(arm());
    const branches = [...arms.map(([, body]) => body), otherwise() ?? block(this.since(start), [])];
    const span = this.since(start);
    return { type: "choice", tests: arms.map(([test]) => test), branches, span };
  }

  /** Takes what closes the construct that opened at `start`, or notes that it is missing. */
  close(pattern: RegExp, start: number, what: string): void {
    if (this.take(pattern) === undefined) this.error ??= { offset: start, reason: `${what} is never closed` };
  }

  since(start: number): Span {
    return this.script.spanOf(start, Math.min(this.at, this.script.text.length));
  }
}
