import { placesOf, type View } from "../git/clone/lookup.ts";
import { type Command, earlierCommands, type Need } from "../git/clone/need.ts";
import { situationsOf } from "../git/clone/situations.ts";
import type { Word } from "../text/word.ts";
import { counts } from "./support/needs.ts";
import type { Rule } from "./support/rule.ts";

/** `head_ref`, or a choice that starts with it, as in `github.head_ref || github.ref`. */
function isHeadBranch({ hole }: Word): boolean {
  const first = hole?.options?.[0];
  return first ? isHeadBranch(first) : hole?.side === "head" && hole.kind === "branch";
}

/** The pull request's own branch, where a need asks origin for it. */
function headBranchIn({ want }: Need, view: View): Word | undefined {
  if (want.kind === "origin-branch") return isHeadBranch(want.name) ? want.name : undefined;
  if (want.kind !== "ref" || want.isPushed) return undefined;
  const [place] = placesOf(want.name, view);
  const isFromOrigin = place?.space === "refs/remotes/origin/" || want.mayTrack;
  const isFetchedAlready = view.table.refs.some((ref) => ref.name.key === place?.name.key);
  return place && isFromOrigin && !isFetchedAlready && isHeadBranch(place.name) ? place.name : undefined;
}

export const forkBranch: Rule = {
  name: "fork-branch",
  level: "warning",
  summary: "A pull request's branch is fetched by name, which fails when it comes from a fork.",
  explanation:
    `The branch of a pull request from a fork exists only in that fork. Checking it out or fetching it by name from the base repository fails, or takes the base repository's own branch of that name, as when the fork's branch is called main. The base repository has every pull request's commits under \`refs/pull/NUMBER/head\`.

It is a warning on \`pull_request_target\`, which exists for forks, and a note on \`pull_request\`. It is quiet where a condition rules forks out. On \`pull_request_target\` the job has the repository's secrets, so it must not run the code that it fetches from a fork.`,
  ignorable: "When the repository can't be forked, or takes no pull requests from forks.",
  proofs: [{
    given: "Pull request 7 comes from the branch patch-1 of a fork, so `$GITHUB_HEAD_REF` is patch-1.",
    setup: "git push origin topic:refs/pull/7/head",
    inJob: "pull_request_target",
    bad: { script: 'git fetch origin "$GITHUB_HEAD_REF"', error: "couldn't find remote ref" },
    good: { script: "git fetch origin refs/pull/7/head" },
  }],

  *checkCommand(command: Command) {
    const { repo, invocation } = command;
    const isCheckout = command.brings !== undefined;
    if ((repo.kind !== "checkout" && !isCheckout) || invocation.guard) return;
    const found = situationsOf(command).flatMap(({ event, table }) => {
      const mayBeFork = event?.system === "github" && /^pull_request(?:_target)?$/.test(event.name) &&
        !event.excludesForks;
      // A checkout of the pull request's head may be one of the fork, which is then origin.
      if (!mayBeFork || (!isCheckout && table.history.base?.commit === "head")) return [];
      return command.needs.filter((need) => counts(need, command, event)).flatMap((need) => {
        const branch = headBranchIn(need, { table, event, config: repo.config });
        return branch ? { need, branch, isForForks: event.name === "pull_request_target" } : [];
      });
    });
    const worst = found.find(({ isForForks }) => isForForks) ?? found[0];
    const namesFork = ({ words }: Command): boolean => words.some((word) => /head\.(?:repo|user)/.test(`${word}`));
    if (!worst || earlierCommands(command).some(namesFork)) return;
    yield {
      level: worst.isForForks ? "warning" : "note",
      at: worst.need,
      message:
        `this fails for a pull request from a fork: ${worst.branch} names a branch of the fork, which this repository doesn't have`,
      help:
        "use refs/pull/${{ github.event.pull_request.number }}/head, or run the job only where `github.event.pull_request.head.repo.full_name == github.repository`",
    };
  },
};
