import { indexAt, type SourceFile, type Span } from "../text/source.ts";

const GAP = String.raw`["']?(?:[ \t,]|\\\n){1,100}["']?`;
const VALUE = String.raw`(?:[^\s"',]|"[^"\n]{0,200}"|'[^'\n]{0,200}'){1,200}?`;
const GIT_OPTION = String.raw`(?:-[Cc]${GAP}${VALUE}|--[a-z-]{1,30}(?:=${VALUE})?)`;
const TRANSFER = new RegExp(
  String.raw`\bgit(?:\.exe)?(?:${GAP}${GIT_OPTION}){0,6}${GAP}(?:push|fetch|pull)(?![\w-])`,
  "g",
);

/** The places of one file that look like a push, fetch or pull, and which of them a reader has dealt with. */
export class LookAlikes {
  /** Each reaches from `git` to the end of the verb. */
  readonly #spans: Span[] = [];
  readonly #ends: number[] = [];
  readonly #settled = new Set<Span>();

  constructor(file: SourceFile) {
    for (const { index: start, 0: text } of file.text.matchAll(TRANSFER)) {
      this.#spans.push({ file, start, end: start + text.length });
      this.#ends.push(start + text.length);
    }
  }

  /** Settles those whose verb ends inside the span. */
  settle({ start, end }: Span): void {
    for (let index = indexAt(this.#ends, start); index < this.#ends.length && this.#ends[index]! <= end; index++) {
      if (this.#ends[index]! > start) this.#settled.add(this.#spans[index]!);
    }
  }

  isOpen(lookAlike: Span): boolean {
    return !this.#settled.has(lookAlike);
  }

  get open(): Span[] {
    return this.#spans.filter((span) => this.isOpen(span));
  }
}
