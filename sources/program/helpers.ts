import { groupBy } from "../../text/group.ts";
import type { Word } from "../../text/word.ts";
import { isGit } from "../launch.ts";
import type { Started } from "./calls.ts";
import type { Definition } from "./interpreter.ts";

/** What a function hands its arguments to: git, or a shell. */
export type HelperRole = "git" | "runner";

/** The id of the hole in a parameter starts with this. */
export const PARAMETER = "parameter ";

export function isParameter(word: Word | undefined): boolean {
  return word?.hole?.id.startsWith(PARAMETER) === true;
}

const LONGEST_HELPER = 2000;
const LONGEST_CHAIN = 12;

/** Tells which of a program's functions are helpers, by replaying each when a call first names it. */
export class Helpers {
  readonly #byName: ReadonlyMap<string, readonly Definition[]>;
  readonly #roles = new Map<string, HelperRole | undefined>();
  #chain = 0;

  constructor(
    functions: readonly Definition[],
    readonly importedRunners: ReadonlySet<string>,
    readonly wrappers: readonly string[],
    readonly rehearse: (definition: Definition) => readonly Started[],
  ) {
    const short = functions.filter(({ name, node: { span } }) => name && span.end - span.start <= LONGEST_HELPER);
    this.#byName = groupBy(short, ({ name }) => name!);
  }

  roleOf(name: string): HelperRole | undefined {
    const definitions = this.#byName.get(name);
    if (definitions && !this.#roles.has(name) && this.#chain < LONGEST_CHAIN) {
      // A function that calls itself finds no role yet.
      this.#roles.set(name, undefined);
      this.#chain++;
      for (const definition of definitions) {
        const role = this.rehearse(definition).map((started) => this.#roleIn(started)).find((found) => found);
        if (role) this.#roles.set(name, role);
      }
      this.#chain--;
    }
    return this.#roles.get(name) ?? (this.importedRunners.has(name) ? "runner" : undefined);
  }

  /** A function is a helper when its own parameter is git's subcommand, or the whole command. */
  #roleIn(started: Started): HelperRole | undefined {
    const [first, second] = "script" in started ? started.script.pieces() : started.argv;
    if (first && isGit(first, this.wrappers) && isParameter(second)) return "git";
    return isParameter(first) ? "runner" : undefined;
  }
}
