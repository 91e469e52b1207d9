// The entry points for third-party tools. The tables behind them load only when a job or a known clone needs them.

import type { Invocation } from "../../git/transfer/transfer.ts";
import type { Span } from "../../text/source.ts";
import type { Word } from "../../text/word.ts";
import { lazy } from "../lazy.ts";
import type { Machine } from "../machine.ts";

const tools = lazy(() => import("./run.ts"));

/** Looks up one input of an action, task or orb. */
export type Inputs = (name: string) => Word | undefined;

/** What the script around a command does about its failure. */
export type Handling = Pick<Invocation, "failureHandled" | "guard">;

/** Replays a command. True if it is a known tool, which then ends nothing that we know of the clone. */
export function runTool(machine: Machine, words: readonly Word[], span: Span, handling: Handling = {}): boolean {
  const isInJob = machine.world.events.length > 0;
  const isInKnownClone = words[0]?.text !== "git" && machine.repo.variants.some(({ table }) => table.maker);
  return (isInJob || isInKnownClone) && tools().runCommand(machine, words, span, handling);
}

/** The same for a GitHub action, an Azure task or a CircleCI orb's command. `name` has no `@version`. */
export function runToolAction(
  machine: Machine,
  name: string,
  version: string | undefined,
  input: Inputs,
  span: Span,
): boolean {
  return tools().runAction(machine, name.toLowerCase(), version, input, span);
}

/** Whether text may run a known tool. It may let too much through, never too little, and may throw `NotLoaded`. */
export function mayRunTool(text: string): boolean {
  return tools().mentionsTool(text);
}
