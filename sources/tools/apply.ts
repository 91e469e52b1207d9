// Replays the rows that fit a command or step.

import type { Tool, ToolRun } from "../../ci/tools/tool.ts";
import type { Need } from "../../git/clone/need.ts";
import { mapTables, type RepoState } from "../../git/clone/repo_state.ts";
import { forgotten } from "../../git/clone/table.ts";
import type { Machine } from "../machine.ts";
import type { Handling } from "./mod.ts";
import { markPublishing } from "./publishing.ts";

function applies({ when = [], unless = [] }: Tool, run: ToolRun): boolean {
  return when.every((one) => one.holds(run) === true) && unless.every((one) => one.holds(run) === false);
}

/** A build runs its plugin in several commands, and one finding says it all. */
function isRepeat({ job, repo, world }: Machine, name: string, [need]: readonly Need[]): boolean {
  return job.commands.some((earlier) =>
    earlier.needs[0]?.want === need!.want && earlier.name === name && earlier.repo === repo &&
    earlier.events === world.events && !earlier.invocation.failureHandled && !earlier.invocation.guard
  );
}

function recordNeeds(machine: Machine, tool: Tool, run: ToolRun, handling: Handling): void {
  const { name, reads, on, onlyToPublish } = tool;
  const needs = reads?.needs(run).map((need) => ({ ...need, onlyToPublish })) ?? [];
  if (needs.length === 0 || isRepeat(machine, name, needs)) return;
  const { world } = machine;
  const events = on ? world.events.filter(on.includes) : world.events;
  if (on && events.length === 0) return;
  machine.world = { ...world, events };
  machine.need(name, run.span, needs, handling);
  machine.world = world;
}

/** A fetch may bring any ref and any history, but leaves HEAD where it is. */
function afterFetching(repo: RepoState): RepoState {
  return mapTables(repo, (table) => ({ ...forgotten(table), head: table.head }));
}

/** Every row sees the clone as it was before the tool ran. */
export function applyTools(machine: Machine, tools: readonly Tool[], run: ToolRun, handling: Handling = {}): void {
  const uses = tools.map((tool) => ({ tool, run: tool.folder?.(run) ?? run })).filter((use) =>
    applies(use.tool, use.run)
  );
  for (const use of uses) recordNeeds(machine, use.tool, use.run, handling);
  for (const { tool: { publishes, changes } } of uses) {
    if (publishes) markPublishing(machine);
    if (changes === "fetches") machine.repo = afterFetching(machine.repo);
    if (changes === "tags") machine.runsUnknown("version", run.span);
  }
}
