import { resolveFolder } from "../../git/clone/world.ts";
import { LimitError } from "../../text/limits.ts";
import type { SourceFile } from "../../text/source.ts";
import { Word } from "../../text/word.ts";
import { folderOf } from "../calls/paths.ts";
import { parseOnce } from "../parse_cache.ts";
import type { Reading } from "../reading.ts";
import { parseYaml, type Yaml } from "./tree.ts";

/**
 * The document of a file that another one uses; undefined if it is broken or too large, which is reported when that
 * file is linted. Of several documents the last one counts, since GitLab puts a header before it.
 */
export function documentIn(file: SourceFile | undefined, reading: Reading): Yaml | undefined {
  try {
    const parsed = file && parseOnce(file, reading, parseYaml);
    return parsed?.error ? undefined : parsed?.documents.at(-1);
  } catch (error) {
    if (error instanceof LimitError) return undefined;
    throw error;
  }
}

/** A path from the work tree's root, without `.` and `..`. One that starts with a slash ignores `folder`. */
export function pathFrom(folder: string, path: string): string {
  const relative = Word.at({ path: "", text: path.replace(/^\/+/, "") });
  return resolveFolder(path.startsWith("/") || folder === "" ? "." : folder, relative);
}

/** The file that a path names from the folder of the file that holds the path. */
export function fileBeside(path: Yaml, name: string, { around: { files } }: Reading): SourceFile | undefined {
  return files?.open(pathFrom(folderOf(files.pathOf(path.span.file)), name));
}
