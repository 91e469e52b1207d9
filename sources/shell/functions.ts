import type * as Syntax from "unbash";
import { isTransferCommand } from "../../git/commands/replay.ts";
import type { Span } from "../../text/source.ts";
import type { Word } from "../../text/word.ts";

export interface ShellFunction {
  readonly name: string;
  readonly node: Syntax.Function;
  /** The script that the node's offsets index. */
  readonly script: Word;
  readonly span: Span;
  readonly text: string;
  replayed: boolean;
  assigns?: readonly string[];
}

/** Git, except for the commands that neither read nor change a ref. */
const MATTERS = /git(?!hub|lab|[ _-](?:status|grep|add|ls-files)\b)(?:\b|_)/i;
const SHORT_FUNCTION = 400;
const DEEPEST_CALL = 12;

/**
 * The functions of one shell, and which calls to follow. Calls can multiply without end, so they draw on a budget
 * that grows with the script's length; a function that was never followed is replayed once on its own.
 */
export class Functions {
  /** The definitions that may still need a replay of their own, in the order of the script. */
  readonly unchecked: ShellFunction[] = [];
  readonly active: ShellFunction[] = [];
  readonly #byName = new Map<string, ShellFunction>();
  readonly #reachesGit = new Map<ShellFunction, boolean>();
  #budget = 20_000;

  constructor(readonly wrappers: readonly string[]) {}

  allowFor(script: Word): void {
    this.#budget += 3 * script.text.length;
  }

  /** Pays for replaying a piece of the script once more. */
  afford(length: number): boolean {
    if (this.#budget < length) return false;
    this.#budget -= length;
    return true;
  }

  define(node: Syntax.Function, script: Word): void {
    if (this.#byName.get(node.name.value)?.node === node) return;
    const text = script.text.slice(node.body.pos, node.body.end);
    const span = script.spanOf(node.pos, node.end);
    const definition = { name: node.name.value, node, script, span, text, replayed: false };
    this.unchecked.push(definition);
    this.#byName.set(definition.name, definition);
  }

  /** The function that a command name calls. Inside a function named `git`, that name means the program. */
  find(name: string): ShellFunction | undefined {
    const found = this.#byName.get(name);
    return found && !this.active.includes(found) ? found : undefined;
  }

  shouldFollow(called: ShellFunction, words: readonly Word[]): boolean {
    const isShort = called.text.length <= SHORT_FUNCTION;
    const passesGit = words.some((word) => this.mentionsGit(word.text) || isTransferCommand(word.text));
    if (this.active.length >= DEEPEST_CALL) return false;
    if (isShort && passesGit && this.active.length <= 1) return true;
    const matters = passesGit || this.reachesGit(called) || (isShort && /\b(?:exit|cd|return)\b/.test(called.text));
    return matters && this.afford(called.text.length);
  }

  mentionsGit(text: string): boolean {
    return MATTERS.test(text) || this.wrappers.some((wrapper) => text.includes(wrapper));
  }

  /** Whether a function is worth replaying on its own: it may spell a transfer, or hand git words that do. */
  mayTransfer(called: ShellFunction): boolean {
    return /push|fetch|pull|remote|config|alias|\b(?:eval|clone|init)\b/.test(called.text) ||
      /git +"?\$|^\s*"?\$/im.test(called.text);
  }

  reachesGit(called: ShellFunction, depth = 0): boolean {
    let reaches = this.#reachesGit.get(called);
    if (reaches === undefined) {
      this.#reachesGit.set(called, false);
      reaches = depth > DEEPEST_CALL || this.mentionsGit(called.text) ||
        (called.text.match(/[\w:.-]+/g) ?? []).some((name) => {
          const inner = this.#byName.get(name);
          return inner !== undefined && this.reachesGit(inner, depth + 1);
        });
      this.#reachesGit.set(called, reaches);
    }
    return reaches;
  }
}

/** The variables that a piece of script seems to assign, apart from those it declares local. */
export function assignedNames(text: string): string[] {
  const names = (pattern: RegExp): string[] =>
    [...text.matchAll(pattern)].flatMap((match) => match[1]!.match(/\w+/g) ?? []);
  const local = new Set(names(/\b(?:local|declare|typeset)\b([^\n;]*)/g));
  return [...new Set(names(/(?:^|[\s;(])([A-Za-z_]\w*)\+?=/g))].filter((name) => !local.has(name));
}
