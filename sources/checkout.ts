import { Config } from "../git/clone/config.ts";
import { cloneOf } from "../git/commands/creation.ts";
import type { JobEvent } from "../git/clone/events.ts";
import { type Head, newRepo, type RepoState, UNKNOWN_HEAD } from "../git/clone/repo_state.ts";
import { newHole } from "../text/hole.ts";
import type { Span } from "../text/source.ts";
import { Word } from "../text/word.ts";

/** How a CI system clones. */
export interface CheckoutStyle {
  readonly head: RepoState["head"];
  readonly shallow: boolean | undefined;
  /** Its fetch refspec names only the branch being built. */
  readonly singleBranch?: boolean;
}

export function builtBranchAt(span: Span): Word {
  const known = { id: "built-branch", kind: "branch", role: "built-branch", empty: "never" } as const;
  return Word.unknown(newHole("the branch being built", known), span);
}

/** The repository that a CI job starts in. */
export function freshCheckout(span: Span, { head, shallow, singleBranch }: CheckoutStyle): RepoState {
  const origin = cloneOf(Config.EMPTY, span, { only: singleBranch ? builtBranchAt(span) : undefined });
  return newRepo("checkout", { ...origin, head, shallow, branchesComplete: true });
}

/** HEAD in a system that checks out the branch where there is one, and a bare commit otherwise. */
export function attachedOnBranches(span: Span): (event: JobEvent) => Head {
  return ({ builds, branch }) => {
    if (builds === "tag" || builds === "pull-request") return { kind: "detached" };
    if (builds === "other" || builds === "unknown") return UNKNOWN_HEAD;
    return { kind: "attached", branch: branch ? Word.literal(branch, span) : builtBranchAt(span) };
  };
}
