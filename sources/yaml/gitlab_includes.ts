import { fitsPathPattern } from "../../text/glob.ts";
import type { SourceFile } from "../../text/source.ts";
import type { ProjectFiles } from "../project_files.ts";
import type { Reading } from "../reading.ts";
import { documentIn, pathFrom } from "./other_files.ts";
import type { Yaml } from "./tree.ts";

/** A file with all that it includes. */
export interface Pipeline {
  readonly document: Yaml;
  readonly files: ReadonlySet<SourceFile>;
  /** It includes something that isn't in the work tree, and that may give every job a script, variables or rules. */
  readonly isOpen: boolean;
}

/** GitLab's own limit on the files of one pipeline. */
const MOST_INCLUDES = 150;
const MOST_LISTED = 2000;

/** Merges as GitLab does: later files over earlier ones, and a file over those that it includes. */
export function withIncludes(root: Yaml, reading: Reading): Pipeline {
  const files = new Set([root.span.file]);
  let isOpen = false;
  const merge = (document: Yaml): Yaml => {
    let base = document.keeping(() => false);
    for (const entry of document.get("include")?.items ?? []) {
      const found = filesNamedBy(entry, reading.around.files);
      isOpen ||= found.length === 0;
      for (const file of found.filter((one) => !files.has(one))) {
        const included = files.size < MOST_INCLUDES ? documentIn(file, reading) : undefined;
        files.add(file);
        isOpen ||= !included;
        if (included) base = broughtBy(merge(included), entry).over(base);
      }
    }
    return document.over(base);
  };
  return { document: merge(root), files, isOpen };
}

/** Marks each job with its include. Where that has rules, what else the file sets may not hold. */
function broughtBy(document: Yaml, entry: Yaml): Yaml {
  const kept = entry.get("rules") ? document.keeping((key) => key !== "workflow") : document;
  return kept.holding(new Map([...kept.entries].map(([key, value]) => [key, value.broughtBy(entry.span)])));
}

function filesNamedBy(entry: Yaml, files: ProjectFiles | undefined): SourceFile[] {
  const path = entry.text ?? entry.get("local")?.text;
  if (!files || !path || /^https?:|\$/.test(path)) return [];
  const pattern = pathFrom("", path);
  const paths = pattern.includes("*") ? pathsFitting(pattern, files) : [pattern];
  return paths.flatMap((one) => files.open(one) ?? []);
}

/** In GitLab's patterns `**` spans folders wherever it stands, as in `ci/**.yml`. */
function pathsFitting(pattern: string, files: ProjectFiles): string[] {
  const byComponent = pattern.replace(/\*\*\//g, "*/**/").replace(/\*\*(?!\/)/g, "**/*");
  const paths = [pattern.slice(0, pattern.lastIndexOf("/", pattern.indexOf("*")) + 1)];
  for (const path of paths) {
    if (paths.length > MOST_LISTED) return [];
    const folder = path.replace(/\/$/, "");
    const isDeepEnough = !pattern.includes("**") && path !== paths[0] &&
      path.split("/").length >= pattern.split("/").length;
    if (!isDeepEnough) paths.push(...files.list(folder).map((name) => folder ? `${folder}/${name}` : name));
  }
  return paths.filter((path) => fitsPathPattern(path, byComponent)).sort();
}

/** Whether the project's main pipeline includes this file. Its jobs then start as that pipeline says. */
export function isIncluded(file: SourceFile, reading: Reading): boolean {
  const { files } = reading.around;
  const main = files?.open(".gitlab-ci.yml");
  if (!files || !main || main.path === file.path) return false;
  const scratch = reading.scratch();
  const root = documentIn(main, scratch);
  return root !== undefined && [...withIncludes(root, scratch).files].some(({ path }) => path === file.path);
}
