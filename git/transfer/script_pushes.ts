import { isHead, shortName } from "../syntax/ref_name.ts";
import { currentBranch } from "../clone/repo_state.ts";
import { targetsOf } from "./targets.ts";
import type { Transfer } from "./transfer.ts";

/** What all the pushes of one script or job may send between them. */
export interface ScriptPushes {
  /** The keys of the local branches and tags that they name. */
  readonly sources: ReadonlySet<string>;
  readonly anyBranch: boolean;
  readonly everyBranch: boolean;
  readonly anyTag: boolean;
  readonly everyTag: boolean;
  readonly followsTags: boolean;
  /** One of them sends HEAD, or a commit by its id. */
  readonly sendsHead: boolean;
  /** One of them sends a name that we can't read, and that doesn't look like a branch's. */
  readonly sendsUnknown: boolean;
}

const cache = new WeakMap<Transfer["script"], ScriptPushes>();
const NOTHING = {
  anyBranch: false,
  everyBranch: false,
  anyTag: false,
  everyTag: false,
  followsTags: false,
  sendsHead: false,
  sendsUnknown: false,
};

function sentBy(transfers: readonly Transfer[], before?: ScriptPushes): ScriptPushes {
  const pushes = { ...NOTHING, ...before, sources: new Set(before?.sources) };
  for (const push of transfers.filter(({ direction }) => direction === "push")) {
    if (push.mirror) pushes.anyBranch = pushes.everyBranch = pushes.everyTag = true;
    pushes.followsTags ||= push.args.on("follow-tags") !== undefined ||
      push.repo.config.on("push.followtags") !== undefined;
    if (push.open && push.usesCurrentBranch) pushes.everyTag = true;
    for (const { kind, name, refspec } of targetsOf(push)) {
      const isCurrent = !refspec || isHead(refspec.source);
      const source = isCurrent ? currentBranch(push.repo, push.events) : shortName(refspec.source);
      if (source) pushes.sources.add(source.key);
      pushes.sendsHead ||= isCurrent || refspec.source.hole?.kind === "commit";
      pushes.sendsUnknown ||= !isCurrent && name.hole?.kind === "any" && !/branch/i.test(name.hole.label) &&
        !push.args.on("set-upstream");
      pushes.anyBranch ||= kind !== "tag" && kind !== "tags";
      pushes.anyTag ||= kind === "tag" || kind === "tags";
      pushes.everyBranch ||= kind === "branches";
      // A name that we can't read may be that of any tag.
      pushes.everyTag ||= kind === "tags" || refspec?.source.text === "refs/*" ||
        (kind === "tag" && name.hole !== undefined);
    }
  }
  return pushes;
}

/** Only for use once the whole script has been replayed. */
export function pushesOf(transfer: Transfer): ScriptPushes {
  const { script, isHypothetical } = transfer;
  const pushes = cache.get(script) ?? sentBy(script);
  cache.set(script, pushes);
  return isHypothetical ? sentBy([transfer], pushes) : pushes;
}
