import { findNodeAtLocation, type Node, type ParseError, parseTree, printParseErrorCode, visit } from "jsonc-parser";
import type { SourceFile, Span } from "../../text/source.ts";
import { Word } from "../../text/word.ts";
import { placeBeside } from "../calls/caller.ts";
import { Machine } from "../machine.ts";
import { parseOnce } from "../parse_cache.ts";
import { unescape } from "../program/escapes.ts";
import type { Reader, Reading } from "../reading.ts";
import { runShell } from "../shell/mod.ts";

/** One of the `scripts` of package.json, or of the `tasks` of deno.json. */
export interface JsonScript {
  readonly name: string;
  readonly span: Span;
  readonly command?: Word;
  /** The tasks that Deno runs before it. */
  readonly dependencies: readonly string[];
}

function parseScripts(file: SourceFile, reading: Reading): JsonScript[] {
  const errors: ParseError[] = [];
  const root = parseTree(file.text, errors, { allowTrailingComma: true });
  const [error] = errors;
  if (error) {
    const reason = printParseErrorCode(error.error).replace(/\B[A-Z]/g, " $&").toLowerCase();
    reading.syntaxError("JSON", Word.at(file), error.offset, reason);
  }
  visit(file.text, { onComment: (offset, length) => reading.comment(Word.at(file, offset, offset + length)) });

  const key = /package\.json$/i.test(file.path) ? "scripts" : "tasks";
  return ((root && findNodeAtLocation(root, [key]))?.children ?? []).map(({ children = [], offset, length }) => {
    const [name, value] = children;
    const field = (name: string): Node | undefined =>
      value?.type === "object" ? findNodeAtLocation(value, [name]) : undefined;
    const command = field("command") ?? value;
    return {
      name: String(name?.value),
      span: { file, start: offset, end: offset + length },
      command: command?.type === "string"
        ? unescape(Word.at(file, command.offset + 1, command.offset + command.length - 1), '"')
        : undefined,
      dependencies: field("dependencies")?.children?.map((item) => String(item.value)) ?? [],
    };
  });
}

export function scriptsOf(file: SourceFile, reading: Reading): readonly JsonScript[] {
  return parseOnce(file, reading, parseScripts);
}

export const readJsonScripts: Reader = (file, reading) => {
  for (const { span, command } of scriptsOf(file, reading)) {
    if (!command) continue;
    const machine = new Machine(reading);
    machine.changeFolder(placeBeside(machine, file));
    machine.at(span, () => runShell(machine, command));
  }
};
