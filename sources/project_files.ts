import type { SourceFile } from "../text/source.ts";

/** The other files of the work tree, for a reader that follows a call. Paths start at its root, and use `/`. */
export interface ProjectFiles {
  /** The same object for each call. Undefined where the work tree has no such file. */
  open(path: string): SourceFile | undefined;
  typeOf(path: string): "file" | "folder" | undefined;
  /** The names of the files and folders directly inside a folder. */
  list(folder: string): readonly string[];
  pathOf(file: SourceFile): string;
}
