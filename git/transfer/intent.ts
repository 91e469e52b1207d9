// What the files show about why a push replaces a ref.
import { Word } from "../../text/word.ts";
import type { History } from "../clone/history.ts";
import { historyOf } from "../clone/lookup.ts";
import { earlierCommands } from "../clone/need.ts";
import { findBranch } from "../clone/repo_state.ts";
import { nameIn, situationsOf } from "../clone/situations.ts";
import { BRANCHES, type Ref, refsIn, REMOTES, trackingSpace } from "../clone/table.ts";
import { holdsOnlyOwnTags } from "../clone/tracking.ts";
import { isCurrentBranch, isHead, isOlderCommit, shortName } from "../syntax/ref_name.ts";
import { isOwnAddress, trackingSource } from "./remote.ts";
import { copiesTrackingRefs, isDisposable, isFullCopy, type Policy, protectedBranch, type Target } from "./targets.ts";
import type { Transfer } from "./transfer.ts";
import { isAnnounced, isNamedForScript } from "./wording.ts";

const FILE_OF_ALIASES = /(?:alias(?:es)?(?:\.\w+)?|\.plugin\.zsh|(?:ba|z)shrc)$/;

/** The history that a push sends to a target, in each situation. */
function historiesOf(push: Transfer, { refspec }: Target): History[] {
  const source = !refspec || refspec.wildcard ? Word.literal("HEAD", push.span) : refspec.source;
  return situationsOf(push).map(({ table, event }) => historyOf(source, { table, event, config: push.repo.config }));
}

/** The URL names a server that the job's own repository is not on. */
function isOnOtherServer({ remote: { url }, events }: Transfer): boolean {
  const system = events[0]?.system ?? "";
  const host = /^(?:\w+:\/\/(?:[^/]*@)?|[^/:]+@)([\w.-]+\.[a-z]+)[:/]/i.exec(url?.text ?? "")?.[1];
  if (!host || !/^(?:github|gitlab|bitbucket)$/.test(system) || isOwnAddress(url)) return false;
  // A company's own server can have any name, so only GitHub's hosted runners tell us where the repository lives.
  return !host.includes(system) && (system === "github" || /github|gitlab|bitbucket|huggingface|codeberg/.test(host));
}

/** The push goes to the project's own repository, where other people work. */
export function isOwnRemote(push: Transfer): boolean {
  const { isOrigin, url } = push.remote;
  if (isOwnAddress(url)) return true;
  const isNewRepository = url !== undefined && situationsOf(push).every(({ table }) => table.maker?.noun === "init");
  return isOrigin && !isNewRepository && !isOnOtherServer(push);
}

/** The script sent its remote's pushes to an address that isn't the one it fetches from. */
export function isRedirected({ repo, remote }: Transfer): boolean {
  const pushUrl = repo.config.get(`remote.${remote.key}.pushurl`)?.value;
  return pushUrl !== undefined && !isOwnAddress(pushUrl);
}

/** A history that was cut out or filtered, to be published as a repository of its own. */
function isSplitOff(push: Transfer, { refspec }: Target): boolean {
  const source = refspec?.source;
  const isSplit = /subtree split|splitsh/.test(source?.hole?.printedBy ?? "") || findBranch(push.repo, source)?.built;
  const { invocation } = push;
  const isFiltered = invocation && earlierCommands({ invocation }).some(({ name }) => name.startsWith("git filter-"));
  return Boolean(isSplit || isFiltered) && push.remote.url !== undefined && !isOwnRemote(push);
}

/** What it sends comes from one repository and goes to another, which only follows the first. */
export function isCopy(push: Transfer, target: Target): boolean {
  const { remote, repo, refspecs } = push;
  const isOwn = isOwnRemote(push);
  if (isFullCopy(repo) || refspecs.some(copiesTrackingRefs) || isSplitOff(push, target)) return true;
  if (isOnOtherServer(push) || (!isOwn && /mirror/i.test(remote.label))) return true;
  const source = target.refspec?.source;
  const tracking = source && trackingSource(source, repo);
  const isElsewhere = (name: string): boolean => name === "origin" ? !isOwn : name !== remote.key;
  if (tracking) return isElsewhere(tracking.remote);
  return historiesOf(push, target).every(({ base, mostAdded }) =>
    base?.remote !== undefined && isElsewhere(base.remote) && (base.remote !== "origin" || mostAdded === 0)
  );
}

/** The script added another repository and fetched from it, as one does that keeps this one in step with it. */
function followsAddedRemote(push: Transfer): boolean {
  const { script, remote } = push;
  const earlier = script.slice(0, Math.max(0, script.findIndex(({ span }) => span.start === push.span.start)));
  return earlier.some(({ direction, remote: other, repo, span }) => {
    const isAdded = repo.config.get(`remote.${other.key}.url`)?.line.file === span.file;
    const isAnother = other.key !== remote.key && other.key !== "origin" && !other.isOrigin;
    return direction === "fetch" && isAnother && isAdded;
  });
}

/** It sets the branch to one of the remote's other branches, or back to an older commit. Only force can do that. */
function resetsBranch({ repo }: Transfer, { refspec, name }: Target): boolean {
  if (!refspec?.destination) return false;
  const { source } = refspec;
  const tracking = trackingSource(source, repo);
  // `HEAD~1:topic` may as well publish all but the newest commit of some other branch.
  const setsBack = isOlderCommit(source) && (name.known === undefined || source.text.includes(name.text));
  return setsBack || (tracking !== undefined && tracking.branch.key !== name.key);
}

/** A job fetched from another repository before this push, wherever that remote came from. */
function followsAnotherRemote(push: Transfer): boolean {
  const isFromElsewhere = ({ space, origin }: Ref): boolean =>
    origin !== "made" && space !== trackingSpace("origin") && space !== trackingSpace(push.remote.key);
  return situationsOf(push).every(({ event, table }) => event && refsIn(table, REMOTES).some(isFromElsewhere));
}

/** The script commits, and sends the result to a branch that it names itself and that it isn't working on. */
function publishesOwnCommit(push: Transfer, target: Target): boolean {
  const { refspec, name } = target;
  if (!refspec?.destination || refspec.mappedBy || name.hole || name.holes.some(({ role }) => role)) return false;
  const isElsewhere = situationsOf(push).every((situation) => {
    const { head, event } = situation;
    return event
      ? event.branch !== name.text && nameIn(situation, refspec.source)?.key !== name.key
      : head.kind === "detached";
  });
  return isElsewhere && historiesOf(push, target).every(({ commit }) => commit !== undefined);
}

/** A job moves a branch that it names itself to a commit of some other branch, as one does to deploy that commit. */
function movesPointer(push: Transfer, target: Target): boolean {
  const { refspec } = target;
  const source = refspec?.destination && !isHead(refspec.source) ? refspec.source : resetTarget(push);
  const histories = historiesOf(push, target);
  return situationsOf(push).every((situation, index) => {
    const name = nameIn(situation, target.name)?.known;
    if (!situation.event || !name || situation.event.branch === name) return false;
    const { base, mostAdded } = histories[index]!;
    if (base && mostAdded === 0) return base.branch?.text !== name;
    return source !== undefined && !`/${source.text}`.endsWith(`/${name}`) && !/^HEAD|^@/.test(source.text);
  });
}

/** Where the job last set its branch with `git reset --hard`. */
function resetTarget({ invocation }: Transfer): Word | undefined {
  const reset = invocation &&
    earlierCommands({ invocation }).findLast(({ name }) => /^git (?:reset|checkout|switch)$/.test(name));
  return reset?.words[0]?.text === "--hard" ? reset.words[1] : undefined;
}

/** It pushes the current branch, and the last that we saw of HEAD was the script making a branch. */
function mayPushOwnBranch(push: Transfer, { name }: Target): boolean {
  return isCurrentBranch(name) &&
    situationsOf(push).every(({ head, table }) =>
      head.kind === "unknown" && refsIn(table, BRANCHES).some(({ origin }) => origin === "made")
    );
}

/** It goes to the user's fork, or sends a branch that the script made to some other repository than the project's. */
function publishesElsewhere(push: Transfer, { refspec }: Target): boolean {
  if (/(?<![a-z])fork/i.test(push.remote.label)) return true;
  const source = refspec?.destination && shortName(refspec.source);
  return findBranch(push.repo, source)?.origin === "made" && !isOwnRemote(push);
}

/** A program's helper that is handed both the remote and the branch. Its callers decide what may be replaced. */
function isGeneralHelper({ invocation, remote, events }: Transfer, { name }: Target): boolean {
  const isHandedIn = (word: Word | undefined): boolean => word?.hole?.kind === "any" && !word.hole.role;
  return invocation?.dialect === "argv" && events.length === 0 && isHandedIn(remote.word) && isHandedIn(name);
}

/** Whoever runs it has asked for force: it only hands its arguments on, or is one of a file of aliases. */
export function isShortcut({ invocation, open, remote, span }: Transfer, { refspec, name, kind }: Target): boolean {
  if (!refspec && (invocation?.unfinished || (open && !remote.word?.known))) return true;
  if (invocation?.unfinished && (isHead(name) || kind === "tags")) return true;
  const undoesPush = refspec !== undefined && isOlderCommit(refspec.source);
  return (name.known === undefined || isHead(name) || undoesPush) && FILE_OF_ALIASES.test(span.file.path);
}

/** What it sends is a history with a first commit of its own, which can only ever replace the remote's. */
function isNewHistory(push: Transfer, target: Target): boolean {
  return historiesOf(push, target).every(({ orphaned }) => orphaned !== undefined);
}

/** What it sends was not built on the remote's branch: the script began it anew, or made it from some other commit. */
export function startsAfresh(push: Transfer, target: Target): boolean {
  const source = target.refspec?.source;
  const isMade = situationsOf(push).some(({ head }) => {
    const name = source && !isHead(source) ? shortName(source) : head.kind === "attached" ? head.branch : undefined;
    const branch = findBranch(push.repo, name);
    return branch?.origin === "made" &&
      branch.history.base?.branch?.key !== (isHead(target.name) ? name : target.name)?.key;
  });
  return isMade || isNewHistory(push, target);
}

/** The ref is one that nobody builds on, or only this script writes. */
export function isMeantToBeReplaced(push: Transfer, target: Target, policy: Policy): boolean {
  if (target.kind === "tags" && (holdsOnlyOwnTags(push) || followsAddedRemote(push))) return true;
  if (isDisposable(push, target, policy) || isNewHistory(push, target) || isCopy(push, target)) return true;
  if (protectedBranch(push, target, policy)) return false;
  if (target.kind !== "branch") return target.kind !== "branches" && isAnnounced(push);
  return isNamedForScript(push, target) || isAnnounced(push) || isRedirected(push) || followsAnotherRemote(push) ||
    followsAddedRemote(push) || resetsBranch(push, target) || movesPointer(push, target) ||
    publishesOwnCommit(push, target) ||
    mayPushOwnBranch(push, target) || publishesElsewhere(push, target) || isGeneralHelper(push, target);
}
