import type { Checkout } from "../../git/clone/checkout.ts";
import type { JobEvent } from "../../git/clone/events.ts";
import { clonedBranchAt } from "../../git/clone/names.ts";
import type { Span } from "../../text/source.ts";
import type { Word } from "../../text/word.ts";
import { branchBuiltOn, depthIn, DETACHED, fullIf, unknownCheckout, variableAt } from "./common.ts";

/** `git.depth` is 50 unless the file says otherwise. */
export function travisDepth(setting = "50"): number | undefined {
  return setting === "false" ? Infinity : depthIn(setting);
}

/** It clones one branch or tag, and then checks out a commit. Source: travis-build, lib/travis/vcs/git/clone.rb. */
export function travisCheckout(depth: number | undefined, event: JobEvent, span: Span): Checkout {
  const clone = { head: DETACHED, commit: "built", depth, tags: "near", hasRemoteHead: true } as const;
  if (event.builds === "tag") return fullIf({ ...clone, tag: variableAt("TRAVIS_TAG", span) });
  if (event.builds === "branch") {
    const branch = branchBuiltOn(event, span);
    return fullIf({ ...clone, branch, branches: [branch] });
  }
  if (event.builds !== "pull-request") return { ...unknownCheckout(depth), head: DETACHED };
  // For a pull request it clones the default branch, and fetches the merge commit.
  const cloned = [clonedBranchAt(span)];
  return fullIf({ ...clone, commit: "merge", branches: cloned, tracking: cloned });
}

/**
 * The manual gives the depth: 50 unless `clone.depth` is set, and all for a pull request. Only build logs show HEAD
 * and the refs, so nothing is claimed of those.
 */
export function bitbucketCheckout(setting = "50", event: JobEvent): Checkout {
  return unknownCheckout(setting === "full" || event.builds === "pull-request" ? Infinity : depthIn(setting));
}

/** The manual's "checkout" gives all history unless the method is `shallow`. It doesn't say which refs there are. */
export function circleCheckout(method: string | undefined, depth: string | undefined): Checkout {
  return unknownCheckout(/^(?:full|blobless)$/.test(method ?? "full") ? Infinity : depthIn(depth));
}

/** It clones the default branch and fetches the version to build. Source: readthedocs/vcs_support/backends/git.py. */
export function readTheDocsCheckout(span: Span): Checkout {
  return { ...unknownCheckout(50), head: DETACHED, commit: "built", branches: [clonedBranchAt(span)], tags: "near" };
}

/** Depth, tags and the refspec are settings of the job. Sources: git-plugin, README.adoc and GitSCMBuilder.java. */
export const JENKINS_CHECKOUT: Checkout = { head: DETACHED, commit: "built", unsure: ["tracking", "tags"] };

/** Jenkins's `git` step, in a folder that earlier builds may have used. Source: git-plugin, GitStep.java. */
export function jenkinsGitStep(branch: Word): Checkout {
  return fullIf({ ...unknownCheckout(Infinity), head: { kind: "attached", branch } });
}
