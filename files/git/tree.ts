import type { FileType, FolderEntry } from "../host.ts";
import { isInside, join, relativePath } from "../paths.ts";
import { DISK, type Tree } from "../tree.ts";
import { Blobs } from "./blobs.ts";
import type { Git } from "./process.ts";

/** One row of the index or of a commit's tree. The path starts at the root. */
export interface TrackedFile {
  readonly path: string;
  readonly mode: string;
  readonly id: string;
}

const LINK_MODE = "120000";
const SUBMODULE_MODE = "160000";
const MOST_LINKS = 40;

const FILE: FileType = { isFile: true, isDirectory: false, isSymlink: false };
const FOLDER: FileType = { isFile: false, isDirectory: true, isSymlink: false };
const LINK: FileType = { isFile: false, isDirectory: false, isSymlink: true };

export function isRegular({ mode }: TrackedFile): boolean {
  return mode !== LINK_MODE && mode !== SUBMODULE_MODE;
}

function notFound(): Error {
  return Object.assign(new Error("no such file or folder"), { code: "ENOENT" });
}

/** The work tree as the index or a commit has it. A submodule is an empty folder. `.git` and all else is on the disk. */
export class GitTree implements Tree {
  readonly isAllTracked = true;
  /** The files whose content was asked for, and is not in the clone. */
  readonly missing: string[] = [];
  readonly #root: string;
  readonly #realRoot: string;
  readonly #files = new Map<string, TrackedFile>();
  readonly #folders = new Map<string, FolderEntry[]>([["", []]]);
  readonly #blobs: Blobs;

  /** `mayBeRead` picks the files that are worth reading ahead. */
  constructor(git: Git, files: readonly TrackedFile[], mayBeRead: (path: string) => boolean) {
    this.#root = git.root;
    this.#realRoot = DISK.realPath(git.root) ?? git.root;
    for (const file of files) {
      if (file.mode === SUBMODULE_MODE) this.#addFolder(file.path);
      else {
        this.#files.set(file.path, file);
        this.#addEntry(file.path, file.mode === LINK_MODE ? LINK : FILE);
      }
    }
    this.#blobs = new Blobs(git, files.filter((file) => isRegular(file) && mayBeRead(file.path)).map(({ id }) => id));
  }

  stat(path: string): FileType {
    const name = this.#nameOf(path);
    if (name === undefined) return DISK.stat(path);
    const found = this.#follow(name);
    if (found === undefined) throw notFound();
    return this.#folders.has(found) ? FOLDER : FILE;
  }

  realPath(path: string): string | undefined {
    const name = this.#nameOf(path);
    if (name === undefined) return DISK.realPath(path);
    const found = this.#follow(name);
    return found === undefined ? undefined : found === "" ? this.#realRoot : join(this.#realRoot, found);
  }

  entries(folder: string): readonly FolderEntry[] {
    const name = this.#nameOf(folder);
    if (name === undefined) return DISK.entries(folder);
    const found = this.#follow(name);
    const entries = found === undefined ? undefined : this.#folders.get(found);
    if (!entries) throw notFound();
    return entries.sort((a, b) => a.name < b.name ? -1 : 1);
  }

  read(path: string, most: number): Uint8Array {
    const name = this.#nameOf(path);
    if (name === undefined) return DISK.read(path, most);
    const file = this.#files.get(this.#follow(name) ?? "");
    if (!file) throw notFound();
    const bytes = this.#blobs.read(file.id);
    if (bytes) return bytes.subarray(0, most);
    this.missing.push(file.path);
    throw new Error("this clone lacks its content");
  }

  #addEntry(path: string, type: FileType): void {
    const slash = path.lastIndexOf("/");
    this.#addFolder(path.slice(0, Math.max(0, slash))).push({ name: path.slice(slash + 1), ...type });
  }

  #addFolder(path: string): FolderEntry[] {
    if (!this.#folders.has(path)) {
      this.#folders.set(path, []);
      this.#addEntry(path, FOLDER);
    }
    return this.#folders.get(path)!;
  }

  /** A path from the root, or undefined for one that git doesn't keep. */
  #nameOf(path: string): string | undefined {
    const root = [this.#root, this.#realRoot].find((one) => isInside(one, path));
    const name = root === undefined ? undefined : relativePath(root, path);
    return name === ".git" || name?.startsWith(".git/") ? undefined : name;
  }

  /** Where a path leads after symbolic links. One that leaves the tree leads nowhere. */
  #follow(name: string): string | undefined {
    const pending = name.split("/");
    const reached: string[] = [];
    for (let links = 0, part; (part = pending.shift()) !== undefined;) {
      if (part === "" || part === ".") continue;
      if (part === "..") {
        if (reached.pop() === undefined) return undefined;
        continue;
      }
      const path = [...reached, part].join("/");
      const file = this.#files.get(path);
      if (!file && !this.#folders.has(path)) return undefined;
      if (file?.mode !== LINK_MODE) {
        reached.push(part);
        continue;
      }
      const target = new TextDecoder().decode(this.#blobs.read(file.id));
      if (target === "" || target.startsWith("/") || ++links > MOST_LINKS) return undefined;
      pending.unshift(...target.split("/"));
    }
    return reached.join("/");
  }
}
