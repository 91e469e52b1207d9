import { checkedOut, type Checkout, type CheckoutSite } from "../git/clone/checkout.ts";
import type { JobEvent } from "../git/clone/events.ts";
import type { Need } from "../git/clone/need.ts";
import type { Machine } from "./machine.ts";

export interface CheckoutStep extends Partial<Omit<CheckoutSite, "noun">> {
  readonly span: CheckoutSite["span"];
  /** It holds another project's files, so the scripts in it aren't those of our work tree. */
  readonly isOther?: boolean;
  /** What it asks of the remote. */
  readonly needs?: readonly Need[];
}

function withRarer(event: JobEvent): JobEvent[] {
  return [event, ...event.rarely ? withRarer(event.rarely) : []];
}

/** Puts a CI system's checkout into the current folder. `on` says what it holds on each event. */
export function checkOut(machine: Machine, step: CheckoutStep, on: (event: JobEvent) => Checkout): void {
  const { folder, events, userConfig } = machine.world;
  const site = { ...step, noun: "checkout", config: step.config ?? userConfig } as const;
  machine.checkouts.set(folder, step.isOther ? "other" : "ours");
  const repo = checkedOut(site, events.flatMap(withRarer), (event) => on(event!));
  machine.checkOut("the checkout", step.span, repo, step.needs);
}
