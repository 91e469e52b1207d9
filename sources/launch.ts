import { isTransferCommand } from "../git/commands/replay.ts";
import { newHole } from "../text/hole.ts";
import type { Span } from "../text/source.ts";
import { Word } from "../text/word.ts";

/** What a list of words starts, once its wrappers are taken off. */
export type Launch =
  | {
    readonly runs: "git";
    readonly words: readonly Word[];
    readonly elsewhere: boolean;
    /** A no-break space that joins the verb to a neighbour, so that the command never runs. */
    readonly unseparated?: Span;
  }
  | {
    readonly runs: "shell";
    /** Missing where the shell reads its standard input. */
    readonly script?: Word;
    /** The words after the script, from `$1` on. */
    readonly args?: readonly Word[];
    readonly flags: string;
    readonly zsh: boolean;
    readonly elsewhere: boolean;
  }
  /** Code of the project that we don't see, and that may move HEAD. */
  | { readonly runs: "unseen" };

const PRINTER_WORDS = new Set(
  `echo printf print println puts write log logger logging say msg message info warn warning error err die fail fatal
  abort debug notice note usage help hint success status title header banner prompt confirm ask notify expect assert
  describe it show display explain suggest format red green yellow blue bold`.split(/\s+/),
);
const OTHER_TOOLS = new Set(
  `jj sl hg gh glab tea pass gopass dvc chezmoi man tldr which type whence whereis hash grep egrep rg sed awk cat ls
  apt apt-get apk yum dnf brew pacman zypper choco pip pip3 gem cargo go complete compdef __git_complete test [ : true
  false read select cd mkdir rm cp mv touch curl wget`.split(/\s+/),
);
const SHELLS = /^(?:(?:ba|z|da|k|a)?sh|su|pwsh|powershell|cmd)$/;
const OTHER_MACHINES = /^(?:ssh|docker|podman|kubectl|vagrant|chroot|lxc|su|find|parallel)$/;
const SCRIPT_FILE = /\.(?:sh|bash|zsh|ps1|cmd|bat|py|[cm]?[jt]s|rb|pl)$/;

/** The lower-case words of a name in any style: `runGit`, `run_git`, `Invoke-Git`. */
export function nameWords(name: string): string[] {
  return name.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+/g)?.map((word) => word.toLowerCase()) ?? [];
}

const RUNNER_WORDS = new Set(
  `run exec execa execute spawn system popen call invoke eval iex shell sh bash cmd command retry try do getoutput
  getstatusoutput`.split(/\s+/),
);

/** A name that says that it runs what it is given, as `execSync` or `log_and_run` does. */
export function isRunnerName(name: string): boolean {
  const words = nameWords(name);
  if (!words.some((word) => PRINTER_WORDS.has(word))) {
    return name === "check_output" || words.some((word) => RUNNER_WORDS.has(word));
  }
  // `run_and_log` runs, but `log_command` and `dry_run_message` only print.
  return [words[0]!, words.at(-1)!].some((word) => /^(?:run|exec|execute|eval|invoke|spawn)$/.test(word));
}

export function isPrinterName(name: string): boolean {
  return nameWords(name).some((word) => PRINTER_WORDS.has(word)) && !isRunnerName(name);
}

function programName({ text }: Word): string {
  if (!/[/\\.]/.test(text)) return text;
  return text.slice(Math.max(text.lastIndexOf("/"), text.lastIndexOf("\\")) + 1).replace(/\.exe$/i, "");
}

export function isGit(word: Word, wrappers: readonly string[]): boolean {
  const { hole } = word;
  if (wrappers.length === 0 && !hole?.options && !/git/i.test(hole?.label ?? word.text)) return false;
  if (!hole) return programName(word).toLowerCase() === "git" || wrappers.includes(programName(word));
  if (hole.options?.some((option) => isGit(option, wrappers))) return true;
  const name = nameWords(hole.label).join(" ");
  return /(?:^| )git(?: ?(?:bin|binary|cli|cmd|command|exe|exec|executable|path|prog|program|tool|wrapper))?$/.test(
    name,
  );
}

/** What a wrapper's name may say after `git`. Any other word may name an extension, as in `git-lfs push`. */
const WRAPPER_WORD =
  /^(?:do|cmd|command|run|exec|call|try|retry|quiet(?:ly)?|q|silent(?:ly)?|verbose|op|safe|wrap(?:per)?|auth\w*|logged|checked|with|in|as|or|no)$/;
const NOT_GIT = /^(?:di|le|lazy|st|c|fu|lo|un|ma)git$/;
const WRAPPED_COMMAND = /^(?:push|fetch|pull|clone|checkout|switch|tag|branch|commit|-C|-c)$/;
const MOST_OWN_ARGUMENTS = 2;

/** A name like `run_git`, `git-verbose` or `tgit`. */
function isWrapperName(name: string): boolean {
  if (!/git/i.test(name) || isPrinterName(name)) return false;
  const words = nameWords(name);
  const git = words.findIndex((word) => word.endsWith("git") && !NOT_GIT.test(word));
  return git >= 0 && (git === words.length - 1 || WRAPPER_WORD.test(words[git + 1]!));
}

/** Where git's words start, if a function from another file hands them on. A folder or a flag may be its own. */
function wrappedAt(name: string, args: readonly Word[]): number | undefined {
  if (!isWrapperName(name)) return undefined;
  const at = args.slice(0, MOST_OWN_ARGUMENTS + 1).findIndex((word) => WRAPPED_COMMAND.test(word.text));
  return at >= 0 && args.slice(0, at).every((word) => !/^[a-z-]+$/.test(word.text) || word.text.startsWith("-"))
    ? at
    : undefined;
}

const SENTENCE = /^[A-Z][a-z']+(?: +\S+){2}|^(?=.* )(?:.* )?(?:[Ff]ail(?:ed|ure)|[Ee]rror|[Cc]annot|[Uu]nable)\b/;
const TAKES_TEXT = /^(?:-[a-z]*[moSG]|--message|--push-option|--grep|--author|\w+\.[\w.-]+)$/;

/** A wrapper may take, as its last argument, what to say if the command fails. */
function withoutMessage(words: readonly Word[]): readonly Word[] {
  const isMessage = SENTENCE.test(words.at(-1)?.text ?? "") && !TAKES_TEXT.test(words.at(-2)?.text ?? "");
  return isMessage ? words.slice(0, -1) : words;
}

const NO_BREAK_SPACE = /[\u00A0\u2007\u202F]/;
const JOINED_VERB = /^(?:git[\u00A0\u2007\u202F]+(?:push|fetch|pull)\b|(?:push|fetch|pull)[\u00A0\u2007\u202F])/;

/** Takes apart `push$force`, where the variable holds a space and a flag, or nothing. */
function separated(word: Word): Word[] {
  const last = word.fragments.at(-1);
  if (!last?.hole || !last.splits || word.fragments.length === 1) return [word];
  const [head, tail] = [word.slice(0, word.text.length - 1), word.slice(word.text.length - 1)];
  const { options } = last.hole;
  const startsWord = options ? options.every(({ text }) => /^(?:\s|$)/.test(text)) : isTransferCommand(head.text);
  if (!startsWord && !/^(?:push|fetch|pull)\uFFFC/.test(word.text)) return [word];
  const hole = {
    ...last.hole,
    options: options?.map((option) => option.text.trim() ? option.trim() : option.slice(0, 0)),
  };
  return [...separated(head), tail.with(() => ({ hole }))];
}

function gitLaunch(words: readonly Word[], elsewhere: boolean, addsArguments: boolean, span: Span): Launch {
  const withHoles = words.map((one) => one.replace(/\{\}/g, (match, span) => placeholder(one, match, span)));
  const hasPlaceholder = withHoles.some((one, at) => one !== words[at]);
  const added = addsArguments && !hasPlaceholder ? [Word.unknown(newHole("…"), span, true)] : [];
  return { runs: "git", words: [...withHoles.flatMap(separated), ...added], elsewhere };
}

/** A command that was pasted from a web page may have no-break spaces, which separate nothing. */
export function findLaunch(words: readonly Word[], wrappers: readonly string[]): Launch | undefined {
  const joined = words.find((word) => JOINED_VERB.test(word.text));
  if (!joined) return lookThrough(words, wrappers);
  const launch = lookThrough(words.flatMap((word) => NO_BREAK_SPACE.test(word.text) ? word.pieces() : word), wrappers);
  const at = joined.text.search(NO_BREAK_SPACE);
  return launch?.runs === "git" ? { ...launch, unseparated: joined.spanOf(at, at + 1) } : lookThrough(words, wrappers);
}

/** Looks through wrappers for git or a shell. Any unknown prefix is a wrapper, except printers and other tools. */
function lookThrough(words: readonly Word[], wrappers: readonly string[]): Launch | undefined {
  let elsewhere = false;
  let addsArguments = false;
  for (let index = 0; index < words.length; index++) {
    const word = words[index]!;
    const name = programName(word);
    const rest = (): readonly Word[] => words.slice(index + 1);
    // In `sudo -u git git push`, the first git is a user.
    const isOptionValue = index > 0 && /^(?:-[ulg]|--user|su)$/.test(words[index - 1]!.text);
    if (!isOptionValue && isGit(word, wrappers)) {
      return gitLaunch(index > 0 ? withoutMessage(rest()) : rest(), elsewhere, addsArguments, word.span);
    }
    const own = /git/i.test(name) ? wrappedAt(name, words.slice(index + 1, index + 2 + MOST_OWN_ARGUMENTS)) : undefined;
    if (own !== undefined) {
      return gitLaunch(withoutMessage(rest().slice(own)), elsewhere || own > 0, addsArguments, word.span);
    }
    if (name === "gh" && /^(?:pr checkout|co)\b/.test(rest().join(" "))) return { runs: "unseen" };
    const isCommandPosition = index === 0 ||
      /^(?:sudo|command|builtin|exec|xargs|env|time)$/.test(words[index - 1]!.text);
    if (name === "echo" || (isCommandPosition && (OTHER_TOOLS.has(name) || isPrinterName(name)))) return undefined;
    if (name === "command" && /^-[vV]$/.test(words[index + 1]?.text ?? "")) return undefined;
    elsewhere ||= OTHER_MACHINES.test(name) || /^GIT_DIR=|^--chdir/.test(word.text);
    addsArguments ||= name === "xargs";
    const shell = SHELLS.test(name) ? shellLaunch(name, rest(), elsewhere) : undefined;
    if (shell) return shell;
  }
  return stringLaunch(words, elsewhere);
}

/** Whether a string among a command's arguments may be a command, and not text to print or to search for. */
export function mayRunItsArguments([first]: readonly Word[]): boolean {
  const name = first ? programName(first) : "";
  return name !== "git" && !OTHER_TOOLS.has(name) && !isPrinterName(name);
}

const NEVER_TOUCH_GIT = /^(?:tar|zip|unzip|cmake|ninja|jq|yq|chmod|tee|docker|helm|kubectl|terraform|expr|find|ln)$/;
const PROJECT_TOOLS = /^(?:gh|glab|cargo|gem)$/;

/** The words that say what a command is for, as in `npm version`. None for one that leaves the repository alone. */
export function purposeOf(words: readonly Word[]): string {
  const name = words[0] ? programName(words[0]) : "";
  if (NEVER_TOUCH_GIT.test(name) || !(mayRunItsArguments(words) || PROJECT_TOOLS.test(name))) return "";
  const isValue = (index: number): boolean =>
    /^(?:--[\w-]+|-[A-Z])$/.test(words[index - 1]?.text ?? "") && name !== "npx";
  const texts = words.filter(({ text }, index) => !text.startsWith("-") && !isValue(index)).slice(0, 4).map((
    { text },
  ) => text);
  const onlyAsks = texts.length === 2 && texts[1] === "version" && !/^(?:p?npm|yarn|lerna|changeset)$/.test(name);
  return onlyAsks || texts.some((text) => /^(?:install|add|i)$/.test(text)) ? "" : texts.join(" ");
}

/** The `{}` of `xargs -I` and `find -exec`; `^{}` is git's own. */
function placeholder(word: Word, match: RegExpExecArray, span: Span): Word | undefined {
  return word.text[match.index - 1] === "^" ? undefined : Word.unknown(newHole("{}", { id: "{}" }), span);
}

function onlyDescribesItself(args: readonly Word[]): boolean {
  return args.length === 1 && /^--(?:version|help)$/.test(args[0]!.text);
}

function shellLaunch(name: string, words: readonly Word[], elsewhere: boolean): Launch | undefined {
  if (onlyDescribesItself(words)) return undefined;
  const flag = words.findIndex((word) => /^(?:-[a-z]*c|-command|--command)$/i.test(word.text));
  const flags = words.slice(0, flag < 0 ? undefined : flag + 1).filter((word) => /^-\w+$/.test(word.text)).join("");
  const launch = { runs: "shell", flags, zsh: name === "zsh", elsewhere } as const;
  const script = flag < 0 ? undefined : words[flag + 1];
  if (script) return script.text === "git" ? undefined : { ...launch, script, args: words.slice(flag + 3) };
  return words.every((word) => word.text.startsWith("-")) || words.some((word) => word.text === "-s")
    ? launch
    : undefined;
}

/** A wrapper that takes its command as one string, or a script that we can't see. */
function stringLaunch(words: readonly Word[], elsewhere: boolean): Launch | undefined {
  const [first] = words;
  if (!first || onlyDescribesItself(words.slice(1))) return undefined;
  const name = programName(first);
  const script = words.slice(1).find((word) => /(?:^|[;&|(\n])\s*git\s/.test(word.text));
  const isSsh = words.some((word) => word.text === "ssh");
  const launch = { runs: "shell", flags: "", zsh: false, elsewhere } as const;
  if (script && (isSsh || isRunnerName(name) || /^(?:watch|flock|parallel)$/.test(name))) return { ...launch, script };
  if (isSsh) return launch;
  const soundsLikeGit = nameWords(name).some((word) => /^(?:git|checkout|branch)$/.test(word));
  const file = INTERPRETER.test(name)
    ? fileRunBy(name, words.slice(1))
    : first.text.includes("/") || SCRIPT_FILE.test(name)
    ? first
    : undefined;
  return soundsLikeGit || (file && !isSetUp(file)) ? { runs: "unseen" } : undefined;
}

const INTERPRETER = /^(?:source|\.|(?:ba|z)?sh|python[\d.]*|node|deno|ruby|perl|pwsh|npx|tsx|sudo)$/;
const RUNS_NEXT_WORD = /^(?:-.*|run|tsx|ts-node|zx|node|python[\d.]*|(?:ba|z)?sh)$/;

/** The script that an interpreter runs. In `npx eslint a.js` and `python -m pytest a.py` there is none. */
function fileRunBy(interpreter: string, args: readonly Word[]): Word | undefined {
  const file = args.find((word) => !RUNS_NEXT_WORD.test(word.text));
  return file && (/^(?:source|\.|(?:ba|z)?sh)$/.test(interpreter) || SCRIPT_FILE.test(file.text)) ? file : undefined;
}

const SET_UP = new RegExp(
  [
    // Outside the project.
    String
      .raw`^(?:/(?!tmp/)|~|\$\{?(?:HOME|NVM_DIR|SDKMAN_DIR|CONDA\w*|EMSDK|JAVA_HOME|ANDROID_\w+|GOPATH|GOBIN)\b|\W+(?:curl|wget)\b)`,
    // Installed or built programs, and settings.
    String.raw`(?:^|/)(?:node_modules|vendor/bin|\.?venv|target/(?:debug|release))/`,
    String
      .raw`(?:^|/)(?:gradlew|mvnw|configure|autogen\.sh|setup\.py|manage\.py|activate|\.env(?:\.\w+)?)(?:\.(?:bat|cmd|ps1))?$`,
  ].join("|"),
);

/** A compiled tool, in a folder where builds and installers put them. A project's own `bin/release` is a script. */
const BUILT_PROGRAM =
  /(?:BIN|bin_?dir|GOPATH|TE?MP)\w*\W*\/|(?:^|\/)(?:_?build|_?out(?:put)?|dist|\.bin|(?:tmp|\.?tools)\/bin)\//;

/** Setting up, installing and building leave the clone as it is. */
function isSetUp(file: Word): boolean {
  return SET_UP.test(`${file}`) || (!SCRIPT_FILE.test(file.text) && BUILT_PROGRAM.test(`${file}`));
}
