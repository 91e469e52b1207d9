import { findSecrets } from "./secrets/patterns.ts";
import type { Range } from "./secrets/url.ts";
import { indexAt, type SourceFile } from "./source.ts";

const MASK = "***";
/** Values beyond this many are masked only where a pattern finds them. */
const MOST_VALUES = 200;
const SHORTEST_VALUE = 6;

/** A short or plain word may also be the name of a branch, which a message must still show. */
function isDistinctive(value: string): boolean {
  return /[a-z]/i.test(value) && (value.length >= 16 || /\d|[a-z][A-Z]/.test(value));
}

/** A text, and where its secrets are. */
export class Secrets {
  readonly #starts: number[] = [];
  readonly #ends: number[] = [];
  #values?: readonly (readonly [value: string, isUnmistakable: boolean])[];

  constructor(readonly text: string, ranges: readonly Range[] = findSecrets(text)) {
    for (const [start, end] of ranges.toSorted((a, b) => a[0] - b[0])) {
      if (start === end) continue;
      const previousEnd = this.#ends.at(-1) ?? -1;
      if (start < previousEnd) this.#ends[this.#ends.length - 1] = Math.max(previousEnd, end);
      else {
        this.#starts.push(start);
        this.#ends.push(end);
      }
    }
  }

  /** A part of the text, with `***` for each secret that reaches into it. */
  masked(start = 0, end: number = this.text.length): string {
    let masked = "";
    let done = start;
    for (let index = indexAt(this.#starts, start); (this.#starts[index] ?? end) < end; index++) {
      if (this.#ends[index]! <= start) continue;
      masked += this.text.slice(done, Math.max(done, this.#starts[index]!)) + MASK;
      done = this.#ends[index]!;
    }
    return masked + this.text.slice(done, end);
  }

  /** Masks this text's secrets in another text, which may quote them without the words that gave them away. */
  maskIn(other: string): string {
    this.#values ??= this.#findValues();
    return this.#values.reduce((rest, [value, isUnmistakable]) => {
      if (isUnmistakable) return rest.replaceAll(value, MASK);
      // The colon of a refspec can cut a URL in two.
      return value.length > 3 ? rest.replaceAll(`${value}@`, `${MASK}@`).replaceAll(`//${value}`, `//${MASK}`) : rest;
    }, other);
  }

  /** The longest come first, since one may hold another. */
  #findValues(): [value: string, isUnmistakable: boolean][] {
    const values = new Map<string, boolean>();
    for (const [index, start] of this.#starts.entries()) {
      if (values.size === MOST_VALUES) break;
      const end = this.#ends[index]!;
      const value = this.text.slice(start, end);
      const isPassword = this.text[start - 1] === ":" && this.text[end] === "@";
      if (!values.get(value)) values.set(value, value.length >= SHORTEST_VALUE && (isPassword || isDistinctive(value)));
    }
    return [...values].sort(([a], [b]) => b.length - a.length);
  }
}

const secretsByFile = new WeakMap<SourceFile, Secrets>();

export function secretsOf(file: SourceFile): Secrets {
  if (!secretsByFile.has(file)) secretsByFile.set(file, new Secrets(file.text));
  return secretsByFile.get(file)!;
}

export function maskSecrets(text: string): string {
  return new Secrets(text).masked();
}
