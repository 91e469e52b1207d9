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

/**
 * Replays a callee with `work`, and says whether all of it was read. Where it wasn't, because of a cycle, a limit or
 * broken syntax, it may have done anything. Variables and the folder are left to the caller, who knows what is shared.
 */
export function enterCall(machine: Machine, call: Call, work: () => void): boolean {
  const isRead = mayEnter(machine, call) && replay(machine, call, work);
  if (!isRead) machine.forgetHead();
  return isRead;
}

function keyOf({ file, part = "" }: Call): string {
  return `${file.path}\0${part}`;
}

function mayEnter(machine: Machine, call: Call): boolean {
  const { active } = machine.calls;
  const isTheCaller = call.part === undefined && call.file === (active[0] ?? call).span.file;
  if (isTheCaller || active.some((outer) => keyOf(outer) === keyOf(call))) return false;
  const limit = active.length >= LIMITS.callDepth
    ? new LimitError("the depth of calls into other files", LIMITS.callDepth)
    : ++machine.calls.count > LIMITS.calls && new LimitError("the number of calls into other files", LIMITS.calls);
  if (limit) machine.calls.limitPassed ??= limit.message;
  if (limit && active.length === 0) machine.reading.problems.add(machine.calls.limitPassed!);
  return !limit;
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
    calls.count = Infinity;
    calls.limitPassed ??= `in ${call.file.path}, ${error.message}`;
    return false;
  } finally {
    calls.active.pop();
    machine.reading = outer;
    machine.site = site;
    inner.problems.clear();
    outer.absorb(inner);
    if (calls.limitPassed && calls.active.length === 0) outer.problems.add(calls.limitPassed);
  }
}
