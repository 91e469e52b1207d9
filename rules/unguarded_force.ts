import { addOptions, dropFlag, replacePart, type WordEdit } from "../advice/edits.ts";
import { subjectOf } from "../advice/spelling.ts";
import { findBranch, findTag } from "../git/clone/repo_state.ts";
import { type Cause, isDeletion } from "../git/syntax/refspec.ts";
import { isCopy, isMeantToBeReplaced, isOwnRemote, isShortcut, startsAfresh } from "../git/transfer/intent.ts";
import { branchOf, canCheckIncludes, canLease, leaseFor, unseenFetch } from "../git/transfer/leases.ts";
import {
  describeTarget,
  isDeployment,
  isOneOfMany,
  type Policy,
  protectedBranch,
  type Target,
  targetsOf,
} from "../git/transfer/targets.ts";
import type { Transfer } from "../git/transfer/transfer.ts";
import { type Level, worst } from "./support/level.ts";
import type { Rule, Verdict } from "./support/rule.ts";

type Advice = Pick<Verdict, "help" | "aside" | "cure">;

interface Judged {
  readonly target: Target;
  readonly level: Level;
}

function levelOf(push: Transfer, target: Target, policy: Policy): Level {
  const { refspec, kind, name } = target;
  const isOnRequest = push.invocation?.onRequest || (!refspec?.plus && push.force?.word.conditional);
  if (isOnRequest || isShortcut(push, target) || isDeployment(push) || (kind !== "branch" && isCopy(push, target))) {
    return "note";
  }
  // A release/$version that the script has just made fits a protected pattern, but nobody builds on it yet.
  if (isOneOfMany(target) && findBranch(push.repo, name)?.origin === "made" && startsAfresh(push, target)) {
    return "note";
  }
  const isShared = protectedBranch(push, target, policy) || (kind === "branches" && name.text === "*");
  if (isShared && isOwnRemote(push)) return "error";
  if (isMeantToBeReplaced(push, target, policy)) return "note";
  return isShared ? "error" : "warning";
}

/** The script moved this very tag with `git tag -f`, and the `+` forces nothing else. That is the way to do it. */
function isMovedTag({ repo, force }: Transfer, { kind, name, refspec }: Target): boolean {
  return kind === "tag" && refspec?.plus === true && !force && findTag(repo, name)?.moved !== undefined;
}

/** Takes out all that forces. `instead` goes where the first flag stood, or else before the other options. */
function withoutForce({ args }: Transfer, forced: readonly Target[], ...instead: string[]): WordEdit[] {
  const flags = args.flags.filter(({ name }) => name === "force");
  const pluses = forced.flatMap(({ refspec }) => refspec?.plus ? [replacePart(refspec.word, 0, 1, "")] : []);
  return [
    ...flags.length === 0 && instead.length > 0 ? [addOptions(...instead)] : [],
    ...flags.flatMap((flag, index) => dropFlag(args.words, flag, ...index === 0 ? instead : [])),
    ...pluses,
  ];
}

/** The options that guard all that is forced and force nothing else; undefined where git would refuse a fair push. */
function leaseOptions(push: Transfer, forced: readonly Target[]): string[] | undefined {
  if (push.invocation?.unordered || !forced.every((target) => canLease(push, target))) return undefined;
  const needsIncludes = forced.some((target) => unseenFetch(push, target));
  if (needsIncludes && !forced.every((target) => canCheckIncludes(push, target))) return undefined;
  const includes = needsIncludes ? ["--force-if-includes"] : [];
  if (forced.length === targetsOf(push).length) return ["--force-with-lease", ...includes];
  const names = forced.flatMap((target) => branchOf(push, target)?.known ?? []);
  if (names.length < forced.length) return undefined;
  return [...names.map((name) => `--force-with-lease=${name}`), ...includes];
}

/** The flag forces every ref of the command, though only some of them are meant to be replaced. */
function forceOnly(push: Transfer, meant: readonly Target[]): Advice {
  const pluses = meant.flatMap(({ refspec }) => refspec?.plus ? [] : [replacePart(refspec!.word, 0, 0, "+")]);
  return {
    help: `force only ${meant.map(({ name }) => name).join(" and ")}, with a + before the refspec`,
    cure: { edits: [...withoutForce(push, []), ...pluses], fix: "unsafe" },
  };
}

function adviceFor(push: Transfer, { target, level }: Judged, all: readonly Judged[]): Advice {
  const forced = all.map((one) => one.target);
  const { refspec, kind } = target;
  if (refspec?.plus && (refspec.configured || refspec.mappedBy)) {
    const cure = refspec.configured ? { edits: [replacePart(refspec.word, 0, 1, "")] } : undefined;
    return { help: "drop the + from the config", aside: "Pass --force-with-lease when you do mean to rewrite", cure };
  }
  if (level === "note") {
    return { help: "nothing needs to change if replacing it is the point; otherwise push without force" };
  }
  const meant = all.filter((one) => one.level === "note").map((one) => one.target);
  const canTakePlus = (one: Target): boolean => push.args.words.some((word) => word === one.refspec?.word);
  if (push.force && !refspec?.plus && meant.length > 0 && meant.every(canTakePlus)) return forceOnly(push, meant);
  if (kind === "tag") return { help: "other clones keep the tag that they have, so push a new name without force" };
  if (kind !== "branch") {
    return { help: "push without force, and force only the one ref that has to move, by its name" };
  }
  const lease = leaseOptions(push, forced);
  if (lease) {
    return {
      help: "use --force-with-lease, which refuses the push if someone else has pushed since your last fetch",
      cure: { edits: withoutForce(push, forced, ...lease), fix: "unsafe" },
    };
  }
  const disposable = "If nothing else writes the branch, list it under `disposable` in the settings";
  if (forced.some((one) => one.kind !== "branch")) {
    return { help: "push each ref apart, and force only what has to move" };
  }
  if (startsAfresh(push, target)) {
    return { help: "commit on top of the remote's branch, so that no force is needed", aside: disposable };
  }
  const name = branchOf(push, target) ?? "BRANCH";
  return {
    help: "push without force, so that git refuses to drop commits",
    aside: `To rewrite it on purpose, say which commit you expect to replace, with --force-with-lease=${name}:COMMIT`,
    cure: { edits: withoutForce(push, forced) },
  };
}

function verdictFor(push: Transfer, { target, level }: Judged, policy: Policy): Omit<Verdict, "help"> {
  const { refspec } = target;
  const force: Cause = refspec?.plus ? refspec.mappedBy ?? refspec : push.force!;
  const isNamed = refspec?.written && (refspec.plus || !refspec.configured);
  const branch = level === "error" && target.kind === "branch" ? protectedBranch(push, target, policy) : undefined;
  const what = !refspec && push.open ? "whichever branch it is given" : branch ?? describeTarget(push, target);
  const loss = target.kind === "tag" || target.kind === "tags"
    ? "even where it points at another commit"
    : "and drops any commits that others pushed there";
  return {
    level,
    outcome: "harms",
    mayBeFeature: level !== "error" || !isOwnRemote(push) || push.remote.url !== undefined,
    at: isNamed ? refspec : force,
    label: "forced here",
    related: [
      [isNamed && force !== refspec ? force : undefined, "forced here"],
      [isNamed ? refspec.mappedBy : refspec?.configured ? refspec : undefined, "the config chooses the destination"],
    ],
    message: `${subjectOf(push)} overwrites ${what} on ${push.remote.label}, ${loss}`,
  };
}

export const unguardedForce: Rule = {
  name: "unguarded-force",
  level: "error",
  summary: "A forced push overwrites whatever the remote holds.",
  explanation:
    `Git normally refuses a push that would drop commits from the remote. \`--force\`, \`-f\` and a \`+\` before a refspec switch that check off, so whatever someone else pushed in the meantime is lost. \`--force\` applies to every ref of the command, including one that was added by accident.

\`--force-with-lease\` is the guarded way: it overwrites the branch only if nobody has pushed to it since your last fetch. It needs a tracking ref such as \`origin/topic\`. For a URL or a tag, say which commit you expect, as in \`--force-with-lease=topic:COMMIT\`.

It is an error for a protected branch, and for all branches at once. It is a warning for any other branch or tag. It is a note where the files show that replacing is the point:

- \`gh-pages\`, a floating tag like \`v1\`, a generated name like \`backport/$NUMBER\`, or a variable whose default is one of those
- a branch or tag that the script made, filled with its own commit, or rebuilt from another remote
- a one-way copy to another repository, a new history pushed to one, a fork, or a deployment remote
- force that is only used on request, by a flag or the answer to a question, or an alias that exists to force
- a comment, a message or a step's name just before the push says that it forces or replaces
- a branch that is set back to an older commit, or to a commit of another branch, as a job does with \`staging\`
- a function of a program that is handed both the remote and the branch
- a library, tool or action, which pushes in its users' repositories: a program under \`src/\`, \`lib/\`, \`pkg/\`, \`internal/\` or \`cmd/\`, a Python package, or a file beside an \`action.yml\`
- a test that pushes between repositories of its own`,
  fixes:
    "Unsafe: it puts `--force-with-lease` in the place of the force, so git then refuses some pushes that it used to accept. There is a fix only where the clone has a tracking ref to compare with.",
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
    const forced = targetsOf(push).filter((target) => {
      const { refspec } = target;
      return (push.force || refspec?.plus) && !(refspec && isDeletion(refspec)) && !leaseFor(push, target) &&
        !isMovedTag(push, target);
    });
    const judged = forced.map((target) => ({ target, level: levelOf(push, target, policy) }));
    // Each line of a config is a decision of its own; one command is one mistake.
    for (const one of push.invocation ? [worst(judged) ?? []].flat() : judged) {
      yield { ...verdictFor(push, one, policy), ...adviceFor(push, one, judged) };
    }
  },
};
