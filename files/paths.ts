import { POSIX_PATHS } from "./posix_paths.ts";

// Deno takes a tenth of a short run to load its first `node:` module.
const paths = "Deno" in globalThis && Deno.build.os !== "windows"
  ? POSIX_PATHS
  : globalThis.process.getBuiltinModule("node:path");

export const { basename, dirname, join, resolve, sep } = paths;

/** A path as reports show it: relative, and with `/`. */
export function relativePath(from: string, path: string): string {
  const inside = path.startsWith(from + sep) ? path.slice(from.length + 1) : paths.relative(from, path);
  return sep === "/" ? inside : inside.replaceAll(sep, "/");
}

export function isInside(folder: string, path: string): boolean {
  const inside = relativePath(folder, path);
  return inside !== ".." && !inside.startsWith("../") && !paths.isAbsolute(inside);
}

/** Turns a path as reports show it, from `cwd`, into one from `root`. */
export function rootedAt(root: string, cwd: string): (shown: string) => string {
  return (shown) => relativePath(root, resolve(cwd, shown));
}
