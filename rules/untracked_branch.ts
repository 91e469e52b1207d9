import { after } from "../git/syntax/ref_name.ts";
import { withRefspec } from "../advice/spelling.ts";
import { isCovered } from "../git/clone/tracking.ts";
import type { Rule } from "./support/rule.ts";

export const untrackedBranch: Rule = {
  name: "untracked-branch",
  level: "warning",
  summary: "A branch is used as `origin/name`, but no fetch refspec stores it there.",
  explanation:
    `\`git fetch origin topic\` updates \`origin/topic\` only if the remote's configured refspecs cover that branch. A clone made with \`--depth\` or \`--single-branch\` covers one branch, and a bare clone none. The commits then land in \`FETCH_HEAD\` alone, and the next command fails on an unknown revision.

An upstream that the refspecs don't cover has the same cause: \`git status\` and \`@{upstream}\` can't see it.`,
  ignorable: "When the tracking ref is made in a place that the linter can't see.",
  proofs: [{
    given: "`$URL` is a repository with a branch named topic.",
    bad: {
      script: 'git clone --single-branch "$URL" work\ncd work\ngit fetch origin topic\ngit log origin/topic',
      error: "unknown revision",
    },
    good: {
      script:
        'git clone --single-branch "$URL" work\ncd work\ngit fetch origin topic:refs/remotes/origin/topic\ngit log origin/topic',
    },
  }],

  *check(fetch) {
    const { remote, repo } = fetch;
    for (const { branch, uses: [use] } of fetch.unstored) {
      const refspec = fetch.refspecs.find(({ source }) => source.key.endsWith(branch.key));
      if (!use || !refspec) continue;
      yield {
        level: "warning",
        at: refspec,
        related: [[{ span: use }, "used here"]],
        message:
          `this doesn't create ${remote.label}/${branch}, which a later command needs: the remote's fetch refspecs don't cover ${branch}`,
        help: `say where to store it: ${
          withRefspec(fetch, refspec, `+refs/heads/${branch}:refs/remotes/${remote.label}/${branch}`)
        }`,
      };
    }
    if (fetch.invocation || remote.kind !== "name" || repo.kind === "replica") return;
    for (const upstream of fetch.upstreams) {
      const branch = upstream.value && after("refs/heads/", upstream.value);
      if (!branch || isCovered(repo, remote.key, branch) !== false) continue;
      yield {
        level: "warning",
        at: upstream,
        message:
          `\`git fetch\` never updates ${remote.label}/${branch}, so \`git status\` can't compare with this upstream: the remote's fetch refspecs don't cover it`,
        help: `add it to them: \`git remote set-branches --add ${remote.label} ${branch}\``,
      };
    }
  },
};
