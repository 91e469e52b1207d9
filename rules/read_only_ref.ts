import { valueOn } from "../ci/variables.ts";
import { howOften } from "../git/clone/situations.ts";
import { subjectOf } from "../advice/spelling.ts";
import type { Rule } from "./support/rule.ts";

const READ_ONLY = /^refs\/(?:pull|merge-requests)\//;
const SOURCE_BRANCH: Readonly<Record<string, string>> = {
  github: "$GITHUB_HEAD_REF",
  gitlab: "$CI_MERGE_REQUEST_SOURCE_BRANCH_NAME",
};

export const readOnlyRef: Rule = {
  name: "read-only-ref",
  level: "error",
  summary: "A push goes to a pull request's own ref, which the server keeps read-only.",
  explanation:
    `GitHub and GitLab maintain \`refs/pull/…\` and \`refs/merge-requests/…\` themselves, and refuse pushes to them. To update a pull request, push to the branch that it comes from.

The name usually arrives in a variable: on a pull request, \`GITHUB_REF\` is \`refs/pull/7/merge\` and \`GITHUB_REF_NAME\` is \`7/merge\`. That is a warning where the job also runs on other events.`,
  ignorable: "When the remote is a plain git server that doesn't reserve these names.",
  hides: ["ambiguous-destination", "detached-head", "unguarded-force"],
  proofs: [{
    given: "Pull request 7 comes from topic, and the server hides refs/pull from pushes, as GitHub does.",
    setup: "git checkout topic; commit; git -C ../origin.git config receive.hideRefs refs/pull",
    bad: { script: "git push origin HEAD:refs/pull/7/head", error: "hidden ref" },
    good: { script: "git push origin HEAD:topic", remote: { "refs/heads/topic": "advanced" } },
  }],

  *check(push) {
    if (push.direction !== "push" || push.remote.kind === "path") return;
    for (const refspec of push.refspecs.filter((one) => !one.negative)) {
      const { source, destination = source } = refspec;
      const isLiteral = READ_ONLY.test(destination.text);
      const often = howOften(push, ({ event }) => {
        const value = valueOn(event, destination.hole) ?? "";
        return isLiteral || READ_ONLY.test(value) ||
          (event?.system === "github" && event.builds === "pull-request" && value.endsWith("/merge"));
      });
      if (!often) continue;
      const variable = isLiteral ? undefined : SOURCE_BRANCH[push.events[0]!.system];
      yield {
        level: often.always ? "error" : "warning",
        outcome: "may-fail",
        at: refspec,
        message: isLiteral
          ? `the server refuses ${subjectOf(push)}: ${destination} belongs to a pull request, and is read-only`
          : `this fails${often.when}: ${destination} names the pull request's own read-only ref there, not its branch`,
        help: variable
          ? `on pull requests, check out the branch that they come from and push to that; its name is in ${variable}`
          : "push to the branch that the pull request comes from",
      };
    }
  },
};
