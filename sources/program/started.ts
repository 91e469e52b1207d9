import { forgetHead } from "../../git/clone/world.ts";
import { readCommandLine } from "../../git/syntax/command_line.ts";
import type { Invocation } from "../../git/transfer/transfer.ts";
import type { Hole } from "../../text/hole.ts";
import type { Span } from "../../text/source.ts";
import { Word } from "../../text/word.ts";
import { placeInTree } from "../calls/paths.ts";
import { isGit } from "../launch.ts";
import type { Machine } from "../machine.ts";
import { runArgv, runShell } from "../shell/mod.ts";
import { isSubcommand } from "./git_words.ts";
import type { Language } from "./syntax.ts";
import { maybeWord, optionalWord } from "./values.ts";

/** A command that a program starts. A folder that is a string is one of the machine's own names. */
export type Started =
  & { readonly folder?: Word | string; readonly mayFail?: boolean; readonly onRequest?: boolean }
  & ({ readonly script: Word } | { readonly argv: readonly Word[]; readonly unordered?: boolean });

export function wordsOf(started: Started): readonly Word[] {
  return "script" in started ? started.script.pieces() : started.argv;
}

/** The word that says what a command does: git's subcommand, or else the program. */
export function leadingWord(started: Started, wrappers: readonly string[]): { word?: Word; isGit: boolean } {
  const words = wordsOf(started);
  const git = words.findIndex((word) => isGit(word, wrappers));
  return git < 0
    ? { word: words[0], isGit: false }
    : { word: readCommandLine(words.slice(git + 1))?.name, isGit: true };
}

const ONLY_READS = /^(?:status|diff\S*|log|show\S*|rev-\w+|describe|ls-\w+|cat-file|grep|add|merge-base|for-each-ref)$/;

/** Runs a command as a child process, and says what is known of its output. */
export function start(
  machine: Machine,
  started: Started,
  span: Span,
  language: Language,
  manner: Pick<Invocation, "guard" | "printsOnly"> = {},
): Partial<Hole> {
  const how = { printsOnly: false, ...manner, failureHandled: started.mayFail, onRequest: started.onRequest };
  return machine.child(() => {
    if (started.folder) machine.changeFolder(started.folder);
    if ("argv" in started) {
      const dialect = language === "powershell" || language === "batch" ? language : "argv";
      const run = (argv: readonly Word[]): Partial<Hole> =>
        runArgv(machine, argv, span, { ...how, dialect, unordered: started.unordered });
      const [program, verb, ...rest] = started.argv;
      const verbs = verb?.hole?.options?.every(isSubcommand) ? verb.hole.options : undefined;
      if (!verbs) return run(started.argv);
      machine.oneOf(...verbs.map((one) => () => void run([program!, one, ...rest])));
      return {};
    }
    const scripts = alternatives(started.script);
    if (scripts.length === 1) return runShell(machine, scripts[0]!, how);
    machine.oneOf(...scripts.map((script) => () => void runShell(machine, script, how)));
    return {};
  });
}

/** Ends what we know of the job's clone after a command that we can't read, or one in a folder that may be that clone. */
export function doubtAfter(machine: Machine, started: Started): void {
  const { word, isGit } = leadingWord(started, machine.reading.around.wrappers);
  const isElsewhere = machine.child(() => {
    if (started.folder) machine.changeFolder(started.folder);
    return machine.world.folder.startsWith("/") && machine.repo.kind === "unknown";
  }) || wordsOf(started).some((one, index, all) => one.hole && all[index - 1]?.text === "-C");
  const mayChangeOurs = isElsewhere && isGit && !ONLY_READS.test(word?.text ?? "");
  // An installer that the program has downloaded leaves the clone alone.
  const isUnknown = word?.hole && !word.hole.options && (isGit || !/install/i.test(word.hole.label));
  if (mayChangeOurs || isUnknown) forgetClones(machine);
}

/** Code that we can't see may have changed the repository that we are in, and the one that the job started in. */
export function forgetClones(machine: Machine): void {
  machine.forgetHead();
  machine.world = forgetHead(machine.world, placeInTree(machine, ""));
}

const HOLDS_VERB = /\b(?:push|fetch|pull)\b/;

/** The command lines that a script can be, where the branches of a program built it in different ways. */
export function alternatives(script: Word): Word[] {
  const index = script.fragments.findIndex(({ hole }) => hole?.options?.some(({ text }) => HOLDS_VERB.test(text)));
  if (index < 0) return [script];
  const { hole, span } = script.fragments[index]!;
  const merged = withCommonStart(hole!, span);
  return (merged ? [merged] : hole!.options!).map((option) =>
    new Word(script.fragments.toSpliced(index, 1, ...option.fragments), script.span)
  ).flatMap((one) => merged ? alternatives(one) : one);
}

/** For `git push` or `git push --force`: `git push`, and then a word that may be there. */
function withCommonStart({ options = [], label }: Hole, span: Span): Word | undefined {
  const shortest = options.reduce((one, other) => other.text.length < one.text.length ? other : one);
  const { length } = shortest.text;
  const ends = options.map((option) => option.slice(length));
  const isCommon = HOLDS_VERB.test(shortest.text) &&
    options.every((option) => option.slice(0, length).key === shortest.key) &&
    ends.every(({ text }) => /^(?:\s[^;&|\n]*)?$/.test(text) && !HOLDS_VERB.test(text));
  if (!isCommon) return undefined;
  const added = new Map(ends.flatMap((end) => end.pieces()).map((word) => [word.key, word]));
  const words = [...added.values()].every(({ text }) => text.startsWith("-"))
    ? [...added.values()].map(maybeWord)
    : [optionalWord(ends.map((end) => end.trim()), label, span)];
  return Word.join([shortest, ...words.flatMap((word) => [" ", word])], shortest.span);
}
