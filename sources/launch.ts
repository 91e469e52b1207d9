import { isTransferCommand } from "../git/commands/replay.ts";
import { newHole } from "../text/hole.ts";
import { Word } from "../text/word.ts";

/** What a list of words starts, once its wrappers are taken off. */
export type Launch =
  | { readonly runs: "git"; readonly words: readonly Word[]; readonly elsewhere: boolean }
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

export function hasWordGit(name: string): boolean {
  return /git/i.test(name) && nameWords(name).includes("git");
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
  return /(?:^| )git(?: (?:bin|binary|cmd|command|exe|exec|executable|path|program))?$/.test(name);
}

/** A function from another file whose name and first argument say that it hands its arguments to git. */
function standsForGit(name: string, next: Word | undefined): boolean {
  return /^(?:\w*_)?git(?:_(?:do|cmd|run|exec|retry|quiet|q|safe|wrapper|command|with_\w+))?_?$/.test(name) &&
    next !== undefined &&
    (isTransferCommand(next.text) || /^(?:checkout|switch|tag|branch|commit|-C|-c)$/.test(next.text));
}

/** Looks through wrappers for git or a shell. Any unknown prefix is a wrapper, except printers and other tools. */
export function findLaunch(words: readonly Word[], wrappers: readonly string[]): Launch | undefined {
  let elsewhere = false;
  let addsArguments = false;
  for (let index = 0; index < words.length; index++) {
    const word = words[index]!;
    const name = programName(word);
    const rest = (): readonly Word[] => words.slice(index + 1);
    // In `sudo -u git git push`, the first git is a user.
    const isOptionValue = index > 0 && /^(?:-[ulg]|--user|su)$/.test(words[index - 1]!.text);
    if (!isOptionValue && (isGit(word, wrappers) || standsForGit(name, words[index + 1]))) {
      const added = addsArguments ? [Word.unknown(newHole("…"), word.span, true)] : [];
      const withHoles = rest().map((one) => one.replace(/\{\}/g, (match, span) => placeholder(one, match, span)));
      const hasPlaceholder = withHoles.some((one, at) => one !== words[index + 1 + at]);
      return { runs: "git", words: hasPlaceholder ? withHoles : [...withHoles, ...added], elsewhere };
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

/** The `{}` of `xargs -I` and `find -exec`; `^{}` is git's own. */
function placeholder(word: Word, match: RegExpExecArray, span: Word["span"]): Word | undefined {
  return word.text[match.index - 1] === "^" ? undefined : Word.unknown(newHole("{}", { id: "{}" }), span);
}

function shellLaunch(name: string, words: readonly Word[], elsewhere: boolean): Launch | undefined {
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
  if (!first) return undefined;
  const name = programName(first);
  const script = words.slice(1).find((word) => /(?:^|[;&|(\n])\s*git\s/.test(word.text));
  const isSsh = words.some((word) => word.text === "ssh");
  const launch = { runs: "shell", flags: "", zsh: false, elsewhere } as const;
  if (script && (isSsh || isRunnerName(name) || /^(?:watch|flock|parallel)$/.test(name))) return { ...launch, script };
  if (isSsh) return launch;
  const isOwnPath = first.text.includes("/") && !first.text.startsWith("/");
  const runsFile = /^(?:source|\.|(?:ba|z)?sh)$/.test(name) ||
    (/^(?:python[\d.]*|node|deno|ruby|perl|pwsh|npx|tsx|sudo)$/.test(name) &&
      words.some((word) => SCRIPT_FILE.test(word.text)));
  const soundsLikeGit = nameWords(name).some((word) => /^(?:git|checkout|branch)$/.test(word));
  return isOwnPath || runsFile || soundsLikeGit || SCRIPT_FILE.test(name) ? { runs: "unseen" } : undefined;
}
