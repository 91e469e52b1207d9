// What the files show about why a push replaces a ref.
import { Word } from "../../text/word.ts";
import type { History } from "../clone/history.ts";
import { historyOf } from "../clone/lookup.ts";
import { findBranch } from "../clone/repo_state.ts";
import { situationsOf } from "../clone/situations.ts";
import { holdsOnlyOwnTags } from "../clone/tracking.ts";
import { isHead, shortName } from "../syntax/ref_name.ts";
import { asTrackingRef, isOwnAddress } from "./remote.ts";
import { isDisposable, isFullCopy, type Policy, type Target } from "./targets.ts";
import type { Transfer } from "./transfer.ts";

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

/** What it sends comes from one repository and goes to another, which only follows the first. */
export function isCopy(push: Transfer, target: Target): boolean {
  const { remote, repo } = push;
  const source = target.refspec?.source;
  const tracking = source && !findBranch(repo, source) ? asTrackingRef(source, repo.config) : undefined;
  const isOwn = isOwnRemote(push);
  const isElsewhere = (name: string): boolean => name === "origin" ? !isOwn : name !== remote.key;
  if (isFullCopy(repo) || (tracking && (target.refspec!.wildcard || isElsewhere(tracking.remote)))) return true;
  if (isOnOtherServer(push) || (!isOwn && /mirror/i.test(remote.label))) return true;
  return historiesOf(push, target).every(({ base, mostAdded }) =>
    base?.remote !== undefined && isElsewhere(base.remote) && (base.remote !== "origin" || mostAdded === 0)
  );
}

/** What it sends is a history with a first commit of its own, which can only ever replace the remote's. */
export function isNewHistory(push: Transfer, target: Target): boolean {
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
  if (target.kind === "tags" && holdsOnlyOwnTags(push)) return true;
  return isDisposable(push, target, policy) || isNewHistory(push, target) || isCopy(push, target);
}
