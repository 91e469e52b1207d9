import type { Checkout } from "../../git/clone/checkout.ts";
import type { JobEvent } from "../../git/clone/events.ts";
import { builtBranchAt } from "../../git/clone/names.ts";
import { type Head, UNKNOWN_HEAD } from "../../git/clone/table.ts";
import type { Span } from "../../text/source.ts";
import { Word } from "../../text/word.ts";
import { outsideVariable } from "../variables.ts";

export const DETACHED: Head = { kind: "detached" };

/** A checkout of which we know nothing but, perhaps, its depth. */
export function unknownCheckout(depth: number | undefined): Checkout {
  return { head: UNKNOWN_HEAD, commit: "other", depth, unsure: ["branches", "tracking", "tags"] };
}

export function branchBuiltOn({ branch }: JobEvent, span: Span): Word {
  return branch ? Word.literal(branch, span) : builtBranchAt(span);
}

/** The value of one of the system's variables. */
export function variableAt(name: string, span: Span): Word {
  return Word.unknown(outsideVariable(name, `$${name}`), span).checked();
}

/** A depth setting in which 0 means all history. Undefined where it is missing, or no plain number. */
export function depthIn(setting: string | undefined): number | undefined {
  return /^\d+$/.test(setting ?? "") ? Number(setting) || Infinity : undefined;
}

/** With all history come all branches and tags. */
export function fullIf(checkout: Checkout): Checkout {
  return checkout.depth === Infinity ? { ...checkout, tracking: "all", tags: "all" } : checkout;
}
