import { entriesOf } from "../files/list.ts";
import { isInside, join, rootedAt } from "../files/paths.ts";
import { realPathOf, statOf } from "../files/read.ts";
import type { ProjectFiles } from "../sources/project_files.ts";
import type { SourceFile } from "../text/source.ts";

export function projectFiles(root: string, cwd: string, open: (path: string) => SourceFile): ProjectFiles {
  const opened = new Map<string, SourceFile | undefined>();
  const inside = (path: string): string | undefined => {
    const real = realPathOf(join(root, path));
    return real && isInside(realPathOf(root) ?? root, real) ? join(root, path) : undefined;
  };
  return {
    open(path) {
      const found = opened.has(path) ? undefined : inside(path);
      if (found) opened.set(path, statOf(found)?.isFile ? open(found) : undefined);
      return opened.get(path);
    },
    list(folder) {
      const found = inside(folder);
      return found && statOf(found)?.isDirectory ? entriesOf(found).map(({ name }) => name) : [];
    },
    pathOf: (file) => rootedAt(root, cwd)(file.path),
  };
}
