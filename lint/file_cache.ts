import type { SourceFile } from "../text/source.ts";

/** A parse can take fifty times the memory of its text. */
const MOST_CHARACTERS = 2_000_000;

/**
 * The files that were opened lately. A parse lives as long as its file's object, so handing out the same object for
 * the same text saves parsing it again. One cache can serve many runs: a file whose text has changed gets a new object.
 */
export class FileCache {
  /** The least recently used comes first. */
  readonly #files = new Map<string, SourceFile>();
  #characters = 0;

  /** `path` is the one that reports show. */
  fileWith(path: string, text: string): SourceFile {
    const known = this.#files.get(path);
    if (known) this.#drop(known);
    for (const oldest of this.#files.values()) {
      if (this.#characters + text.length <= MOST_CHARACTERS) break;
      this.#drop(oldest);
    }
    const file = known?.text === text ? known : { path, text };
    this.#files.set(path, file);
    this.#characters += text.length;
    return file;
  }

  #drop({ path, text }: SourceFile): void {
    this.#files.delete(path);
    this.#characters -= text.length;
  }
}
