import ignore from "ignore";

type Matcher = ReturnType<typeof ignore>;

/** Where more patterns than this may match a path, choosing among them saves nothing. */
const MOST_CHOSEN = 32;
/** Brackets, escapes, wildcards and whatever else doesn't stand for itself inside one name. */
const NOT_PLAIN = /\[(?:.*\]|.*)|\\.?|[*?/!\s]/s;

/** The longest plain text in a pattern. A path that the pattern matches has it in one of its names. */
function telltaleOf(pattern: string): string {
  return pattern.split(NOT_PLAIN).reduce((longest, part) => part.length > longest.length ? part : longest);
}

function newMatcher(patterns: string | readonly Matcher[]): Matcher {
  return ignore({ ignorecase: false }).add(patterns);
}

/**
 * The patterns of one ignore file. Such a file can have hundreds, and the library compiles and tries each for every
 * path, so it is only given those whose plain text the path holds.
 */
export class IgnorePatterns {
  readonly #lines: readonly string[];
  readonly #telltales: readonly string[];
  readonly #linesByName = new Map<string, readonly number[]>();
  readonly #matchers = new Map<string, Matcher>();
  #forAll?: Matcher;

  constructor(readonly text: string) {
    this.#lines = text.split(/\r?\n/).filter((line) => line !== "" && !line.startsWith("#"));
    this.#telltales = this.#lines.map(telltaleOf);
  }

  /** Whether a relative path is ignored, or taken back by a `!` pattern. Undefined where no pattern says. */
  ignores(path: string, isFolder: boolean): boolean | undefined {
    const lines = new Set<number>();
    for (const name of path.split("/")) for (const line of this.#linesFor(name)) lines.add(line);
    if (lines.size === 0 || !ignore.isPathValid(path)) return undefined;
    const matcher = lines.size > MOST_CHOSEN
      ? this.#forAll ??= newMatcher(this.text)
      : this.#matcherFor([...lines].sort((a, b) => a - b));
    const { ignored, unignored } = matcher.test(isFolder ? `${path}/` : path);
    return ignored || unignored ? ignored : undefined;
  }

  #linesFor(name: string): readonly number[] {
    const known = this.#linesByName.get(name);
    if (known) return known;
    const lines: number[] = [];
    for (let line = 0; line < this.#telltales.length && lines.length <= MOST_CHOSEN; line++) {
      if (name.includes(this.#telltales[line]!)) lines.push(line);
    }
    this.#linesByName.set(name, lines);
    return lines;
  }

  #matcherFor(lines: readonly number[]): Matcher {
    const key = lines.join();
    // Given other matchers, the library shares what they have compiled.
    const matcher = this.#matchers.get(key) ??
      newMatcher(lines.length === 1 ? this.#lines[lines[0]!]! : lines.map((line) => this.#matcherFor([line])));
    this.#matchers.set(key, matcher);
    return matcher;
  }
}
