import type { Value } from "../../text/value.ts";
import type { State } from "../state.ts";
import { declaredIn, type Definition } from "./functions.ts";
import type { Node } from "./syntax.ts";

/** What is known of why a piece of code runs. */
export interface Circumstances {
  /** A handler catches its failure and goes on. */
  readonly isFailureCaught?: boolean;
  /** It stands under some condition. */
  readonly isGuarded?: boolean;
  /** It is in a called program, under a condition that may keep this caller from getting there. */
  readonly isUnsure?: boolean;
  /** It stands under a condition about a force option. */
  readonly isOnRequest?: boolean;
}

/** One run of a function's body, or of the top level. */
export class Frame {
  /** For each variable of its own, what that name held before. */
  readonly hidden: Map<string, Value | undefined> = new Map();
  /** The keys of its parameters. */
  readonly parameters: Set<string> = new Set();
  readonly returns: { readonly state: State; readonly value: Value }[] = [];
  /** What holds from here to its end, because an earlier branch may have left. */
  rest: Circumstances = {};

  /** `outer` is the frame that the function was written in. */
  constructor(readonly body: Node, public className: string, readonly name = "", readonly outer?: Frame) {}

  /** The functions that a name can mean here. */
  functionsNamed(name: string): Definition[] {
    const declared = declaredIn(this.body).get(name);
    if (!declared) return this.outer?.functionsNamed(name) ?? [];
    return declared.slice(0, 50).map((one) => ({ ...one, frame: this }));
  }

  /** This frame and those around it, as far as `end`, which is left out. */
  upTo(end: Frame): Frame[] {
    return this === end || !this.outer ? [] : [this, ...this.outer.upTo(end)];
  }
}
