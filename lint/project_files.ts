import { isInside, join, relativePath, rootedAt } from "../files/paths.ts";
import { entriesIn, type Tree } from "../files/tree.ts";
import type { ProjectFiles } from "../sources/project_files.ts";
import type { SourceFile } from "../text/source.ts";

/** The files below `root`. A link counts as the file that it leads to, and only where that is below `root` too. */
export function projectFiles(tree: Tree, root: string, cwd: string, open: (path: string) => SourceFile): ProjectFiles {
  const withoutLinks = (path: string): string | undefined => {
    const [real, realRoot] = [tree.realPath(join(root, path)), tree.realPath(root)];
    const inside = real && realRoot && isInside(realRoot, real) ? relativePath(realRoot, real) : undefined;
    return inside === undefined || inside.split("/").includes(".git") ? undefined : join(root, inside);
  };
  const entries = remembering((folder) => {
    const found = withoutLinks(folder);
    return new Map(found ? entriesIn(tree, found).map((entry) => [entry.name, entry]) : []);
  });
  // Most paths that are asked for don't exist, and the listing of their folder says so for all of them.
  const typeOf = (path: string): "file" | "folder" | undefined => {
    if (path === "") return "folder";
    const slash = path.lastIndexOf("/");
    const folder = path.slice(0, Math.max(0, slash));
    const entry = typeOf(folder) === "folder" ? entries(folder).get(path.slice(slash + 1)) : undefined;
    const target = entry?.isSymlink ? withoutLinks(path) : undefined;
    if (target) return typeOf(relativePath(root, target));
    return entry?.isFile ? "file" : entry?.isDirectory ? "folder" : undefined;
  };
  return {
    typeOf,
    open: remembering((path) => {
      const found = typeOf(path) === "file" ? withoutLinks(path) : undefined;
      try {
        return found === undefined ? undefined : open(found);
      } catch {
        // The file's own run says why it can't be read. To a caller it is code that we can't see.
        return undefined;
      }
    }),
    list: (folder) => [...entries(folder).keys()],
    pathOf: (file) => rootedAt(root, cwd)(file.path),
  };
}

function remembering<T>(find: (path: string) => T): (path: string) => T {
  const known = new Map<string, T>();
  return (path) => {
    if (!known.has(path)) known.set(path, find(path));
    return known.get(path)!;
  };
}
