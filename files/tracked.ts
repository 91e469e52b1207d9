// Reads the paths in git's index file, as gitformat-index(5) describes it.

import { join, relativePath } from "./paths.ts";
import { readTextIfAny, readUpTo, statOf } from "./read.ts";
import type { Repository } from "./repository.ts";

const LARGEST_INDEX = 512 * 1024 * 1024;
const HEADER_BYTES = 12;
/** An entry starts with ten numbers from `stat`, then has the object's name and two bytes of flags. */
const STAT_BYTES = 40;
const HAS_MORE_FLAGS = 0x4000;

const UTF8 = new TextDecoder();

/** The files that git tracks in a work tree. The index is read at the first question. */
export class TrackedFiles {
  #paths?: ReadonlySet<string>;

  constructor(readonly repository: Repository) {}

  /** Whether this is a tracked file, or a folder that holds one. */
  has(path: string): boolean {
    this.#paths ??= withFolders(trackedPaths(this.repository));
    return this.#paths.has(relativePath(this.repository.root, path));
  }
}

function withFolders(files: readonly string[]): Set<string> {
  const paths = new Set<string>();
  for (let path of files) {
    while (path !== "" && !paths.has(path)) {
      paths.add(path);
      path = path.slice(0, Math.max(0, path.lastIndexOf("/")));
    }
  }
  return paths;
}

/** A split index keeps most entries in a shared file. A path that was removed since still counts here. */
function trackedPaths({ gitDir, commonDir }: Repository): string[] {
  const usesSha256 = /^\s*objectformat\s*=\s*sha256/im.test(readTextIfAny(join(commonDir, "config")) ?? "");
  const read = (name: string): Index => readIndex(join(gitDir, name), usesSha256 ? 32 : 20);
  const { paths, shared } = read("index");
  return shared ? paths.concat(read(`sharedindex.${shared}`).paths) : paths;
}

interface Index {
  readonly paths: string[];
  /** The name of the shared index. */
  readonly shared?: string;
}

/** An index that is missing or damaged tracks nothing, which leaves the decision to .gitignore. */
function readIndex(path: string, hashBytes: number): Index {
  try {
    return statOf(path)?.isFile ? parseIndex(readUpTo(path, LARGEST_INDEX), hashBytes) : { paths: [] };
  } catch {
    return { paths: [] };
  }
}

function parseIndex(bytes: Uint8Array, hashBytes: number): Index {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const version = view.getUint32(4);
  if (UTF8.decode(bytes.subarray(0, 4)) !== "DIRC" || version < 2 || version > 4) return { paths: [] };
  const paths: string[] = [];
  let name: Uint8Array = new Uint8Array();
  let at = HEADER_BYTES;
  for (let left = view.getUint32(8); left > 0; left--) {
    const start = at;
    at += STAT_BYTES + hashBytes;
    at += view.getUint16(at) & HAS_MORE_FLAGS ? 4 : 2;
    // Version 4 says how much to drop from the end of the previous name, and then gives only the rest.
    const dropped = version === 4 ? readVarint(view, at) : { value: name.length, end: at };
    const end = bytes.indexOf(0, dropped.end);
    if (end < 0) return { paths: [] };
    name = joined(name.subarray(0, name.length - dropped.value), bytes.subarray(dropped.end, end));
    paths.push(UTF8.decode(name));
    // The earlier versions pad each entry to a multiple of eight bytes.
    at = version === 4 ? end + 1 : start + ((end - start + 8) & ~7);
  }
  for (; at + 8 + hashBytes <= bytes.length; at += 8 + view.getUint32(at + 4)) {
    if (UTF8.decode(bytes.subarray(at, at + 4)) !== "link") continue;
    const hash = [...bytes.subarray(at + 8, at + 8 + hashBytes)];
    return { paths, shared: hash.map((byte) => byte.toString(16).padStart(2, "0")).join("") };
  }
  return { paths };
}

function readVarint(view: DataView, start: number): { value: number; end: number } {
  let end = start;
  let value = view.getUint8(end) & 0x7f;
  while (view.getUint8(end++) & 0x80) value = (value + 1) * 128 + (view.getUint8(end) & 0x7f);
  return { value, end };
}

function joined(first: Uint8Array, second: Uint8Array): Uint8Array {
  if (first.length === 0) return second;
  const both = new Uint8Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}
