import { host, type Stream } from "../files/host.ts";
import { isInside, join, resolve } from "../files/paths.ts";
import { errorCode, reasonOf, statOf, whenReady } from "../files/read.ts";
import { UsageError } from "../lint/usage_error.ts";
import { type Paint, painter } from "../report/paint.ts";
import { plural, printable } from "../report/printable.ts";
import type { CommandLine } from "./arguments.ts";

/** A pipe takes this many bytes whole or not at all. */
const ATOMIC_WRITE = 4096;

/** When a non-blocking pipe fills up, Deno throws without saying how much it wrote or kept of an unfinished line. */
function nextPiece(bytes: Uint8Array, start: number): Uint8Array {
  const piece = bytes.subarray(start, start + ATOMIC_WRITE);
  return piece.subarray(0, piece.lastIndexOf(0x0a) + 1 || piece.length);
}

/** A reader that has gone, as `head` does, is no error. */
function write(stream: Stream, content: string | Uint8Array): void {
  const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
  try {
    for (let done = 0; done < bytes.length;) done += whenReady(() => stream.writeSync(nextPiece(bytes, done)));
  } catch (error) {
    const isReaderGone = errorCode(error) === "EPIPE" || (error as Error).name === "BrokenPipe";
    if (stream === host.stdout && !isReaderGone) throw new UsageError(`can't write the report: ${reasonOf(error)}`);
  }
}

function isCapableTerminal(stream: Stream): boolean {
  return stream.isTerminal() && host.env.get("TERM") !== "dumb";
}

/** Lines for standard error that are printable already. */
export function log(lines: string): void {
  write(host.stderr, lines);
}

/** One line on standard error. */
export function say(message: string): void {
  log(`lint-refspecs: ${printable(message)}\n`);
}

/** A line that --quiet leaves out. */
export function inform({ verbosity }: CommandLine, message: string): void {
  if (verbosity !== "quiet") say(message);
}

/**
 * The folder that the user typed the command in. A Deno task starts elsewhere, beside its deno.json, and keeps the
 * user's folder in INIT_CWD. Any process can inherit that variable, so it counts only where a task is plausible.
 */
export function userFolder(): string {
  const initial = host.env.get("INIT_CWD");
  const cwd = host.cwd();
  if (!initial || !("Deno" in globalThis)) return cwd;
  const isOurTask = cwd === resolve(import.meta.dirname ?? "", "..");
  const isUsersTask = isInside(cwd, initial) && ["deno.json", "deno.jsonc"].some((name) => statOf(join(cwd, name)));
  return isOurTask || isUsersTask ? initial : cwd;
}

/** Throws where a flag names a file to write that mustn't be replaced. */
export async function checkTargets(line: CommandLine, filesRead: Iterable<string> = []): Promise<void> {
  if (!line.output && !line.writeBaseline) return;
  (await import("./overwrite.ts")).checkOverwrites(line, userFolder(), filesRead);
}

export async function writeFile(name: string, text: string | Uint8Array): Promise<void> {
  const { writeContent } = await import("../files/write.ts");
  try {
    writeContent(resolve(userFolder(), name), text);
  } catch (error) {
    throw new UsageError(`${name}: can't write it: ${reasonOf(error)}`);
  }
}

/** Sends a report where `--output` says. */
export async function emit({ output }: Pick<CommandLine, "output">, text: string | Uint8Array): Promise<void> {
  if (output) await writeFile(output, text);
  else write(host.stdout, text);
}

export function painterFor({ color, output }: CommandLine): Paint {
  return painter(
    color === "always" || (color === "auto" && !output && !host.env.get("NO_COLOR") && isCapableTerminal(host.stdout)),
  );
}

const QUIET_MILLISECONDS = 500;
const UPDATE_MILLISECONDS = 100;

/** A count of files that appears once a run has taken a while, and only on a terminal. */
export class Progress {
  #due = performance.now() + QUIET_MILLISECONDS;
  #isShown = false;
  readonly #isWanted: boolean;

  constructor(isAllowed: boolean) {
    this.#isWanted = isAllowed && isCapableTerminal(host.stderr);
  }

  readonly update = (files: number): void => {
    if (!this.#isWanted || performance.now() < this.#due) return;
    this.#due = performance.now() + UPDATE_MILLISECONDS;
    this.#isShown = true;
    write(host.stderr, `\rlint-refspecs: ${plural(files, "file")} so far`);
  };

  clear(): void {
    if (this.#isShown) write(host.stderr, "\r\x1b[K");
    this.#isShown = false;
  }
}
