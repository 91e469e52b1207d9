import type { JobEvent } from "../../git/clone/events.ts";
import { newRepo } from "../../git/clone/repo_state.ts";
import { joinWorldsOn, newWorld, repoIn, withRepo, type World } from "../../git/clone/world.ts";
import type { Machine } from "../machine.ts";
import { joinStates, type State } from "../state.ts";
import { type Condition, narrowBy, truthOn } from "./conditions.ts";
import { leavesOf } from "./expression.ts";

/** The states after a conditional step: if it ran, if it was skipped, and not knowing which. */
interface Fork {
  readonly key: string;
  readonly ran: State;
  readonly skipped: State;
  readonly joined: State;
}

/** Runs the steps of one job that have a condition. */
export class ConditionalSteps {
  #latest?: Fork;

  constructor(readonly machine: Machine) {}

  run(condition: Condition, work: () => void): void {
    const { machine } = this;
    const before = machine.state;
    const { events } = before.world;
    if (events.every((event) => truthOn(event, condition) === "yes" && !event.rarely)) return work();
    const taken = narrowBy(events, condition);
    if (taken.length === 0) return this.#runNever(work);

    // Steps with the same condition run together, so this one goes on from where the last of them left off.
    const key = JSON.stringify(condition.expression);
    const earlier = this.#latest?.key === key && isUnchanged(this.#latest.joined, before) ? this.#latest : undefined;
    const hadCheckouts = new Set(machine.checkouts.keys());
    machine.state = withEvents(withResults(before, earlier?.ran), taken);
    assumeTested(machine, condition);
    work();

    const ran = machine.state;
    let skipped = withResults(before, earlier?.skipped);
    // Without a checkout, later git commands have nothing to run in. So they run only where it was done.
    for (const folder of machine.checkouts.keys()) {
      if (hadCheckouts.has(folder) || repoIn(skipped.world, folder).kind !== "unknown") continue;
      skipped = { ...skipped, world: withRepo(skipped.world, repoIn(ran.world, folder), folder) };
    }
    const world = joinWorldsOn(skipped.world, ran.world, (event) => truthOn(event, condition));
    machine.state = { ...joinStates(skipped, ran), world: { ...world, events } };
    this.#latest = { key, ran, skipped, joined: machine.state };
  }

  /** A step that no event reaches is still read, from an unknown start. In a callee, its own file's reading does that. */
  #runNever(work: () => void): void {
    const { machine } = this;
    if (machine.calls.active.length > 0) return;
    const before = machine.state;
    machine.world = newWorld(newRepo("unknown"), someEvent(before.world));
    work();
    machine.state = before;
  }
}

/** An event of the same system, of which nothing is known. */
export function someEvent({ events }: Pick<World, "events">): JobEvent[] {
  return events.slice(0, 1).map(({ system, facts, name }) => ({
    system,
    facts,
    name,
    builds: "unknown",
    certain: false,
  }));
}

/** A value that a condition mentions counts as tested, unless the event decides it. */
export function assumeTested(machine: Machine, { expression, names }: Condition): void {
  const span = machine.site!.span;
  const holes = leavesOf(expression).flatMap((leaf) => leaf.type === "name" && names.variable(leaf.name) || []);
  const words = holes.map(({ label }) => machine.lookupWord(label, span, label));
  machine.assumeChecked(words.filter((word) => !word.hole?.ciVariable));
}

function isUnchanged(earlier: State, now: State): boolean {
  return earlier.world.repos === now.world.repos && earlier.handedOn === now.handedOn;
}

function withResults(state: State, from: State | undefined): State {
  return from ? { ...state, handedOn: from.handedOn, world: { ...state.world, repos: from.world.repos } } : state;
}

function withEvents(state: State, events: readonly JobEvent[]): State {
  return { ...state, world: { ...state.world, events } };
}
