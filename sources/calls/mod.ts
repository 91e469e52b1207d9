import type { SourceFile, Span } from "../../text/source.ts";
import type { Word } from "../../text/word.ts";
import { lazy } from "../lazy.ts";
import type { Machine } from "../machine.ts";
import type { Shell } from "../shell/interpreter.ts";
import type { Outcome } from "../shell/outcome.ts";
import { absolutePath } from "./paths.ts";

const calls = lazy(() => import("./follow.ts"));

/** A path, a value that may be one, or the name of a program that runs the project's files. */
const MAY_CALL =
  /[/\\\uFFFC]|\.\w+$|^(?:\.|source|(?:ba|z|da|k|a)?sh|g?make|just|task|npm|yarn|pnpm|bun|deno|node|python[\d.]*|ruby|go|run-[sp]|npm-run-all2?)$/;

/** Replays a command that runs a script, target or task of the work tree. Undefined for any other command. */
export function followCall(shell: Shell, words: readonly Word[], span: Span): Outcome | undefined {
  const mayCall = shell.machine.reading.around.files && words.some((word) => MAY_CALL.test(word.text));
  return mayCall ? calls().follow(shell, words, span) : undefined;
}

/** Replays the package scripts that `npm version` and `npm publish` run, once the tool itself is accounted for. */
export function followLifecycle(shell: Shell, words: readonly Word[], span: Span): void {
  if (/^(?:npm|yarn|pnpm|bun) (?:version|publish)$/.test(words.slice(0, 2).join(" "))) followCall(shell, words, span);
}

/** Gives a shell script's `$0` and `BASH_SOURCE` the file's own path. */
export function nameScript(machine: Machine, file: SourceFile, names = ["0", "BASH_SOURCE"]): void {
  const path = machine.reading.around.files?.pathOf(file);
  if (path === undefined) return;
  for (const name of names) machine.assign(name, absolutePath(machine, path, `$${name}`, { file, start: 0, end: 0 }));
}
