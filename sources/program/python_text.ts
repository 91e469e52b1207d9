import { IGNORE_MARK } from "../reading.ts";
import { mayHoldCommand } from "./filters.ts";

// What the parser is given in place of a Python file. Every rewrite keeps the length, so offsets stay right.

/** The grammar loses its way in some valid forms of `with` and `case`. Each becomes a form that it knows. */
export function withinGrammar(source: string): string {
  return source
    .replace(
      /^[ \t]*(?:async )?with \((?:[^\n]*\n){0,40}?[^\n]*:[ \t]*(?:#.*)?$/gm,
      (header) =>
        header.replace(/(?:async )?with \(/, (start) => `${"if _".padEnd(start.length - 1)}(`).replaceAll(
          " as ",
          " or ",
        ),
    )
    .replace(/(?<= as )\([\w\s,]{1,200}\)(?=[:,])/g, (targets) => "_".repeat(targets.length))
    .replace(/^[ \t]*case .*\(\).*:$/gm, (pattern) => pattern.replaceAll("()", "  "));
}

const SMALL_FILE = 8000;
/** A string or a comment, which may hold anything, or the start of a line with code. */
const TOKEN = /"""[^]*?"""|'''[^]*?'''|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|#.*|^([ \t]*)(?=[^\s#"')\]}])/gm;

/** Parsing is most of the cost of a large file, so a stub takes the place of each function that holds no git command. */
function withoutIdleFunctions(source: string, skipped: Map<number, number>): string {
  let result = "";
  let done = 0;
  let open: { start: number; indent: number } | undefined;
  const close = (end: number): void => {
    const text = source.slice(open!.start, end);
    const matters = mayHoldCommand(text, "python") || text.includes(IGNORE_MARK);
    const stub = `${" ".repeat(open!.indent)}def _():0\n`;
    if (matters || text.length <= stub.length + 1) return;
    result += source.slice(done, open!.start) + stub.slice(0, -1) + "#".padEnd(text.length - stub.length) + "\n";
    skipped.set(open!.start + open!.indent, end);
    done = end;
  };
  for (const { 1: indent, index } of source.matchAll(TOKEN)) {
    if (indent === undefined || (open && indent.length > open.indent)) continue;
    if (open) close(index);
    open = /^(?:async )?def /.test(source.slice(index + indent.length, index + indent.length + 10))
      ? { start: index, indent: indent.length }
      : undefined;
  }
  if (open) close(source.length);
  return result + source.slice(done);
}

/** `skipped` has the end of each function that was left out, by its start. */
export function forParser(text: string): { source: string; skipped: ReadonlyMap<number, number> } {
  const skipped = new Map<number, number>();
  return { source: withinGrammar(text.length < SMALL_FILE ? text : withoutIdleFunctions(text, skipped)), skipped };
}
