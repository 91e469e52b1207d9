import { isCommitId, isHead, isShortName, looksLikeRelease } from "../git/syntax/ref_name.ts";
import { subjectOf, withRefspec } from "../advice/spelling.ts";
import { replacePart } from "./support/repairs.ts";
import type { Rule } from "./support/rule.ts";

export const pruneShortSource: Rule = {
  name: "prune-short-source",
  level: "warning",
  summary: "A pruning fetch deletes the very ref that it fetches.",
  explanation:
    `Fetching completes a short source like \`main\` to \`refs/heads/main\`, but pruning doesn't. It finds no ref named exactly \`main\` on the remote, takes the destination for stale, and deletes it. The next fetch brings it back, so the ref is there after every second run.`,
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
      const { word, source, destination, plus } = refspec;
      if (
        refspec.wildcard || !destination?.text.startsWith("refs/") || !isShortName(source) || isHead(source) ||
        isCommitId(source)
      ) continue;
      const isTag = looksLikeRelease(source) || destination.text.startsWith("refs/tags/");
      const prefix = /^(?:heads|tags|pull|merge-requests)\//.test(source.text)
        ? "refs/"
        : isTag
        ? "refs/tags/"
        : "refs/heads/";
      const start = plus ? 1 : 0;
      yield {
        level: "warning",
        at: refspec,
        related: [[fetch.prune, "pruning is switched on here"]],
        message: `${
          subjectOf(fetch)
        } deletes ${destination} where it exists already: pruning looks for a ref named exactly ${source} on ${fetch.remote.label}`,
        help: `give the source's full name: ${
          withRefspec(fetch, refspec, `${plus ? "+" : ""}${prefix}${source}:${destination}`)
        }`,
        fix: replacePart(word, start, start + 1, prefix + word.text[start]),
      };
    }
  },
};
