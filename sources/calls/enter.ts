import { LimitError, LIMITS } from "../../text/limits.ts";
import type { SourceFile, Span } from "../../text/source.ts";
import type { Machine } from "../machine.ts";

/** A step or command that runs code from a file of the work tree. */
export interface Call {
  readonly span: Span;
  /** What it does, for the label of a related place: "runs the script". */
  readonly calls: string;
  readonly file: SourceFile;
  /** The target, recipe or job, where a file has several and one may call another. */
  readonly part?: string;
}

const spentBy = new WeakMap<object, { calls: number; characters: number }>();

/**
 * Replays a callee with `work`, and says whether all of it was read. Where it wasn't, because of a cycle, a limit or
 * broken syntax, it may have done anything. Variables and the folder are left to the caller, who knows what is shared.
 */
export function enterCall(machine: Machine, call: Call, work: () => void): boolean {
  const isRead = mayEnter(machine, call) && replay(machine, call, work);
  if (!isRead) machine.forgetHead();
  const { limitPassed, active } = machine.calls;
  if (limitPassed && active.length === 0) machine.reading.problems.add(limitPassed);
  return isRead;
}

function keyOf({ file, part = "" }: Call): string {
  return `${file.path}\0${part}`;
}

function mayEnter(machine: Machine, call: Call): boolean {
  const { active } = machine.calls;
  const isTheCaller = call.part === undefined && call.file === (active[0] ?? call).span.file;
  if (isTheCaller || machine.calls.tooLarge.has(call.file) || active.some((outer) => keyOf(outer) === keyOf(call))) {
    return false;
  }
  const limit = limitPassedBy(machine, call);
  if (limit) stopAt(machine, limit);
  return !limit;
}

function limitPassedBy(machine: Machine, { file }: Call): LimitError | undefined {
  const { calls, reading: { around } } = machine;
  // The recipes of a task file have a machine each, and share what one job may spend.
  const spender = isJob(machine) ? calls : around;
  const spent = spentBy.get(spender) ?? { calls: 0, characters: 0 };
  spentBy.set(spender, spent);
  if (calls.active.length >= LIMITS.callDepth) return new LimitError("the depth of calls", LIMITS.callDepth);
  if (++spent.calls > LIMITS.calls) return new LimitError("the number of calls into other files", LIMITS.calls);
  if ((spent.characters += file.text.length) <= LIMITS.calledCharacters) return undefined;
  return new LimitError("the size of the files that a job calls", LIMITS.calledCharacters);
}

function isJob({ world }: Machine): boolean {
  return world.events.length > 0;
}

/** Outside a job little is lost, since the callee is linted on its own as well. */
function stopAt(machine: Machine, { message }: LimitError, place = ""): void {
  if (isJob(machine)) machine.calls.limitPassed ??= place + message;
}

/** A callee has a reading of its own. Its problems are reported when it is linted, under its own name. */
function replay(machine: Machine, call: Call, work: () => void): boolean {
  const { reading: outer, site, state, calls } = machine;
  const inner = outer.scratch();
  if (call.file !== (calls.active[0] ?? call).span.file) calls.files.add(call.file);
  calls.active.push(call);
  machine.reading = inner;
  machine.site = { span: call.span, calls: call.calls, isCommand: true, outer: site };
  try {
    machine.depth.within(work);
    return inner.problems.size === 0;
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    machine.state = state;
    stopAt(machine, error, `in ${call.file.path}, `);
    calls.tooLarge.add(call.file);
    return false;
  } finally {
    calls.active.pop();
    machine.reading = outer;
    machine.site = site;
    inner.problems.clear();
    outer.absorb(inner);
  }
}
