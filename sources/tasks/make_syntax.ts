import type { SourceFile } from "../../text/source.ts";
import { Word } from "../../text/word.ts";
import type { Reading } from "../reading.ts";

export interface Assignment {
  readonly type: "assignment";
  readonly name: Word;
  /** What stands before the `=`. */
  readonly operator: string;
  readonly value: Word;
  readonly modifiers: readonly string[];
  /** It is the body of a `define`. */
  readonly isBlock?: boolean;
  /** The targets that it holds for, where that is not all. */
  readonly targets?: Word;
}

/** One logical line of a Makefile, with nothing expanded. */
export type Statement =
  | Assignment
  | { readonly type: "rule"; readonly targets: Word; readonly prerequisites: Word; readonly isDouble: boolean }
  | { readonly type: "recipe" | "include" | "export" | "expansion"; readonly text: Word }
  | { readonly type: "if"; readonly keyword: string; readonly text: Word; readonly isElse: boolean }
  | { readonly type: "else" }
  | { readonly type: "endif" };

const MODIFIERS = /^\s*(?:(?:export|override|private)\s+)*/;
const CONDITIONAL = /^\s*(?:(else\s+)?(ifn?eq|ifn?def)\b|(else|endif)\b)/;
const DEFINE = /^define\s+(\S+?)\s*(?:(:{0,3}|[+?!])=)?\s*$/d;

/** Where the reference that starts with the `$` at `start` ends. */
export function referenceEnd(text: string, start: number): number {
  const opener = text[start + 1];
  const closer = opener === "(" ? ")" : opener === "{" ? "}" : undefined;
  if (!closer) return start + 2;
  for (let at = start + 1, depth = 0; at < text.length; at++) {
    depth += text[at] === opener ? 1 : text[at] === closer ? -1 : 0;
    if (depth === 0) return at + 1;
  }
  return text.length;
}

/** The first of these characters that stands outside any `$(…)`, or -1. */
export function indexOutside(text: string, characters: string, from = 0): number {
  for (let at = from; at < text.length; at = text[at] === "$" ? referenceEnd(text, at) : at + 1) {
    if (characters.includes(text[at]!)) return at;
  }
  return -1;
}

/** The lines of a text, each with its continuations. */
export function logicalLines(text: Word): Word[] {
  return text.pieces(/(?:\\[^]|[^\n\\])+/g);
}

export function assignmentIn(code: Word): Assignment | undefined {
  const [lead] = MODIFIERS.exec(code.text)!;
  const equals = indexOutside(code.text, "=", lead.length);
  const [, name, operator] = /^(.+?)\s*(:{0,3}|[+?!])$/s.exec(code.text.slice(lead.length, Math.max(0, equals))) ?? [];
  if (!name || indexOutside(name, ": \t;") >= 0) return undefined;
  return {
    type: "assignment",
    name: code.slice(lead.length, lead.length + name.length),
    operator: operator!,
    value: code.slice(equals + 1).trim(),
    modifiers: lead.match(/\w+/g) ?? [],
  };
}

function ruleIn(code: Word): Statement[] | undefined {
  const colon = indexOutside(code.text, ":");
  if (colon < 0) return undefined;
  const isDouble = code.text[colon + 1] === ":";
  const [targets, rest] = [code.slice(0, colon), code.slice(colon + (isDouble ? 2 : 1))];
  const assignment = assignmentIn(rest);
  if (assignment) return [{ ...assignment, targets }];
  const semicolon = indexOutside(rest.text, ";");
  const rule = { type: "rule", targets, prerequisites: rest, isDouble } as const;
  if (semicolon < 0) return [rule];
  return [{ ...rule, prerequisites: rest.slice(0, semicolon) }, { type: "recipe", text: rest.slice(semicolon + 1) }];
}

function statementsIn(code: Word): Statement[] {
  const [conditional, orElse, keyword, bare] = CONDITIONAL.exec(code.text) ?? [];
  if (keyword) return [{ type: "if", keyword, text: code.slice(conditional!.length).trim(), isElse: !!orElse }];
  if (bare === "else" || bare === "endif") return [{ type: bare }];
  const assignment = assignmentIn(code);
  if (assignment) return [assignment];
  const [directive, word] = /^\s*(?:[-s]?(include)|export)(?:\s+|$)/.exec(code.text) ?? [];
  if (directive) return [{ type: word ? "include" : "export", text: code.slice(directive.length) }];
  return ruleIn(code) ?? [{ type: "expansion", text: code }];
}

/** The `define` that starts at a line, and the index of its `endef`. */
function blockAt(script: Word, lines: readonly Word[], index: number, code: Word): [Assignment, number] | undefined {
  const [lead] = MODIFIERS.exec(code.text)!;
  const match = DEFINE.exec(code.text.slice(lead.length));
  if (!match) return undefined;
  let end = index + 1;
  for (let depth = 1; end < lines.length; end++) {
    const { text } = lines[end]!;
    depth += /^\s*define\s/.test(text) ? 1 : /^\s*endef\b/.test(text) ? -1 : 0;
    if (depth === 0) break;
  }
  const [first, last] = [lines[index + 1], lines[end - 1]!];
  const value = first && end > index + 1 ? script.slice(first.span.start, last.span.end) : code.slice(0, 0);
  const name = code.slice(lead.length).slice(...match.indices![1]!);
  const modifiers = lead.match(/\w+/g) ?? [];
  return [{ type: "assignment", name, operator: match[2] ?? "", value, modifiers, isBlock: true }, end];
}

export function parseMakefile(file: SourceFile, reading: Reading): Statement[] {
  const script = Word.at(file);
  const lines = logicalLines(script);
  const statements: Statement[] = [];
  let isInRule = false;
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index]!;
    if (isInRule && line.text.startsWith("\t")) {
      statements.push({ type: "recipe", text: line });
      continue;
    }
    const hash = line.text.search(/(?<!\\)#/);
    if (hash >= 0) reading.comment(line.slice(hash));
    const code = line.slice(0, hash < 0 ? undefined : hash).replace(/[ \t]*\\\n\s*/g, () => " ");
    if (code.text.trim() === "") continue;
    const block = blockAt(script, lines, index, code);
    const found = block ? [block[0]] : statementsIn(code);
    if (block) index = block[1];
    const { type } = found[0]!;
    if (type !== "if" && type !== "else" && type !== "endif") isInRule = type === "rule";
    statements.push(...found);
  }
  return statements;
}
