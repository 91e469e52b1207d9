// The entry points for third-party tools. The tables behind them load only when a job needs them.

import type { Span } from "../../text/source.ts";
import type { Word } from "../../text/word.ts";
import { lazy } from "../lazy.ts";
import type { Machine } from "../machine.ts";

const tools = lazy(() => import("./run.ts"));

/** Looks up one input of an action, task or orb. */
export type Inputs = (name: string) => Word | undefined;

/** Replays a command that isn't git. True if it is a known tool, which then ends nothing that we know of the clone. */
export function runTool(machine: Machine, words: readonly Word[], span: Span): boolean {
  return machine.world.events.length > 0 && tools().runCommand(machine, words, span);
}

/** The same for a GitHub action, an Azure task or a CircleCI orb's command. `name` has no `@version`. */
export function runToolAction(
  machine: Machine,
  name: string,
  version: string | undefined,
  input: Inputs,
  span: Span,
): boolean {
  return tools().runAction(machine, name, version, input, span);
}

/** Whether text may run a known tool. It may let too much through, never too little, and may throw `NotLoaded`. */
export function mayRunTool(text: string): boolean {
  return tools().mentionsTool(text);
}
