import { doubted, jobEvent, onBranches, usually } from "../../ci/events.ts";
import type { JobEvent } from "../../git/clone/events.ts";
import type { Job } from "./system.ts";
import type { Yaml } from "./tree.ts";

/** Whether a document is a whole pipeline, not a template for one. */
export function isPipeline(document: Yaml): boolean {
  const hasOwnKeys = ["trigger", "pr", "schedules", "pool", "resources"].some((key) => document.get(key));
  const isNamed = /(?:^|\/)\.?azure-pipelines?[^/]*$/i.test(document.span.file.path) && !document.get("parameters");
  return hasOwnKeys || isNamed;
}

const BRANCH = jobEvent("azure", "push", "branch");
const TAG = jobEvent("azure", "push", "tag");
const PULL_REQUEST = jobEvent("azure", "PullRequest", "pull-request");

/** A trigger's list of branches may name tags as `refs/tags/…`. With only `tags`, no branch starts the pipeline. */
function pushEvents(trigger: Yaml | undefined): JobEvent[] {
  if (trigger?.text === "none") return [];
  const branches = trigger?.get("branches") ?? (trigger?.isList ? trigger : undefined);
  const included = (branches?.get("include") ?? branches)?.items.flatMap((item) => item.text || []) ?? [];
  const names = included.filter((name) => !name.startsWith("refs/tags/")).map((name) =>
    name.replace(/^refs\/heads\//, "")
  );
  const hasTags = names.length < included.length || trigger?.get("tags") !== undefined;
  const notBranches = branches?.texts("exclude") ?? [];
  const excludesAll = notBranches.some((name) => /^(?:refs\/heads\/)?\*$/.test(name));
  const hasBranches = names.length > 0 || (!excludesAll && (!hasTags || (branches && included.length === 0)));
  return [...hasBranches ? onBranches({ ...BRANCH, notBranches }, names) : [], ...hasTags ? [TAG] : []];
}

export function azureEvents({ scopes: [document] }: Job): JobEvent[] {
  if (!isPipeline(document!)) return [jobEvent("azure", "push", "unknown")];
  const pr = document!.get("pr");
  const scheduled = document!.get("schedules")?.items.flatMap((one) => one.texts("branches.include"));
  const [first, ...others] = [
    ...pushEvents(document!.get("trigger")),
    ...pr && pr.text !== "none" ? [PULL_REQUEST] : [],
    ...scheduled ? onBranches({ ...BRANCH, name: "Schedule" }, scheduled) : [],
  ];
  // Without a trigger, a person or a branch policy starts it. A policy can also start one that has no `pr`.
  if (!first) return doubted([{ ...BRANCH, name: "Manual" }, { ...TAG, name: "Manual" }, ...pr ? [] : [PULL_REQUEST]]);
  return [pr ? first : usually(first, PULL_REQUEST), ...others];
}
