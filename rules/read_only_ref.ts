import { valueOn } from "../ci/variables.ts";
import { howOften } from "../git/clone/situations.ts";
import { subjectOf } from "../advice/spelling.ts";
import type { Transfer } from "../git/transfer/transfer.ts";
import type { Rule, Verdict } from "./support/rule.ts";

const READ_ONLY = /^refs\/(?:pull|merge-requests)\//;
const SOURCE_BRANCH: Readonly<Record<string, string>> = {
  github: "$GITHUB_HEAD_REF",
  gitlab: "$CI_MERGE_REQUEST_SOURCE_BRANCH_NAME",
};

const HOSTS = [
  { name: "GitHub", url: /\bgithub\.com[:/]/, refs: "refs/pull/" },
  { name: "GitLab", url: /\bgitlab\.com[:/]/, refs: "refs/merge-requests/" },
];

/** A mirror clone has its server's request refs, and another repository on that server refuses them. */
function mirroredRequests(push: Transfer): Verdict | undefined {
  const { repo: { config }, remote, mirror, refspecs, span } = push;
  const everything = mirror ?? refspecs.find(({ source }) => source.text === "refs/*");
  const hasAll = config.all("remote.origin.fetch").some(({ value }) => value?.text.endsWith("refs/*:refs/*"));
  const urls = [config.get("remote.origin.url")?.value, remote.url];
  const host = HOSTS.find(({ url }) => urls.every((one) => url.test(one?.text ?? "")));
  // A script that mentions those refs most likely deletes them first, in a way that we can't follow.
  if (!everything || !hasAll || !host || span.file.text.includes(host.refs.slice(0, -1))) return undefined;
  return {
    level: "warning",
    outcome: "may-fail",
    at: everything,
    message:
      `this fails once the source has a pull request: a mirror clone holds ${host.refs}*, and ${host.name} refuses pushes to those`,
    help: "clone with --bare in the place of --mirror, which copies only the branches and tags",
  };
}

export const readOnlyRef: Rule = {
  name: "read-only-ref",
  level: "error",
  summary: "A push goes to a pull request's own ref, which the server keeps read-only.",
  explanation:
    `GitHub and GitLab maintain \`refs/pull/…\` and \`refs/merge-requests/…\` themselves, and refuse pushes to them. To update a pull request, push to the branch that it comes from.

The name usually arrives in a variable: on a pull request, \`GITHUB_REF\` is \`refs/pull/7/merge\` and \`GITHUB_REF_NAME\` is \`7/merge\`. That is a warning where the job also runs on other events.

\`git clone --mirror\` copies those refs too, so a mirror push to another repository on the same host fails on each of them. That is a warning as well.`,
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
    const mirrored = mirroredRequests(push);
    if (mirrored) yield mirrored;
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
