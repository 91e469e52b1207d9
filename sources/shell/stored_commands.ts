import type { Site } from "../../git/transfer/transfer.ts";
import { contains, type Span, textOf } from "../../text/source.ts";
import type { Word } from "../../text/word.ts";
import { mentionsTransfer } from "../reading.ts";

const LONGEST_COMMAND = 2000;
const DEEPEST_CALL = 8;
const COMMAND_START = String.raw`(?:^|[;&|({!]|\b(?:if|then|else|do) )[ \t]{0,100}`;
const RUNNER = String.raw`(?:eval|exec|sudo|\w{0,30}(?:run|retry)\w{0,30}) `;
/** Finds `$name` where a command's name stands, or as the first operand of something that runs it. */
const RUN_VARIABLE = new RegExp(
  String.raw`(?<=(?:${COMMAND_START}(?:${RUNNER})?|\s-c )"?\$\{?)\w+`,
  "gim",
);

/** Keeps track of git commands that a script holds as text, as in `update="git pull"`, and runs later. */
export class StoredCommands {
  readonly #byVariable = new Map<string, Span>();
  readonly #onlyShown = new WeakMap<Word, (name: string) => boolean>();

  store(name: string, assignment: Span): void {
    this.#byVariable.set(name, assignment);
  }

  /** Whether the script reads a variable, but never where a command stands. */
  isOnlyShown(name: string, script: Word): boolean {
    if (!this.#onlyShown.has(script)) {
      const [read, run] = [/(?<=\$\{?)\w+/g, RUN_VARIABLE].map((pattern) => new Set(script.text.match(pattern)));
      this.#onlyShown.set(script, (one) => read!.has(one) && !run!.has(one));
    }
    return this.#onlyShown.get(script)!(name);
  }

  /** The assignment or the call that spells a command out, where its verb reached git through a variable. */
  spelling(verb: Word, innermost: Site | undefined): Span | undefined {
    if (verb.fragments[0]?.verbatim) return undefined;
    const spells = (text: string): boolean => mentionsTransfer(text) && text.includes(verb.text);
    let depth = 0;
    for (let site = innermost; site && !site.calls && depth < DEEPEST_CALL; site = site.outer) {
      const { span, isCommand } = site;
      if (!isCommand || span.end - span.start > LONGEST_COMMAND) continue;
      depth++;
      const text = textOf(span);
      if (!contains(span, verb.span) && spells(text)) return span;
      for (const name of text.match(/(?<=\$\{?)\w+/g) ?? []) {
        const stored = this.#byVariable.get(name);
        if (stored && spells(textOf(stored))) return stored;
      }
    }
  }
}
