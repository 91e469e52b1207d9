// What the text of a whole program says about its names.

const CHANGE =
  /(?<![\w$])([\w$]{1,100})[ \t]{0,40}(?:(?::[^=\n]{1,80})?(?:\+|:|\|\||\?\?)?=(?![=>~])|<<|\.(?:push|append|extend|unshift|insert|splice|add)\()/g;

/** The names that a program assigns or changes, in lower case. */
export interface Changes {
  /** Those that it does so in more than one place. A function can't know what they hold when it runs. */
  readonly repeated: ReadonlySet<string>;
  /** Those that it assigns as a property of some object. */
  readonly properties: ReadonlySet<string>;
}

export function changesIn(source: string): Changes {
  const [once, repeated, properties] = [new Set<string>(), new Set<string>(), new Set<string>()];
  for (const { 1: name, index } of source.matchAll(CHANGE)) {
    const key = name!.replace(/^\$/, "").toLowerCase();
    (once.has(key) ? repeated : once).add(key);
    if (source[index - 1] === ".") properties.add(key);
  }
  return { repeated, properties };
}

const RENAMED_RUNNER =
  /\b(?:exec\w*|spawn\w*|run|call|check_\w+|Popen|system)(?: as |: )(\w+)(?=[\s,\w:]{0,200}(?:\} ?(?:from|= ?require)|$))|\b(\w+) = (?:\w+\.)?promisify\([\w.]*(?:exec|spawn)/gm;

/** The names under which a program imports the library functions that run commands. */
export function renamedRunners(source: string): string[] {
  const imports =
    source.match(/^(?:import|from|const|let|var)\b.*(?:child_process|execa|subprocess|\bos\b|promisify).*/gm) ?? [];
  return [...imports.join("\n").matchAll(RENAMED_RUNNER)].map(([, imported, promised]) => imported ?? promised!);
}
