import type { Hole } from "../../text/hole.ts";

/** Stands for the repository's default branch where a branch's name is expected. No real name has spaces. */
export const DEFAULT_BRANCH = "the default branch";

/** What only the system that starts a job knows about an event. */
export interface EventFacts {
  /** What a variable holds on the event, with `HOLE` for text that is there but unknown. */
  valueOn(event: JobEvent, hole: Hole): string | undefined;
  /** The event as the end of a sentence that starts "on …". */
  describe(event: JobEvent): string;
}

/** One way in which a job can come to run. */
export interface JobEvent {
  readonly system: string;
  readonly facts: EventFacts;
  /** The system's own name for it, as conditions spell it. */
  readonly name: string;
  /**
   * What is being built. "pull-request-base" belongs to a pull request but builds its target branch.
   * "other" is known to be no pull request, and of "unknown" nothing is known.
   */
  readonly builds: "branch" | "tag" | "pull-request" | "pull-request-base" | "other" | "unknown";
  readonly branch?: string;
  /** What an unknown branch's name fits, with `*` for any text. */
  readonly branchPattern?: string;
  /** A condition rules out pull requests from forks. */
  readonly excludesForks?: boolean;
  /** Names that an unknown branch is known not to have. */
  readonly notBranches?: readonly string[];
  /**
   * An event that also starts the job, but that few authors have in mind, as a tag does under a bare `on: push`.
   * It counts only once a condition rules this event out, or can't be read.
   */
  readonly rarely?: JobEvent;
  /** False once a condition that we can't read may have ruled the event out. */
  readonly certain: boolean;
}

/** A condition's answer on one event. "free" can go either way whatever the event; "unreadable" may depend on it. */
export type Truth = "yes" | "no" | "free" | "unreadable";

export function negate(truth: Truth): Truth {
  return truth === "yes" ? "no" : truth === "no" ? "yes" : truth;
}

export function both(first: Truth, second: Truth): Truth {
  return (["no", "unreadable", "free"] as const).find((truth) => first === truth || second === truth) ?? "yes";
}

export function either(first: Truth, second: Truth): Truth {
  return (["yes", "unreadable", "free"] as const).find((truth) => first === truth || second === truth) ?? "no";
}

/** The events on which a condition can hold. */
export function narrow(events: readonly JobEvent[], holds: (event: JobEvent) => Truth): JobEvent[] {
  return events.flatMap((event) => {
    const truth = holds(event);
    const rare = event.rarely ? narrow([event.rarely], holds) : [];
    if (truth === "no") return rare;
    if (truth !== "unreadable") return rare[0] === event.rarely ? event : { ...event, rarely: rare[0] };
    return event.certain || event.rarely ? [{ ...event, certain: false, rarely: undefined }, ...rare] : event;
  });
}

/** The events of either list, each once. */
export function joinEvents(first: readonly JobEvent[], second: readonly JobEvent[]): readonly JobEvent[] {
  if (first === second) return first;
  const joined = new Map<string, JobEvent>();
  for (const event of [...first, ...second]) {
    const key = `${event.name} ${event.builds} ${event.branch ?? event.branchPattern}`;
    const twin = joined.get(key);
    const kept = twin?.certain ? twin : event;
    const admitsForks = twin && kept.excludesForks && !(twin.excludesForks && event.excludesForks);
    joined.set(key, admitsForks ? { ...kept, excludesForks: false } : kept);
  }
  return [...joined.values()];
}
