import { drop, replace } from "../advice/edits.ts";
import { findBranch } from "../git/clone/repo_state.ts";
import { isDeletion } from "../git/syntax/refspec.ts";
import { subjectOf } from "../advice/spelling.ts";
import { isDeployment, isOneOfMany, protectedBranch, type Target, targetsOf } from "../git/transfer/targets.ts";
import type { Transfer } from "../git/transfer/transfer.ts";
import type { Rule } from "./support/rule.ts";

/** A branch like release/next, which the script published itself before it deletes it. */
function isScriptsOwn(push: Transfer, { name }: Target): boolean {
  const earlier = push.script.slice(0, Math.max(0, push.script.indexOf(push)));
  return name.text.includes("/") &&
    earlier.some((one) =>
      one.direction === "push" && one.remote.key === push.remote.key &&
      findBranch(one.repo, name)?.origin === "made" &&
      targetsOf(one).some((target) => target.name.key === name.key && !(target.refspec && isDeletion(target.refspec)))
    );
}

export const protectedDelete: Rule = {
  name: "protected-delete",
  level: "warning",
  summary: "A push deletes a protected branch.",
  explanation:
    `A refspec with nothing before its colon deletes the branch, as \`--delete\` does. One stray space is enough: \`topic :main\` is two refspecs, and the second deletes main. A server may refuse to delete its default branch, but not the other long-lived ones.

It is a note for a name like \`release/$VERSION\`, which scripts delete when that release is finished, and for a \`release/next\` that the same script made and pushed.`,
  ignorable: "When the branch is being renamed or retired on purpose.",
  proofs: [{
    given: "Origin has a branch named stable, and main is ahead of it.",
    setup: "git push origin main~1:refs/heads/stable",
    bad: { script: "git push origin main :stable", remote: { "refs/heads/stable": "deleted" } },
    good: { script: "git push origin main:stable", remote: { "refs/heads/stable": "advanced" } },
  }],

  *check(push, policy) {
    if (push.direction !== "push" || push.dryRun || isDeployment(push) || push.remote.word?.text === ".") return;
    const targets = targetsOf(push);
    for (const [index, target] of targets.entries()) {
      const { refspec } = target;
      const branch = refspec && isDeletion(refspec) && target.kind === "branch" &&
        protectedBranch(push, target, policy);
      if (!branch) continue;
      const before = refspec.word.text.startsWith(":") ? targets[index - 1]?.refspec : undefined;
      // Deleting release/$version is how a finished release is cleared away.
      const isFinished = isOneOfMany(target) || isScriptsOwn(push, target);
      yield {
        level: !before && isFinished ? "note" : "warning",
        outcome: "harms",
        at: refspec,
        message: `${subjectOf(push)} deletes ${branch} on ${push.remote.label}, a branch that others rely on`,
        ...before && !before.destination && !before.wildcard && !before.negative
          ? {
            help: `to push ${before.word} to it instead, drop the space`,
            cure: { edits: [replace(before.word, [before.word, refspec.word]), drop(refspec.word)] },
          }
          : { help: `to update it instead, name a source, as in HEAD:${target.name}` },
      };
    }
  },
};
