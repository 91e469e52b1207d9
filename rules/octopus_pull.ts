import { drop } from "../advice/edits.ts";
import { subjectOf } from "../advice/spelling.ts";
import { isHead, shortName } from "../git/syntax/ref_name.ts";
import type { Cause } from "../git/syntax/refspec.ts";
import { onlyFastForwards, rebases } from "../git/transfer/pull.ts";
import type { Transfer } from "../git/transfer/transfer.ts";
import type { Word } from "../text/word.ts";
import type { Rule, Verdict } from "./support/rule.ts";

function verdictFor(pull: Transfer, at: Cause, what: string): Omit<Verdict, "help"> {
  const way = rebases(pull) ? "rebase onto" : onlyFastForwards(pull) ? "fast-forward to" : undefined;
  if (!way) return { level: "warning", at, message: `${subjectOf(pull)} merges ${what} into the current branch` };
  // The fetch has run by the time that git refuses.
  return {
    level: "error",
    outcome: "may-fail",
    at,
    message: `git refuses ${subjectOf(pull)}: it can't ${way} ${what}`,
  };
}

function nameOf(source: Word): string {
  return source.text === "" || isHead(source) ? "HEAD" : shortName(source).key;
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
    if (pull.command !== "pull" || pull.invocation?.unordered || pull.dryRun) return;
    const named = pull.refspecs.filter(({ written, configured, negative, word }) =>
      written && !configured && !negative && !word.conditional && !(word.hole && word.splits)
    );
    // A variable in first place may hold flags, and then the second word is the remote.
    if (pull.remote.word?.hole && pull.remote.word.splits && named[0]?.word.hole) return;
    const pattern = named.find(({ source }) => /^refs\/.*\*/.test(source.text));
    if (pattern) {
      const help = "fetch the wildcard with `git fetch`, and pull one branch by its name";
      return yield { ...verdictFor(pull, pattern, `every ref that matches ${pattern.source}`), help };
    }
    const merged = pull.usesCurrentBranch
      ? pull.upstreams.flatMap((entry) => entry.value ? { at: entry, name: entry.value } : [])
      : named.map((one) => ({ at: one, name: one.source }));
    const [first] = merged;
    // A merge takes one branch twice without complaint. A rebase and a fast-forward count both.
    const countsRepeats = !pull.usesCurrentBranch && (rebases(pull) || onlyFastForwards(pull));
    const second = countsRepeats ? merged[1] : merged.find(({ name }) => nameOf(name) !== nameOf(first!.name));
    if (!first || !second) return;
    const [one, other] = [first, second].map(({ name }) => name.text ? shortName(name) : "HEAD");
    yield {
      ...verdictFor(pull, second.at, `both ${one} and ${other}`),
      ...pull.usesCurrentBranch
        ? { help: "keep one merge line for the branch" }
        : { help: "pull one branch at a time", cure: { edits: named.slice(1).map(({ word }) => drop(word)) } },
    };
  },
};
