import { newHole } from "../../../text/hole.ts";
import { LimitError, LIMITS } from "../../../text/limits.ts";
import { Word } from "../../../text/word.ts";

/** Stands for text whose value we don't work out, such as a glob qualifier. */
export const UNKNOWN = Symbol("unknown");

interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string | typeof UNKNOWN;
}

/** A place to come back to, when what follows turns out to be something else. */
export interface Mark {
  readonly at: number;
  readonly edits: number;
}

const LONGEST_LABEL = 60;
/** Going back inside text that is itself walked twice can double the work at every level. */
const MOST_WALKS = 4;

/** Walks through a script from left to right, and collects changes to it. */
export class Rewriter {
  at = 0;
  readonly text: string;
  readonly #edits: Edit[] = [];
  #walkedAgain = 0;

  constructor(readonly script: Word) {
    this.text = script.text;
  }

  get next(): string {
    return this.text.charAt(this.at);
  }

  /** The text that a sticky pattern matches here. */
  peek(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    return pattern.exec(this.text)?.[0];
  }

  /** Moves past a match, and puts `replacement` in its place if one is given. */
  take(pattern: RegExp, replacement?: Edit["text"]): boolean {
    const match = this.peek(pattern);
    if (match === undefined) return false;
    const start = this.at;
    this.at += match.length;
    if (replacement !== undefined) this.#edits.push({ start, end: this.at, text: replacement });
    return true;
  }

  insert(text: Edit["text"], at: number = this.at): void {
    this.replace(at, at, text);
  }

  replace(start: number, end: number, text: Edit["text"]): void {
    this.#edits.push({ start, end, text });
  }

  mark(): Mark {
    return { at: this.at, edits: this.#edits.length };
  }

  backTo({ at, edits }: Mark): void {
    const limit = LIMITS.steps + MOST_WALKS * this.text.length;
    if ((this.#walkedAgain += this.at - at) > limit) throw new LimitError("the number of steps to replay", limit);
    this.at = at;
    this.#edits.length = edits;
  }

  /** Replaces all that was walked since the mark. */
  replaceSince(mark: Mark, text: Edit["text"]): void {
    this.#edits.length = mark.edits;
    this.replace(mark.at, this.at, text);
  }

  /** Drops the changes since the mark, but for those inside the given ranges. */
  keepOnly(mark: Mark, ranges: readonly { start: number; end: number }[]): void {
    const edits = this.#edits.splice(mark.edits).sort((a, b) => a.start - b.start);
    let index = 0;
    for (const edit of edits) {
      while (index < ranges.length && ranges[index]!.end <= edit.start) index++;
      if (index < ranges.length && ranges[index]!.start < edit.start) this.#edits.push(edit);
    }
  }

  /** The changed script. What was kept still knows its place in the file. */
  result(): Word {
    const { script } = this;
    const parts: Word[] = [];
    let done = 0;
    for (const { start, end, text } of this.#edits.sort((a, b) => a.start - b.start || a.end - b.end)) {
      if (start < done) continue;
      const span = script.spanOf(start, end);
      parts.push(script.slice(done, start));
      if (text !== UNKNOWN) parts.push(Word.literal(text, span));
      else {
        const label = end - start > LONGEST_LABEL || start === end ? "…" : `${script.slice(start, end)}`;
        parts.push(Word.unknown(newHole(label, label === "…" ? {} : { id: label }), span));
      }
      done = end;
    }
    return parts.length === 0 ? script : Word.join([...parts, script.slice(done)], script.span);
  }
}
