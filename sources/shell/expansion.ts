import type * as Syntax from "unbash";
import { forEachChild } from "unbash";
import { type Hole, newHole } from "../../text/hole.ts";
import { cover, type Span } from "../../text/source.ts";
import { asWord, type Value } from "../../text/value.ts";
import { HOLE, Word } from "../../text/word.ts";
import type { Machine } from "../machine.ts";
import { applyChecks } from "../state.ts";
import { expandParameter, readVariable, type Use } from "./parameters.ts";
import { knownSum } from "./slices.ts";

/** Runs the commands of a `$(…)`, whose offsets index `script`, and gives their output, or what is known of it. */
export type Substitute = (commands: Syntax.ParsedScript, script: Word) => Partial<Hole> | Word;

/** How the text of a part is treated: split into words, kept whole by quotes, or kept whole by its place. */
type Quoting = "none" | "double" | "whole";

/** Collects the words that one word of a script expands to. */
class Fields {
  readonly words: Word[] = [];
  /** Some came from a list, and stand at the list's elements. */
  fromList = false;
  #parts: Word[] = [];

  add(part: Word): void {
    this.#parts.push(part);
  }

  addSplit(value: Word): void {
    for (const piece of value.unquoted().pieces(/\s+|\S+/g)) {
      if (piece.text.trim() === "") this.end();
      else this.add(piece);
    }
  }

  end(): void {
    const first = this.#parts[0];
    if (!first) return;
    this.words.push(
      this.#parts.length === 1 ? first : Word.join(this.#parts, cover(first.span, this.#parts.at(-1)!.span)),
    );
    this.#parts = [];
  }
}

/** Turns the words of one script into Words, as the shell's expansions would. */
export class Expander {
  constructor(
    readonly machine: Machine,
    readonly script: Word,
    readonly zsh: boolean,
    readonly substitute: Substitute,
  ) {}

  spanOf(node: { pos: number; end: number }): Span {
    return this.script.spanOf(node.pos, node.end);
  }

  /** A command's argument: any number of words. */
  fields(node: Syntax.Word): Word[] {
    if (!node.parts) return [new Word(this.#literal(node, "none").fragments, this.spanOf(node))];
    const { words, fromList } = this.#expand(node, "none");
    return words.length === 1 && !fromList ? [new Word(words[0]!.fragments, this.spanOf(node))] : words;
  }

  /** An assignment's value, or any other place where nothing is split. */
  whole(node: Syntax.Word | Syntax.HereDocBody): Word {
    const span = this.spanOf(node);
    return new Word(asWord(this.#expand(node, node.type === "Word" ? "whole" : "double").words, span).fragments, span);
  }

  /** Runs the substitutions inside a construct that we don't otherwise follow. */
  visit(node: Syntax.SyntaxNode): void {
    forEachChild(node, (child) => {
      if (child.type === "Script") this.substitute(child, this.#sourceOf(child, node));
      else this.machine.depth.within(() => this.visit(child));
    });
  }

  #expand(node: Syntax.Word | Syntax.HereDocBody, quoting: Quoting): Fields {
    const fields = new Fields();
    if (!node.parts) fields.add(this.#literal(node, quoting));
    for (const part of node.parts ?? []) this.#addPart(fields, part, quoting);
    fields.end();
    return fields;
  }

  #literal(node: { pos: number; end: number }, quoting: Quoting): Word {
    const raw = this.script.slice(node.pos, node.end);
    const escape = quoting === "double" ? /\\([$`"\\\n])/g : /\\([^\uFFFC])/g;
    const text = raw.text.includes("\\") ? raw.replace(escape, ([, kept]) => kept === "\n" ? "" : kept) : raw;
    if (quoting === "double") return text.quotedBy('"');
    return quoting === "none" ? text.unquoted() : text;
  }

  #addPart(fields: Fields, part: Syntax.WordPart, quoting: Quoting): void {
    switch (part.type) {
      case "Literal":
        return fields.add(this.#literal(part, quoting));
      case "Glob":
        return fields.add(this.script.slice(part.pos, part.end).with(() => ({ glob: quoting === "none" })));
      case "SingleQuoted":
        return fields.add(this.script.slice(part.pos + 1, part.end - 1).quotedBy("'"));
      case "AnsiCQuoted":
        return fields.add(
          part.text.includes("\\")
            ? Word.literal(part.value, this.spanOf(part))
            : this.script.slice(part.pos + 2, part.end - 1),
        );
      case "DoubleQuoted":
      case "LocaleString":
        if (part.parts.length === 0) fields.add(Word.literal("", this.spanOf(part)));
        return part.parts.forEach((inner) => this.#addPart(fields, inner, "double"));
      default: {
        const isSplit = quoting === "none" && (!this.zsh || part.type === "CommandExpansion");
        return this.#addValue(fields, this.machine.depth.within(() => this.#valueOf(part)), isSplit, quoting);
      }
    }
  }

  #addValue(fields: Fields, value: Value, isSplit: boolean, quoting: Quoting): void {
    if (value instanceof Word) {
      if (isSplit) fields.addSplit(value);
      else if (value.text !== "" || quoting !== "none") fields.add(quoting === "none" ? value.unquoted() : value);
      return;
    }
    fields.fromList = true;
    for (const [index, element] of value.entries()) {
      if (index > 0) fields.end();
      if (isSplit && /\s|^$/.test(element.text)) fields.addSplit(element);
      else fields.add(element);
    }
  }

  #valueOf(part: Syntax.WordPart): Value {
    const { machine } = this;
    const span = this.spanOf(part);
    const label = part.text.includes(HOLE) ? `${this.script.slice(part.pos, part.end)}` : part.text;
    const use: Use = { span, label, zsh: this.zsh };
    if (part.type === "SimpleExpansion") return readVariable(machine, part.text.slice(1), use);
    if (part.type === "ParameterExpansion") {
      return expandParameter(machine, part, use, (operand) => {
        const { words, fromList } = this.#expand(operand, "whole");
        return fromList ? words : asWord(words, span);
      });
    }
    if (part.type === "CommandExpansion" && part.script) {
      const output = this.substitute(part.script, this.#sourceOf(part.script, part));
      if (output instanceof Word) return output.usedAt(span, label);
      const hole = newHole(label, { id: label, empty: "unchecked", printedBy: label, ...output });
      return applyChecks(machine.state, Word.unknown(hole, span));
    }
    // Other sums are mostly the counters of loops, whose rounds we don't count.
    const count = part.type === "ArithmeticExpansion" && /\$\{?#/.test(part.text)
      ? knownSum(machine, part.text)
      : undefined;
    if (count !== undefined) return Word.literal(String(count), span);
    this.visit(part);
    return Word.unknown(newHole(label, { empty: "never" }), span);
  }

  /** Backticks with escapes inside are parsed from their unescaped text, not from the script's. */
  #sourceOf(commands: Syntax.ParsedScript, around: { pos: number; end: number }): Word {
    if (commands.source === undefined) return this.script;
    const inner = this.script.slice(around.pos + 1, around.end - 1);
    const candidates = [/\\([`\\$])/g, /\\([`\\$"])/g].map((escape) => inner.replace(escape, ([, kept]) => kept));
    return candidates.find((word) => word.text === commands.source) ?? Word.literal(commands.source, inner.span);
  }
}
