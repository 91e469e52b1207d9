export type Encoding = "utf-8" | "utf-16le" | "utf-16be" | "latin1";

/** A file's text as it is on disk, with what it takes to write it back the same way. */
export interface Decoded {
  readonly text: string;
  readonly encoding: Encoding;
  readonly hasMark: boolean;
}

const STRICT_UTF8 = new TextDecoder("utf-8", { fatal: true });
const LENIENT_UTF8 = new TextDecoder();
const LATIN1_AT_ONCE = 8192;

/** UTF-16 by its byte-order mark or, without one, by the zero bytes of the ASCII that any script starts with. */
function utf16Of(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  const [a, b, c, d] = bytes;
  if ((a === 0xff && b === 0xfe) || (a && b === 0 && c && d === 0)) return "utf-16le";
  if ((a === 0xfe && b === 0xff) || (a === 0 && b && c === 0 && d)) return "utf-16be";
}

/** Text that is right wherever the file is ASCII, which is enough for a filter. */
export function roughText(bytes: Uint8Array): string {
  return utf16Of(bytes) ? decode(bytes).text : LENIENT_UTF8.decode(bytes);
}

/** `TextDecoder` takes this name for Windows-1252. */
function fromLatin1(bytes: Uint8Array): string {
  let text = "";
  for (let start = 0; start < bytes.length; start += LATIN1_AT_ONCE) {
    text += String.fromCharCode(...bytes.subarray(start, start + LATIN1_AT_ONCE));
  }
  return text;
}

/** What isn't valid UTF-8 is read as Latin-1, which keeps every byte; git's own words are ASCII in any code page. */
export function decode(bytes: Uint8Array): Decoded {
  const utf16 = utf16Of(bytes);
  if (utf16) return { text: new TextDecoder(utf16).decode(bytes), encoding: utf16, hasMark: bytes[0]! >= 0xfe };
  const hasMark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  try {
    return { text: STRICT_UTF8.decode(bytes), encoding: "utf-8", hasMark };
  } catch {
    return { text: fromLatin1(bytes.subarray(hasMark ? 3 : 0)), encoding: "latin1", hasMark };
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
