import { type CheckoutInputs, githubCheckout } from "../../ci/checkouts/github.ts";
import { isOutsidePayload } from "../../ci/github_events.ts";
import { valueOn } from "../../ci/variables.ts";
import type { JobEvent } from "../../git/clone/events.ts";
import type { Need } from "../../git/clone/need.ts";
import type { Word } from "../../text/word.ts";
import { checkOut } from "../checkout.ts";
import { isOnFreshMachine } from "./github_runners.ts";
import type { UsesStep } from "./github_step.ts";
import { depthCure } from "./settings.ts";

/** An input that is empty on an event counts as missing. */
function inputOn(step: UsesStep, name: string, event: JobEvent): Word | undefined {
  const value = step.input(name, event);
  const hole = value?.hole;
  if (!hole) return value;
  const isNull = (on: JobEvent): boolean => isOutsidePayload(hole.id.slice(1), on);
  // A name that none of the events has is more likely one that we misread than one that is always null.
  const isEmpty = valueOn(event, hole) === "" || (isNull(event) && !step.events.every(isNull));
  return isEmpty ? undefined : value;
}

function whose(repository: Word | undefined): CheckoutInputs["repository"] {
  if (!repository || repository.hole?.role === "own-repository") return "own";
  return repository.hole ? "unknown" : "other";
}

/** Follows actions/checkout. */
export function runCheckout(step: UsesStep): void {
  const { machine, span, version } = step;
  step.changeFolder(step.input("path"));
  const repository = step.input("repository");
  const ref = step.input("ref");
  // A fork has the same scripts as we do.
  const isOther = whose(repository) !== "own" && !/\bhead(?:\.repo|_repository)\b/.test(`${repository}`);
  const isRepeated = machine.checkouts.get(machine.world.folder) === (isOther ? "other" : "ours");
  const isReused = isRepeated || !isOnFreshMachine(machine);
  const needs: Need[] = ref && whose(repository) === "own"
    ? [{ want: { kind: "origin-branch", name: ref }, span: step.inputs.get("ref")!.word!.span, otherwise: "fails" }]
    : [];
  const cure = depthCure({ map: step.node, path: ["with", "fetch-depth"], all: "0", where: "on the checkout" });
  const config = isRepeated ? machine.repo.config.withoutRemote("origin") : undefined;

  checkOut(machine, { span, cure, config, isOther, needs }, (event) =>
    githubCheckout({
      span,
      version,
      isReused,
      ref: inputOn(step, "ref", event),
      repository: whose(inputOn(step, "repository", event)),
      fetchDepth: inputOn(step, "fetch-depth", event),
      fetchTags: step.isOn("fetch-tags"),
    }, event));
}
