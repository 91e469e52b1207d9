import { Buffer } from "node:buffer";
import {
  chmodSync,
  chownSync,
  existsSync,
  mkdirSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import process from "node:process";
import type { Decoded } from "./encoding.ts";
import { basename, dirname, join } from "./paths.ts";

export function encode({ text, encoding, hasMark }: Decoded): Uint8Array {
  if (encoding === "utf-8" || encoding === "latin1") {
    return Buffer.concat([Buffer.from(hasMark ? "\uFEFF" : ""), Buffer.from(text, encoding)]);
  }
  const bytes = Buffer.from((hasMark ? "\uFEFF" : "") + text, "utf16le");
  return encoding === "utf-16be" ? bytes.swap16() : bytes;
}

/** Writes a file, and makes its folder if that is missing. */
export function writeContent(path: string, content: string | Uint8Array): void {
  if (!existsSync(dirname(path))) mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
}

function identityOf(path: string): string | undefined {
  try {
    const { dev, ino } = statSync(path, { bigint: true });
    // Some file systems number no files.
    return ino ? `${dev} ${ino}` : realpathSync(path);
  } catch {
    return undefined;
  }
}

/** The first of `others` that is the same file as `path`, through whatever link or spelling. */
export function findSameFile(path: string, others: Iterable<string>): string | undefined {
  const identity = identityOf(path);
  return identity && [...others].find((other) => identityOf(other) === identity);
}

/** Replaces a file in one step, so that a crash leaves the old content or the new. Mode and owner stay. */
export function replaceFile(path: string, bytes: Uint8Array): void {
  const { mode, uid, gid } = statSync(path);
  const temporary = join(dirname(path), `.${basename(path).slice(0, 100)}.${process.pid}.tmp`);
  writeFileSync(temporary, bytes, { flag: "wx", mode: 0o600 });
  try {
    try {
      chownSync(temporary, uid, gid);
    } catch {
      // Only root may give a file away; anyone else's new file is their own, as with an editor.
    }
    chmodSync(temporary, mode & 0o7777);
    renameSync(temporary, path);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
}
