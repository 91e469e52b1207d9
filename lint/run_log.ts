import { mentionsTransfer } from "../sources/reading.ts";
import { LimitError, LIMITS } from "../text/limits.ts";
import { maskSecrets } from "../text/secrets.ts";
import type { Skipped, Trouble } from "./types.ts";

function describe(error: unknown): string {
  const isOverflow = error instanceof RangeError && /call stack/i.test(error.message);
  const limit = isOverflow ? new LimitError("the depth of nesting", LIMITS.nesting) : error;
  return limit instanceof LimitError
    ? limit.message
    : `lint-refspecs failed on this file, which is a bug in it: ${error}`;
}

function byPath(a: { readonly path: string }, b: { readonly path: string }): number {
  return a.path < b.path ? -1 : a.path > b.path ? 1 : 0;
}

/** What a run has to say about its files, apart from findings. Paths are as reports show them. */
export class RunLog {
  files = 0;
  readonly #problems = new Map<string, Trouble>();
  readonly #skipped = new Map<string, Skipped>();

  problem(path: string, message: string, weight: Trouble["weight"]): void {
    this.#problems.set(`${path} ${message}`, { path, message: maskSecrets(message).slice(0, 500), weight });
  }

  /** Reading or judging a file threw. A config comes without its text, since it may be many files, and always matters. */
  failure({ path, text }: { readonly path: string; readonly text?: string }, error: unknown): void {
    this.problem(path, describe(error), text === undefined || mentionsTransfer(text) ? "warning" : "none");
  }

  skip(skipped: Skipped): void {
    this.#skipped.set(skipped.path, skipped);
  }

  get problems(): Trouble[] {
    return [...this.#problems.values()].sort(byPath);
  }

  get skipped(): Skipped[] {
    return [...this.#skipped.values()].sort(byPath);
  }
}
