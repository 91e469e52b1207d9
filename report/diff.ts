import { diffArrays } from "diff";
import { Secrets } from "../text/secrets.ts";
import { printable } from "./printable.ts";

const CONTEXT = 3;

/** A file before and after its fixes, with its own line ends. */
export interface FileChange {
  readonly path: string;
  readonly before: string;
  readonly after: string;
  /** The bytes that a line is stored as. `isFirst` calls for the byte-order mark, if the file has one. */
  readonly encode: (line: string, isFirst: boolean) => Uint8Array;
  /** Why `git apply` can't change this file, if that is known already. */
  readonly obstacle?: string;
}

interface Line {
  readonly sign: " " | "-" | "+";
  /** Safe to print, and without its line end. */
  readonly shown: string;
  /** The line as a patch holds it. Missing where that isn't safe to print. */
  readonly exact?: Uint8Array;
  readonly hasSecret: boolean;
  /** How many lines of the old and of the new file come before it. */
  readonly position: readonly [old: number, fixed: number];
}

const UTF8 = new TextEncoder();
const NO_LINE_END = "\n\\ No newline at end of file\n";

function concatenated(parts: readonly (string | Uint8Array)[]): Uint8Array {
  const pieces = parts.map((part) => typeof part === "string" ? UTF8.encode(part) : part);
  const whole = new Uint8Array(pieces.reduce((length, piece) => length + piece.length, 0));
  pieces.reduce((offset, piece) => (whole.set(piece, offset), offset + piece.length), 0);
  return whole;
}

/** One side of a change, which can say how each of its lines may be printed. */
class Side {
  readonly lines: string[];
  readonly #starts = [0];
  readonly #secrets: Secrets;

  constructor(text: string, readonly encode: FileChange["encode"]) {
    this.lines = text.split(text.includes("\n") ? /(?<=\n)/ : /(?<=\r)/);
    for (const line of this.lines) this.#starts.push(this.#starts.at(-1)! + line.length);
    // A secret may go on after a backslash at the end of a line, whatever ends it.
    this.#secrets = new Secrets(text.replace(/([\\`^])\r\n/g, "$1\n "));
  }

  line(sign: Line["sign"], index: number, position: Line["position"]): Line {
    const line = this.lines[index]!;
    const body = line.replace(/\r?\n$|\r$/, "");
    const start = this.#starts[index]!;
    const masked = this.#secrets.maskIn(this.#secrets.masked(start, start + body.length));
    const bytes = concatenated([sign, this.encode(line, index === 0), line.endsWith("\n") ? "" : NO_LINE_END]);
    // What counts is how a terminal reads the bytes, and that is as UTF-8.
    const seen = new TextDecoder().decode(concatenated([sign, this.encode(body, false)]));
    const isSafe = masked === body && printable(seen) === seen;
    const shown = printable(sign + masked);
    return { sign, shown, exact: isSafe ? bytes : undefined, hasSecret: masked !== body, position };
  }
}

/** Each run of changed lines with the lines around it. Runs that are close share a hunk. */
function hunksOf({ before, after, encode }: FileChange): Line[][] {
  const [old, fixed] = [new Side(before, encode), new Side(after, encode)];
  const hunks: Line[][] = [[]];
  const parts = diffArrays(old.lines, fixed.lines);
  let [oldIndex, fixedIndex] = [0, 0];
  for (const [number, { added, removed, count }] of parts.entries()) {
    const sign = added ? "+" : removed ? "-" : " ";
    const lineAt = (offset: number): Line => {
      const position = [oldIndex + (added ? 0 : offset), fixedIndex + (removed ? 0 : offset)] as const;
      return added ? fixed.line(sign, position[1], position) : old.line(sign, position[0], position);
    };
    const linesOf = (from: number, to: number): Line[] => Array.from({ length: to - from }, (_, n) => lineAt(from + n));
    if (sign !== " ") hunks.push([...hunks.pop()!, ...linesOf(0, count)]);
    else {
      // A patch applies with less context too, so context ends at a line that can't be printed as it is.
      // Only the line right after a change is needed: without it, git looks at the end of the file.
      const trailing = number === 0 ? [] : linesOf(0, Math.min(CONTEXT, count));
      const cut = trailing.findIndex(({ exact }) => !exact);
      if (cut >= 0) trailing.length = Math.max(1, cut);
      const leading = number === parts.length - 1 ? [] : linesOf(Math.max(trailing.length, count - CONTEXT), count);
      leading.splice(0, leading.findLastIndex(({ exact }) => !exact) + 1);
      hunks.at(-1)!.push(...trailing);
      if (trailing.length + leading.length < count) hunks.push([]);
      hunks.at(-1)!.push(...leading);
    }
    if (!added) oldIndex += count;
    if (!removed) fixedIndex += count;
  }
  return hunks.filter((hunk) => hunk.length > 0);
}

function headerOf(hunk: readonly Line[]): string {
  const [old, fixed] = (["+", "-"] as const).map((other, side) => {
    const count = hunk.filter(({ sign }) => sign !== other).length;
    return `${hunk[0]!.position[side]! + (count > 0 ? 1 : 0)},${count}`;
  });
  return `@@ -${old} +${fixed} @@`;
}

/** A path as git writes it in a patch. */
function quoted(path: string): string {
  if (printable(path) === path && !/["\\\t]/.test(path)) return path.includes(" ") ? `${path}\t` : path;
  const characters = [...UTF8.encode(path)].map((byte) =>
    /[ !$-[\]-~]/.test(String.fromCharCode(byte)) ? String.fromCharCode(byte) : `\\${byte.toString(8).padStart(3, "0")}`
  );
  return `"${characters.join("")}"`;
}

function obstacleIn({ before }: FileChange, lines: readonly Line[]): string | undefined {
  if (before.includes("\r") && !before.includes("\n")) return "its lines end in a lone carriage return";
  if (lines.some(({ hasSecret }) => hasSecret)) return "a secret is masked on or right after a changed line";
  if (lines.some(({ exact }) => !exact)) return "a changed line, or the next, has characters that are unsafe to print";
}

/**
 * A patch for `git apply`, in each file's own encoding. A file that git couldn't change that way is shown as a comment,
 * so that the rest still applies, and is listed in `leftOut`.
 */
export function formatDiff(
  changes: readonly FileChange[],
): { patch: Uint8Array; leftOut: { path: string; reason: string }[] } {
  const leftOut: { path: string; reason: string }[] = [];
  const parts = changes.map((change) => {
    const hunks = hunksOf(change);
    const names = [`--- ${quoted(`a/${change.path}`)}`, `+++ ${quoted(`b/${change.path}`)}`];
    const reason = change.obstacle ?? obstacleIn(change, hunks.flat());
    if (!reason) {
      const body = hunks.flatMap((hunk) => [`${headerOf(hunk)}\n`, ...hunk.map(({ exact }) => exact!)]);
      return concatenated([`${names.join("\n")}\n`, ...body]);
    }
    leftOut.push({ path: change.path, reason });
    const body = hunks.flatMap((hunk) => [headerOf(hunk), ...hunk.map(({ shown }) => shown)]);
    return [`Not for git apply: ${reason}.`, ...names, ...body].map((line) => `# ${line}\n`).join("");
  });
  return { patch: concatenated(parts), leftOut };
}
