import { IGNORE_MARK } from "../reading.ts";
import { mayHoldCommand } from "./filters.ts";

// What the parser is given in place of a Python file. Every rewrite keeps the length, so offsets stay right.

/** The grammar loses its way in some valid forms of `with` and `case`. Each becomes a form that it knows. */
function withinGrammar(source: string): string {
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
const SHORT_FUNCTION = 600;
/** A string or a comment, which may hold anything, or the start of a line with code. */
const TOKEN = /"""[^]*?"""|'''[^]*?'''|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|#.*|^([ \t]*)(?=[^\s#"')\]}])/gm;

/** Parsing is most of the cost of a large file, so each function that can't bear on a git command loses its body. */
function withoutIdleFunctions(source: string): string {
  let result = "";
  let done = 0;
  let open: { start: number; indent: number } | undefined;
  const close = (end: number): void => {
    const text = source.slice(open!.start, end);
    const matters = mayHoldCommand(text) || text.includes(IGNORE_MARK) ||
      (text.length < SHORT_FUNCTION && /git|subprocess|system|popen/i.test(text));
    const stub = `${" ".repeat(open!.indent)}def _():0\n`;
    if (matters || text.length <= stub.length + 1) return;
    result += source.slice(done, open!.start) + stub.slice(0, -1) + "#".padEnd(text.length - stub.length) + "\n";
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

/** A command in a module-level variable can be run by any function, so then all of them are kept. */
export function forParser(source: string): string {
  const keepsAll = source.length < SMALL_FILE || /^\w+ *(?::.*)?= *.*\b(?:push|fetch|pull)\b/m.test(source);
  return withinGrammar(keepsAll ? source : withoutIdleFunctions(source));
}
