import { booleanOf } from "../git/clone/config.ts";
import { shortName } from "../git/syntax/ref_name.ts";
import { currentBranch } from "../git/clone/repo_state.ts";
import { spellEdited, subjectOf } from "../advice/spelling.ts";
import type { Transfer } from "../git/transfer/transfer.ts";
import type { Rule } from "./support/rule.ts";

/** How the pull joins histories, where that is a way that takes only one branch. */
function singleBranchMode({ args, repo, upstreams }: Transfer): string | undefined {
  const section = upstreams[0]?.key.replace(/\.merge$/, "") ?? `branch.${currentBranch(repo)?.key}`;
  const flag = args.last("rebase");
  const rebase = flag ?? repo.config.get(`${section}.rebase`, "pull.rebase");
  if (rebase && !flag?.negated && booleanOf(rebase.value) !== false) return "rebase onto";
  const isOnly = args.on("ff-only") ??
    (!args.last("ff") && !flag && repo.config.get("pull.ff")?.value?.text === "only");
  return isOnly ? "fast-forward to" : undefined;
}

export const octopusPull: Rule = {
  name: "octopus-pull",
  level: "error",
  summary: "A pull merges several branches into the current one.",
  explanation:
    `\`git pull origin main topic\` doesn't update two local branches. It merges both of the remote's into whichever branch is checked out, and so do two \`merge\` lines under one \`[branch]\`. With \`--rebase\` or \`--ff-only\` git refuses, which is an error.`,
  ignorable: "When you do want one merge of several branches, as for an integration build.",
  proofs: [{
    given: "You are on main, and a colleague has pushed to main and to topic.",
    setup: "colleague_pushes main; colleague_pushes topic",
    bad: {
      script: "git pull --rebase origin main topic",
      error: "multiple branches",
      local: { "refs/remotes/origin/main": "advanced", "refs/remotes/origin/topic": "advanced" },
    },
    good: {
      script: "git pull --rebase origin main\ngit fetch origin topic:topic",
      local: {
        "refs/heads/main": "advanced",
        "refs/heads/topic": "advanced",
        "refs/remotes/origin/main": "advanced",
        "refs/remotes/origin/topic": "advanced",
      },
    },
  }],

  *check(pull) {
    if (pull.command !== "pull" || pull.invocation?.unordered) return;
    const named = pull.refspecs.filter(({ written, configured, negative, word }) =>
      written && !configured && !negative && !word.conditional && !(word.hole && word.splits)
    );
    // A variable in first place may hold flags, and then the second word is the remote.
    if (pull.remote.word?.hole && pull.remote.word.splits && named[0]?.word.hole) return;
    const merged = pull.usesCurrentBranch
      ? pull.upstreams.map((entry) => ({ at: entry, name: entry.value }))
      : named.map((one) => ({ at: one, name: one.source }));
    const [first, second] = [...new Map(merged.map((one) => [one.name?.key, one])).values()];
    if (!first?.name || !second?.name) return;
    const both = `both ${shortName(first.name)} and ${shortName(second.name)}`;
    const mode = singleBranchMode(pull);
    yield {
      level: mode ? "error" : "warning",
      at: second.at,
      message: mode
        ? `git refuses ${subjectOf(pull)}: it can't ${mode} ${both}`
        : `${subjectOf(pull)} merges ${both} into the current branch`,
      help: pull.usesCurrentBranch
        ? "keep one merge line for the branch"
        : `pull one branch at a time: ${
          spellEdited(pull, (word) => named.slice(1).some((one) => one.word === word) ? "" : undefined)
        }`,
    };
  },
};
