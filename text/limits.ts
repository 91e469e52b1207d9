/** Bounds on one file, far above real use. docs/limits.md explains each. */
export const LIMITS = {
  fileBytes: 10 * 1024 * 1024,
  nesting: 200,
  valueLength: 1_000_000,
  valueParts: 10_000,
  /** A file gets these, and two more for each of its characters. */
  steps: 200_000,
  arguments: 1000,
  yamlNodes: 1_000_000,
  includeDepth: 10,
  includedFiles: 1000,
  callDepth: 20,
  /** Calls into other files, from one job or script. */
  calls: 1000,
  calledCharacters: 20_000_000,
} as const;

/** A file passed one of the limits. The message names it. */
export class LimitError extends Error {
  constructor(what: string, limit: number) {
    super(`${what} exceeds the limit of ${String(limit).replace(/\B(?=(?:\d{3})+$)/g, ",")}`);
  }
}

/** Counts how deep a recursive reader is, and stops it at the nesting limit. */
export class Depth {
  #depth = 0;

  within<T>(work: () => T): T {
    if (this.#depth >= LIMITS.nesting) throw new LimitError("the depth of nesting", LIMITS.nesting);
    this.#depth++;
    try {
      return work();
    } finally {
      this.#depth--;
    }
  }
}
