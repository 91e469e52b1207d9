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
  readonly everyTag: boolean;
}

const cache = new WeakMap<Transfer["script"], ScriptPushes>();

/** Only for use once the whole script has been replayed. */
export function pushesOf({ script }: Transfer): ScriptPushes {
  const known = cache.get(script);
  if (known) return known;
  const pushes = { sources: new Set<string>(), anyBranch: false, everyBranch: false, everyTag: false };
  for (const push of script.filter(({ direction }) => direction === "push")) {
    if (push.mirror) pushes.anyBranch = pushes.everyBranch = pushes.everyTag = true;
    if (push.open && push.usesCurrentBranch) pushes.everyTag = true;
    for (const { kind, name, refspec } of targetsOf(push)) {
      const source = !refspec || isHead(refspec.source)
        ? currentBranch(push.repo, push.events)
        : shortName(refspec.source);
      if (source) pushes.sources.add(source.key);
      pushes.anyBranch ||= kind !== "tag" && kind !== "tags";
      pushes.everyBranch ||= kind === "branches";
      // A name that we can't read may be that of any tag.
      pushes.everyTag ||= kind === "tags" || refspec?.source.text === "refs/*" ||
        (kind === "tag" && name.hole !== undefined);
    }
  }
  cache.set(script, pushes);
  return pushes;
}
