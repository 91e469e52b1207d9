import { fitsPattern } from "../../text/glob.ts";
import { textOf } from "../../text/source.ts";
import { Word } from "../../text/word.ts";
import { DEFAULT_BRANCH } from "../clone/events.ts";
import { isUsualDefault } from "../clone/names.ts";
import { findBranch, findTag, type RepoState } from "../clone/repo_state.ts";
import { nameIn, situationsOf } from "../clone/situations.ts";
import { holdsAllBranches } from "../clone/tracking.ts";
import { branchName, isHead, isShortName, looksLikeTag, shortName, tagName } from "../syntax/ref_name.ts";
import { type Refspec, wildcardPrefix } from "../syntax/refspec.ts";
import type { Transfer } from "./transfer.ts";

/** Which branches matter, and which don't. Patterns may hold `*`. */
export interface Policy {
  readonly protected: readonly string[];
  readonly disposable: readonly string[];
}

export const DEFAULT_POLICY: Policy = {
  protected: ["main", "master", "trunk", "develop", "stable", "production", "release/*"],
  disposable: ["gh-pages"],
};

/** What one refspec of a push writes on the remote. */
export interface Target {
  /** Missing where git goes by the current branch. */
  readonly refspec?: Refspec;
  readonly kind: "branch" | "tag" | "other" | "branches" | "tags" | "others";
  /** Without `refs/heads/` or `refs/tags/`. The current branch is `HEAD`. */
  readonly name: Word;
}

/** A tag that is moved with each release. */
function isFloating(name: Word): boolean {
  const isSaidToFloat = /^v?\uFFFC$/.test(name.text) && /major|floating|rolling/i.test(name.holes[0]!.label);
  return isSaidToFloat || /^(?:v\d+(?:\.\d+)?|latest|nightly)$/.test(name.text);
}

export function targetOf(refspec: Refspec, repo: RepoState): Target {
  const { source, destination = source } = refspec;
  if (refspec.matching) return { refspec, kind: "branches", name: Word.literal("*", refspec.span) };
  if (refspec.wildcard) {
    const prefix = wildcardPrefix(destination);
    if (prefix.startsWith("refs/tags/")) return { refspec, kind: "tags", name: shortName(destination) };
    if (prefix.startsWith("refs/heads/")) return { refspec, kind: "branches", name: shortName(destination) };
    const coversBranches = "refs/heads/".startsWith(prefix);
    return {
      refspec,
      kind: coversBranches ? "branches" : "others",
      name: coversBranches ? Word.literal("*", refspec.span) : destination,
    };
  }
  // Only a command that names no destination goes by the current branch.
  if (refspec.destination?.text === "HEAD" && !refspec.mappedBy) {
    return { refspec, kind: "other", name: Word.literal("refs/heads/HEAD", refspec.span) };
  }
  const isTag = (ref: Word): boolean =>
    /^(?:refs\/)?tags\//.test(ref.text) || ref.hole?.kind === "tag" ||
    ((looksLikeTag(ref) || (isFloating(ref) && ref.key === source.key) || findTag(repo, ref) !== undefined) &&
      !findBranch(repo, ref));
  // Git makes a new ref of the source's kind, whatever its name looks like.
  const isFromBranch = isHead(source) || source.text.startsWith("refs/heads/") ||
    findBranch(repo, source) !== undefined;
  const isGuessed = isShortName(destination) && !destination.text.startsWith("tags/") &&
    destination.hole?.kind !== "tag";
  const isLikeSource = source.text !== "" && isShortName(destination) && isTag(source) && !isUsualDefault(destination);
  if ((isTag(destination) || isLikeSource) && !(isFromBranch && isGuessed)) {
    return { refspec, kind: "tag", name: tagName(destination) ?? destination };
  }
  const branch = branchName(destination);
  return { refspec, kind: branch ? "branch" : "other", name: branch ?? destination };
}

export function targetsOf(push: Transfer): Target[] {
  if (push.usesCurrentBranch) return [{ kind: "branch", name: Word.literal("HEAD", push.span) }];
  return push.refspecs.filter((refspec) => !refspec.negative).map((refspec) => targetOf(refspec, push.repo));
}

/** The names that a target has, on each event that is sure to arise. */
function namesOf(transfer: Transfer, name: Word): Word[] {
  const situations = situationsOf(transfer);
  const sure = situations.filter(({ event }) => event?.certain ?? true);
  return (sure.length > 0 ? sure : situations).map((situation) => nameIn(situation, name) ?? name);
}

export function isProtected(name: Word, policy: Policy): boolean {
  if (name.hole?.role === "default-branch" || name.text === DEFAULT_BRANCH) return true;
  if (name.hole) return name.hole.options?.every((option) => isProtected(shortName(option), policy)) ?? false;
  return policy.protected.some((pattern) => fitsPattern(name.text, pattern)) &&
    !policy.disposable.some((pattern) => fitsPattern(name.text, pattern));
}

/** The protected branch that a target is or, as a wildcard, takes in. */
export function protectedBranch(transfer: Transfer, target: Target, policy: Policy): string | undefined {
  if (target.kind === "branch") {
    const name = namesOf(transfer, target.name).find((one) => isProtected(one, policy));
    return name?.hole?.role === "default-branch" ? DEFAULT_BRANCH : name?.toString();
  }
  if (target.kind !== "branches") return undefined;
  return policy.protected.find((pattern) =>
    fitsPattern(pattern, target.name.text) || fitsPattern(target.name.text, pattern)
  );
}

/** Its name is put together from text and a value, as `release/$version` is. */
export function isOneOfMany({ name }: Target): boolean {
  return name.known === undefined && !name.hole;
}

/** A remote whose branches hold only what was last deployed. */
export function isDeployment({ remote }: Transfer): boolean {
  return /^(?:prod(?:uction)?|staging|deploy|live) |heroku|dokku|\.github\.io(?:\.git)?\/?(?: |$)/i.test(
    `${remote.label} ${remote.url ?? ""}`,
  );
}

/** A ref that is meant to be replaced whole. */
export function isDisposable(transfer: Transfer, target: Target, policy: Policy): boolean {
  if (isDeployment(transfer)) return true;
  const { repo } = transfer;
  const isOne = target.kind === "branch" || target.kind === "tag";
  const mayBeTag = !target.refspec?.word.text.includes("refs/heads/") && !isHead(target.name);
  // A variable that someone may set is judged by the values that the files give it.
  const isDisposableByDefault = ({ hole }: Word): boolean => {
    const given = hole?.options?.filter((option) => option.hole?.kind !== "any" || option.hole.role) ?? [];
    // On one path through the script, this is plainly `git push -f origin "$1"`.
    const isArgument = hole?.options?.some((option) => /^"?\$\d"?$/.test(textOf(option.span)));
    return given.length > 0 && given.every(isDisposableName) && !isArgument;
  };
  const isDisposableName = (name: Word): boolean =>
    policy.disposable.some((pattern) => fitsPattern(name.text, pattern)) ||
    isDisposableByDefault(name) ||
    (isOne && !isProtected(name, policy) &&
      ((target.kind === "tag" ? findTag : findBranch)(repo, name)?.origin === "made" ||
        (mayBeTag && isFloating(name))));
  return namesOf(transfer, target.name).every(isDisposableName);
}

/** The repository has every branch of the one it was copied from, so what it lacks is meant to be gone. */
export function isFullCopy(repo: RepoState): boolean {
  return repo.kind === "replica" || holdsAllBranches(repo);
}

/** A wildcard over another remote's tracking refs: a way to copy that remote from a working clone. */
export function copiesTrackingRefs(refspec: Refspec | undefined): boolean {
  return refspec?.wildcard === true && /^refs\/remotes\/[^/*]+\//.test(refspec.source.text);
}

/** A target as the object of a sentence. */
export function describeTarget(transfer: Transfer, { kind, name, refspec }: Target): string {
  if (refspec?.matching) return "every branch that both sides have";
  if (kind === "branches" || kind === "tags") {
    const noun = kind === "tags" ? "tag" : "branch";
    return name.text === "*" ? `every ${noun}` : `every ${noun} that matches ${name}`;
  }
  if (kind === "others") return `every ref that matches ${name}`;
  if (kind === "tag") return `the tag ${name}`;
  const names = new Set(namesOf(transfer, name).map((one) => isHead(one) ? "the current branch" : `${one}`));
  return names.size === 1 ? [...names][0]! : isHead(name) ? "the current branch" : `${name}`;
}
