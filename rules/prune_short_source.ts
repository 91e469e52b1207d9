import { replaceStart } from "../advice/edits.ts";
import { subjectOf } from "../advice/spelling.ts";
import { isCommitId, isHead, isShortName, looksLikeTag, missingPrefix } from "../git/syntax/ref_name.ts";
import type { Rule } from "./support/rule.ts";

export const pruneShortSource: Rule = {
  name: "prune-short-source",
  level: "warning",
  summary: "A pruning fetch deletes the very ref that it fetches.",
  explanation:
    `Fetching completes a short source like \`main\` to \`refs/heads/main\`, but pruning doesn't. It finds no ref named exactly \`main\` on the remote, takes the destination for stale, and deletes it. The next fetch brings it back, so the ref is there after every second run.`,
  fixes: "Unsafe: it writes the source in full, and has to guess between a branch and a tag.",
  ignorable: "Hardly ever: the full name costs nothing.",
  proofs: [{
    given: "origin/topic is up to date.",
    bad: {
      script: "git fetch --prune origin topic:refs/remotes/origin/topic",
      local: { "refs/remotes/origin/topic": "deleted" },
    },
    good: { script: "git fetch --prune origin refs/heads/topic:refs/remotes/origin/topic", local: {} },
  }],

  *check(fetch) {
    if (fetch.direction !== "fetch" || !fetch.prune || fetch.dryRun) return;
    for (const refspec of fetch.refspecs) {
      const { source, destination } = refspec;
      const isEmpty = source.text === "";
      const isShort = isEmpty || (isShortName(source) && !isHead(source) && !isCommitId(source));
      if (refspec.wildcard || refspec.mappedBy || !destination?.text.startsWith("refs/") || !isShort) continue;
      const missing = isEmpty
        ? "HEAD"
        : missingPrefix(source, looksLikeTag(source) || destination.text.startsWith("refs/tags/"));
      const sought = isEmpty ? "with an empty name" : `named exactly ${source}`;
      yield {
        level: "warning",
        outcome: "harms",
        at: refspec,
        related: [[fetch.prune, "pruning is switched on here"]],
        message: `${
          subjectOf(fetch)
        } deletes ${destination} where it exists already: pruning looks for a ref ${sought} on ${fetch.remote.label}`,
        help: isEmpty ? "write HEAD before the colon" : `write the source in full, starting with ${missing}`,
        cure: { edits: [replaceStart(refspec, "source", 0, missing)], fix: "unsafe" },
      };
    }
  },
};
