// Matches commands against the patterns of ci/tools/, whose syntax `Tool.commands` describes.

import { fitsPattern } from "../../text/glob.ts";
import type { Word } from "../../text/word.ts";

/** The choices for each word of a command, from the program on. */
export type Pattern = readonly (readonly string[])[];

export function readPattern(text: string): Pattern {
  return text.split(" ").map((part) => part.split("|"));
}

/** The tool that a word starts, whether it is a path, a package with a version, a module or a variable named after it. */
export function programOf(word: Word): string {
  const spelled = word.hole ? word.hole.label.replace(/\W/g, "") : word.text;
  const unpinned = spelled.toLowerCase().replace(/^npm:/, "").replace(/(?:(?<=\w)@[^/]*|[=<>~]=.*|\[.*)$/, "");
  if (unpinned.startsWith("@")) return unpinned;
  const name = unpinned.replace(/\/v\d+$/, "").split(/[/\\]/).at(-1)!;
  return name.replace(/\.(?:exe|cmd|bat|js)$/, "").replace(/^(python|pip)[\d.]+$/, "$1").replaceAll("_", "-");
}

function isOption({ text }: Word): boolean {
  return text.startsWith("-") || /^\/\w+(?::|$)/.test(text);
}

/** An operand that stands after an option may be that option's value. */
function maySkip(args: readonly Word[], index: number): boolean {
  const before = args[index - 1];
  return isOption(args[index]!) || (before !== undefined && isOption(before) && !before.text.includes("="));
}

/** Gradle names the tasks to leave out among those to run. */
function isExcluded(args: readonly Word[], index: number): boolean {
  return /^(?:-x|--exclude-task)/.test(args[index]!.text) ||
    /^(?:-x|--exclude-task)$/.test(args[index - 1]?.text ?? "");
}

/** How many arguments the subcommands of a pattern take up. Undefined if they don't fit. */
export function matchArguments([, ...subcommands]: Pattern, args: readonly Word[]): number | undefined {
  let index = 0;
  let skipsAny = false;
  for (const choices of subcommands) {
    if (choices[0] === "…") {
      skipsAny = true;
      continue;
    }
    const fits = (at: number): boolean =>
      !(skipsAny && isExcluded(args, at)) && choices.some((choice) => fitsPattern(args[at]!.text, choice));
    while (index < args.length && !fits(index) && (skipsAny || maySkip(args, index))) index++;
    if (choices[0] === "$") return index === args.length ? 0 : undefined;
    if (index === args.length || !fits(index++)) return undefined;
  }
  return index;
}
