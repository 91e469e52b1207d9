import { decode, lineEnds } from "../files/encoding.ts";
import { isInside, join, relativePath, resolve } from "../files/paths.ts";
import { readBytes, realPathOf } from "../files/read.ts";
import { encode, replaceFile } from "../files/write.ts";
import { groupBy } from "../text/group.ts";
import type { Finding, Run, TextEdit } from "./types.ts";

/** One fix can uncover the next, as when swapping the sides shows which branch is forced. */
const MOST_PASSES = 10;

export interface FixedFile {
  /** As reports show it. */
  readonly path: string;
  readonly before: string;
  readonly after: string;
  readonly fixes: number;
}

/** Applies each fix that overlaps no other, to a text with its own line ends. */
export function applyFixes(text: string, findings: readonly Finding[]): { text: string; applied: number } {
  const starts = [0, ...[...text.matchAll(lineEnds(text))].map((match) => match.index + match[0].length)];
  const rangeOf = (
    edit: TextEdit,
  ): [number, number] => [starts[edit.line - 1]! + edit.column - 1, starts[edit.endLine - 1]! + edit.endColumn - 1];
  const fixes = findings.flatMap(({ fix }) => fix ? [fix.edits] : []).sort((a, b) =>
    rangeOf(a[0]!)[0] - rangeOf(b[0]!)[0]
  );
  let fixed = "";
  let done = 0;
  let applied = 0;
  for (const edits of fixes) {
    if (rangeOf(edits[0]!)[0] < done) continue;
    for (const edit of edits) {
      const [start, end] = rangeOf(edit);
      fixed += text.slice(done, start) + edit.text;
      done = end;
    }
    applied++;
  }
  return { text: fixed + text.slice(done), applied };
}

/**
 * Fixes in memory until nothing is left to fix. `lint` runs again over the texts so far.
 * A file that a pass would leave unparsable keeps the text from before that pass.
 */
export async function planFixes(
  first: Run,
  options: { readonly unsafe: boolean; readonly cwd: string; readonly read: (path: string) => string },
  lint: (overlay: ReadonlyMap<string, string>) => Promise<Run>,
): Promise<FixedFile[]> {
  const files = new Map<string, FixedFile>();
  const frozen = new Set<string>();
  const problemsIn = (run: Run, path: string): number => run.problems.filter((problem) => problem.path === path).length;
  for (let pass = 0, run = first; pass < MOST_PASSES; pass++) {
    const wanted = run.findings.filter(({ fix, path }) => fix && (fix.safe || options.unsafe) && !frozen.has(path));
    const fixable = groupBy(wanted, ({ path }) => path);
    if (fixable.size === 0) break;
    const earlier = new Map(files);
    for (const [path, findings] of fixable) {
      const before = files.get(path)?.before ?? options.read(resolve(options.cwd, path));
      const { text, applied } = applyFixes(files.get(path)?.after ?? before, findings);
      files.set(path, { path, before, after: text, fixes: (files.get(path)?.fixes ?? 0) + applied });
    }
    run = await lint(new Map([...files.values()].map(({ path, after }) => [resolve(options.cwd, path), after])));
    for (const path of [...fixable.keys()].filter((one) => problemsIn(run, one) > problemsIn(first, one))) {
      frozen.add(path);
      if (earlier.has(path)) files.set(path, earlier.get(path)!);
      else files.delete(path);
    }
  }
  return [...files.values()].filter(({ before, after }) => before !== after);
}

/** Writes a fixed text back in the file's own encoding, unless a symbolic link below `root` leads to the file. */
export function writeFixed({ before, after }: FixedFile, path: string, root: string): void {
  const base = isInside(root, path) ? root : resolve(path, "..");
  if (realPathOf(path) !== join(realPathOf(base) ?? base, relativePath(base, path))) {
    throw new Error("a symbolic link leads to it");
  }
  const bytes = readBytes(path);
  const decoded = decode(bytes);
  if (decoded.text !== before) throw new Error("it changed while it was being linted");
  const again = encode(decoded);
  if (again.length !== bytes.length || again.some((byte, index) => byte !== bytes[index])) {
    throw new Error("its encoding is damaged, so it can't be written back as it was");
  }
  replaceFile(path, encode({ ...decoded, text: after }));
}
