import type { SourceFile, Span } from "../../text/source.ts";
import type { Word } from "../../text/word.ts";
import type { Machine } from "../machine.ts";
import type { Shell } from "../shell/interpreter.ts";
import type { Outcome } from "../shell/outcome.ts";
import { absolutePath } from "./paths.ts";

/** Replays a command that runs a script, target or task of the work tree. Undefined for any other command. */
export function followCall(_shell: Shell, _words: readonly Word[], _span: Span): Outcome | undefined {
  return undefined;
}

/** Gives a shell script's `$0` and `BASH_SOURCE` the file's own path. */
export function nameScript(machine: Machine, file: SourceFile, names = ["0", "BASH_SOURCE"]): void {
  const path = machine.reading.around.files?.pathOf(file);
  if (path === undefined) return;
  for (const name of names) machine.assign(name, absolutePath(machine, path, `$${name}`, { file, start: 0, end: 0 }));
}
