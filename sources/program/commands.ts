// The commands of PowerShell and of batch files.

import type { Hole } from "../../text/hole.ts";
import type { Span } from "../../text/source.ts";
import { asList, type Value } from "../../text/value.ts";
import { Word } from "../../text/word.ts";
import { isGit, isPrinterName } from "../launch.ts";
import { splitWords } from "../shell/split.ts";
import { expectsFailure } from "./failures.ts";
import { isNamedForGit, isSubcommand } from "./git_words.ts";
import type { Interpreter } from "./interpreter.ts";
import { constant, type Option } from "./objects.ts";
import { follow, type Given, rehearse } from "./own_functions.ts";
import type { Started } from "./started.ts";
import type { Node, NodeOf, Parameter } from "./syntax.ts";
import { labelOf, spread, unknownAt } from "./values.ts";

const PARAMETER_NAME = /^-(?:FilePath|ArgumentList|Arguments|Args|Command|Path|LiteralPath)$/i;
const START_PROCESS_SWITCH = /^-(?:Wait|NoNewWindow|PassThru)$/i;
const FOLDER_PARAMETER = /^-(?:\w*(?:Path|Dir|Directory|Folder|Root)|Repo\w*|cwd)$/i;

export function evaluateCommand(interpreter: Interpreter, node: NodeOf<"command">, isUsed: boolean): Value {
  const { run, frame } = interpreter;
  const { span } = node;
  const values = node.words.map(interpreter.evaluate);
  const words = values.flatMap((value, index) => wordsOf(node.words[index]!, value));
  if (changeFolder(interpreter, words)) return [];
  const mayFail = node.mayFail || expectsFailure([], span, run.isCalled);
  const startAll = (commands: readonly Started[]): Word => {
    let output: Partial<Hole> = {};
    for (const one of commands) output = interpreter.start({ ...one, mayFail: one.mayFail || mayFail }, span, isUsed);
    return unknownAt(span, { empty: "unchecked", printedBy: labelOf(span), ...output });
  };

  const name = words[0]?.text.toLowerCase() ?? "";
  const own = name === "git" ? undefined : frame.functionsNamed(name).at(-1);
  const given = own && givenTo(own.node.parameters(), values.slice(1));
  const helper = own && rehearse(interpreter, own, given!, span);
  if (helper?.commands.length) return startAll(helper.commands);
  const isFollowed = own && (interpreter.rehearsed || (!helper?.role && run.functions.spellsTransfer(own)));
  const started = isFollowed ? undefined : commandStarted(words, span, helper?.role === "git", run.wrappers);
  if (own && !(started && "argv" in started && started.argv.some(({ text }) => /^git\b/.test(text)))) {
    return follow(interpreter, own, given!, span) ?? startAll([]);
  }
  if (!started) run.kept.use(words);
  return startAll(started ? [started] : []);
}

/** PowerShell drops an empty variable, and spreads one that holds a list. */
function wordsOf(node: Node, value: Value): readonly Word[] {
  return node.type === "template" || node.type === "text" ? asList(value) : spread(value, false);
}

/** Sorts a command's words as PowerShell does for a function or script with these parameters. */
export function givenTo(parameters: readonly Parameter[], values: readonly Value[]): Given {
  const positional: Value[] = [];
  const keywords: Option[] = [];
  for (let index = 0; index < values.length; index++) {
    const value = values[index]!;
    const typed = value instanceof Word ? /^-(\w+):?$/.exec(value.text)?.[1]?.toLowerCase() : undefined;
    const parameter = parameters.find(({ name }) => name === typed) ??
      parameters.find(({ name }) => typed && typed.length > 2 && name.startsWith(typed));
    if (!parameter) positional.push(value);
    else {
      const { span } = value as Word;
      const given = parameter.takes === "switch" ? constant(true, span) : values[++index];
      if (given) keywords.push({ name: parameter.name, value: given, span });
    }
  }
  return { positional, keywords, isOpen: positional.flatMap(asList).some((word) => word.hole?.label.startsWith("@")) };
}

/** Follows a command that changes the folder. Returns whether it was one. */
function changeFolder({ machine, run }: Interpreter, [first, ...rest]: readonly Word[]): boolean {
  const name = first?.text.toLowerCase() ?? "";
  const typed = rest.find((word) => !/^-|^\/d$/i.test(word.text));
  const path = typed && (run.things.folder(typed) ?? Word.literal(".", typed.span));
  if (/^(?:cd|chdir|sl|set-location)$/.test(name)) machine.changeFolder(path);
  else if (/^(?:pushd|push-location)$/.test(name)) machine.pushFolder(path);
  else if (/^(?:popd|pop-location)$/.test(name)) machine.popFolder();
  else return false;
  return true;
}

function commandStarted(
  words: readonly Word[],
  span: Span,
  isGitHelper: boolean,
  wrappers: readonly string[],
): Started | undefined {
  const [first] = words;
  if (!first) return undefined;
  const name = first.text;
  if (isGit(first, wrappers)) return { argv: words };
  if (isPrinterName(name) || /^(?:out|add|set|select|new)-|^(?:should|mock)$/i.test(name)) return undefined;
  const args = words.slice(1).filter((word) => !PARAMETER_NAME.test(word.text));
  if (/^(?:invoke-expression|iex)$/i.test(name) && args.length === 1) return { script: args[0]! };
  const program = args.findIndex((word) => /^git(?:\.exe)?$/i.test(word.text));
  if (program >= 0) return { argv: [first, ...args.slice(0, program + 1), ...forGit(args.slice(program + 1))] };

  const standsForGit = isGitHelper || (isNamedForGit(name) && !/\.ps1$/i.test(name));
  const subcommand = standsForGit ? words.findIndex((word) => isSubcommand(word.pieces()[0])) : -1;
  if (subcommand < 0) return { argv: words };
  const folder = words.find((_, index) => index !== subcommand && FOLDER_PARAMETER.test(words[index - 1]?.text ?? ""));
  return { argv: [Word.literal("git", span), ...forGit(words.slice(subcommand))], folder };
}

/** A wrapper's own parameters, like -WorkingDirectory, follow the arguments that are meant for git. */
function forGit(words: readonly Word[]): readonly Word[] {
  const rest = words.filter((word) => !START_PROCESS_SWITCH.test(word.text));
  const end = rest.findIndex((word) => /^-[A-Z][a-z]|^-[a-z]+[A-Z]\w{2}|^-(?:silent|quiet|verbose)$/.test(word.text));
  const own = rest.slice(0, end < 0 ? undefined : end);
  return own.length === 1 ? splitWords(own[0]!) : own;
}
