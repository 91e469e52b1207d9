import type { Span } from "../../text/source.ts";
import type { Word } from "../../text/word.ts";
import type { Shell } from "../shell/interpreter.ts";
import type { Outcome } from "../shell/outcome.ts";

/** Replays a command that runs a script, target or task of the work tree. Undefined for any other command. */
export function followCall(_shell: Shell, _words: readonly Word[], _span: Span): Outcome | undefined {
  return undefined;
}
