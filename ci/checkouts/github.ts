// actions/checkout. Sources: src/ref-helper.ts, input-helper.ts and git-source-provider.ts at v4, v6.0.1, v6.0.2 and
// v7.0.1; for v1, actions/runner, Runner.Plugins/Repository/v1.0.

import type { Checkout } from "../../git/clone/checkout.ts";
import type { JobEvent } from "../../git/clone/events.ts";
import { clonedBranchAt, isUsualDefault } from "../../git/clone/names.ts";
import { after, isCommitId, looksLikeRelease } from "../../git/syntax/ref_name.ts";
import { newHole } from "../../text/hole.ts";
import type { Span } from "../../text/source.ts";
import { Word } from "../../text/word.ts";
import { isCutShortOn } from "../variables.ts";
import { isBefore } from "../versions.ts";
import { branchBuiltOn, DETACHED, fullIf, unknownCheckout, variableAt } from "./common.ts";

/** The inputs of one step, as they are on one event. */
export interface CheckoutInputs {
  readonly span: Span;
  readonly version?: string;
  /** Missing where it is empty on the event. */
  readonly ref?: Word;
  readonly repository: "own" | "other" | "unknown";
  readonly fetchDepth?: Word;
  /** Undefined where it is computed at run time. */
  readonly fetchTags?: boolean;
  /** An earlier checkout or job may have left tracking refs and tags in the folder. Local branches are deleted. */
  readonly isReused: boolean;
}

/** From this release on, `fetch-tags` brings every tag, and the built tag keeps its tag object. */
const TAGS_FIXED_IN = "6.0.2";

export function githubCheckout(inputs: CheckoutInputs, event: JobEvent): Checkout {
  const { version, fetchTags, isReused } = inputs;
  const isFirstVersion = isBefore(version, "2") === true;
  const depth = depthOf(inputs.fetchDepth, isFirstVersion);
  const checkout = { ...whatIsCheckedOut(inputs, event), depth };
  const unsure = [...checkout.unsure ?? [], ...isReused || depth === undefined ? ["tracking", "tags"] as const : []];
  if (isFirstVersion) {
    const branch = checkout.head.kind === "attached" ? checkout.head.branch : undefined;
    const tags = depth === Infinity ? "all" : "near";
    return {
      head: DETACHED,
      commit: checkout.commit,
      branch,
      tag: checkout.tag,
      depth,
      tracking: "all",
      tags,
      unsure: ["tags"],
    };
  }
  if (fetchTags === false) return fullIf({ ...checkout, unsure });
  const isOld = isBefore(version, TAGS_FIXED_IN);
  if (fetchTags === undefined || isOld === undefined) return fullIf({ ...checkout, unsure: [...unsure, "tags"] });
  return fullIf({ ...checkout, unsure, tags: isOld ? "near" : "all" });
}

/** What is no positive number means all history. */
function depthOf(input: Word | undefined, isFirstVersion: boolean): number | undefined {
  if (!input) return isFirstVersion ? Infinity : 1;
  if (input.known === undefined) return undefined;
  const number = Math.floor(Number(input.text));
  return number > 0 ? number : Infinity;
}

function whatIsCheckedOut({ ref, repository, span, version }: CheckoutInputs, event: JobEvent): Checkout {
  if (ref) return byName(ref, event, repository === "own", span);
  if (repository === "unknown") return unknownCheckout(undefined);
  if (repository === "other") return { head: { kind: "attached", branch: clonedBranchAt(span) }, commit: "other" };
  return { ...byEvent(event, span), stripsTag: event.builds === "tag" && isBefore(version, TAGS_FIXED_IN) };
}

function byEvent(event: JobEvent, span: Span): Checkout {
  switch (event.builds) {
    case "branch":
      return { head: { kind: "attached", branch: branchBuiltOn(event, span) }, commit: "built" };
    case "pull-request-base":
      return { head: { kind: "attached", branch: baseBranchOn(event, span) }, commit: "built" };
    case "pull-request":
      return { head: DETACHED, commit: "merge" };
    case "tag":
      return { head: DETACHED, commit: "built", tag: variableAt("GITHUB_REF_NAME", span) };
    default:
      return { ...unknownCheckout(undefined), commit: "built" };
  }
}

/** `pull_request_target` builds the default branch, or the base branch before Enterprise Server 3.20. */
function baseBranchOn({ name, branch }: JobEvent, span: Span): Word {
  if (name === "pull_request") return branch ? Word.literal(branch, span) : variableAt("GITHUB_BASE_REF", span);
  const known = { id: "target-branch", kind: "branch", role: "built-branch", side: "base", empty: "never" } as const;
  return Word.unknown(newHole("the branch being built", known), span);
}

function byName(ref: Word, event: JobEvent, isOwn: boolean, span: Span): Checkout {
  const { hole } = ref;
  if (hole?.options || isCutShortOn(event, hole)) return unknownCheckout(undefined);
  if (hole?.ciVariable === "GITHUB_REF" || hole?.ciVariable === "GITHUB_REF_NAME") {
    return { ...byEvent(event, span), ...isOwn ? {} : { commit: "other" } };
  }
  const side = hole?.side === "head" ? "head" : "other";
  if (isCommitId(ref)) return { head: DETACHED, commit: hole?.side === "built" ? byEvent(event, span).commit : side };
  if (ref.text.startsWith("refs/pull/")) {
    return { head: DETACHED, commit: ref.text.endsWith("/merge") ? "merge" : "head" };
  }
  const tag = after("refs/tags/", ref) ?? (hole?.kind === "tag" ? ref : undefined);
  if (tag) return { head: DETACHED, commit: hole && event.builds === "tag" && isOwn ? "built" : "other", tag };
  const branch = after("refs/heads/", ref) ?? (hole?.kind === "branch" ? ref : undefined);
  if (branch) return { head: { kind: "attached", branch }, commit: side };
  if (!ref.known || looksLikeRelease(ref) || /^(?:v\d|refs\/)/.test(ref.text)) return unknownCheckout(undefined);
  // A short name is fetched as a prefix, among branches and among tags.
  const alike = [Word.literal(`${ref.text}*`, ref.span)];
  return {
    head: { kind: "attached", branch: ref },
    commit: "other",
    tracking: alike,
    tags: isUsualDefault(ref) ? [] : alike,
  };
}
