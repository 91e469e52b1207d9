import { decode, type Decoded } from "../files/encoding.ts";
import { host } from "../files/host.ts";
import { resolve } from "../files/paths.ts";
import { readPipe } from "../files/pipe.ts";
import { readBytes, reasonOf } from "../files/read.ts";
import { recognisePiped } from "../lint/piped_text.ts";
import { UsageError } from "../lint/usage_error.ts";

/** A text that came through a pipe. */
export interface Piped extends ReturnType<typeof recognisePiped> {
  /** What reports call it. Missing for standard input with no name. */
  readonly name?: string;
  /** The absolute path that it stands for. */
  readonly path: string;
  readonly decoded: Decoded;
}

/** Reads standard input and the pipes of `<(…)`, which are named after their descriptors. */
export function readPipes(operands: readonly string[], givenName: string | undefined, cwd: string): Piped[] {
  return operands.map((operand) => {
    const descriptor = Number(/\d*$/.exec(operand)![0]);
    let decoded: Decoded;
    try {
      decoded = decode(descriptor === 0 ? readBytes(host.stdin) : readPipe(`/dev/fd/${descriptor}`));
    } catch (error) {
      throw new UsageError(`can't read ${descriptor === 0 ? "standard input" : operand}: ${reasonOf(error)}`);
    }
    const name = givenName ?? (descriptor === 0 ? undefined : `pipe-${descriptor}`);
    return { ...recognisePiped(decoded.text, name), name, path: resolve(cwd, name ?? "stdin"), decoded };
  });
}
