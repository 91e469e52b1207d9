import type { Word } from "../../text/word.ts";

interface ParsedOptions {
  readonly options: readonly { readonly letter: string; readonly value?: Word }[];
  /** How many arguments they took. */
  readonly used: number;
}

/** What `getopts LETTERS` makes of some arguments. Undefined where it meets a flag that it doesn't accept. */
export function parseOptions(letters: string, args: readonly Word[]): ParsedOptions | undefined {
  const options: ParsedOptions["options"][number][] = [];
  let used = 0;
  while (/^-./.test(args[used]?.text ?? "")) {
    const word = args[used++]!;
    if (word.text === "--") break;
    for (let at = 1; at < word.text.length; at++) {
      const letter = word.text[at]!;
      if (!/\w/.test(letter) || !letters.includes(letter)) return undefined;
      const takesValue = letters.includes(`${letter}:`);
      const value = !takesValue ? undefined : at + 1 < word.text.length ? word.slice(at + 1) : args[used++];
      options.push({ letter, value });
      if (takesValue) break;
    }
  }
  return { options, used };
}
