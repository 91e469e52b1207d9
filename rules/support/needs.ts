import type { Cure as Advice } from "../../advice/cure.ts";
import type { JobEvent } from "../../git/clone/events.ts";
import type { Download } from "../../git/clone/history.ts";
import type { View } from "../../git/clone/lookup.ts";
import type { Command, Need } from "../../git/clone/need.ts";
import { findOften, type Frequency, type Scene } from "../../git/clone/situations.ts";
import type { Job, Transfer } from "../../git/transfer/transfer.ts";
import type { Level } from "./level.ts";
import type { Verdict } from "./rule.ts";

/** Like `findOften`, for a question about the table of refs. */
export function findInTables<T>(
  scene: Scene,
  find: (view: View) => T | undefined | false,
): (Frequency & { readonly found: T; readonly view: View }) | undefined {
  const viewOf = ({ table, event }: Omit<View, "config">): View => ({ table, event, config: scene.repo.config });
  const often = findOften(scene, (situation) => find(viewOf(situation)));
  return often && { ...often, view: viewOf(often.situation) };
}

function publishesOn({ publishes, publishesOn, commands }: Job, event: JobEvent | undefined): boolean {
  const isAmong = (events: readonly JobEvent[]): boolean =>
    events.some((one) => one.name === event?.name && one.builds === event.builds);
  if (publishesOn ? isAmong(publishesOn) : publishes) return true;
  return commands.some(({ name, events }) => name === "git push" && isAmong(events));
}

/** Whether a need counts on an event. One whose failure the script expects or has tested for doesn't. */
export function counts(need: Need, { invocation, repo, name }: Command, event: JobEvent | undefined): boolean {
  const { failureHandled, guard, printsOnly, pipedTo, job, unfinished } = invocation;
  // A list of tags never fails, so a script that is ready for a failure is as wrong about it as any other.
  const isExpected = (failureHandled && need.want.kind !== "tags") || guard === "git";
  const isOnlyLogged = need.isSilent && printsOnly && need.want.kind !== "ancestor";
  const takesNewest = need.onlyToPublish && /^\s*\|\s*(?:head|grep|sed)\b/.test(pipedTo ?? "") &&
    need.want.kind === "history";
  // Whoever asks for a clone of one commit knows what its log holds.
  const isChosen = need.mayWantNewest && repo.kind !== "checkout";
  // A snapshot is known by its commit, not by a version.
  const isSnapshot = need.want.kind === "tag" && need.isSilent && name === "git describe" &&
    /snapshot|nightly|canary/i.test(job.name ?? "");
  const matters = !need.onlyToPublish || (publishesOn(job, event) && !isSnapshot);
  return !isExpected && !isOnlyLogged && !takesNewest && !isChosen && !unfinished && matters;
}

/** An error where git refuses the command on every run. */
export function levelOf(need: Need, { invocation, name }: Command, { always }: Frequency): Level {
  return always && !need.isSilent && !invocation.guard && name.startsWith("git ") ? "error" : "warning";
}

/** "this fails on pull requests", or "goreleaser writes incomplete notes". */
export function consequence(need: Need, { name }: Command, often: Frequency): string {
  const what = `${name.startsWith("git ") ? "this" : name} ${need.otherwise}`;
  if (often.always) return what;
  return need.otherwise === "fails" ? what + often.when : `${often.when.trim()}, ${what}`;
}

/** "this checkout", "the clone": what a sentence calls the repository. */
export function holderOf({ table }: View): string {
  return table.maker?.noun === "checkout"
    ? "the checkout"
    : table.maker?.noun === "init"
    ? "the new repository"
    : "the clone";
}

/** Advice that makes these downloads bring `depth` commits. Undefined where one of them has no way to. */
export function deepen(
  downloads: readonly Download[],
  depth: number,
): (Pick<Verdict, "help"> & { readonly cure: Advice }) | undefined {
  const cures = downloads.map((download) => download.cure?.(depth));
  if (cures.length === 0 || !cures.every((cure) => cure !== undefined)) return undefined;
  const edits = cures.flatMap(({ edit }) => edit ?? []);
  const completes = depth === Infinity ? downloads.map(({ span }) => span) : undefined;
  return {
    help: cures.map(({ advice }) => advice).join(", and "),
    cure: { completes, ...edits.length === cures.length && { elsewhere: edits, fix: "unsafe" } },
  };
}

/** We saw the clone being made on a machine that has no git config of its own, and all that happened to it since. */
export function isConfigKnown({ invocation }: Transfer, { table }: View): boolean {
  return invocation?.job.isHosted === true && table.maker !== undefined;
}
