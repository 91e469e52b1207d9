import { addBefore, replace } from "../advice/edits.ts";
import { subjectOf } from "../advice/spelling.ts";
import { situationsOf } from "../git/clone/situations.ts";
import type { Refspec } from "../git/syntax/refspec.ts";
import type { Transfer } from "../git/transfer/transfer.ts";
import type { Rule } from "./support/rule.ts";

/** A fresh clone holds no half-finished work, and a script that only sets push.default hasn't pushed anything yet. */
function isHarmless(push: Transfer, { written }: Refspec): boolean {
  return !written && (push.writtenAt !== undefined || situationsOf(push).every(({ table }) => table.maker));
}

export const matchingPush: Rule = {
  name: "matching-push",
  level: "warning",
  summary: "A push sends every branch that both sides have.",
  explanation:
    `The refspec \`:\`, and \`push.default = matching\`, push every local branch whose name exists on the remote. Half-finished work on other branches is published along with the one that was meant, and one \`--force\` rewinds them all.

A deletion written \`:$name\` becomes \`:\` when the name is empty, which is a note. So is a script that sets \`push.default\` this way, as CI scripts often do: a fresh clone has no other work to publish.`,
  ignorable: "When you keep all your branches ready to publish, and want them to go out together.",
  proofs: [{
    given: "main has a commit to publish, and topic has one that isn't ready.",
    setup: "git checkout topic; commit; git checkout main; commit",
    bad: { script: "git push origin :", remote: { "refs/heads/main": "advanced", "refs/heads/topic": "advanced" } },
    good: { script: "git push origin HEAD", remote: { "refs/heads/main": "advanced" } },
  }],

  *check(push) {
    if (push.direction !== "push" || push.dryRun) return;
    const effect = `pushes every local branch that also exists on ${push.remote.label}`;
    for (const refspec of push.refspecs) {
      const { word, destination } = refspec;
      if (refspec.matching && !refspec.plus && !push.force) {
        yield {
          level: isHarmless(push, refspec) ? "note" : "warning",
          at: refspec,
          message: `${subjectOf(push)} ${effect}, ready or not`,
          ...refspec.written
            ? {
              help: "name what to push, such as HEAD for the current branch",
              cure: { edits: [replace(word, "HEAD")] },
            }
            : { help: "set push.default to simple, which pushes only the current branch" },
        };
      } else if (
        word.text.startsWith(":") && destination?.text && /^(?:unchecked|on-failure)$/.test(destination.emptiness)
      ) {
        yield {
          level: "note",
          at: refspec,
          message: `if ${destination} is empty, this deletes nothing and ${effect}`,
          help: "delete with --delete, which fails on an empty name",
          cure: push.refspecs.length === 1
            ? { edits: [addBefore(word, "--delete"), replace(word, destination)] }
            : undefined,
        };
      }
    }
  },
};
