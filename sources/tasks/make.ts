import { outsideVariable } from "../../ci/variables.ts";
import { newHole } from "../../text/hole.ts";
import { Depth } from "../../text/limits.ts";
import type { Span } from "../../text/source.ts";
import { bounded, oneOf } from "../../text/value.ts";
import { Word } from "../../text/word.ts";
import { Machine } from "../machine.ts";
import { mentionsTransfer, type Reader, type Reading } from "../reading.ts";
import { runShell } from "../shell/mod.ts";

const ASSIGNMENT = /^\s*(?:(?:export|override|private)\s+)*([^\s:#=+?!]+)\s*(:{0,3}|[+?!])=[ \t]*/;
const CONDITIONAL = /^\s*(ifn?eq|ifn?def|else|endif)\b/;
const LONGEST_LABEL = 200;

interface Line {
  readonly text: Word;
  readonly conditional: boolean;
}

/** A Makefile's variables. As in Make, a value is expanded where it is used, with the last definitions. */
class Variables {
  readonly #definitions = new Map<string, Word[]>();
  readonly #expanded = new Map<string, Word>();
  readonly #depth = new Depth();

  define(name: string, operator: string, value: Word, conditional: boolean): void {
    const old = this.#definitions.get(name);
    if (operator === "?" && old) return;
    const empty = Word.literal("", value.span);
    const text = operator === "!" ? Word.join(["$(shell ", value, ")"], value.span) : value;
    const now = operator.startsWith(":") ? this.expand(text).replace(/\$/g, () => "$$") : text;
    const values = operator === "+"
      ? (old ?? [empty]).map((one) => bounded(Word.join([one, " ", now], value.span)))
      : [now];
    const unset = Word.unknown(outsideVariable(name, `$(${name})`), value.span);
    this.#definitions.set(name, (conditional ? [...old ?? [unset], ...values] : values).slice(-9));
    this.#expanded.clear();
  }

  expand(text: Word): Word {
    const parts: (Word | string)[] = [];
    let done = 0;
    for (let at = text.text.indexOf("$"); at >= 0 && at + 1 < text.text.length; at = text.text.indexOf("$", done)) {
      const end = referenceEnd(text.text, at);
      const span = text.spanOf(at, end);
      parts.push(text.slice(done, at));
      const inner = end - at > 2 ? text.slice(at + 2, end - 1) : text.slice(at + 1, end);
      const label = end - at > LONGEST_LABEL ? "$(…)" : text.text.slice(at, end);
      parts.push(
        label === "$$" ? Word.literal("$", span) : this.#depth.within(() => this.#reference(inner, span, label)),
      );
      done = end;
    }
    return bounded(Word.join([...parts, text.slice(done)], text.span));
  }

  #reference(inner: Word, span: Span, label: string): Word {
    const [call = "", name] = /^([\w-]+)\s+/.exec(inner.text) ?? [];
    if (name === "shell") return Word.join(["$(", this.expand(inner.slice(call.length)), ")"], span);
    if (name === "strip") return this.expand(inner.slice(call.length));
    if (name === "if") {
      const [, yes = "", no = ""] = inner.text.replace(/\$\([^()]*\)/g, "\0").split(",");
      const isPlain = !/[\0$]/.test(yes + no);
      if (isPlain) return oneOf([yes, no].map((text) => Word.literal(text.trim(), span)), label);
    }
    if (!/^[\w.-]+$/.test(inner.text)) return Word.unknown(newHole(label, { id: label }), span);
    return this.#valueOf(inner.text, span, label).usedAt(span, label);
  }

  #valueOf(name: string, span: Span, label: string): Word {
    const definitions = this.#definitions.get(name);
    if (!definitions) return Word.unknown(outsideVariable(name, label), span);
    if (!this.#expanded.has(name)) {
      // Until it is done, a variable that uses itself finds a hole.
      this.#expanded.set(name, Word.unknown(newHole(label), span));
      this.#expanded.set(name, oneOf(definitions.map((text) => this.expand(text).trim()), label));
    }
    return this.#expanded.get(name)!;
  }
}

/** Where the reference that starts with the `$` at `start` ends. */
function referenceEnd(text: string, start: number): number {
  const opener = text[start + 1];
  const closer = opener === "(" ? ")" : opener === "{" ? "}" : undefined;
  if (!closer) return start + 2;
  for (let at = start + 1, depth = 0; at < text.length; at++) {
    depth += text[at] === opener ? 1 : text[at] === closer ? -1 : 0;
    if (depth === 0) return at + 1;
  }
  return text.length;
}

/** Sorts a Makefile's lines into variables and recipes. The body of a `define` counts as a recipe. */
function readLines(script: Word, variables: Variables, reading: Reading): Line[][] {
  const recipes: Line[][] = [];
  let recipe: Line[] | undefined;
  let conditions = 0;
  let defining = false;
  for (const line of script.pieces(/(?:\\[^]|[^\n\\])+/g)) {
    const conditional = conditions > 0;
    if (defining ? !/^\s*endef\b/.test(line.text) : recipe && line.text.startsWith("\t")) {
      recipe!.push({ text: line, conditional });
      continue;
    }
    const hash = line.text.search(/(?<!\\)#/);
    if (hash >= 0) reading.comment(line.slice(hash));
    const code = line.slice(0, hash < 0 ? undefined : hash).replace(/[ \t]*\\\n\s*/g, () => " ");
    const keyword = CONDITIONAL.exec(code.text)?.[1];
    if (keyword) conditions += keyword === "endif" ? -1 : keyword === "else" ? 0 : 1;
    if (keyword || code.text.trim() === "") continue;

    defining = /^\s*(?:(?:export|override)\s+)*define\s/.test(code.text);
    const target = /^[^=:\t][^=:]*::?(?![=:])/.exec(code.text)?.[0] ?? "";
    const [head, name, operator] = ASSIGNMENT.exec(code.text.slice(target.length)) ?? [];
    recipe = defining || (target && !head) ? [] : undefined;
    if (recipe) recipes.push(recipe);
    if (head && !defining) {
      const value = code.slice(target.length + head.length).trim();
      variables.define(name!, operator!, value, conditional || target !== "");
      if (/^\$\(shell\s/.test(value.text) && mentionsTransfer(value.text)) recipes.push([{ text: value, conditional }]);
    } else if (target && code.text.includes(";")) {
      recipe!.push({ text: code.slice(code.text.indexOf(";") + 1), conditional });
    }
  }
  return recipes;
}

export const readMakefile: Reader = (file, reading) => {
  const variables = new Variables();
  const isOneShell = /^\.ONESHELL\s*:/m.test(file.text);
  for (const recipe of readLines(Word.at(file), variables, reading)) {
    const machine = new Machine(reading);
    const lines = recipe.map(({ text, conditional }) => ({
      conditional,
      text: variables.expand(text).replace(/^(?:[\s@+-]|\uFFFC(?=[a-z]))+/g, () => ""),
    }));
    if (isOneShell && lines[0]) {
      runShell(
        machine,
        Word.join(lines.flatMap(({ text }) => [text, Word.literal("\n", text.span)]), lines[0].text.span),
      );
    }
    for (const { text, conditional } of isOneShell ? [] : lines) {
      const run = (): void => machine.at(text.span, () => void runShell(machine, text));
      if (conditional) machine.maybe(run);
      else run();
    }
  }
};
