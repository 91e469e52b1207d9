import type { Machine } from "../machine.ts";

/** Notes that the step which is running releases, publishes or deploys what the job built. */
export function markPublishing(machine: Machine): void {
  machine.job.publishes = true;
}
