import { EMPTINESS, type Emptiness, type Hole } from "./hole.ts";
import { cover, indexAt, type SourceFile, type Span } from "./source.ts";

/** Stands for a hole in `Word.text`. Parsers take it for a letter, so a word with holes can be parsed as a script. */
export const HOLE = "\uFFFC";

/** A run of known text, or one hole, and the place in the original file that it comes from. */
export interface Fragment {
  readonly text: string;
  readonly span: Span;
  readonly hole?: Hole;
  /** The file holds exactly this text at the span, so a fix may edit it. */
  readonly verbatim?: boolean;
  /** An unquoted hole: it may vanish, or become several words. */
  readonly splits?: boolean;
  /** A wildcard that the shell expands before git sees it. */
  readonly glob?: boolean;
  /** Quote characters that would end an enclosing string if a fix wrote them here. */
  readonly reserved?: string;
}

/** Text with holes, each part of which knows its place in the original file through every layer of quoting. */
export class Word {
  /** The text, with `HOLE` for each hole. */
  readonly text: string;
  #offsets?: number[];
  #key?: string;

  constructor(
    readonly fragments: readonly Fragment[],
    readonly span: Span,
    /** The word is part of its list only under some condition. */
    readonly conditional: boolean = false,
  ) {
    let text = "";
    for (let index = 0; index < fragments.length; index++) text += fragments[index]!.text;
    this.text = text;
  }

  /** The file's own text between two offsets. */
  static at(file: SourceFile, start = 0, end: number = file.text.length): Word {
    const span = { file, start, end };
    return new Word(start < end ? [{ text: file.text.slice(start, end), span, verbatim: true }] : [], span);
  }

  /** Text that the span stands for, but doesn't spell. */
  static literal(text: string, span: Span): Word {
    return new Word(text ? [{ text, span }] : [], span);
  }

  static unknown(hole: Hole, span: Span, splits = false): Word {
    return new Word([{ text: HOLE, span, hole, splits }], span);
  }

  static join(parts: readonly (Word | string)[], span: Span): Word {
    const fragments: Fragment[] = [];
    for (const part of parts) {
      for (const fragment of (typeof part === "string" ? Word.literal(part, span) : part).fragments) {
        fragments.push(fragment);
      }
    }
    return new Word(fragments, span);
  }

  /** The text, if there is no hole in it. */
  get known(): string | undefined {
    return this.text.includes(HOLE) ? undefined : this.text;
  }

  /** The hole, if the word is nothing else. */
  get hole(): Hole | undefined {
    return this.fragments.length === 1 ? this.fragments[0]!.hole : undefined;
  }

  get holes(): Hole[] {
    const holes: Hole[] = [];
    for (const { hole } of this.fragments) if (hole) holes.push(hole);
    return holes;
  }

  get splits(): boolean {
    return this.fragments.some((fragment) => fragment.splits);
  }

  /** Equal for words that are sure to hold the same text. It has no `/`, `.` or space that the known text lacks. */
  get key(): string {
    return this.#key ??= this.known ??
      this.spell((hole) => HOLE + hole.id.replace(/[\s/\\.:~^=*%\uFFFC]/g, (c) => `%${c.charCodeAt(0)};`) + HOLE);
  }

  get emptiness(): Emptiness {
    if (this.text === "") return "unchecked";
    if (this.fragments.length === 1) return this.hole?.empty ?? "never";
    return EMPTINESS.find((empty) => this.fragments.some(({ hole }) => (hole?.empty ?? "never") === empty))!;
  }

  /** The text with each hole filled in. */
  spell(fill: (hole: Hole) => string): string {
    return this.fragments.reduce((spelled, { hole, text }) => spelled + (hole ? fill(hole) : text), "");
  }

  /** The text with each hole as its author wrote it. */
  toString(): string {
    return this.spell((hole) => hole.label);
  }

  slice(start: number, end: number = this.text.length): Word {
    if (this.fragments.length === 1 && 0 <= start && start < end && end <= this.text.length) {
      const part = cut(this.fragments[0]!, start, end);
      return new Word([part], part.verbatim ? part.span : this.spanOf(start, end), this.conditional);
    }
    const fragments: Fragment[] = [];
    const offsets = this.#fragmentOffsets();
    for (let index = indexAt(offsets, start); start < end && index < offsets.length && offsets[index]! < end; index++) {
      const fragment = this.fragments[index]!;
      const from = Math.max(0, start - offsets[index]!);
      const to = Math.min(fragment.text.length, end - offsets[index]!);
      if (from < to) fragments.push(cut(fragment, from, to));
    }
    return new Word(fragments, this.spanOf(start, end), this.conditional);
  }

  /** Where a part of the text stands in the original file. */
  spanOf(start: number, end: number): Span {
    const last = this.text.length - 1;
    if (last < 0) return this.span;
    const only = this.fragments.length === 1 ? this.fragments[0]! : undefined;
    if (only?.verbatim && start < end && end <= last + 1) {
      return { file: only.span.file, start: only.span.start + start, end: only.span.start + end };
    }
    const first = this.#characterSpan(Math.min(start, last));
    if (start > last) return { ...first, start: first.end };
    return end > start ? cover(first, this.#characterSpan(Math.min(end - 1, last))) : { ...first, end: first.start };
  }

  /** Rewrites each match of a global pattern. New text stands where the match stood. */
  replace(pattern: RegExp, rewrite: (match: RegExpExecArray, span: Span) => Word | string | undefined): Word {
    if (this.text.search(pattern) < 0) return this;
    const parts: Word[] = [];
    let done = 0;
    for (const match of this.text.matchAll(pattern)) {
      const end = match.index + match[0].length;
      const span = this.spanOf(match.index, end);
      const result = rewrite(match, span);
      if (result === undefined) continue;
      parts.push(this.slice(done, match.index), typeof result === "string" ? Word.literal(result, span) : result);
      done = end;
    }
    return parts.length === 0 ? this : Word.join([...parts, this.slice(done)], this.span);
  }

  /** Each match of a global pattern; by default, the runs between white space. */
  pieces(pattern: RegExp = /\S+/g): Word[] {
    return [...this.text.matchAll(pattern)].map((match) => this.slice(match.index, match.index + match[0].length));
  }

  trim(): Word {
    return this.slice(this.text.length - this.text.trimStart().length, this.text.trimEnd().length);
  }

  /** The same value, standing at a place that uses it. A lone hole takes the name that it has there. */
  usedAt(span: Span, label?: string): Word {
    const lone = label === undefined ? undefined : this.hole;
    if (lone) return Word.unknown({ ...lone, label: label! }, span);
    const fragments: Fragment[] = [];
    for (const { text, hole } of this.fragments) {
      const before = !hole && fragments.length > 0 && !fragments.at(-1)!.hole ? fragments.pop()!.text : "";
      fragments.push({ text: before + text, hole, span });
    }
    return new Word(fragments, span, this.conditional);
  }

  /** Changes some properties of each fragment. */
  with(change: (fragment: Fragment) => Partial<Fragment>): Word {
    return new Word(this.fragments.map((one) => changed(one, change(one))), this.span, this.conditional);
  }

  /** The same word inside a string that these quote characters would end. */
  quotedBy(quotes: string): Word {
    return this.with(({ reserved = "" }) => ({ reserved: reserved + quotes }));
  }

  /** The same word where white space in a hole would split it. */
  unquoted(): Word {
    return this.known === undefined ? this.with(({ hole }) => ({ splits: hole !== undefined })) : this;
  }

  /** The same word, once a test has shown that it is not empty. */
  checked(): Word {
    return this.hole ? this.with(({ hole }) => ({ hole: { ...hole!, empty: "never" } })) : this;
  }

  optional(): Word {
    return new Word(this.fragments, this.span, true);
  }

  #fragmentOffsets(): number[] {
    if (!this.#offsets) {
      let offset = 0;
      this.#offsets = this.fragments.map(({ text }) => (offset += text.length) - text.length);
    }
    return this.#offsets;
  }

  #characterSpan(offset: number): Span {
    const offsets = this.#fragmentOffsets();
    const index = indexAt(offsets, offset);
    const { span, verbatim } = this.fragments[index]!;
    const start = span.start + offset - offsets[index]!;
    return verbatim ? { file: span.file, start, end: start + 1 } : span;
  }
}

function cut(fragment: Fragment, from: number, to: number): Fragment {
  if (from === 0 && to === fragment.text.length) return fragment;
  const { file, start } = fragment.span;
  const span = fragment.verbatim ? { file, start: start + from, end: start + to } : fragment.span;
  return changed(fragment, { text: fragment.text.slice(from, to), span });
}

/** Spelled out, since spreading objects of many shapes is slow. */
function changed(old: Fragment, change: Partial<Fragment>): Fragment {
  return {
    text: change.text ?? old.text,
    span: change.span ?? old.span,
    hole: change.hole ?? old.hole,
    verbatim: change.verbatim ?? old.verbatim,
    splits: change.splits ?? old.splits,
    glob: change.glob ?? old.glob,
    reserved: change.reserved ?? old.reserved,
  };
}
