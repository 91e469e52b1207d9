import { newHole } from "../../text/hole.ts";
import { Word } from "../../text/word.ts";
import type { Caller } from "../calls/caller.ts";
import { Shell } from "../shell/interpreter.ts";
import { whichever } from "../shell/outcome.ts";

/**
 * The commands whose output a task file keeps in its variables, such as Make's `$(shell …)`. Each is replayed when a
 * recipe first uses its output. One that the running recipe has no use for may fail without harm.
 */
export class PrintedValues {
  readonly #commands = new Map<string, Word>();
  readonly #outputs = new WeakMap<Caller["machine"], Map<string, Word>>();

  /** A hole that stands for the command's output until `resolve` meets it. */
  of(command: Word, label: string): Word {
    const hole = newHole(label, { empty: "unchecked" });
    this.#commands.set(hole.id, command);
    return Word.unknown(hole, command.span);
  }

  /** Whether one of the commands behind a word runs git. */
  asksGit(word: Word): boolean {
    return word.holes.some(({ id }) => /\bgit\b/i.test(`${this.#commands.get(id) ?? ""}`));
  }

  /** Replays the commands that a text waits for, and fills in what they print. */
  resolve(caller: Caller, text: Word): Word {
    if (!text.holes.some(({ id }) => this.#commands.has(id))) return text;
    const parts = text.fragments.map((fragment) => {
      const { hole, span } = fragment;
      const output = hole && this.#outputOf(caller, hole.id);
      return output ? output.usedAt(span, hole.label) : new Word([fragment], span);
    });
    return Word.join(parts, text.span);
  }

  #outputOf(caller: Caller, id: string): Word | undefined {
    const { machine } = caller;
    const command = this.#commands.get(id);
    const outputs = this.#outputs.get(machine) ?? this.#outputs.set(machine, new Map()).get(machine)!;
    if (command && !outputs.has(id)) {
      outputs.set(id, machine.depth.within(() => outputOf(caller, this.resolve(caller, command))));
    }
    return outputs.get(id);
  }
}

function outputOf({ machine, guard, failureHandled = false }: Caller, command: Word): Word {
  const { span } = command;
  const shell = new Shell(machine, "sh");
  shell.guard = guard;
  const opener = Word.literal("export printed=$( ", { ...span, end: span.start });
  const script = Word.join([opener, command, Word.literal("\n)", { ...span, start: span.end })], span);
  return machine.child(() => {
    machine.state = whichever(machine.at(span, () => shell.within({ failureHandled }, () => shell.runScript(script))));
    return machine.lookupWord("printed", span, `$(${command})`);
  });
}
