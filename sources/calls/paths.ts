// A machine names folders from where its script or job started, and the work tree names files from its root.
// The machine's checkouts connect the two.

import { resolveFolder, TOP_LEVEL } from "../../git/clone/world.ts";
import { type Hole, newHole } from "../../text/hole.ts";
import type { SourceFile, Span } from "../../text/source.ts";
import { HOLE, Word } from "../../text/word.ts";
import type { Machine } from "../machine.ts";

/** Starts the id of a hole that is an absolute path to a place which the machine can name. */
const PLACE = "place:";

/** Where a path leads from the current folder, as the machine names folders. */
export function placeOf(machine: Machine, path: Word): string {
  const id = path.fragments[0]?.hole?.id;
  const { folder, repos, within } = machine.world;
  if (id === TOP_LEVEL && !repos.get(folder)) return resolveFolder(within.get(folder) ?? folder, path);
  if (!id?.startsWith(PLACE)) return resolveFolder(folder, path);
  return resolveFolder(id.slice(PLACE.length), Word.join([".", path.slice(1)], path.span));
}

/** What is known of the absolute path to a place. */
export function holeFor(place: string): Partial<Hole> {
  return { id: PLACE + place, empty: "never" };
}

/** The path from the work tree's root, which is "" itself. Undefined for a place that holds other files than ours. */
export function treePathAt({ checkouts }: Machine, place: string): string | undefined {
  const holds = (folder: string): boolean =>
    folder === "." ? !/^(?:\/|\.\.(?:\/|$))/.test(place) : place === folder || place.startsWith(`${folder}/`);
  const folders = checkouts.size === 0 ? ["."] : [...checkouts.keys()];
  const nearest = folders.filter(holds).sort((a, b) => a === "." ? 1 : b === "." ? -1 : b.length - a.length)[0];
  if (nearest === undefined || checkouts.get(nearest) === "other") return undefined;
  const path = place === nearest ? "" : nearest === "." ? place : place.slice(nearest.length + 1);
  return path.includes(HOLE) ? undefined : path;
}

/** The top of the clone that holds a place, where the work tree shows that the place is an ordinary folder of it. */
export function cloneAround(machine: Machine, place: string): string | undefined {
  const { files } = machine.reading.around;
  const path = treePathAt(machine, place);
  // A submodule's folder is empty, or has a .git of its own.
  const names = path ? files?.list(path) ?? [] : [];
  if (names.length === 0 || names.includes(".git")) return undefined;
  const above = folderOf(place) || ".";
  return machine.world.repos.get(above) ? above : cloneAround(machine, above);
}

/** The path from the root for a path as a script spells it. A string is a known path, such as "." or "pyproject.toml". */
export function treePathOf(machine: Machine, path: Word | string): string | undefined {
  const word = typeof path === "string" ? Word.at({ path: "", text: path }) : path;
  return treePathAt(machine, placeOf(machine, word));
}

/** The file of the work tree that a path names from the current folder. */
export function fileAt(machine: Machine, path: Word | string): SourceFile | undefined {
  const inTree = treePathOf(machine, path);
  return inTree ? machine.reading.around.files?.open(inTree) : undefined;
}

/** The place of a file or folder of the work tree. Of several checkouts, the one around the current folder counts. */
export function placeInTree(machine: Machine, treePath: string): string {
  const ours = [...machine.checkouts].flatMap(([folder, whose]) => whose === "ours" ? folder : []);
  const root = ours.find((folder) => `${machine.world.folder}/`.startsWith(`${folder}/`)) ?? ours[0] ?? ".";
  return resolveFolder(root, Word.at({ path: "", text: treePath }));
}

/** The absolute path of a file or folder of the work tree, as in `$0` or `github.action_path`. */
export function absolutePath(machine: Machine, treePath: string, label: string, span: Span): Word {
  return Word.unknown(newHole(label, holeFor(placeInTree(machine, treePath))), span);
}

/** The folder that holds a file of the work tree. */
export function folderOf(treePath: string): string {
  return treePath.slice(0, Math.max(0, treePath.lastIndexOf("/")));
}

/** A path from a folder of the work tree, as one from its root. Undefined where it leads outside. */
export function joinPaths(folder: string, path: string): string | undefined {
  const names = folder === "" ? [] : folder.split("/");
  for (const name of path.split("/")) {
    if (name === ".." && names.pop() === undefined) return undefined;
    if (name !== "" && name !== "." && name !== "..") names.push(name);
  }
  return names.join("/");
}

/** What a command prints that only works out a path: `dirname`, `pwd`, `realpath` or `readlink -f`. */
export function pathOutput(machine: Machine, [command, ...args]: readonly Word[]): Partial<Hole> | undefined {
  const name = command?.text;
  if (name === "pwd") return holeFor(machine.world.folder);
  if (name !== "dirname" && name !== "realpath" && name !== "readlink" && name !== "greadlink") return undefined;
  const [path, more] = args.filter((word) => !word.text.startsWith("-"));
  if (!path || more) return undefined;
  const place = placeOf(machine, name === "dirname" ? Word.join([path, "/.."], path.span) : path);
  return place.startsWith("/") || place.includes(HOLE) ? undefined : holeFor(place);
}
