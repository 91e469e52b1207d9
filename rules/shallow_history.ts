import type { Download, History } from "../git/clone/history.ts";
import { historyOf, type View } from "../git/clone/lookup.ts";
import { mayBeSame } from "../git/clone/names.ts";
import type { Command, Need } from "../git/clone/need.ts";
import { causesOf, type Shortfall, shortfallOf } from "../git/clone/shortfall.ts";
import { nameIn } from "../git/clone/situations.ts";
import { isDeletion } from "../git/syntax/refspec.ts";
import { leaseFor } from "../git/transfer/leases.ts";
import { describeTarget, type Target, targetsOf } from "../git/transfer/targets.ts";
import type { Transfer } from "../git/transfer/transfer.ts";
import { isSurelyAnotherHost } from "../ci/hosts.ts";
import { consequence, counts, deepen, findInTables, levelOf } from "./support/needs.ts";
import type { Rule, Verdict } from "./support/rule.ts";

function commits(count: number | undefined): string {
  return count === 1 ? "one commit" : `${count} commits`;
}

/** The places that cut the history, and how to get it back. */
function remedy(shortfall: Shortfall): Pick<Verdict, "related" | "help" | "cure"> {
  const causes = causesOf(shortfall);
  const label = (cause: Download): string =>
    `this ${cause.noun === "fetch" ? "cuts the history to" : "fetches only"} ${commits(shortfall.short[0]!.depth)}`;
  return {
    related: causes.map((cause) => [cause, label(cause)]),
    ...deepen(causes, shortfall.depth) ?? { help: "run `git fetch --unshallow` first" },
  };
}

function reasonFor({ want }: Need, { short: [history] }: Shortfall): string {
  const has = `the clone has only ${commits(history!.depth)} of`;
  switch (want.kind) {
    case "ancestor":
      return `${has} ${history!.base?.branch?.known ?? "the branch"}, so git can't find where the two branches parted`;
    case "tag":
      return `${has} history, and no ${want.earlier ? "earlier " : ""}tag lies in it`;
    case "parents":
      return `${has} history, and this needs ${commits(want.count + 1 - history!.mostAdded)}`;
    case "ref":
      return `${has} history, and ${want.name} is another one`;
    default:
      return `${has} history`;
  }
}

function needVerdict(command: Command, need: Need): Verdict | undefined {
  const often = findInTables(command, (view) => counts(need, command, view.event) && shortfallOf(need.want, view));
  if (!often) return undefined;
  // A tag on HEAD, or a branch that holds all of the other, saves the other needs now and then.
  const isCertain = need.want.kind === "parents" || often.found.short[0]!.base?.commit === "merge";
  return {
    level: isCertain ? levelOf(need, command, often) : "warning",
    at: need,
    message: `${consequence(need, command, often)}: ${reasonFor(need, often.found)}`,
    ...remedy(often.found),
  };
}

function pushedHistory({ refspec }: Target, view: View): History | undefined {
  if (refspec && isDeletion(refspec)) return undefined;
  return refspec && !refspec.wildcard ? historyOf(refspec.source, view) : view.table.history;
}

/** The one commit of a shallow clone has no parent there, so its amended copy has none at all. */
function cutsBranch(push: Transfer, target: Target): Verdict | undefined {
  if (target.kind !== "branch" || !(push.force || target.refspec?.plus || leaseFor(push, target))) return undefined;
  const often = findInTables(push, (view) => {
    const history = pushedHistory(target, view);
    const name = nameIn({ ...view, head: view.table.head }, target.name);
    const branch = history?.base?.branch;
    const isSameBranch = push.remote.isOrigin && (!name || !branch || mayBeSame(name, branch, view.event));
    return history?.amended && history.depth === 1 && isSameBranch && history;
  });
  if (!often) return undefined;
  const { related = [], ...advice } = remedy({ short: [often.found], depth: 2 });
  return {
    level: "error",
    outcome: "harms",
    at: target.refspec?.written ? target.refspec : push.force ?? push,
    related: [...related, [{ span: often.found.amended! }, "this makes a commit with no parent"]],
    message: `this erases the history of ${describeTarget(push, target)} on ${push.remote.label}: ` +
      "the clone has only one commit, so the amended one has no parent",
    ...advice,
  };
}

function goesElsewhere(push: Transfer): Verdict | undefined {
  const { remote, invocation } = push;
  if (invocation?.failureHandled || invocation?.guard === "git") return undefined;
  const often = findInTables(push, (view) => {
    const history = targetsOf(push).map((target) => pushedHistory(target, view)).find((one) =>
      one?.depth === 1 && !one.amended
    );
    const origin = push.repo.config.get(`remote.${history?.base?.remote}.url`)?.value;
    return history && isSurelyAnotherHost(remote.url, origin, view.event?.system) && history;
  });
  return often && {
    level: "warning",
    at: remote.word ?? push,
    message: `${remote.label} refuses this push unless it has all the earlier commits already: ` +
      "the clone has only one commit of history, and can't send the others",
    ...remedy({ short: [often.found], depth: Infinity }),
  };
}

const ONE_COMMIT = 'git clone --quiet --depth 1 "file://$URL" ci\ncd ci';

export const shallowHistory: Rule = {
  name: "shallow-history",
  level: "error",
  summary: "A command needs older commits than the clone has.",
  explanation:
    `A shallow clone has only the newest commits, and most CI checkouts are shallow: GitHub's has one commit unless \`fetch-depth\` says otherwise. \`HEAD~1\`, \`git diff main...HEAD\`, \`git merge\` and \`git describe\` then fail. Others succeed with a wrong result: a log or a count stops early, a rebase squashes the branch, and a release tool computes the wrong version.

The worst case is \`git commit --amend\` followed by a forced push, with or without a lease. The amended commit has no parent, so the branch on the remote is left with that one commit.

Fetching another branch brings that branch, but doesn't deepen HEAD, and \`git fetch --depth\` cuts a clone that was complete. With more than one commit, the rule reports only what is certain, such as \`HEAD~2\` at depth 2. It is quiet where a server's setting decides the depth, and where the script expects the failure.`,
  fixes: "Unsafe: it raises the depth of the checkout, or drops `--depth`, so the job downloads more.",
  ignorable:
    "When a step that the linter can't read fetches the history. Naming that command under `fetches-history` in the settings says so once.",
  proofs: [{
    given: "`$URL` is a repository whose main has two commits.",
    bad: { script: `${ONE_COMMIT}\ngit diff --stat HEAD~1`, error: "unknown revision" },
    good: { script: `${ONE_COMMIT.replace("1", "2")}\ngit diff --stat HEAD~1` },
  }, {
    given: "Its branch topic has parted from shared.",
    bad: {
      script:
        'git clone --quiet --depth 1 --no-single-branch --branch topic "file://$URL" ci\ncd ci\ngit diff origin/shared...HEAD',
      error: "no merge base",
    },
    good: { script: 'git clone --quiet --branch topic "file://$URL" ci\ncd ci\ngit diff origin/shared...HEAD' },
  }, {
    given: "A job amends the newest commit of main. The last line fails if that leaves main without its first commit.",
    bad: {
      script:
        `${ONE_COMMIT}\ngit commit --amend --allow-empty -m tidied\ngit push --force-with-lease\ngit -C "$URL" rev-parse main~1`,
      error: "unknown revision",
      remote: { "refs/heads/main": "overwritten" },
    },
    good: {
      script: `${
        ONE_COMMIT.replace("1", "2")
      }\ngit commit --amend --allow-empty -m tidied\ngit push --force-with-lease\ngit -C "$URL" rev-parse main~1`,
      remote: { "refs/heads/main": "overwritten" },
    },
  }],
  hides: ["unguarded-force"],

  *check(push) {
    if (push.direction !== "push" || push.dryRun || !push.invocation) return;
    const verdict = targetsOf(push).map((target) => cutsBranch(push, target)).find((one) => one) ?? goesElsewhere(push);
    if (verdict) yield verdict;
  },

  *checkCommand(command) {
    const verdict = command.needs.map((need) => needVerdict(command, need)).find((one) => one);
    if (verdict) yield verdict;
  },
};
