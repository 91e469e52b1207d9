// What a row can say that a tool reads. `otherwise` is what the tool does without it.

import type { Need, Want } from "../../git/clone/need.ts";
import { ancestorNeed, revisionNeeds } from "../../git/commands/command.ts";
import { readRange, readRevision } from "../../git/syntax/revision.ts";
import { Word } from "../../text/word.ts";
import type { Demand, ToolRun } from "./tool.ts";

/** Finds the revision or range that a run names. A string is the tool's default. */
type Finder = (run: ToolRun) => Word | string | undefined;

function wanting(says: string, want: Want): (otherwise: string) => Demand {
  return (otherwise) => ({
    says,
    needs: ({ span }) => [{ want, span, otherwise, isSilent: !otherwise.startsWith("fails") }],
  });
}

/** The tag on HEAD will do, so a tag build has it at any depth. */
export const nearestTag = wanting("the nearest tag", { kind: "tag" });
export const lastRelease = wanting("the commits since the last release", { kind: "tag", earlier: true });
export const wholeHistory = wanting("the whole history", { kind: "history" });
export const allTags = wanting("the list of tags", { kind: "tags" });
export const parentCommit = wanting("the commit before HEAD", { kind: "parents", count: 1 });
export const forkPoint = wanting("the commit where the branch began", { kind: "ancestor" });

function about(says: string, find: Finder, needs: (word: Word) => Need[]): Demand {
  return {
    says,
    needs(run) {
      const found = find(run);
      if (!found) return [];
      const word = typeof found === "string" ? Word.literal(found, run.span) : found;
      return needs(word).map((need) => ({ ...need, span: run.span }));
    },
  };
}

/** The tool compares with a revision, and needs no history between that and HEAD. */
export function revision(find: Finder, otherwise?: string): Demand {
  const needs = (word: Word): Need[] =>
    revisionNeeds(word).map((need) => otherwise ? { ...need, otherwise, isSilent: true } : need);
  return about("the commit to compare with", find, needs);
}

/** The tool commits on top of origin's branch of pages, if the clone has that. */
export const PAGES_BRANCH: Demand = {
  ...revision(() => "origin/gh-pages", "starts gh-pages anew, and origin rejects that once the branch exists"),
  says: "`origin/gh-pages`",
};

/** The tool compares with the common ancestor of a revision and HEAD. */
export function mergeBase(find: Finder): Demand {
  const needs = (word: Word): Need[] => [...revisionNeeds(word), ancestorNeed(undefined, word, "fails")];
  return about("the branch to compare with, and its merge base", find, needs);
}

/** The tool goes through the commits of a range, or those after a revision. */
export function commitsSince(find: Finder): Demand {
  return about("the commits of its range", find, (word) => {
    const { from, to } = readRange(word) ?? { from: readRevision(word), to: undefined };
    const want = { kind: "history", of: to, since: from } as const;
    const otherwise = "checks only the commits that were fetched";
    return [...revisionNeeds(word), { want, span: word.span, otherwise, isSilent: true }];
  });
}
