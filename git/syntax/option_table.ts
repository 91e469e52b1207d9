export interface Option {
  readonly name: string;
  readonly value: "none" | "required" | "optional";
  readonly negatable: boolean;
}

/** One way to write a long option, without its dashes. */
export interface Spelling {
  readonly spelling: string;
  readonly option: Option;
  readonly negated: boolean;
}

interface Lookups {
  readonly long: ReadonlyMap<string, Option>;
  readonly short: ReadonlyMap<string, Option>;
  readonly spellings: readonly Spelling[];
}

/** The options of one git command. A run uses few of the tables, so each is built on first use. */
export type OptionTable = () => Lookups;

/**
 * Takes entries like `f/force`, `o/push-option=` (needs a value), `signed?` (may have one),
 * `unshallow!` (has no `--no-` form), `all|branches` (two names) and `n/` (only a letter).
 */
export function optionTable(entries: string): OptionTable {
  let built: Lookups | undefined;
  return () => built ??= build(entries);
}

function build(entries: string): Lookups {
  const long = new Map<string, Option>();
  const short = new Map<string, Option>();
  const spellings: Spelling[] = [];
  for (const entry of entries.trim().split(/\s+/)) {
    const [, letter, written = "", mark, fixed] = /^(?:(.)\/)?([\w|-]*)([=?])?(!)?$/.exec(entry)!;
    const names = written ? written.split("|") : [];
    const value = mark === "=" ? "required" : mark === "?" ? "optional" : "none";
    const option: Option = { name: names[0] ?? letter!, value, negatable: !fixed };
    if (letter) short.set(letter, option);
    for (const name of names) long.set(name, option);
  }
  long.forEach((option, spelling) => {
    spellings.push({ spelling, option, negated: false });
    if (option.negatable) spellings.push({ spelling: `no-${spelling}`, option, negated: true });
  });
  return { long, short, spellings };
}
