import { checkedOut } from "../git/clone/checkout.ts";
import { Config } from "../git/clone/config.ts";
import type { JobEvent } from "../git/clone/events.ts";
import { builtBranchAt } from "../git/clone/names.ts";
import type { RepoState } from "../git/clone/repo_state.ts";
import { type Head, UNKNOWN_HEAD } from "../git/clone/table.ts";
import type { Span } from "../text/source.ts";
import { Word } from "../text/word.ts";

/** How a CI system clones. */
export interface CheckoutStyle {
  readonly head: Head | ((event: JobEvent) => Head);
  readonly shallow: boolean | undefined;
  /** Its fetch refspec names only the branch being built. */
  readonly singleBranch?: boolean;
  /** The only branch with a tracking ref. */
  readonly only?: Word;
}

/** The repository that a CI job starts in. */
export function freshCheckout(span: Span, style: CheckoutStyle, events: readonly JobEvent[] = []): RepoState {
  const { head, shallow, singleBranch } = style;
  const narrowTo = singleBranch ? builtBranchAt(span) : undefined;
  const only = style.only ?? narrowTo;
  return checkedOut({ span, noun: "checkout", config: Config.EMPTY, narrowTo }, events, (event) => ({
    head: typeof head !== "function" ? head : event ? head(event) : UNKNOWN_HEAD,
    commit: "other",
    depth: shallow === false ? Infinity : undefined,
    tracking: only && [only],
    unsure: only ? ["tags"] : ["tags", "tracking"],
  }));
}

/** HEAD in a system that checks out the branch where there is one, and a bare commit otherwise. */
export function attachedOnBranches(span: Span): (event: JobEvent) => Head {
  return ({ builds, branch }) => {
    if (builds === "tag" || builds === "pull-request") return { kind: "detached" };
    if (builds === "other" || builds === "unknown") return UNKNOWN_HEAD;
    return { kind: "attached", branch: branch ? Word.literal(branch, span) : builtBranchAt(span) };
  };
}
