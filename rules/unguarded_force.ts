import { hasNothingToLease, leaseFor, unseenFetch } from "../git/transfer/leases.ts";
import { type Cause, isDeletion } from "../git/syntax/refspec.ts";
import { spellEdited, spellWord, subjectOf, withoutForce, withRefspec } from "../advice/spelling.ts";
import {
  copiesTrackingRefs,
  describeTarget,
  isDeployment,
  isDisposable,
  isFullCopy,
  type Policy,
  protectedBranch,
  type Target,
  targetsOf,
} from "../git/transfer/targets.ts";
import type { Transfer } from "../git/transfer/transfer.ts";
import type { Word } from "../text/word.ts";
import { replacePart, standsBare } from "./support/repairs.ts";
import { type Level, worst } from "./support/level.ts";
import type { Repair } from "../advice/cure.ts";
import type { Rule, Verdict } from "./support/rule.ts";

function levelOf(push: Transfer, target: Target, policy: Policy): Level {
  const { refspec, kind, name } = target;
  const isOptional = !refspec?.plus && push.force?.word.conditional;
  const isOpenAlias = push.invocation?.unfinished && !refspec;
  const isCopy = isFullCopy(push.repo) || copiesTrackingRefs(refspec);
  if (isOptional || isOpenAlias || isDeployment(push) || (isCopy && kind !== "branch")) return "note";
  if (protectedBranch(push, target, policy) || (kind === "branches" && name.text === "*")) return "error";
  return isCopy || isDisposable(push, target, policy) ? "note" : "warning";
}

/** A word of the command without what forces in it. */
function unforced(push: Transfer, word: Word): string | undefined {
  if (push.args.flags.some((flag) => flag.name === "force" && !flag.negated && flag.word === word)) {
    return withoutForce(word);
  }
  return push.args.operands.includes(word) && word.text.startsWith("+") ? spellWord(word.slice(1)) : undefined;
}

function leaseFlags(push: Transfer, target: Target): string {
  return unseenFetch(push, target) ? "--force-with-lease --force-if-includes" : "--force-with-lease";
}

function helpFor(push: Transfer, target: Target, level: Level): string {
  const { refspec } = target;
  if (refspec?.plus && (refspec.configured || refspec.mappedBy)) {
    const line = refspec.configured ? `: ${withRefspec(push, refspec, `${refspec.word.slice(1)}`)}` : " in the config";
    return `drop the +${line}, and pass --force-with-lease when you do mean to rewrite`;
  }
  const plain = (word: Word): string | undefined => unforced(push, word);
  const unforcedCommand = spellEdited(push, plain);
  if (target.kind !== "branch" && target.kind !== "tag") {
    return `force only the one ref that has to move, and push the rest without force: ${unforcedCommand}`;
  }
  const advice = target.kind === "tag"
    ? `clones keep the tag that they have, so use a new name and a plain push: ${unforcedCommand}`
    : hasNothingToLease(push, target)
    ? `pull the remote's commits first, and push without force: ${unforcedCommand}`
    : `a lease stops the push if someone else got there first: ${spellEdited(push, plain, leaseFlags(push, target))}`;
  return level === "note" ? `fine if replacing it is the point; otherwise, ${advice}` : advice;
}

/** Puts a lease in the place of the force, where one lease covers all that is forced. */
function leaseRepair(push: Transfer, targets: readonly Target[]): Repair | undefined {
  const forces = push.args.flags.filter((flag) => flag.name === "force").map((flag) => flag.word);
  const [word, ...others] = [...forces, ...targets.flatMap(({ refspec }) => refspec?.plus ? refspec.word : [])];
  const leaseWorks = targets.every((target) => target.kind === "branch" && !hasNothingToLease(push, target));
  if (!word || others.length > 0 || !leaseWorks || push.invocation?.unordered || !push.args.words.includes(word)) {
    return undefined;
  }
  const lease = targets.map((target) => leaseFlags(push, target)).sort().at(-1)!;
  const isPlus = word.text.startsWith("+");
  const text = isPlus ? `${lease} ` : `${unforced(push, word)} ${lease}`.trim();
  if (text.includes(" ") && !standsBare(push, word)) return undefined;
  if (!isPlus) return replacePart(word, 0, word.text.length, text);
  return push.args.separator === undefined && push.refspecs.length === 1 ? replacePart(word, 0, 1, text) : undefined;
}

function verdictFor(push: Transfer, target: Target, policy: Policy): Verdict {
  const { refspec } = target;
  const force: Cause = refspec?.plus ? refspec.mappedBy ?? refspec : push.force!;
  const isNamed = refspec?.written && (refspec.plus || !refspec.configured);
  const level = levelOf(push, target, policy);
  const branch = level === "error" && target.kind === "branch" ? protectedBranch(push, target, policy) : undefined;
  const what = !refspec && push.open ? "whichever branch it is given" : branch ?? describeTarget(push, target);
  const loss = target.kind === "tag" || target.kind === "tags"
    ? "even where it points at another commit"
    : "and drops any commits that others pushed there";
  return {
    level,
    at: isNamed ? refspec : force,
    label: "forced here",
    related: [
      [isNamed && force !== refspec ? force : undefined, "forced here"],
      [isNamed ? refspec.mappedBy : refspec?.configured ? refspec : undefined, "the config chooses the destination"],
    ],
    message: `${subjectOf(push)} overwrites ${what} on ${push.remote.label}, ${loss}`,
    help: helpFor(push, target, level),
  };
}

export const unguardedForce: Rule = {
  name: "unguarded-force",
  level: "error",
  summary: "A forced push overwrites whatever the remote holds.",
  explanation:
    `Git normally refuses a push that would drop commits from the remote. \`--force\`, \`-f\` and a \`+\` before a refspec switch that check off, so whatever someone else pushed in the meantime is lost. \`--force\` applies to every ref of the command, including one that was added by accident.

It is an error for a protected branch, and for all branches at once. It is a warning for any other branch or tag. It is a note where replacing is the point: \`gh-pages\`, a floating tag like \`v1\`, a branch or tag that the script made, a deployment remote, a copy from a bare repository, or a force flag that is only set on request.`,
  ignorable:
    "When nothing but this script ever writes the ref. Listing it under `disposable` in the settings says so once for all files.",
  proofs: [{
    given: "You rewrote main, and a colleague has pushed to it since you last fetched.",
    setup: "commit; colleague_pushes main",
    bad: { script: "git push --force origin main", remote: { "refs/heads/main": "overwritten" } },
    good: { script: "git push --force-with-lease origin main", error: "stale info" },
  }],

  *check(push, policy) {
    if (push.direction !== "push" || push.dryRun || push.mirror || push.remote.word?.text === ".") return;
    const forced = targetsOf(push).filter(({ refspec }) =>
      (push.force || refspec?.plus) && !(refspec && isDeletion(refspec))
    )
      .filter((target) => !leaseFor(push, target));
    const verdicts = forced.map((target) => verdictFor(push, target, policy));
    // Each line of a config is a decision of its own; one command is one mistake.
    if (!push.invocation) return yield* verdicts;
    const verdict = worst(verdicts);
    if (verdict) yield { ...verdict, fix: verdict.level === "note" ? undefined : leaseRepair(push, forced) };
  },
};
