import { append, replace } from "../advice/edits.ts";
import { type Situation, situationsOf } from "../git/clone/situations.ts";
import { rowOf, trackingSpace } from "../git/clone/table.ts";
import { isCovered } from "../git/clone/tracking.ts";
import { after } from "../git/syntax/ref_name.ts";
import { fetchedBranch } from "../git/transfer/fetch.ts";
import type { Invocation, Transfer } from "../git/transfer/transfer.ts";
import type { Word } from "../text/word.ts";
import type { Rule, Verdict } from "./support/rule.ts";

/** The first word of a later command that names a tracking ref which this fetch left out. */
function laterUse(fetch: Transfer, { job }: Invocation, branch: Word): Word | undefined {
  const space = trackingSpace(fetch.remote.key);
  const names = (word: Word): boolean =>
    word.key.split(/\.\.\.?|[:^~=]/).some((part) =>
      part.replace(/^(?:refs\/)?remotes\//, "") === `${fetch.remote.key}/${branch.key}`
    );
  const isLeftOut = ({ table }: Situation): boolean => {
    const row = rowOf(table, space, branch);
    return row?.presence === "absent" && row.fetch === fetch.span;
  };
  for (const command of job.commands) {
    const use = command.words.find(names);
    if (use && situationsOf(command).every(isLeftOut)) return use;
  }
}

function* unstoredBranches(fetch: Transfer, invocation: Invocation): Iterable<Verdict> {
  const { remote, repo } = fetch;
  for (
    const refspec of fetch.refspecs.filter(({ configured, destination }) =>
      !configured && !destination?.text.includes("remotes/")
    )
  ) {
    const branch = fetchedBranch(refspec);
    const use = branch && isCovered(repo, remote.key, branch) === false && laterUse(fetch, invocation, branch);
    if (!use) continue;
    const stored = ["+refs/heads/", branch, ":refs/remotes/", remote.word ?? remote.key, "/", branch];
    yield {
      level: "warning",
      at: refspec,
      related: [[use, "used here"]],
      message:
        `this doesn't create ${remote.label}/${branch}, which a later command needs: the remote's fetch refspecs don't cover ${branch}`,
      help: "say where to store it",
      cure: { edits: [refspec.destination ? append(stored) : replace(refspec.word, stored)] },
    };
  }
}

/** A bare clone has no fetch refspec, so a plain fetch in it updates no ref. */
function storesNothing({ repo, remote, refspecs, command, open, args, verb, span, invocation }: Transfer): Verdict[] {
  const url = repo.config.get(`remote.${remote.key}.url`);
  const isPlain = verb === command && command === "fetch" && refspecs.length === 0 && !open &&
    !args.on("tags", "dry-run");
  const isOwnClone = invocation!.job.commands.some(({ brings, span }) =>
    brings?.kind === "replica" && span === url?.span
  );
  const readsFetchHead = invocation!.job.commands.some(({ words }) =>
    words.some(({ text }) => text.includes("FETCH_HEAD"))
  );
  if (!isPlain || !isOwnClone || readsFetchHead) return [];
  return [{
    level: "warning",
    at: { span },
    related: [[{ span: url!.span }, "cloned here"]],
    message:
      "this updates no branch: a clone made with --bare has no fetch refspec, so the commits land in FETCH_HEAD alone",
    help: "clone with --mirror in place of --bare, which sets a refspec for every ref",
  }];
}

function* uncoveredUpstreams({ upstreams, remote, repo }: Transfer): Iterable<Verdict> {
  for (const upstream of upstreams) {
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
}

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
    if (fetch.direction !== "fetch" || fetch.remote.kind !== "name") return;
    if (fetch.invocation) return yield* [...unstoredBranches(fetch, fetch.invocation), ...storesNothing(fetch)];
    if (fetch.repo.kind !== "replica") yield* uncoveredUpstreams(fetch);
  },
};
