// Sources: gitlab-runner 19.3, shells/abstract.go and common/build_settings.go; GitLab,
// app/presenters/ci/build_runner_presenter.rb and app/models/project_ci_cd_setting.rb.

import type { Checkout } from "../../git/clone/checkout.ts";
import type { JobEvent } from "../../git/clone/events.ts";
import type { Span } from "../../text/source.ts";
import { branchBuiltOn, depthIn, DETACHED, fullIf, variableAt } from "./common.ts";

/** The text of one of the job's variables, where the file sets it. */
export type Variables = (name: string) => string | undefined;

/** Whether the job surely gets the usual checkout. */
export function gitlabChecksOut(variable: Variables): boolean {
  return /^(?:clone|fetch)$/.test(variable("GIT_STRATEGY") ?? "fetch") &&
    (variable("GIT_CHECKOUT") ?? "true") === "true";
}

/** `git clone` makes a local branch, which the runner's own way of cloning does not. */
function clonesNatively(variable: Variables): boolean {
  return variable("GIT_STRATEGY") === "clone" && !/^(?:false|0)$/i.test(variable("FF_USE_GIT_NATIVE_CLONE") ?? "false");
}

export function gitlabCheckout(variable: Variables, event: JobEvent, span: Span): Checkout {
  // Without the variable, a setting of the project decides, and that may be all history.
  const hasOwnFlags = variable("GIT_FETCH_EXTRA_FLAGS") ?? variable("GIT_CLONE_EXTRA_FLAGS");
  const depth = hasOwnFlags ? undefined : depthIn(variable("GIT_DEPTH"));
  // The `fetch` strategy reuses a folder, whose older refs stay.
  const isExact = depth !== undefined && variable("GIT_STRATEGY") === "clone";
  const branch = event.builds === "branch" ? branchBuiltOn(event, span) : undefined;
  return fullIf({
    head: DETACHED,
    commit: "built",
    depth,
    branch,
    branches: branch && clonesNatively(variable) ? [branch] : [],
    tag: event.builds === "tag" ? variableAt("CI_COMMIT_TAG", span) : undefined,
    tags: "near",
    unsure: isExact && !clonesNatively(variable) ? [] : ["tracking", "tags"],
  });
}
