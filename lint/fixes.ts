import { decode, lineEnds } from "../files/encoding.ts";
import { isInside, join, relativePath, resolve } from "../files/paths.ts";
import { readBytes, realPathOf } from "../files/read.ts";
import { encode, replaceFile } from "../files/write.ts";
import { groupBy } from "../text/group.ts";
import type { Finding, Run, TextEdit } from "./types.ts";

/** One fix can uncover the next, as when correcting a dash shows what the option applies to. */
const MOST_PASSES = 10;

export interface FixedFile {
  /** As reports show it. */
  readonly path: string;
  readonly before: string;
  readonly after: string;
  readonly fixes: number;
}

/** One edit, with the file that it is for. */
type PlacedEdit = TextEdit & { readonly path: string };

function editsOf({ path, fix }: Finding): PlacedEdit[] {
  const files = fix ? [{ path, edits: fix.edits }, ...fix.otherFiles ?? []] : [];
  return files.flatMap(({ path, edits }) => edits.map((edit) => ({ ...edit, path })));
}

function byStart(a: TextEdit, b: TextEdit): number {
  return a.line - b.line || a.column - b.column;
}

function endsBefore(a: TextEdit, b: TextEdit): boolean {
  return (a.endLine - b.line || a.endColumn - b.column) <= 0 && byStart(a, b) !== 0;
}

function linesOf({ path, line, endLine }: PlacedEdit): string[] {
  return Array.from({ length: endLine - line + 1 }, (_, index) => `${line + index} ${path}`);
}

/** The fixes that can be made together, each whole. An edit that several of them need is made once. */
function compatibleFixes(findings: readonly Finding[]): PlacedEdit[][] {
  const taken = new Map<string, PlacedEdit[]>();
  const near = (edit: PlacedEdit): PlacedEdit[] => linesOf(edit).flatMap((line) => taken.get(line) ?? []);
  const isTaken = (edit: PlacedEdit): boolean =>
    near(edit).some((other) =>
      byStart(edit, other) === 0 && other.endColumn === edit.endColumn && other.text === edit.text
    );
  const isFree = (edit: PlacedEdit): boolean =>
    near(edit).every((other) => endsBefore(edit, other) || endsBefore(other, edit));
  const fixes: PlacedEdit[][] = [];
  for (const finding of findings) {
    const edits = editsOf(finding).filter((edit) => !isTaken(edit));
    if (edits.length === 0 || !edits.every(isFree)) continue;
    for (const edit of edits) for (const line of linesOf(edit)) taken.set(line, [...taken.get(line) ?? [], edit]);
    fixes.push(edits);
  }
  return fixes;
}

/** Makes edits that don't overlap, in a text with its own line ends. */
function applyEdits(text: string, edits: readonly TextEdit[]): string {
  const ends = [...text.matchAll(lineEnds(text))];
  const starts = [0, ...ends.map((match) => match.index + match[0].length)];
  let fixed = "";
  let done = 0;
  for (const { line, column, endLine, endColumn, text: added } of [...edits].sort(byStart)) {
    const lineEnd = (ends[line - 1] ?? ends.at(-1))?.[0] ?? "\n";
    fixed += text.slice(done, starts[line - 1]! + column - 1) + added.replaceAll("\n", lineEnd);
    done = starts[endLine - 1]! + endColumn - 1;
  }
  return fixed + text.slice(done);
}

/** Applies each fix that overlaps no other to the text of the findings' file. Fixes that reach other files are skipped. */
export function applyFixes(text: string, findings: readonly Finding[]): { text: string; applied: number } {
  const fixes = compatibleFixes(findings.filter(({ fix }) => !fix?.otherFiles?.length));
  return { text: applyEdits(text, fixes.flat()), applied: fixes.length };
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
  let files = new Map<string, FixedFile>();
  const frozen = new Set<string>();
  const problemsIn = (run: Run, path: string): number => run.problems.filter((problem) => problem.path === path).length;
  for (let pass = 0, run = first; pass < MOST_PASSES; pass++) {
    const wanted = run.findings.filter((finding) =>
      (finding.fix?.safe || options.unsafe) && editsOf(finding).every(({ path }) => !frozen.has(path))
    );
    const fixes = compatibleFixes(wanted);
    const fixable = groupBy(fixes.flat(), ({ path }) => path);
    if (fixable.size === 0) break;
    const earlier = new Map(files);
    const counted = groupBy(fixes, ([edit]) => edit!.path);
    for (const [path, edits] of fixable) {
      const old = files.get(path);
      const before = old?.before ?? options.read(resolve(options.cwd, path));
      const count = (old?.fixes ?? 0) + (counted.get(path)?.length ?? 0);
      files.set(path, { path, before, after: applyEdits(old?.after ?? before, edits), fixes: count });
    }
    const next = await lint(new Map([...files.values()].map(({ path, after }) => [resolve(options.cwd, path), after])));
    const broken = [...fixable.keys()].filter((path) => problemsIn(next, path) > problemsIn(first, path));
    for (const path of broken) frozen.add(path);
    // A fix may span files, so the whole pass is undone and made again without the files that broke.
    if (broken.length > 0) files = earlier;
    else run = next;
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
