import { isTransferCommand } from "../../git/commands/replay.ts";
import type { Span } from "../../text/source.ts";
import { asList, type Value } from "../../text/value.ts";
import { Word } from "../../text/word.ts";
import { isGit, isPrinterName, isRunnerName, nameWords } from "../launch.ts";
import { splitWords } from "../shell/split.ts";
import { readsAsProse } from "../stray_commands.ts";
import { areGitArguments, isNamedFolder, isNamedForGit, startsWithSubcommand } from "./git_words.ts";
import { type Option, type Thing, truthOf } from "./objects.ts";
import { alternatives, type Started } from "./started.ts";
import type { Passed } from "./strings.ts";
import type { Language } from "./syntax.ts";

/** A call, with all that helps to tell whether it runs git. */
export interface Call extends Passed {
  /** The names along the callee: `repo.git.push`. */
  readonly path: readonly string[];
  /** The call that made the object which the path starts with: `simpleGit`, `repo.remote`. */
  readonly madeBy: string;
  /** What a library made the receiver as. */
  readonly receiver?: Thing;
  /** The same as `fields`, with their places. */
  readonly options: readonly Option[];
  /** It is given more fields, which we can't see. */
  readonly isOpen: boolean;
  readonly className: string;
  readonly span: Span;
}

/** What a function hands its arguments to: git, or a shell. */
export type HelperRole = "git" | "runner";

const ONLY_LOOKS =
  /^(?:push|append|extend|add|concat|includes?\??|join|equals?|deepEqual|deepStrictEqual|strictEqual|to[A-Z]\w*|called\w*|with(?:Args)?|mock\w*|when|stub\w*|set|has|assert\w*|(?:have|be|wont|refute|should)_\w+\??|receive\w*|expects?|eql?|register|contains|(?:starts|ends?)_?with\??|hasPrefix|index(?:Of)?|match\w*|ohai|opoo|(?:error|fatal|log|[fs]?print)(?:f|ln))$|(?:Error|Exception|Exit|Warning)$/i;

/** Whether a call prints, compares or stores what it is given. */
export function onlyLooks(path: readonly string[]): boolean {
  const name = path.at(-1)!;
  return (ONLY_LOOKS.test(name) && !/^(?:run|exec|must)/i.test(name)) || isPrinterName(name) ||
    /^(?:console|log|logger|logging|assert|expect|chalk|colors?|UI)$/i.test(path.at(-2) ?? "");
}

/** The words of a git command that a call stands for, but doesn't spell. */
export function gitCommand({ span }: Pick<Call, "span">, ...words: (Word | string)[]): Word[] {
  return ["git", ...words].map((word) => typeof word === "string" ? Word.literal(word, span) : word);
}

function isRunner({ path }: Call): boolean {
  const name = path.at(-1)!;
  const owner = path.at(-2);
  // In most libraries, `.command(…)` declares a command of the program itself. Go's `t.Run` names a test.
  if (/^command$/i.test(name)) return /exec|^(?:Deno|utils?)$/i.test(owner ?? "exec");
  if (name === "Run" && owner === "t") return false;
  return isRunnerName(name) || /^(?:\$|x|local|sudo|capture\d?e?)$/.test(name) ||
    /^(?:Open3|subprocess|shelljs)$/.test(owner ?? "") ||
    /^(?:ShellOut|ProcessBuilder|commandLine)$/.test(path.findLast((one) => one !== "new")!);
}

const GIT_LINE = /^[ \t]*git +(?:-[Cc] +\S+ +)*(?:push|fetch|pull)(?: .*)?$/m;

/** A Jenkins library's step that stands for `sh`: it is named after it, or is given the lines of a script. */
function isLibraryStep({ path }: Call, script: Value): boolean {
  if (path.length > 1 || !(script instanceof Word)) return false;
  const line = script.text.includes("\n") ? GIT_LINE.exec(script.text)?.[0] : undefined;
  return /^(?:ba)?sh(?:wrap|cmd|exec|run|out)/i.test(path[0]!) || (line !== undefined && !readsAsProse(line));
}

/** The arguments of a call that may be a command, also where they are given by name. */
function commandValues({ values, fields }: Call): readonly Value[] {
  const listed = fields.get("args");
  if (values.length > 0) return listed ? [...values, listed] : values;
  const given = ["cmd", "command", "script", "args"].flatMap((field) => fields.get(field) ?? []);
  return given.length === 1 ? given : [given];
}

/** How many values may stand before the command: a context, a folder, a title. */
const MOST_LEADING = 4;

/** The first value that passes the test, if all before it are single words that can't be a program. */
function findAfterLeading(values: readonly Value[], test: (rest: readonly Value[]) => boolean): number {
  for (const [index, value] of values.slice(0, MOST_LEADING).entries()) {
    if (test(values.slice(index))) return index;
    if (!(value instanceof Word) || /^[a-z][\w.-]*$/.test(value.text)) break;
  }
  return -1;
}

/** A call that is given a command line, a program with its arguments, or the arguments of git. */
export function processCall(
  call: Call,
  { wrappers, language }: { readonly wrappers: readonly string[]; readonly language: Language },
  role?: HelperRole,
): Started | undefined {
  const name = call.path.at(-1)!;
  const values = commandValues(call);
  const [head] = values;
  if (!head || !values.some((value) => asList(value).length > 0)) return undefined;
  const runs = role === "runner" || isRunner(call) || (language === "groovy" && isLibraryStep(call, head));
  const from = (index: number, argv: readonly Word[]): Started => ({
    argv,
    folder: values.slice(0, index).flatMap(asList).findLast(isNamedFolder),
  });

  const program = findAfterLeading(values, (rest) => {
    const [first, ...args] = rest.flatMap(asList);
    if (!first || !isGit(first, wrappers)) return false;
    return startsWithSubcommand(args) || (runs && args.length > 0 && !/\s/.test(args[0]!.text));
  });
  if (program >= 0) return from(program, withoutOptionsObject(values.slice(program)).flatMap(asList));

  const isInGitObject = [call.path.at(-2) ?? "", call.className, call.madeBy].some(isNamedForGit);
  const standsForGit = role === "git" || wrappers.includes(name) || isNamedForGit(name) ||
    (isInGitObject && (runs || name === "raw"));
  const subcommand = findAfterLeading(values, (rest) => {
    const args = argumentsIn(rest);
    if (!standsForGit) {
      return (runs || rest.length > 1 || !(rest[0] instanceof Word)) && areGitArguments(args) &&
        !OTHER_TOOL.test(call.path.join());
    }
    return startsWithSubcommand(args) && (!args[0]!.hole || args[0]!.splits);
  });
  if (subcommand >= 0 && (standsForGit || runs || subcommand === 0)) {
    return from(subcommand, gitCommand(call, ...argumentsIn(values.slice(subcommand))));
  }
  if (!runs && !standsForGit) return undefined;

  const line = findAfterLeading(values, ([first]) => first instanceof Word && /(?:^|&& )git\s/.test(first.text));
  if (line > 0 && !(head instanceof Word && /\s/.test(head.text) && !/^[A-Z]/.test(head.text))) {
    return { ...from(line, []), script: values[line] as Word };
  }
  if (!runs && line < 0) return role === "git" ? { argv: gitCommand(call, ...argumentsIn(values)) } : undefined;
  const words = values.flatMap(asList);
  if (!(head instanceof Word) || (!/\s/.test(head.text) && !head.hole?.options && words.length > 1)) {
    return words.length === 1 && /\s/.test(words[0]!.text) ? { script: words[0]! } : { argv: words };
  }
  // `@actions/exec` takes the start of the arguments in its first string.
  const [, more] = values;
  if (more && !(more instanceof Word) && language === "javascript") return { argv: [...splitWords(head), ...more] };
  return { script: head };
}

const OTHER_TOOL = /hg|mercurial|lfs|annex|\bjj\b|\bsl\b|bzr|dvc|docker|fossil|svn|emit|\bon\b|test|\bit\b/i;

/** The words for git, from one string or from several values. */
function argumentsIn(values: readonly Value[]): readonly Word[] {
  const [head] = values;
  const line = head instanceof Word ? mergedLine(head) : undefined;
  if (line && /\s/.test(line.text)) {
    return [
      ...splitWords(line),
      ...values.slice(1).flatMap((one) => one instanceof Word ? [] : one),
    ];
  }
  return withoutOptionsObject(values).flatMap(asList);
}

function mergedLine(word: Word): Word {
  const [only, ...others] = alternatives(word);
  return others.length === 0 ? only! : word;
}

/** After a list of arguments, whatever else a call is given are options. So is a last word named like them. */
function withoutOptionsObject(values: readonly Value[]): readonly Value[] {
  const list = values.findLastIndex((value) => !(value instanceof Word));
  const isVarargs = list >= 0 && asList(values[list]!).every((word) => word.hole && word.splits);
  if (list >= 0 && list <= 1 && !isVarargs) return values.slice(0, list + 1);
  const last = values.at(-1);
  const isOptions = last instanceof Word && !last.splits &&
    (/opt|callback|\bcb\b|\benv\b/i.test(last.hole?.label ?? "") || last.text === "" || (last.hole && truthOf(last)));
  if (isOptions) return withoutOptionsObject(values.slice(0, -1));
  // In `exec("git", args)` with a list that we can't see, that list is all the rest.
  const isList = last instanceof Word && /args|argv|params|flags/i.test(last.hole?.label ?? "");
  return isList ? [...values.slice(0, -1), last.unquoted()] : values;
}

const GIT_OBJECT =
  /(?:^| )git(?: (?:client|manager|helper|cli|api|repo|instance|command manager|utils?|service|ops|commands?|cmd))?$/;
const REPOSITORY = /(?:^| )repo(?:sitory)?$/;

/** A project's own method that is named after the command, as in `git.push(…)`. It may order its arguments as it likes. */
export function projectMethod(call: Call, language: Language): Started | undefined {
  const [receiver = "", name = ""] = call.path.length > 1 ? call.path.slice(-2) : [];
  const method = language === "go" ? name.toLowerCase() : name;
  if (!isTransferCommand(method)) return undefined;
  const receiverWords = nameWords(receiver).join(" ");
  // Ruby's hashes have a `fetch`, and in Go a `repo` is usually go-git's, which starts no git.
  const isRepository = REPOSITORY.test(receiverWords) && language !== "go" &&
    !(language === "ruby" && method === "fetch" && call.values.length > 0);
  if (!GIT_OBJECT.test(receiverWords) && !isRepository && nameWords(call.madeBy).at(-1) !== "git") return undefined;
  const forced = call.options.filter(({ name, value }) => /^force$/i.test(name) && truthOf(value));
  const words = call.values.flatMap((value) =>
    value instanceof Word && /\s/.test(value.text) ? splitWords(value) : value
  )
    .filter((word) =>
      word.text !== "" && !(word.hole && (truthOf(word) || /^\{(?:ctx|context\b.*)\}$/.test(word.hole.label)))
    );
  const flags = forced.map(({ span }) => Word.literal("--force", span));
  return { argv: gitCommand(call, method, ...flags, ...words), unordered: true };
}
