import { negate, type Truth } from "../../git/clone/events.ts";
import { type Expression, leavesOf } from "./expression.ts";

/** True for a pull request from a fork. */
const IS_FORK = /^github\.event\.pull_request\.head\.repo\.fork$|^variables\.System\.PullRequest\.IsFork$/i;

/**
 * Where a pull request comes from, who made it, and its branch's name. A job that waits for one value of these is
 * meant for the project's own branches: those of its members, or of a bot such as Dependabot.
 */
const ORIGIN = new RegExp(
  [
    String.raw`^github\.(?:actor|triggering_actor|head_ref|event\.sender\.)`,
    String.raw`^github\.event\.pull_request\.(?:user\.|author_association|head\.(?:ref|label|user\.|repo\.))`,
    "^CI_MERGE_REQUEST_SOURCE_(?:PROJECT_|BRANCH_NAME)|^GITLAB_USER_|^head_(?:repo|branch)$",
  ].join("|"),
  "i",
);

/** What one comparison answers for a pull request from a fork; undefined if it has nothing to do with that. */
export function answerForForks(test: Expression): Truth | undefined {
  const leaves = leavesOf(test);
  const mentions = (pattern: RegExp): boolean => leaves.some((leaf) => leaf.type === "name" && pattern.test(leaf.name));
  const isAgainst = (pattern: RegExp): boolean =>
    leaves.some((leaf) => leaf.type === "text" && pattern.test(leaf.text));
  const operator = test.type === "call" ? test.name : undefined;

  let matches: Truth | undefined;
  if (mentions(IS_FORK)) matches = isAgainst(/^(?:false)?$/i) ? "no" : "yes";
  else if (operator && mentions(ORIGIN) && !isAgainst(/^$/)) matches = "no";
  return matches && (operator === "!=" || operator === "!~") ? negate(matches) : matches;
}
