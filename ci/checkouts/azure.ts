// Sources: azure-pipelines-agent, src/Agent.Plugins/GitSourceProvider.cs and GitCliManager.cs; the manual's
// "steps.checkout".

import type { Checkout } from "../../git/clone/checkout.ts";
import type { JobEvent } from "../../git/clone/events.ts";
import type { Span } from "../../text/source.ts";
import { branchBuiltOn, depthIn, DETACHED, fullIf, variableAt } from "./common.ts";

/** A setting that the step lacks is decided by the pipeline's own settings, which no file shows. */
export interface AzureSettings {
  readonly fetchDepth?: string;
  readonly fetchTags?: string;
  readonly isHosted: boolean;
  /** It is another repository than the one whose event started the job. */
  readonly isOther: boolean;
}

export function azureCheckout(settings: AzureSettings, event: JobEvent, span: Span): Checkout {
  const { fetchDepth, fetchTags, isHosted, isOther } = settings;
  const builds = isOther ? undefined : event.builds;
  const depth = depthIn(fetchDepth);
  const tags = fetchTags?.toLowerCase();
  const isExact = isHosted && depth !== undefined;
  const hasTags = depth === Infinity || tags === "true";
  return fullIf({
    head: DETACHED,
    commit: isOther ? "other" : builds === "pull-request" ? "merge" : "built",
    depth,
    // A shallow checkout fetches a commit id, so not even the built branch gets a tracking ref.
    branch: depth === Infinity && builds === "branch" ? branchBuiltOn(event, span) : undefined,
    tag: hasTags && builds === "tag" ? variableAt("BUILD_SOURCEBRANCHNAME", span) : undefined,
    tags: hasTags ? "all" : [],
    unsure: !isExact ? ["tracking", "tags"] : hasTags || tags === "false" ? [] : ["tags"],
  });
}
