import type { Span } from "../../text/source.ts";
import { asWord } from "../../text/value.ts";
import { Word } from "../../text/word.ts";
import type { Machine } from "../machine.ts";

/** Kept among the variables, so that branches which print different text are joined as their variables are. */
const PRINTED = "<printed>";
const SILENT = /^(?:\[|test|true|false|:|exit|return|cd|set|shift|unset)$/;

/** The text that one `$(…)` has printed, for as long as all of it comes from `echo` and `printf`. */
export class Capture {
  #isKnown = true;

  constructor(readonly machine: Machine, readonly span: Span) {}

  start(): void {
    this.machine.assign(PRINTED, Word.literal("", this.span));
  }

  /** Takes note of a command whose output is not redirected. */
  add([command, ...args]: readonly Word[]): void {
    const name = command?.text ?? "";
    if (!this.#isKnown || SILENT.test(name) || (name !== "echo" && args.some(isQuietFlag))) return;
    const words = name === "echo" ? echoed(args) : name === "printf" ? formatted(args) : undefined;
    const before = this.machine.state.variables.get(PRINTED);
    if (!words || !(before instanceof Word) || before.text !== "") return this.lose();
    this.machine.assign(PRINTED, asWord(words, this.span));
  }

  /** Something was printed that we can't read. */
  lose(): void {
    this.#isKnown = false;
  }

  get text(): Word | undefined {
    const printed = this.machine.state.variables.get(PRINTED);
    return this.#isKnown && printed instanceof Word && printed.text !== "" ? printed : undefined;
  }
}

function isQuietFlag({ text }: Word): boolean {
  return /^(?:-\w?q\w?|--quiet)$/.test(text);
}

function echoed(args: readonly Word[]): readonly Word[] | undefined {
  const words = /^-[neE]+$/.test(args[0]?.text ?? "") ? args.slice(1) : args;
  return words.some(({ text }) => text.includes("\\")) ? undefined : words;
}

function formatted(args: readonly Word[]): readonly Word[] | undefined {
  const [format, ...values] = args[0]?.text === "--" ? args.slice(1) : args;
  if (!format?.known) return undefined;
  if (/^%s(?:\\n)?$/.test(format.text)) return values.length === 1 ? values : undefined;
  return /[%\\]/.test(format.text) ? undefined : [format];
}
