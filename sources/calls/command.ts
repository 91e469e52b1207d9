// Takes apart the command line of a program that runs the project's files.

import type { Word } from "../../text/word.ts";

/** A command without the wrappers before it. */
export interface Unwrapped {
  /** The program's name without its folder, or its path where it is no known program. */
  readonly name: string;
  readonly program: Word;
  readonly args: readonly Word[];
  /** What `env` and the like add. */
  readonly environment: readonly (readonly [name: string, value: Word])[];
}

/** Programs that run the command after their own options, in the same folder. */
const WRAPPER = new RegExp(
  "^(?:" + [
    "sudo|env|exec|command|time|nohup|nice|stdbuf|timeout|retry|travis_retry|travis_wait|xvfb-run|call",
    "npx|bunx|cross-env|dotenv|corepack",
    "(?:uv|poetry|pipenv|pdm|pixi|rye|devbox) run|(?:bundle|npm|pnpm|yarn|mise) exec",
    "(?:pnpm|yarn)(?= (?:tsx|ts-node|node|zx|jiti|esno)$)",
  ].join("|") + ")(?= |$)",
);
/** Between a wrapper and its command: an option, or a number of seconds or tries. */
const WRAPPER_ARGUMENT = /^(?:-.*|\d+[smh]?)$/;
/** These send the command to another folder, or only ask about it. */
const CHANGES_MEANING = /^(?:-[CvV]|--chdir|--directory|--filter)(?:=|$)/;
const WRAPPER_OPTION_WITH_VALUE = /^(?:-[uep]|--(?:user|with|python|group|extra|package))$/;
const SYSTEM_FOLDER = /^(?:\/(?:usr\/(?:local\/)?)?bin\/|(?:.*\/)?(?:node_modules\/\.bin|\.?venv\/bin)\/)/;

function nameOf(word: Word): string {
  return word.text.replace(SYSTEM_FOLDER, "").replace(/^([\w.]+)\.exe$/i, "$1");
}

export function unwrap(words: readonly Word[]): Unwrapped | undefined {
  const environment: [string, Word][] = [];
  for (let index = 0; index < words.length; index++) {
    const program = words[index]!;
    const name = nameOf(program);
    const wrapper = WRAPPER.exec(`${name} ${words[index + 1]?.text ?? ""}`)?.[0];
    const variable = index > 0 ? /^\w+(?==)/.exec(program.text)?.[0] : undefined;
    if (wrapper) index += wrapper.split(" ").length - 1;
    else if (variable) environment.push([variable, program.slice(variable.length + 1)]);
    else if (index === 0 || !WRAPPER_ARGUMENT.test(name)) {
      return { name, program, args: words.slice(index + 1), environment };
    } else if (CHANGES_MEANING.test(name)) return undefined;
    else if (WRAPPER_OPTION_WITH_VALUE.test(name)) index++;
  }
}

export interface CommandLine {
  /** Each option by its name, with its values. One that takes no value has itself for one. */
  readonly options: ReadonlyMap<string, readonly Word[]>;
  readonly operands: readonly Word[];
  /** What follows `--`, or the operand at which parsing stopped. */
  readonly rest: readonly Word[];
}

/** Splits arguments into options and operands. After `mostOperands` operands, all else is left for the callee. */
export function parseCommandLine(args: readonly Word[], takesValue: RegExp, mostOperands = Infinity): CommandLine {
  const options = new Map<string, Word[]>();
  const operands: Word[] = [];
  const add = (name: string, value: Word | undefined): void => {
    if (value) options.set(name, [...options.get(name) ?? [], value]);
  };
  let index = 0;
  while (index < args.length && operands.length < mostOperands) {
    const word = args[index++]!;
    const [name] = /^(?:--[\w-]+(?==)|-.+)/.exec(word.text) ?? [];
    if (word.text === "--") break;
    if (name === undefined) operands.push(word);
    else if (name !== word.text) add(name, word.slice(name.length + 1));
    else if (takesValue.test(name)) add(name, args[index++]);
    else if (/^-\w./.test(name) && takesValue.test(name.slice(0, 2))) add(name.slice(0, 2), word.slice(2));
    else add(name, word);
  }
  return { options, operands, rest: args.slice(index) };
}

/** The values of an option that has several spellings. */
export function valuesOf({ options }: CommandLine, ...names: readonly string[]): Word[] {
  return names.flatMap((name) => options.get(name) ?? []);
}
