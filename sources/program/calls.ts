import { isTransferCommand } from "../../git/commands/replay.ts";
import { newHole } from "../../text/hole.ts";
import type { Span } from "../../text/source.ts";
import { asList, asWord, type Value } from "../../text/value.ts";
import { Word } from "../../text/word.ts";
import { hasWordGit, isGit, isPrinterName, isRunnerName, nameWords } from "../launch.ts";
import { splitWords } from "../shell/split.ts";
import { type Helpers, isParameter } from "./helpers.ts";
import type { Passed } from "./strings.ts";
import type { Language } from "./syntax.ts";

/** A call, with all that helps to tell whether it runs git. */
export interface Call extends Passed {
  /** The names along the callee: `repo.git.push`. */
  readonly path: readonly string[];
  /** The call that made the object which the path starts with: `simpleGit`, `repo.remote`. */
  readonly madeBy: string;
  /** Fields that are true, false or unknown, with the place of each. */
  readonly switches: readonly { readonly name: string; readonly value?: boolean; readonly span: Span }[];
  readonly className: string;
  readonly span: Span;
}

/** What is known of the file around a call. */
export interface CallContext {
  readonly language: Language;
  readonly wrappers: readonly string[];
  readonly usesSimpleGit: boolean;
  readonly usesGitPython: boolean;
  /** The file's own functions that hand their arguments to git, or to a shell. */
  readonly helpers: Helpers;
}

/** What a call runs. */
export type Started =
  | { readonly script: Word }
  | { readonly argv: readonly Word[]; readonly unordered?: boolean };

const GIT_COMMANDS =
  /^(?:push|fetch|pull|clone|init|checkout|switch|branch|tag|commit|config|remote|subtree|rebase|merge|reset|rev-parse|describe|ls-remote|symbolic-ref|submodule|-C|-c|--no-pager)$/;
const ONLY_LOOKS =
  /^(?:push|append|extend|add|concat|includes|join|equal|deepEqual|deepStrictEqual|strictEqual|to[A-Z]\w*|called\w*|withArgs|mock\w*|when|stub|set|has|assert\w*)$|(?:Error|Exception|Exit|Warning)$/;

export function onlyLooks(path: readonly string[]): boolean {
  const name = path.at(-1)!;
  return ONLY_LOOKS.test(name) || isPrinterName(name) ||
    /^(?:console|log|logger|logging|assert|expect)$/i.test(path.at(-2) ?? "");
}

export function recognise(call: Call, context: CallContext): Started | undefined {
  return libraryCall(call, context) ?? (onlyLooks(call.path) ? undefined : processCall(call, context));
}

function git(call: Call, ...words: (Word | string)[]): Word[] {
  return ["git", ...words].map((word) => typeof word === "string" ? Word.literal(word, call.span) : word);
}

/** A call that is given a command line, a program with its arguments, or the arguments of git. */
function processCall(call: Call, { helpers, wrappers, language }: CallContext): Started | undefined {
  const name = call.path.at(-1)!;
  const given = ["args", "cmd", "command", "script"].flatMap((field) => call.fields.get(field) ?? []);
  const listed = call.fields.get("args");
  const values = call.values.length > 0
    ? [...call.values, ...listed ? [listed] : []]
    : given.length === 1
    ? given
    : [given];
  const [head] = values;
  const words = values.flatMap(asList);
  const [first, second] = words;
  if (!head || !first) return undefined;
  // In most libraries, `.command(…)` declares a command of the program itself.
  const declares = name === "command" && !/exec/i.test(call.path.at(-2) ?? "exec");
  const role = helpers.roleOf(name);
  const isRunner = role === "runner" || (isRunnerName(name) && !declares) ||
    /^(?:\$|x|local|sudo)$/.test(name);

  if (isGit(first, wrappers) && second && (isRunner || GIT_COMMANDS.test(second.text))) {
    return { argv: withoutOptionsObject(values).flatMap(asList) };
  }
  const namesGit = [name, call.path.at(-2) ?? "", isRunner ? call.className : "", call.madeBy].some(hasWordGit);
  if (role === "git" || wrappers.includes(name) || namesGit) {
    // A helper may take a folder before its list of arguments.
    const list = values.find((value) => !(value instanceof Word) && GIT_COMMANDS.test(value[0]?.text ?? ""));
    const hasFolder = list !== undefined && list !== head && first.hole !== undefined;
    const args = hasFolder
      ? [Word.literal("-C", call.span), first, ...asList(list)]
      : head instanceof Word && /\s/.test(head.text)
      ? splitWords(head)
      : withoutOptionsObject(values).flatMap(asList);
    const isPlainName = role !== undefined || isRunner || name === "raw" || hasWordGit(name) ||
      wrappers.includes(name);
    if (
      isPlainName && args.slice(0, 2).some((word, at) => GIT_COMMANDS.test(word.text) && (at === 0 || args[0]!.splits))
    ) {
      return { argv: git(call, ...args) };
    }
    // A function that hands its parameter on to a helper is a helper too.
    if (role === "git" && isParameter(first)) return { argv: git(call, ...args) };
  }
  if (!isRunner) return undefined;
  if (!(head instanceof Word) || (!/\s/.test(head.text) && second)) return { argv: words };
  // `@actions/exec` takes the start of the arguments in its first string.
  const [, more] = values;
  if (more && !(more instanceof Word) && language === "javascript") return { argv: [...splitWords(head), ...more] };
  return { script: head };
}

/** After a list of arguments, whatever else a call is given are options. So is a last word named like them. */
function withoutOptionsObject(values: readonly Value[]): readonly Value[] {
  const list = values.findLastIndex((value) => !(value instanceof Word));
  const isVarargs = list >= 0 && asList(values[list]!).every((word) => word.hole && word.splits);
  if (list >= 0 && list <= 1 && !isVarargs) return values.slice(0, list + 1);
  const last = values.at(-1);
  return last instanceof Word && /opt|callback/i.test(last.hole?.label ?? "") ? values.slice(0, -1) : values;
}

/** A method named after a git command: simple-git's, GitPython's, or the project's own. */
function libraryCall(call: Call, context: CallContext): Started | undefined {
  const [receiver = "", method = ""] = call.path.length > 1 ? call.path.slice(-2) : [];
  if (!context.usesSimpleGit && receiver !== "git" && !isTransferCommand(method)) return undefined;
  const receiverWords = nameWords(receiver).join(" ");
  const isGitObject = /(?:^| )git(?: (?:client|manager|helper|cli|api|repo|instance|command manager))?$/.test(
    receiverWords,
  );
  const words = call.values.flatMap(asList);

  if (context.language === "javascript" && context.usesSimpleGit) {
    const isSimpleGit = [...call.path.slice(0, -1), call.madeBy].some((name) => /^(?:simple_?git|gitP)$/i.test(name));
    if (isSimpleGit || isGitObject || call.path[0] === "git") return simpleGitCall(call, method);
  }
  if (
    context.language === "python" && receiver === "git" &&
    (context.usesGitPython || /repo/i.test(call.path.at(-3) ?? ""))
  ) {
    const command = method.replaceAll("_", "-");
    if (GIT_COMMANDS.test(command)) return { argv: git(call, command, ...keywordFlags(call), ...words) };
  }
  if (!isTransferCommand(method)) return undefined;
  const remote = context.usesGitPython ? gitPythonRemote(call, receiver) : undefined;
  if (remote) {
    const refspecs = asList(call.values[0] ?? call.fields.get("refspec") ?? []);
    return { argv: git(call, method, ...keywordFlags(call), remote, ...refspecs) };
  }
  const isOwn = isGitObject || /(?:^| )repo(?:sitory)?$/.test(receiverWords) || nameWords(call.madeBy).at(-1) === "git";
  const forced = call.switches.filter(({ name, value }) => name === "force" && value).map(({ span }) =>
    Word.literal("--force", span)
  );
  return isOwn ? { argv: git(call, method, ...forced, ...words), unordered: true } : undefined;
}

function simpleGitCall(call: Call, method: string): Started | undefined {
  // After the remote and the branch, or in place of them, come options and a callback.
  const firstAbsent = call.values.findIndex((value) => value instanceof Word && value.text === "");
  const names = !isTransferCommand(method) ? Infinity : firstAbsent < 0 ? 2 : Math.min(2, firstAbsent);
  const words = call.values.flatMap((value, index) =>
    index >= names && value instanceof Word && value.hole ? Word.unknown(newHole("{options}"), value.span, true) : value
  );
  const options = call.switches.filter(({ name }) => name.startsWith("-")).map(({ name, span }) => {
    const value = call.fields.get(name);
    return value instanceof Word && value.known ? Word.join([`${name}=`, value], span) : Word.literal(name, span);
  });
  const commands: Readonly<Record<string, readonly string[]>> = {
    raw: [],
    pushTags: ["push", "--tags"],
    checkoutLocalBranch: ["checkout", "-b"],
    checkoutBranch: ["checkout", "-b"],
    addTag: ["tag"],
    addRemote: ["remote", "add"],
  };
  const command = Object.hasOwn(commands, method) ? commands[method] : GIT_COMMANDS.test(method) ? [method] : undefined;
  return command && { argv: git(call, ...command, ...words.filter((word) => word.text !== ""), ...options) };
}

const NOT_FOR_GIT =
  /^(?:refspec|progress|env|kill_after_timeout|with_\w+|as_process|allow_unsafe_\w+|istream|output_stream|strip_newline_in_stdout|universal_newlines|shell|)$/;

/** GitPython turns `force=True` into `--force`, and `depth=1` into `--depth=1`. */
function keywordFlags({ switches, fields }: Call): Word[] {
  return switches.filter(({ name, value }) => value !== false && !NOT_FOR_GIT.test(name)).map(
    ({ name, value, span }) => {
      const flag = Word.literal((name.length === 1 ? "-" : "--") + name.replaceAll("_", "-"), span);
      const given = asWord(fields.get(name) ?? [], span);
      if (value) return flag;
      const takesValue = given.known !== undefined ||
        /^(?:depth|deepen|filter|o|push_option|j|jobs|shallow_\w+|m|b|B)$/.test(name);
      return takesValue ? Word.join([flag, name.length === 1 ? "" : "=", given], span) : flag.optional();
    },
  );
}

function gitPythonRemote({ path, madeBy, span }: Call, receiver: string): Word | undefined {
  if (path.at(-3) === "remotes" || /^(?:origin|upstream)$/.test(receiver)) return Word.literal(receiver, span);
  const isRemote = /remote/i.test(receiver) || /remote/i.test(madeBy);
  return isRemote ? Word.unknown(newHole(receiver, { id: `remote ${receiver}` }), span) : undefined;
}
