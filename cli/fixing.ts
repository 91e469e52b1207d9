import { decode, type Decoded } from "../files/encoding.ts";
import { isInside, join, relativePath, resolve } from "../files/paths.ts";
import { reasonOf } from "../files/read.ts";
import { bytesIn, DISK, textIn } from "../files/tree.ts";
import { encode } from "../files/write.ts";
import { type FixedFile, planFixes, writeFixed } from "../lint/fixes.ts";
import type { Run } from "../lint/types.ts";
import type { FileChange } from "../report/diff.ts";
import { plural } from "../report/printable.ts";
import type { Input } from "./input.ts";
import { emit, inform, say } from "./terminal.ts";

function counted(files: readonly FixedFile[]): [fixes: string, files: string] {
  return [plural(files.reduce((count, file) => count + file.fixes, 0), "fix"), plural(files.length, "file")];
}

/** The fixes for the findings that `shown` leaves in a run. */
export function fixesFor(run: Run, input: Input, shown: (run: Run) => Run): Promise<FixedFile[]> {
  const read = (path: string): string => input.piped.find((one) => one.path === path)?.text ?? textIn(input.tree, path);
  const options = { unsafe: input.line.unsafeFixes, cwd: input.cwd, read };
  return planFixes(shown(run), options, async (overlay) => shown(await input.lint({ overlay })));
}

/** Returns whether any file changed. */
export function writeFixes(files: readonly FixedFile[], { cwd, line }: Input, root: string): boolean {
  const written = files.filter((file) => {
    try {
      writeFixed(file, resolve(cwd, file.path), root);
      return true;
    } catch (error) {
      say(`${file.path}: not fixed: ${reasonOf(error)}`);
      return false;
    }
  });
  if (written.length > 0) inform(line, `applied ${counted(written).join(" in ")}`);
  return written.length > 0;
}

/** Why `git apply`, run in the user's folder, can't change a file. */
function obstacleTo(path: string, { encoding }: Decoded, cwd: string): string | undefined {
  const shown = relativePath(cwd, path);
  if (encoding.startsWith("utf-16")) return "it is in UTF-16, which git treats as binary";
  if (shown.split("/").includes(".git")) return "git applies no patch inside .git";
  if (!isInside(cwd, path)) return "it lies outside the current folder";
  const real = DISK.realPath(path);
  return real && real !== join(DISK.realPath(cwd) ?? cwd, shown) ? "a symbolic link leads to it" : undefined;
}

function changeOf(file: FixedFile, { cwd, piped, tree }: Input): FileChange {
  const path = resolve(cwd, file.path);
  const decoded = piped.find((one) => one.path === path)?.decoded ?? decode(bytesIn(tree, path));
  return {
    ...file,
    encode: (text, isFirst) => encode({ ...decoded, text, hasMark: decoded.hasMark && isFirst }),
    obstacle: obstacleTo(path, decoded, cwd),
  };
}

export async function showDiff(files: readonly FixedFile[], input: Input): Promise<void> {
  const { formatDiff } = await import("../report/diff.ts");
  const { patch, leftOut } = formatDiff(files.map((file) => changeOf(file, input)));
  await emit(input.line, patch);
  for (const { path, reason } of leftOut) {
    say(`${path}: git apply can't make this change, so the patch shows it as a comment: ${reason}`);
  }
  inform(input.line, counted(files).join(" to apply in "));
}
