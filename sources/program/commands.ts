import type { Span } from "../../text/source.ts";
import { Word } from "../../text/word.ts";
import { hasWordGit, isPrinterName, isRunnerName } from "../launch.ts";
import type { Machine } from "../machine.ts";
import type { Started } from "./calls.ts";
import { splitWords } from "../shell/split.ts";

const PARAMETER_NAME = /^-(?:FilePath|ArgumentList|Arguments|Args|Command|Path|LiteralPath)$/i;
const START_PROCESS_SWITCH = /^-(?:Wait|NoNewWindow|PassThru)$/i;

/** Follows a command of PowerShell or a batch file that changes the folder. Returns whether it was one. */
export function changeFolder(machine: Machine, [first, ...rest]: readonly Word[]): boolean {
  const name = first?.text.toLowerCase() ?? "";
  const path = rest.find((word) => !/^-|^\/d$/i.test(word.text));
  if (/^(?:cd|chdir|sl|set-location)$/.test(name)) machine.changeFolder(path);
  else if (/^(?:pushd|push-location)$/.test(name)) machine.pushFolder(path);
  else if (/^(?:popd|pop-location)$/.test(name)) machine.popFolder();
  else return false;
  return true;
}

/** What a command of PowerShell or a batch file runs. `isGitHelper` knows the file's own functions. */
export function commandStarted(
  words: readonly Word[],
  span: Span,
  isGitHelper: (name: string) => boolean,
): Started | undefined {
  const [first] = words;
  if (!first) return undefined;
  const name = first.text;
  const args = words.slice(1).filter((word) => !PARAMETER_NAME.test(word.text));
  if (/^git(?:\.exe)?$/i.test(name)) return { argv: words };
  if (isPrinterName(name) || /^(?:out|add|set|select|new)-/i.test(name)) return undefined;
  const isHelper = isGitHelper(name.toLowerCase()) || (hasWordGit(name) && isRunnerName(name));
  const program = args.findIndex((word) => /^git(?:\.exe)?$/i.test(word.text));
  if (program < 0 && !isHelper) return { argv: words };
  const named = words.findIndex((word) => PARAMETER_NAME.test(word.text));
  const given = program >= 0 ? args.slice(program + 1) : words.slice(Math.max(named, 0) + 1);
  const rest = given.filter((word) => !START_PROCESS_SWITCH.test(word.text));
  // The wrapper's own parameters, like -WorkingDirectory, follow the arguments that are meant for git.
  const end = rest.findIndex((word) => /^-[A-Z][a-z]/.test(word.text));
  const own = rest.slice(0, end < 0 ? undefined : end);
  const prefix = program >= 0 ? [first, ...args.slice(0, program + 1)] : [Word.literal("git", span)];
  return { argv: [...prefix, ...own.length === 1 ? splitWords(own[0]!) : own] };
}
