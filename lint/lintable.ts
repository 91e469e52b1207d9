import { roughText, withUnixLines } from "../files/encoding.ts";
import { DISK } from "../files/tree.ts";
import { kindByContent, kindByPath } from "../sources/kinds.ts";

const START_BYTES = 4096;

/** Whether a file on the disk is of a kind that we read, by its name or by its start. */
export function isLintable(path: string): boolean {
  const slashed = path.replaceAll("\\", "/");
  if (typeof kindByPath(slashed) === "object") return true;
  try {
    const start = withUnixLines(roughText(DISK.read(path, START_BYTES)));
    return start.startsWith("#!") || kindByContent(slashed, start) !== undefined;
  } catch {
    return false;
  }
}
