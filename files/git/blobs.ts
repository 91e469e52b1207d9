import type { Git } from "./process.ts";

/** Starting git costs as much as reading a hundred small files, so a file's neighbours are read along with it. */
const BATCH_FILES = 256;
/** A larger file is read only when it is asked for. */
const BATCH_FILE_BYTES = 256 * 1024;
const BATCHES_KEPT = 8;

type Contents = ReadonlyMap<string, Uint8Array>;

/** Reads the contents of files from git's objects, by their ids. */
export class Blobs {
  readonly #positions: ReadonlyMap<string, number>;
  readonly #batches = new Map<number, Contents>();
  #lastAlone: Contents = new Map();

  /** `likely` are the ids that will probably be asked for, in the order of their paths. */
  constructor(readonly git: Git, readonly likely: readonly string[]) {
    this.#positions = new Map(likely.map((id, position) => [id, position]));
  }

  /** Undefined where the clone lacks the object, as a partial clone may. */
  read(id: string): Uint8Array | undefined {
    const position = this.#positions.get(id);
    const batched = position === undefined ? undefined : this.#batch(Math.floor(position / BATCH_FILES)).get(id);
    if (batched) return batched;
    if (!this.#lastAlone.has(id)) this.#lastAlone = this.#contents([id]);
    return this.#lastAlone.get(id);
  }

  #batch(number: number): Contents {
    const start = number * BATCH_FILES;
    const batch = this.#batches.get(number) ??
      this.#contents(this.#small(this.likely.slice(start, start + BATCH_FILES)));
    this.#batches.delete(number);
    this.#batches.set(number, batch);
    if (this.#batches.size > BATCHES_KEPT) this.#batches.delete(this.#batches.keys().next().value!);
    return batch;
  }

  #small(ids: readonly string[]): string[] {
    const { isOk, stdout } = this.git.try("cat-file", ["--batch-check"], `${ids.join("\n")}\n`);
    const lines = new TextDecoder().decode(stdout).split("\n").slice(0, -1);
    const small = lines.map((line) => line.split(" ")).filter(([, , size]) => Number(size) <= BATCH_FILE_BYTES);
    // An older git stops at the first object that a partial clone lacks.
    const rest = isOk ? [] : ids.slice(lines.length + 1);
    return [...small.map(([id]) => id!), ...rest.length > 0 ? this.#small(rest) : []];
  }

  /** `cat-file --batch` prints `ID blob SIZE`, a line end, the content and another line end. */
  #contents(ids: readonly string[]): Contents {
    const contents = new Map<string, Uint8Array>();
    if (ids.length === 0) return contents;
    const { stdout } = this.git.try("cat-file", ["--batch"], `${ids.join("\n")}\n`);
    for (let start = 0, end; (end = stdout.indexOf(0x0a, start)) >= 0;) {
      const [id = "", , size] = new TextDecoder().decode(stdout.subarray(start, end)).split(" ");
      start = end + 1;
      if (size === undefined) continue;
      contents.set(id, stdout.subarray(start, start + Number(size)));
      start += Number(size) + 1;
    }
    return contents;
  }
}
