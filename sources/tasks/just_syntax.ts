import type { SourceFile, Span } from "../../text/source.ts";
import { Word } from "../../text/word.ts";
import type { Reading } from "../reading.ts";

export interface Parameter {
  readonly name: string;
  /** An expression. */
  readonly fallback?: Word;
  readonly isExported: boolean;
  /** It takes all the remaining arguments. */
  readonly isVariadic: boolean;
}

export interface Dependency {
  readonly name: string;
  /** Expressions. */
  readonly args: readonly Word[];
  /** It stands after `&&`, and runs after the recipe. */
  readonly isLater: boolean;
}

export interface Recipe {
  readonly name: string;
  readonly span: Span;
  readonly attributes: string;
  readonly parameters: readonly Parameter[];
  readonly dependencies: readonly Dependency[];
  readonly body: Word;
}

export interface Justfile {
  readonly recipes: Recipe[];
  readonly variables: Map<string, { readonly expression: Word; readonly isExported: boolean }>;
  readonly aliases: Map<string, string>;
  readonly settings: Map<string, string>;
  readonly imports: string[];
}

/** A line at the margin, the attributes above it, and the indented lines below it. */
const ITEM = /^(?:\[.*\n)*\S.*(?:\n+[ \t].*)*/gm;
const ASSIGNMENT = /^(?:\[.*\n)*(?:(export|alias|set)\s+)?([\w-]+)\s*:=\s*/;
const HEADER = /^((?:\[.*\n)*)@?([\w-]+)((?:"[^"\n]*"|'[^'\n]*'|`[^`\n]*`|[^:\n"'`#])*):(?!=)(.*)/d;
const VALUE = String.raw`"[^"]*"|'[^']*'|\x60[^\x60]*\x60|[\w-]*\([^()]*\)|[\w-]+`;
const PARAMETER = new RegExp(String.raw`[+*]?\$?[\w-]+(?:\s*=\s*(?:${VALUE}))?`, "g");
const DEPENDENCY = /&&|\((?:"[^"]*"|'[^']*'|[^()"']|\([^()]*\))*\)|[\w:-]+/g;

function parameterOf(text: Word): Parameter {
  const [head, marks, name] = /^([+*$]*)([\w-]+)(?:\s*=\s*)?/.exec(text.text)!;
  const fallback = head.includes("=") ? text.slice(head.length) : undefined;
  return { name: name!, fallback, isExported: marks!.includes("$"), isVariadic: /[+*]/.test(marks!) };
}

function dependenciesIn(text: Word): Dependency[] {
  const pieces = text.replace(/\s#.*/g, () => "").pieces(DEPENDENCY);
  const divide = pieces.findIndex((piece) => piece.text === "&&");
  return pieces.flatMap((piece, index) => {
    const inner = piece.text.startsWith("(") ? piece.slice(1, piece.text.length - 1) : piece;
    const [name, ...args] = inner.pieces(new RegExp(VALUE, "g"));
    return name ? { name: name.text, args, isLater: divide >= 0 && index > divide } : [];
  });
}

export function parseJustfile(file: SourceFile, reading: Reading): Justfile {
  const script = Word.at(file);
  const justfile: Justfile = {
    recipes: [],
    variables: new Map(),
    aliases: new Map(),
    settings: new Map(),
    imports: [],
  };
  for (const comment of script.pieces(/^#.*/gm)) reading.comment(comment);
  for (const item of script.pieces(ITEM)) {
    const [head, keyword, name] = ASSIGNMENT.exec(item.text) ?? /^(set)\s+([\w-]+)\s*$/.exec(item.text) ?? [];
    const imported = /^import\??\s+["']([^"']+)/.exec(item.text)?.[1];
    const header = HEADER.exec(item.text);
    if (head && name) {
      const expression = item.slice(head.length);
      const plain = /^["']?([^"'\s]*)/.exec(expression.text)![1]!;
      if (keyword === "set") justfile.settings.set(name, plain || "true");
      else if (keyword === "alias") justfile.aliases.set(name, plain);
      else justfile.variables.set(name, { expression, isExported: keyword === "export" });
    } else if (imported) justfile.imports.push(imported);
    else if (header) {
      justfile.recipes.push({
        name: header[2]!,
        span: item.span,
        attributes: header[1]!,
        parameters: item.slice(...header.indices![3]!).pieces(PARAMETER).map(parameterOf),
        dependencies: dependenciesIn(item.slice(...header.indices![4]!)),
        body: item.slice(header[0].length),
      });
    }
  }
  return justfile;
}
