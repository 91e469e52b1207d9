import { newRepo } from "../../git/clone/repo_state.ts";
import { withRepo } from "../../git/clone/world.ts";
import { newHole } from "../../text/hole.ts";
import type { Span } from "../../text/source.ts";
import { asList, asWord } from "../../text/value.ts";
import { Word } from "../../text/word.ts";
import { placeOf } from "../calls/paths.ts";
import type { Machine } from "../machine.ts";
import type { ShellOptions } from "../state.ts";
import { runArithmetic, runTest } from "./conditions.ts";
import { answers, type Outcome, stops, works } from "./outcome.ts";
import { forgetVariable, setPositionals, unknownArguments, unknownElements } from "./parameters.ts";

/** Returns nothing where the command simply works. */
type Builtin = (machine: Machine, words: readonly Word[], span: Span) => Outcome | void;

function operands(words: readonly Word[]): Word[] {
  return words.filter((word) => !/^-./.test(word.text));
}

const OPTION_NAMES: Readonly<Record<string, keyof ShellOptions>> = {
  a: "allexport",
  e: "errexit",
  allexport: "allexport",
  f: "noglob",
  errexit: "errexit",
  pipefail: "pipefail",
  noglob: "noglob",
  nullglob: "nullglob",
  failglob: "failglob",
  nomatch: "failglob",
};

function setOption(machine: Machine, spelling: string, on: boolean): void {
  const name = spelling.toLowerCase().replaceAll("_", "");
  if (name === "nonomatch") return setOption(machine, "nomatch", !on);
  if (!Object.hasOwn(OPTION_NAMES, name)) return;
  machine.state = { ...machine.state, options: { ...machine.state.options, [OPTION_NAMES[name]!]: on } };
}

/** Applies flags as `set` and the shell's own command line take them. */
export function setFlags(machine: Machine, flags: readonly string[]): void {
  for (const [index, flag] of flags.entries()) {
    if (!/^[-+]\w/.test(flag)) continue;
    for (const letter of flag.slice(1).replace(/[A-Z]/g, "")) {
      setOption(machine, letter === "o" ? flags[index + 1] ?? "" : letter, flag.startsWith("-"));
    }
  }
}

const set: Builtin = (machine, words, span) => {
  const first = words.findIndex((word, index) =>
    word.text === "--" || (!/^[-+]/.test(word.text) && !/^[-+]\w*o$/.test(words[index - 1]?.text ?? ""))
  );
  setFlags(machine, words.slice(0, first < 0 ? undefined : first).map((word) => word.text));
  if (first >= 0) setPositionals(machine, words.slice(words[first]!.text === "--" ? first + 1 : first), span);
};

const shift: Builtin = (machine, [count], span) => {
  const list = asList(machine.state.variables.get("@") ?? unknownArguments(span));
  const isAfterOptions = /^\$\(\( ?\$?OPTIND ?- ?1 ?\)\)$/.test(count?.hole?.label ?? "");
  const number = isAfterOptions ? Number(machine.lookupWord("OPTIND", span, "").text) - 1 : Number(count?.text ?? 1);
  const dropped = list.slice(0, number);
  const isSure = number >= 0 && dropped.every((word) => !word.splits && !word.conditional);
  setPositionals(machine, isSure ? list.slice(dropped.length) : unknownArguments(span), span);
};

const read: Builtin = (machine, words, span) => {
  for (const { text } of words) if (/^[A-Za-z_]\w*$/.test(text)) forgetVariable(machine, text, span);
  return answers(machine.state);
};

const unset: Builtin = (machine, words, span) => {
  for (const { text } of operands(words)) {
    const array = /^\w+(?=\[)/.exec(text)?.[0];
    if (array) machine.assign(array, unknownElements(array, span));
    else machine.assign(text, Word.literal("", span));
  }
};

const cd: Builtin = (machine, words) => {
  const [path] = operands(words);
  machine.changeFolder(path?.text === "-" || path?.hole?.id === "$OLDPWD" ? machine.state.previousFolder : path);
};

/** Once `.git` is gone, the folder is part of whatever repository lies above it. */
const rm: Builtin = (machine, words) => {
  for (const path of operands(words).filter(({ text }) => /(?:^|\/)\.git\/?$/.test(text))) {
    const { world } = machine;
    machine.world = withRepo(world, newRepo("unknown", { config: world.userConfig }), placeOf(machine, path));
  }
};

const toggle = (on: boolean): Builtin => (machine, words) => words.forEach(({ text }) => setOption(machine, text, on));
const nothing: Builtin = () => {};

export const BUILTINS: ReadonlyMap<string, Builtin> = new Map(Object.entries<Builtin>({
  cd,
  "pushd": (machine, words) => machine.pushFolder(operands(words)[0]),
  "popd": (machine) => machine.popFolder(),
  set,
  shift,
  "shopt": (machine, words, span) => toggle(words[0]?.text !== "-u")(machine, words, span),
  "setopt": toggle(true),
  "unsetopt": toggle(false),
  read,
  "mapfile": read,
  "readarray": read,
  "getopts": (machine, words, span) => read(machine, [...words, Word.literal("OPTIND", span)], span),
  "let": (machine, words, span) => runArithmetic(machine, words.join(" "), span),
  "printf": (machine, [flag, name], span) =>
    flag?.text === "-v" && name ? forgetVariable(machine, name.text, span) : undefined,
  unset,
  "test": runTest,
  "[": (machine, words) => runTest(machine, words.slice(0, -1)),
  "false": (machine) => ({ success: stops(machine.state).success, failure: works(machine.state).success }),
  "true": nothing,
  ":": nothing,
  "echo": nothing,
  "mkdir": nothing,
  rm,
  "cp": nothing,
  "mv": nothing,
  "touch": nothing,
}));

/** Keeps what `echo name=value >> $GITHUB_ENV` or `$GITHUB_OUTPUT` passes to later steps. */
export function handOn(machine: Machine, words: readonly Word[], target: Word): void {
  const prefix = target.hole?.id === "$GITHUB_ENV" ? "" : target.hole?.id === "$GITHUB_OUTPUT" ? "outputs." : undefined;
  if (prefix === undefined || words[0]?.text !== "echo") return;
  const line = asWord(operands(words.slice(1)), target.span);
  const name = /^[\w-]+(?==|<<)/.exec(line.text)?.[0];
  if (!name) return;
  const value = line.text[name.length] === "=" ? line.slice(name.length + 1) : Word.unknown(newHole(name), line.span);
  const step = prefix && `steps.${machine.state.variables.get("GITHUB_ACTION")}.`;
  machine.state = { ...machine.state, handedOn: machine.state.handedOn.set(step + prefix + name, value) };
}
