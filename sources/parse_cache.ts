// Parses are kept for as long as their file's object lives. A run hands out one object for each file.

import type { SourceFile } from "../text/source.ts";
import type { Word } from "../text/word.ts";
import type { Reading } from "./reading.ts";

type Parses = Map<unknown, unknown>;

const byFile = new WeakMap<SourceFile, Parses>();

function kept<T>(parses: Parses, key: unknown, make: () => T): T {
  if (!parses.has(key)) parses.set(key, make());
  return parses.get(key) as T;
}

function parsesOf(file: SourceFile): Parses {
  if (!byFile.has(file)) byFile.set(file, new Map());
  return byFile.get(file)!;
}

/**
 * Parses a whole file once. `parse` is the key, so it must be the same function each time. The comments and problems
 * that it reports reach every reading that asks.
 */
export function parseOnce<T>(file: SourceFile, reading: Reading, parse: (file: SourceFile, reading: Reading) => T): T {
  const { result, comments, problems } = kept(parsesOf(file), parse, () => {
    const scratch = reading.scratch();
    return { result: parse(file, scratch), comments: scratch.comments, problems: scratch.problems };
  });
  for (const comment of comments) reading.comment(comment);
  for (const problem of problems) reading.problems.add(problem);
  return result;
}

/** The same for a script inside a file, where the parser looks at nothing but the text. */
export function parseTextOnce<T>(script: Word, parse: (text: string) => T): T {
  const byText = kept<Parses>(parsesOf(script.span.file), parse, () => new Map());
  return kept(byText, script.text, () => parse(script.text));
}
