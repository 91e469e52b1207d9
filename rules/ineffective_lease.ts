import { addBefore, dropFlag, replace, replacePart } from "../advice/edits.ts";
import type { Flag } from "../git/syntax/options.ts";
import type { Cause } from "../git/syntax/refspec.ts";
import { isMeantToBeReplaced } from "../git/transfer/intent.ts";
import {
  branchOf,
  canCheckIncludes,
  hasNothingToLease,
  isBare,
  leasedRef,
  leaseFor,
  pushesOtherName,
  unseenFetch,
} from "../git/transfer/leases.ts";
import { describeTarget, type Policy, type Target, targetsOf } from "../git/transfer/targets.ts";
import type { Transfer } from "../git/transfer/transfer.ts";
import { worst } from "./support/level.ts";
import type { Rule, Verdict } from "./support/rule.ts";

function overridden(push: Transfer, target: Target, lease: Flag): Verdict | undefined {
  const { refspec } = target;
  const { force, args, remote } = push;
  const verdict = (cause: string): Omit<Verdict, "level" | "at"> => ({
    outcome: "harms",
    related: [[lease, "this has no effect"]],
    message: `${cause} switches off the check of --force-with-lease, so this overwrites ${
      describeTarget(push, target)
    } on ${remote.label} whatever it holds`,
    help: `--force-with-lease forces by itself, so drop ${cause}`,
  });
  if (force) {
    // Two flags that are each set on request are alternatives.
    if (force.word.conditional && lease.word.conditional) return undefined;
    const level = force.word.conditional || lease.word.conditional ? "note" : "error";
    const cure = { edits: dropFlag(args.words, force), fix: "unsafe" } as const;
    return { ...verdict(force.letterAt ? "-f" : "--force"), level, at: force, cure };
  }
  if (!refspec?.plus) return undefined;
  const isTyped = refspec.word.text.startsWith("+") && !refspec.configured;
  const cure = isTyped ? { edits: [replacePart(refspec.word, 0, 1, "")], fix: "unsafe" } as const : undefined;
  return { ...verdict("the +"), level: "error", at: refspec, label: "the + is here", cure };
}

function includesFlag({ args, repo }: Transfer): Cause | undefined {
  return args.last("force-if-includes") ? args.on("force-if-includes") : repo.config.on("push.useforceifincludes");
}

/** What is wrong with a lease that doesn't say which commit it expects. */
function bareLease(push: Transfer, target: Target, lease: Flag, policy: Policy): Verdict | undefined {
  if (!isBare(lease) || (target.kind !== "branch" && target.kind !== "tag")) return undefined;
  const what = `${describeTarget(push, target)} on ${push.remote.label}`;
  const at = target.refspec?.written && !target.refspec.configured ? target.refspec : lease;
  const name = branchOf(push, target) ?? "BRANCH";
  const withCommit = { edits: [replace(lease.word, ["--force-with-lease=", name, ":COMMIT"])] };
  if (hasNothingToLease(push, target)) {
    return {
      level: "warning",
      outcome: "may-fail",
      at,
      message:
        `git refuses this as stale whenever ${what} exists: --force-with-lease compares it with a tracking ref, and this clone has none for it`,
      help: "say which commit you expect to replace",
      cure: withCommit,
    };
  }
  const includes = includesFlag(push);
  if (includes) {
    return pushesOtherName(push, target)
      ? {
        level: "warning",
        outcome: "may-fail",
        at,
        related: [[includes, "the extra check is asked for here"]],
        message:
          `even a fast-forward of ${what} fails here: --force-if-includes accepts only commits that a local branch named ${name} has had, and that is not the branch being pushed`,
        help: "say which commit you expect to replace, which needs no reflog",
        cure: withCommit,
      }
      : undefined;
  }
  const fetch = unseenFetch(push, target);
  if (!fetch) return undefined;
  const next = push.args.words[push.args.words.indexOf(lease.word) + 1];
  return {
    level: isMeantToBeReplaced(push, target, policy) ? "note" : "warning",
    outcome: "harms",
    at,
    related: [[fetch, "this moves the tracking ref that the lease compares with"]],
    message:
      `this overwrites ${what}, even the commits that were just fetched: --force-with-lease only notices what was pushed after the last fetch`,
    ...canCheckIncludes(push, target)
      ? {
        help: "add --force-if-includes, so that git also refuses to drop fetched commits that your branch never had",
        cure: { edits: [addBefore(next ?? lease.word, "--force-if-includes")], fix: "unsafe" },
      }
      : {
        help: "note the commit that your work builds on before the fetch, and say that you expect it",
        cure: withCommit,
      },
  };
}

function* unusedLeases(push: Transfer, targets: readonly Target[]): Iterable<Verdict> {
  for (const lease of push.leases) {
    const ref = leasedRef(lease)?.known;
    const mayBeFor = (target: Target): boolean =>
      [undefined, ref].includes(branchOf(push, target)?.known) ||
      Boolean(target.refspec?.wildcard || target.refspec?.matching);
    if (ref === undefined || targets.some(mayBeFor)) continue;
    const [only, other] = targets.map((target) => branchOf(push, target));
    const end = lease.value!.text.search(/:|$/) + lease.word.text.length - lease.value!.text.length;
    const edit = only && !other && replacePart(lease.word, lease.word.text.indexOf("=") + 1, end, only);
    yield {
      level: "warning",
      at: lease,
      message: `this --force-with-lease does nothing: it is for ${ref}, which the command doesn't push`,
      help: "name the ref that it pushes to",
      cure: edit ? { edits: [edit], isLossMeant: true } : undefined,
    };
  }
}

function includesAlone({ args, leases, force }: Transfer): Verdict | undefined {
  const includes = args.on("force-if-includes");
  if (!includes || leases.length > 0) return undefined;
  const edits = force
    ? dropFlag(args.words, force, "--force-with-lease")
    : [addBefore(includes.word, "--force-with-lease")];
  return {
    level: "warning",
    at: includes,
    message: "--force-if-includes does nothing by itself: it only adds a check to --force-with-lease",
    help: force
      ? "use --force-with-lease in the place of --force"
      : "drop it or, to rewrite the branch, add --force-with-lease",
    cure: { edits, isLossMeant: true },
  };
}

export const ineffectiveLease: Rule = {
  name: "ineffective-lease",
  level: "error",
  summary: "`--force-with-lease` is there, but guards nothing.",
  explanation:
    `\`--force-with-lease\` is a forced push with a check, called the *lease*: git overwrites the remote's branch only if it is still where your tracking ref, such as \`origin/topic\`, says it is. That protects commits which others pushed since your last fetch.

\`--force\` or a \`+\` beside it switches the check off, which is an error. A fetch just before the push moves the tracking ref, so the check always passes, although you never looked at the new commits.

With no tracking ref, as for a URL, a tag, or another branch in a single-branch clone, git expects the ref not to exist and refuses the push as stale. \`--force-with-lease=NAME:COMMIT\` works there. \`--force-if-includes\` does nothing without a lease. With one, it reads the reflog of the local branch that has the destination's name, so it refuses a push from a detached HEAD or from a branch with another name.`,
  fixes:
    "Unsafe: it drops the `--force` or `+`, or adds `--force-if-includes`. Git then refuses some pushes that it used to accept.",
  ignorable: "When the script only ever creates the branch, or is the only one that writes it.",
  proofs: [{
    given: "You rewrote topic, and a colleague has pushed to it since you last fetched.",
    setup: "git checkout topic; commit; colleague_pushes topic",
    bad: { script: "git push --force-with-lease --force origin topic", remote: { "refs/heads/topic": "overwritten" } },
    good: { script: "git push --force-with-lease origin topic", error: "stale info" },
  }, {
    given: "The same start.",
    setup: "git checkout topic; commit; colleague_pushes topic",
    bad: {
      script: "git fetch origin\ngit push --force-with-lease origin topic",
      remote: { "refs/heads/topic": "overwritten" },
    },
    good: {
      script: "git fetch origin\ngit push --force-with-lease --force-if-includes origin topic",
      error: "remote ref updated since checkout",
    },
  }],

  *check(push, policy) {
    if (push.direction !== "push" || push.dryRun) return;
    const targets = targetsOf(push);
    const verdict = worst(targets.flatMap((target) => {
      const lease = leaseFor(push, target);
      if (!lease) return [];
      return overridden(push, target, lease) ?? (push.force ? [] : bareLease(push, target, lease, policy) ?? []);
    }));
    if (verdict) yield verdict;
    if (push.open || push.mirror) return;
    yield* unusedLeases(push, targets);
    const alone = includesAlone(push);
    if (alone) yield alone;
  },
};
