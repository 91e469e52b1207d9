import type { Word } from "../../text/word.ts";

/** A way to name a commit, taken apart. */
export interface Revision {
  readonly word: Word;
  /** The ref or commit id that it starts from. Empty text means HEAD, as on one side of a range. */
  readonly name: Word;
  /** How many parents back it goes, as in `HEAD~2^`. Undefined where a variable says. */
  readonly steps?: number;
}

/** `from..to`, or `from...to`, which goes by their common ancestor. */
export interface Range {
  readonly from: Revision;
  readonly to: Revision;
  readonly dots: 2 | 3;
}

export function readRevision(written: Word): Revision {
  // `^main` leaves out what main has, and needs only main itself.
  const word = /^\^[\w\uFFFC]/.test(written.text) ? written.slice(1) : written;
  const end = word.text.search(/[~^:]|$/);
  // `^!` and `^@` take whatever parents there are, which may be none.
  const suffix = word.text.slice(end).split(":")[0]!.replace(/\^(?:\{[^}]*\}|[!@])/g, "");
  const moves = [...suffix.matchAll(/([~^])(\d*)/g)];
  // `^2` is the second parent, which is one step back like the first.
  const steps = moves.reduce((sum, [, sign, count]) => sum + (sign === "~" ? Number(count || 1) : +(count !== "0")), 0);
  return { word, name: word.slice(0, end), steps: suffix.includes("\uFFFC") ? undefined : steps };
}

export function readRange(word: Word): Range | undefined {
  const match = /(?<!(?:^|\/)(?=\.\.(?:\/|$)))\.\.\.?(?!\/)/.exec(word.text);
  if (!match) return undefined;
  const [from, to] = [word.slice(0, match.index), word.slice(match.index + match[0].length)];
  return { from: readRevision(from), to: readRevision(to), dots: match[0].length as 2 | 3 };
}
