import { LimitError, LIMITS } from "../text/limits.ts";
import { decode } from "./encoding.ts";
import { type FileType, type FolderEntry, host } from "./host.ts";
import { entriesOf } from "./list.ts";
import { basename, dirname, isInside, join, relativePath } from "./paths.ts";
import { readUpTo, realPathOf } from "./read.ts";

/**
 * Where a run gets its files: the disk, git's index, a commit, or an editor's buffers. Paths are absolute.
 * Each method but `realPath` throws where it fails, and the error's `code` or message says why.
 */
export interface Tree {
  /** What a path leads to, after symbolic links. */
  stat(path: string): FileType;
  /** A path without symbolic links, or undefined where it leads nowhere. */
  realPath(path: string): string | undefined;
  /** What is directly inside a folder, sorted by name. */
  entries(folder: string): readonly FolderEntry[];
  /** The first `most` bytes of a file. They are valid until the next call. */
  read(path: string, most: number): Uint8Array;
  /** It holds only files that git tracks, so .gitignore has no say. */
  readonly isAllTracked?: boolean;
}

export const DISK: Tree = {
  stat: (path) => host.statSync(path),
  realPath: realPathOf,
  entries: entriesOf,
  read: readUpTo,
};

const FILE: FileType = { isFile: true, isDirectory: false, isSymlink: false };
const FOLDER: FileType = { isFile: false, isDirectory: true, isSymlink: false };

/** A tree in which these texts, by absolute path, replace files or add to them. */
export function withOverlay(base: Tree, texts: ReadonlyMap<string, string>): Tree {
  const below = (folder: string): string[] =>
    [...texts.keys()].filter((path) => path !== folder && isInside(folder, path));
  const isNewFolder = (path: string): boolean => !statIn(base, path) && below(path).length > 0;
  const realPath = (path: string): string | undefined => {
    const real = base.realPath(path);
    if (real || !(texts.has(path) || isNewFolder(path))) return real;
    const folder = realPath(dirname(path));
    return folder && join(folder, basename(path));
  };
  return {
    isAllTracked: base.isAllTracked,
    realPath,
    stat: (path) => texts.has(path) ? FILE : isNewFolder(path) ? FOLDER : base.stat(path),
    entries(folder) {
      const entries = new Map((isNewFolder(folder) ? [] : base.entries(folder)).map((entry) => [entry.name, entry]));
      for (const path of below(folder)) {
        const [name = "", deeper] = relativePath(folder, path).split("/");
        if (!entries.has(name)) entries.set(name, { name, ...deeper ? FOLDER : FILE });
      }
      return [...entries.values()].sort((a, b) => a.name < b.name ? -1 : 1);
    },
    read(path, most) {
      const text = texts.get(path);
      return text === undefined ? base.read(path, most) : new TextEncoder().encode(text).subarray(0, most);
    },
  };
}

/** What a path leads to, or undefined where that can't be found out. */
export function statIn(tree: Tree, path: string): FileType | undefined {
  try {
    return tree.stat(path);
  } catch {
    return undefined;
  }
}

/** What is directly inside a folder that need not exist. */
export function entriesIn(tree: Tree, folder: string): readonly FolderEntry[] {
  try {
    return tree.entries(folder);
  } catch {
    return [];
  }
}

/** A whole regular file, valid until the next read. Throws where it is larger than the limit. */
export function bytesIn(tree: Tree, path: string): Uint8Array {
  const bytes = tree.read(path, LIMITS.fileBytes + 1);
  if (bytes.length > LIMITS.fileBytes) throw new LimitError("the size in bytes", LIMITS.fileBytes);
  return bytes;
}

/** Throws for anything but a regular file, before it is opened: opening a pipe can block. */
export function textIn(tree: Tree, path: string): string {
  const { isFile, isDirectory } = tree.stat(path);
  if (!isFile) throw new Error(isDirectory ? "it is a folder" : "it is not a regular file");
  return decode(bytesIn(tree, path)).text;
}
