// Which jobs publish what they build, and on which events.

import type { JobEvent } from "../../git/clone/events.ts";
import type { Job } from "../../git/transfer/transfer.ts";
import { fitsPattern } from "../../text/glob.ts";
import { HOLE, type Word } from "../../text/word.ts";
import type { Machine } from "../machine.ts";
import type { Reading } from "../reading.ts";

/** A job that uploads or downloads artifacts whose names fit a pattern. */
interface Handover {
  readonly job: Job;
  readonly pattern: string;
  readonly direction: "up" | "down";
}

const handovers = new WeakMap<Reading, Handover[]>();

/** Where a step runs for tags, a manual run is of a tag too, and a condition that we can't read probably asks for one. */
function publishingEvents(events: readonly JobEvent[]): readonly JobEvent[] {
  if (!events.some(({ builds, name }) => builds === "tag" && name !== "workflow_dispatch")) return events;
  return events.filter(({ builds, name, certain }) => builds === "tag" || (certain && name !== "workflow_dispatch"));
}

function publishOn(job: Job, events: readonly JobEvent[] | undefined): void {
  const isOnAll = !events?.length || (job.publishes && !job.publishesOn);
  job.publishesOn = isOnAll ? undefined : [...new Set([...job.publishesOn ?? [], ...events!])];
  job.publishes = true;
}

/** A job publishes what it hands to one that does. Jobs are replayed in the file's order, so either may come first. */
function passBack(reading: Reading): void {
  const all = handovers.get(reading) ?? [];
  for (const taker of all.filter(({ job, direction }) => direction === "down" && job.publishes)) {
    for (const { job, pattern, direction } of all) {
      const fits = fitsPattern(pattern, taker.pattern) || fitsPattern(taker.pattern, pattern);
      if (direction === "up" && fits && job !== taker.job) publishOn(job, taker.job.publishesOn);
    }
  }
}

/** Notes that the step which is running releases, publishes or deploys what the job built. */
export function markPublishing({ job, world, reading }: Machine): void {
  publishOn(job, publishingEvents(world.events));
  passBack(reading);
}

/** Notes that the job uploads or downloads the artifacts of a name, which may hold `*` or a value that we can't read. */
export function handOver({ job, reading }: Machine, direction: Handover["direction"], name: Word | string): void {
  const pattern = (typeof name === "string" ? name : name.text).replaceAll(HOLE, "*");
  handovers.set(reading, [...handovers.get(reading) ?? [], { job, pattern, direction }]);
  passBack(reading);
}
