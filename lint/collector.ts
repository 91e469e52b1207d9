import { mentionsTransfer, type Reading } from "../sources/reading.ts";
import { NotLoaded } from "../sources/lazy.ts";
import { rootedAt } from "../files/paths.ts";
import { LimitError, LIMITS } from "../text/limits.ts";
import { maskSecrets } from "../text/secrets.ts";
import type { SourceFile } from "../text/source.ts";
import { toDiagnostics } from "./diagnostics.ts";
import { judge } from "./judge.ts";
import type { Project } from "./project.ts";
import type { Diagnostic, Listed, Run, Trouble } from "./types.ts";

type Located = Pick<Diagnostic, "path" | "line"> & { readonly column?: number };

function byPlace(a: Located, b: Located): number {
  return a.path === b.path ? a.line - b.line || (a.column ?? 0) - (b.column ?? 0) : a.path < b.path ? -1 : 1;
}

function describe(error: unknown): string {
  const isOverflow = error instanceof RangeError && /call stack/i.test(error.message);
  const limit = isOverflow ? new LimitError("the depth of nesting", LIMITS.nesting) : error;
  return limit instanceof LimitError
    ? limit.message
    : `lint-refspecs failed on this file, which is a bug in it: ${error}`;
}

/** Keeps the findings of a run, and nothing else of its files. */
export class Collector {
  readonly #findings = new Map<string, Diagnostic>();
  readonly #problems = new Map<string, Trouble>();
  readonly #transfers: Listed[] = [];

  constructor(readonly cwd: string, readonly listsTransfers: boolean) {}

  problem(path: string, message: string, weight: Trouble["weight"]): void {
    this.#problems.set(`${path} ${message}`, { path, message: maskSecrets(message).slice(0, 500), weight });
  }

  /** Runs a reader and judges what it found. Whatever goes wrong, what was read until then still counts.
   * A config comes without its text, since it may be many files, and always matters. */
  async add(
    file: Pick<SourceFile, "path"> & { readonly text?: string },
    reading: Reading,
    { root, settings }: Project,
    read: () => void | Promise<void>,
  ): Promise<void> {
    const attempt = async (work: () => void | Promise<void>): Promise<void> => {
      try {
        await work();
      } catch (error) {
        if (error instanceof NotLoaded) throw error;
        this.problem(
          file.path,
          describe(error),
          file.text === undefined || mentionsTransfer(file.text) ? "warning" : "none",
        );
      }
    };
    await attempt(read);
    const [first] = reading.problems;
    if (first) this.problem(file.path, first, "warning");
    await attempt(async () => {
      if (this.listsTransfers) {
        const { listTransfers } = await import("./listing.ts");
        for (const row of listTransfers(reading.transfers)) this.#transfers.push(row);
        return;
      }
      const { comments } = reading;
      const all = judge(reading, settings);
      const judgements = comments.length > 0 ? (await import("./suppressions.ts")).suppress(all, comments) : all;
      for (const one of toDiagnostics(judgements, settings, rootedAt(root, this.cwd))) {
        this.#findings.set(`${one.rule} ${one.line} ${one.column} ${one.path}`, one);
      }
    });
  }

  collected(): Pick<Run, "findings" | "problems" | "transfers"> {
    return {
      findings: [...this.#findings.values()].sort(byPlace),
      problems: [...this.#problems.values()].sort((a, b) => a.path < b.path ? -1 : a.path > b.path ? 1 : 0),
      transfers: this.#transfers.sort(byPlace),
    };
  }
}
