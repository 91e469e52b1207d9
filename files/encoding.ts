export type Encoding = "utf-8" | "utf-16le" | "utf-16be" | "latin1";

/** A file's text as it is on disk, with what it takes to write it back the same way. */
export interface Decoded {
  readonly text: string;
  readonly encoding: Encoding;
  readonly hasMark: boolean;
}

const STRICT_UTF8 = new TextDecoder("utf-8", { fatal: true });
const LENIENT_UTF8 = new TextDecoder();
/** A larger file is seldom all ASCII, and is then ten times as quick to read as Latin-1. */
const LARGE_FILE = 64 * 1024;

/** UTF-16 by its byte-order mark or, without one, by the zero bytes of the ASCII that any script starts with. */
function utf16Of(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  const [a, b, c, d] = bytes;
  if ((a === 0xff && b === 0xfe) || (a && b === 0 && c && d === 0)) return "utf-16le";
  if ((a === 0xfe && b === 0xff) || (a === 0 && b && c === 0 && d)) return "utf-16be";
}

/** Text that is right wherever the file is ASCII, which is enough for a filter. */
export function roughText(bytes: Uint8Array): string {
  if (utf16Of(bytes)) return decode(bytes).text;
  return bytes.length < LARGE_FILE ? LENIENT_UTF8.decode(bytes) : fromLatin1(withoutMark(bytes));
}

function withoutMark(bytes: Uint8Array): Uint8Array {
  return bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? bytes.subarray(3) : bytes;
}

/** Deno loads the global `Buffer` on first use, so a run that doesn't get here starts sooner. */
function fromLatin1({ buffer, byteOffset, length }: Uint8Array): string {
  return globalThis.Buffer.from(buffer, byteOffset, length).toString("latin1");
}

/** What isn't valid UTF-8 is read as Latin-1, which keeps every byte; git's own words are ASCII in any code page. */
export function decode(bytes: Uint8Array): Decoded {
  const utf16 = utf16Of(bytes);
  if (utf16) return { text: new TextDecoder(utf16).decode(bytes), encoding: utf16, hasMark: bytes[0]! >= 0xfe };
  const body = withoutMark(bytes);
  const hasMark = body !== bytes;
  try {
    return { text: STRICT_UTF8.decode(bytes), encoding: "utf-8", hasMark };
  } catch {
    return { text: fromLatin1(body), encoding: "latin1", hasMark };
  }
}

/** What ends the lines of a text. A lone CR does so only where there is no LF at all. */
export function lineEnds(text: string): RegExp {
  return text.includes("\n") ? /\r?\n/g : /\r/g;
}

/** The text with `\n` for every line end. Lines and columns stay what they were. */
export function withUnixLines(text: string): string {
  return text.includes("\r") ? text.replace(lineEnds(text), "\n") : text;
}
