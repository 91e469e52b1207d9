import { branchOf, hasNothingToLease, isBare, leasedRef, leaseFor, unseenFetch } from "../git/transfer/leases.ts";
import type { Flag } from "../git/syntax/options.ts";
import { spellEdited, withoutForce, withRefspec, withWord } from "../advice/spelling.ts";
import { describeTarget, isDisposable, type Policy, type Target, targetsOf } from "../git/transfer/targets.ts";
import type { Transfer } from "../git/transfer/transfer.ts";
import { replacePart } from "./support/repairs.ts";
import { worst } from "./support/level.ts";
import type { Rule, Verdict } from "./support/rule.ts";

function overridden(push: Transfer, target: Target, lease: Flag): Verdict | undefined {
  const { refspec } = target;
  const { force } = push;
  const message = (cause: string): string =>
    `${cause} switches the lease off, so this overwrites ${
      describeTarget(push, target)
    } on ${push.remote.label} whatever it holds`;
  const related = [[lease, "this has no effect"] as const];
  if (force) {
    const help = `the lease forces on its own: ${withWord(push, force.word, withoutForce(force.word))}`;
    // Two flags that are each set on request are alternatives.
    if (force.word.conditional && lease.word.conditional) return undefined;
    return {
      level: force.word.conditional || lease.word.conditional ? "note" : "error",
      at: force,
      related,
      message: message(`${force.word}`),
      help,
    };
  }
  if (!refspec?.plus) return undefined;
  const help = `the lease forces on its own: ${withRefspec(push, refspec, `${refspec.word}`.replace(/^\+/, ""))}`;
  const fix = refspec.word.text.startsWith("+") && !refspec.configured
    ? replacePart(refspec.word, 0, 1, "")
    : undefined;
  return { level: "error", at: refspec, label: "the + is here", related, message: message("the +"), help, fix };
}

function blind(push: Transfer, target: Target, lease: Flag, policy: Policy): Verdict | undefined {
  const what = `${describeTarget(push, target)} on ${push.remote.label}`;
  const at = target.refspec?.written && !target.refspec.configured ? target.refspec : lease;
  if (!isBare(lease) || (target.kind !== "branch" && target.kind !== "tag")) return undefined;
  if (hasNothingToLease(push, target)) {
    const expecting = withWord(push, lease.word, `--force-with-lease=${branchOf(push, target) ?? "BRANCH"}:COMMIT`);
    return {
      level: "warning",
      at,
      message:
        `git refuses this as stale whenever ${what} exists: the lease compares it with a tracking ref, and this clone has none for it`,
      help: `say which commit you expect to replace: ${expecting}`,
    };
  }
  const fetch = unseenFetch(push, target);
  if (!fetch || push.args.on("force-if-includes") || push.repo.config.on("push.useforceifincludes")) return undefined;
  return {
    level: isDisposable(push, target, policy) ? "note" : "warning",
    at,
    related: [[fetch, "this renews the lease"]],
    message:
      `this overwrites ${what}, commits that were just fetched included: the lease only guards what came after the last fetch`,
    help: `also require that those commits were taken in: ${
      withWord(push, lease.word, `${lease.word} --force-if-includes`)
    }`,
  };
}

export const ineffectiveLease: Rule = {
  name: "ineffective-lease",
  level: "error",
  summary: "`--force-with-lease` is there, but guards nothing.",
  explanation:
    `A lease lets a forced push through only if the remote's branch is still where your tracking ref says it is. \`--force\` or a \`+\` beside it switches that check off, which is an error. A fetch just before it moves the tracking ref, so the check always passes, although you never looked at the new commits.

With no tracking ref, as for a URL or for another branch in a single-branch clone, git expects the branch not to exist and refuses the push as stale. A lease on a ref that isn't pushed does nothing, and neither does \`--force-if-includes\` without a lease.`,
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
      return (lease &&
        (overridden(push, target, lease) ?? (push.force ? undefined : blind(push, target, lease, policy)))) ?? [];
    }));
    if (verdict) yield verdict;
    if (push.open || push.mirror) return;
    for (const lease of push.leases) {
      const ref = leasedRef(lease);
      if (
        !ref?.known ||
        targets.some((target) =>
          [undefined, ref.text].includes(branchOf(push, target)?.known) || target.refspec?.wildcard ||
          target.refspec?.matching
        )
      ) continue;
      const help = `lease what is pushed: ${withWord(push, lease.word, "--force-with-lease")}`;
      yield {
        level: "warning",
        at: lease,
        help,
        message: `this lease does nothing: it is for ${ref}, which the command doesn't push`,
      };
    }
    const includes = push.args.on("force-if-includes");
    if (includes && push.leases.length === 0) {
      const help = `add the lease: ${
        spellEdited(push, (word) => word === push.force?.word ? "" : undefined, "--force-with-lease")
      }`;
      yield {
        level: "warning",
        at: includes,
        help,
        message: "--force-if-includes does nothing on its own: it only tightens --force-with-lease",
      };
    }
  },
};
