import { host } from "./host.ts";

/** The names along a path, without `.` and with each `..` applied that can be. */
function namesIn(path: string): string[] {
  const names: string[] = [];
  for (const name of path.split("/")) {
    if (name === "" || name === ".") continue;
    if (name !== "..") names.push(name);
    else if (names.length > 0 && names.at(-1) !== "..") names.pop();
    else if (!isAbsolute(path)) names.push(name);
  }
  return names;
}

function isAbsolute(path: string): boolean {
  return path.startsWith("/");
}

function join(...paths: string[]): string {
  const path = paths.filter((one) => one !== "").join("/");
  return (isAbsolute(path) ? "/" : "") + namesIn(path).join("/") || ".";
}

function resolve(...paths: string[]): string {
  const start = paths.findLastIndex(isAbsolute);
  return start < 0 ? join(host.cwd(), ...paths) : join(...paths.slice(start));
}

function relative(from: string, to: string): string {
  const [source, target] = [namesIn(resolve(from)), namesIn(resolve(to))];
  let shared = 0;
  while (shared < source.length && source[shared] === target[shared]) shared++;
  return [...source.slice(shared).fill(".."), ...target.slice(shared)].join("/");
}

function dirname(path: string): string {
  return join(path, "..");
}

function basename(path: string): string {
  return namesIn(path).at(-1) ?? "";
}

/** As `node:path` has them, for resolved paths: no result ends in a slash, and `dirname` and `basename` tidy first. */
export const POSIX_PATHS = { sep: "/", isAbsolute, join, resolve, relative, dirname, basename } as const;
