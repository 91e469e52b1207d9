import { newRepo } from "../git/clone/repo_state.ts";
import { UNKNOWN_TABLE } from "../git/clone/table.ts";
import { resolveFolder, withNewRepo } from "../git/clone/world.ts";
import { parseConfig } from "../git/syntax/config_syntax.ts";
import type { Span } from "../text/source.ts";
import { fileAt } from "./calls/paths.ts";
import type { Machine } from "./machine.ts";

/** The folders of the submodules. None where `.gitmodules` asks for another kind of update than a checkout. */
function submoduleFolders(machine: Machine): string[] {
  const file = fileAt(machine, ".gitmodules");
  const entries = file ? parseConfig(file).entries : [];
  if (entries.some(({ key }) => key.endsWith(".update"))) return [];
  return entries.flatMap(({ key, value }) =>
    key.endsWith(".path") && value ? resolveFolder(machine.world.folder, value) : []
  );
}

/** `git submodule update` leaves each submodule at a commit, on no branch. */
export function detachSubmodules(machine: Machine, by: Span): void {
  const repo = newRepo("working", { table: { ...UNKNOWN_TABLE, head: { kind: "detached", by } } });
  machine.world = submoduleFolders(machine).reduce((world, folder) => withNewRepo(world, repo, folder), machine.world);
}

/** Runs the command of `git submodule foreach` once, for all submodules together. */
export function inEachSubmodule(machine: Machine, run: () => void): void {
  const folders = submoduleFolders(machine);
  const [first, ...others] = folders.map((folder) => machine.world.repos.get(folder));
  const areAlike = first !== undefined && others.every((repo) => repo === first);
  machine.child(() => {
    machine.changeFolder(areAlike ? folders[0] : undefined);
    run();
  });
  const after = areAlike ? machine.world.repos.get(folders[0]!)! : newRepo("unknown");
  const known = folders.filter((folder) => machine.world.repos.get(folder));
  machine.world = known.reduce((world, folder) => withNewRepo(world, after, folder), machine.world);
}
