// Make's functions on text, for arguments that are known.

function words(text: string): string[] {
  return text.match(/\S+/g) ?? [];
}

/** What the `%` of a pattern stands for in a name. Undefined where the name doesn't fit. */
export function stemOf(pattern: string, name: string): string | undefined {
  const percent = pattern.indexOf("%");
  if (percent < 0) return pattern === name ? "" : undefined;
  const [before, after] = [pattern.slice(0, percent), pattern.slice(percent + 1)];
  const fits = name.length >= pattern.length - 1 && name.startsWith(before) && name.endsWith(after);
  return fits ? name.slice(before.length, name.length - after.length) : undefined;
}

function matching(patterns: string, text: string, isWanted: boolean): string {
  const fits = (word: string): boolean => words(patterns).some((pattern) => stemOf(pattern, word) !== undefined);
  return words(text).filter((word) => fits(word) === isWanted).join(" ");
}

function eachWord(text: string, change: (word: string) => string): string {
  return words(text).map(change).join(" ");
}

export const TEXT_FUNCTIONS: ReadonlyMap<string, (...args: string[]) => string> = new Map(Object.entries({
  subst: (from = "", to = "", text = "") => from === "" ? text + to : text.split(from).join(to),
  patsubst: (pattern = "", replacement = "", text = "") =>
    eachWord(text, (word) => {
      const stem = stemOf(pattern, word);
      return stem === undefined ? word : replacement.replace("%", () => stem);
    }),
  addprefix: (prefix = "", text = "") => eachWord(text, (word) => prefix + word),
  addsuffix: (suffix = "", text = "") => eachWord(text, (word) => word + suffix),
  filter: (patterns = "", text = "") => matching(patterns, text, true),
  "filter-out": (patterns = "", text = "") => matching(patterns, text, false),
  findstring: (part = "", text = "") => text.includes(part) ? part : "",
  firstword: (text = "") => words(text)[0] ?? "",
  lastword: (text = "") => words(text).at(-1) ?? "",
  word: (number = "", text = "") => words(text)[Number(number) - 1] ?? "",
  sort: (text = "") => [...new Set(words(text))].sort().join(" "),
  dir: (text = "") => eachWord(text, (word) => word.slice(0, word.lastIndexOf("/") + 1) || "./"),
  notdir: (text = "") => eachWord(text, (word) => word.slice(word.lastIndexOf("/") + 1)),
}));
