import type * as Syntax from "unbash";
import { forEachChild, parse } from "unbash";
import { LimitError, LIMITS } from "../../text/limits.ts";
import type { Word } from "../../text/word.ts";
import { lazy } from "../lazy.ts";
import { parseTextOnce } from "../parse_cache.ts";
import { IGNORE_MARK, type Reading } from "../reading.ts";

/** Parses a script and hands its ignore comments to the reading. */
export function parseShell(script: Word, reading: Reading): Syntax.ParsedScript {
  const tree = parseTextOnce(script, parse);
  if (tree.errors?.some((error) => error.message.includes("nesting depth"))) {
    throw new LimitError("the depth of nesting", LIMITS.nesting);
  }
  if (script.text.includes(IGNORE_MARK)) {
    const marked = markedNodes(tree, script.text, []);
    const isInWord = (offset: number): boolean => {
      const innermost = marked.findLast(({ pos, end }) => pos <= offset && offset < end);
      return innermost !== undefined && innermost.type !== "Script";
    };
    reading.findComments(script, /(?<=^|[\s;])#/g, isInWord);
  }
  return tree;
}

export function parsesAsShell(script: Word): boolean {
  return !parseTextOnce(script, parse).errors?.length;
}

const zsh = lazy(() => import("./zsh/commands.ts"));

/** The same script, with each of zsh's own forms spelled as bash would. */
export function zshAsBash(script: Word): Word {
  return zsh().rewriteCommands(script);
}

/** The words, and the scripts inside words, that hold an ignore mark. Outer ones come first. */
function markedNodes(node: Syntax.SyntaxNode, text: string, found: Syntax.SyntaxNode[]): Syntax.SyntaxNode[] {
  if (node.type === "Word" || node.type === "HereDocBody" || node.type === "Script") {
    if (!text.slice(node.pos, node.end).includes(IGNORE_MARK)) return found;
    found.push(node);
  }
  forEachChild(node, (child) => markedNodes(child, text, found));
  return found;
}
