import { LimitError, LIMITS } from "../text/limits.ts";
import { decode } from "./encoding.ts";
import { type FileType, host, type Source } from "./host.ts";

// One buffer serves every file, and grows to the largest.
let buffer = new Uint8Array(64 * 1024);

/** Fills the buffer from a source, and returns how many bytes it holds. */
function fillFrom(source: Source, most: number): number {
  let length = 0;
  for (let isDone = false; !isDone && length < most;) {
    if (length === buffer.length) {
      const full = buffer;
      buffer = new Uint8Array(Math.min(4 * length, most));
      buffer.set(full);
    }
    const room = buffer.subarray(length, most);
    const read = whenReady(() => source.readSync(room) ?? 0);
    length += read;
    // A regular file gives less than was asked for only at its end, which saves a call for each.
    isDone = source === host.stdin ? read === 0 : read < room.length;
  }
  return length;
}

/** The start of a file, or all of it. The bytes are valid until the next call. */
export function readUpTo(from: string | Source, most: number): Uint8Array {
  const file = typeof from === "string" ? host.openSync(from) : undefined;
  try {
    const length = fillFrom(file ?? from as Source, most);
    return buffer.subarray(0, length);
  } finally {
    file?.close();
  }
}

/** Repeats a read or write on a pipe that its other end has made non-blocking. */
export function whenReady(work: () => number): number {
  while (true) {
    try {
      return work();
    } catch (error) {
      if (errorCode(error) !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    }
  }
}

/** The bytes of a regular file, or of standard input, valid until the next read. */
export function readBytes(file: string | Source): Uint8Array {
  const bytes = readUpTo(file, LIMITS.fileBytes + 1);
  if (bytes.length > LIMITS.fileBytes) throw new LimitError("the size in bytes", LIMITS.fileBytes);
  return bytes;
}

export function statOf(path: string, how: "statSync" | "lstatSync" = "statSync"): FileType | undefined {
  try {
    return host[how](path);
  } catch {
    return undefined;
  }
}

export function realPathOf(path: string): string | undefined {
  try {
    return host.realPathSync(path);
  } catch {
    return undefined;
  }
}

/** Throws for anything else, before it is opened: opening a pipe can block. */
function typeOf(path: string): "file" | "folder" {
  const stat = host.statSync(path);
  if (!stat.isFile && !stat.isDirectory) throw new Error("it is not a regular file");
  return stat.isFile ? "file" : "folder";
}

export function readText(path: string): string {
  if (typeOf(path) === "folder") throw new Error("it is a folder");
  return decode(readBytes(path)).text;
}

export function readTextIfAny(path: string): string | undefined {
  try {
    return readText(path);
  } catch {
    return undefined;
  }
}

export function errorCode(error: unknown): string | undefined {
  return (error as { code?: string } | undefined)?.code;
}

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: "no such file or folder",
  ENOTDIR: "no such file or folder",
  EACCES: "permission denied",
  EPERM: "permission denied",
  ELOOP: "its symbolic links form a loop",
  EISDIR: "it is a folder",
  ENAMETOOLONG: "its name is too long",
  EROFS: "the file system is read-only",
  ENOSPC: "the disk is full",
};

/** Why a file operation failed, without the path that the system's message repeats. */
export function reasonOf(error: unknown): string {
  return REASONS[errorCode(error) ?? ""] ?? (error instanceof Error ? error.message : String(error));
}
