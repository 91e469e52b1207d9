import type { Sandbox } from "./sandbox.ts";

/** Each ref of a repository, with what it points at. Pointers such as origin/HEAD are left out. */
export function refsOf(box: Sandbox, cwd: string) {
  const { stdout } = box.run(["git", "for-each-ref", "--format=%(refname) %(objectname) %(symref)"], { cwd });
  const rows = stdout.split("\n").map((line) => line.split(" "));
  return new Map(rows.filter(([name, , pointer]) => name && !pointer).map(([name, id]) => [name!, id!]));
}

export function changesIn(box: Sandbox, cwd: string, before: Map<string, string>) {
  const after = refsOf(box, cwd);
  const changes: Record<string, string> = {};
  for (const name of new Set([...before.keys(), ...after.keys()])) {
    const [old, now] = [before.get(name), after.get(name)];
    if (old === now) continue;
    const isKept = old && now && box.run(["git", "merge-base", "--is-ancestor", old, now], { cwd }).status === 0;
    changes[name] = !old ? "created" : !now ? "deleted" : isKept ? "advanced" : "overwritten";
  }
  return changes;
}

/** The branches and tags among some changes that were deleted or overwritten, such as "origin: deleted refs/heads/a". */
export function lossesAmong(sides: Record<string, Record<string, string> | undefined>) {
  return Object.entries(sides).flatMap(([side, changes = {}]) =>
    Object.entries(changes)
      .filter(([ref, how]) => /^refs\/(?:heads|tags)\//.test(ref) && (how === "deleted" || how === "overwritten"))
      .map(([ref, how]) => `${side}: ${how} ${ref}`)
  );
}

/** The whole push, fetch or pull that a help shows. One with a placeholder can't be run. */
export function commandIn(help: string) {
  const command = /: `(git (?:push|fetch|pull)\b[^`]*)`/.exec(help)?.[1];
  return command && !/\b(?:BRANCH|COMMIT|NAME)\b/.test(command) ? command : undefined;
}
