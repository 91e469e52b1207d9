import { type Hover, MarkupKind, type Position } from "vscode-languageserver";
import { printable } from "../report/printable.ts";
import { transfersIn } from "./analysis.ts";
import type { Editor, Snapshot } from "./editor.ts";

/** Says what the pushes, fetches and pulls on a line do. It is plain text, since it quotes the file. */
export async function hoverAt(editor: Editor, document: Snapshot, position: Position): Promise<Hover | null> {
  const line = position.line + 1;
  const here = (await transfersIn(editor, document)).filter((one) => one.line <= line && line <= one.endLine);
  const sentences = new Set(here.map(({ command, summary }) => printable(`git ${command}: ${summary}`)));
  return sentences.size > 0 ? { contents: { kind: MarkupKind.PlainText, value: [...sentences].join("\n\n") } } : null;
}
