import { replacePart, replaceStart, type WordEdit } from "../advice/edits.ts";
import { subjectOf } from "../advice/spelling.ts";
import { isHead, isShortName, missingPrefix } from "../git/syntax/ref_name.ts";
import { isDeletion, type Refspec, wildcardPrefix } from "../git/syntax/refspec.ts";
import { asTrackingRef } from "../git/transfer/remote.ts";
import { DEFAULT_POLICY } from "../git/transfer/targets.ts";
import type { Transfer } from "../git/transfer/transfer.ts";
import { editDistance } from "../text/nearest.ts";
import { HOLE, type Word } from "../text/word.ts";
import type { Rule, Verdict } from "./support/rule.ts";

/** The first `length` characters of a name should be `meant`. */
interface Slip {
  readonly length: number;
  readonly meant: string;
  readonly reason: string;
}

const NAMESPACES = ["heads", "tags", "remotes"];

function isNearMiss(typed: string, right: string): boolean {
  return typed !== right && typed.length < 10 && typed[0]?.toLowerCase() === right[0] &&
    editDistance(typed.toLowerCase(), right) <= 1;
}

function slipIn(name: Word, isPushedTo: boolean): Slip | undefined {
  const [first = "", second = "", ...rest] = name.text.split("/");
  const namespace = NAMESPACES.find((right) => isNearMiss(second, right)) ?? second;
  const isKnown = [...NAMESPACES, "for", "notes", "pull"].includes(namespace);
  if (rest.length > 0 && isKnown && (isNearMiss(first, "refs") || (first === "refs" && namespace !== second))) {
    const meant = `refs/${namespace}/`;
    return { length: first.length + second.length + 2, meant, reason: `${first}/${second}/ is not ${meant}` };
  }
  const outer = /^refs\/(?:heads|tags)\//.exec(name.text)?.[0];
  const inner = outer ? name.slice(outer.length) : undefined;
  if (inner && (/^refs\/(?:heads|tags)\//.test(inner.text) || inner.fragments[0]?.hole?.kind === "full-ref")) {
    return { length: outer!.length, meant: "", reason: `${inner} starts with refs/ already` };
  }
  const isBare = first === "refs" && rest.length === 0 && second !== "" && !/[*\uFFFC]|^stash$/.test(second);
  if (isBare && (isPushedTo || DEFAULT_POLICY.protected.includes(second))) {
    return { length: "refs/".length, meant: "refs/heads/", reason: "a branch's full name starts with refs/heads/" };
  }
}

/** Git completes neither a wildcard nor a name after `^`. It compares them with full names, which start with `refs/`. */
function sourceSlip({ source, negative }: Refspec): Slip | undefined {
  const isPattern = source.text.includes("*");
  const prefix = wildcardPrefix(source);
  const isShort = isPattern
    ? !prefix.includes(HOLE) && !prefix.startsWith("refs/") && !"refs/".startsWith(prefix)
    : negative && isShortName(source) && !isHead(source);
  const reason = `git compares ${isPattern ? "a wildcard" : "what follows ^"} with full names, which start with refs/`;
  return slipIn(source, false) ?? (isShort ? { length: 0, meant: missingPrefix(source), reason } : undefined);
}

/** Nor does it complete the names that a wildcard destination yields. */
function patternSlip({ direction, repo, remote }: Transfer, source: Word, destination: Word): Slip | undefined {
  const prefix = wildcardPrefix(destination);
  const keepsFullNames = "refs/".startsWith(prefix) &&
    (prefix === wildcardPrefix(source) || source.text.startsWith(HOLE));
  if (!destination.text.includes("*") || prefix.startsWith(HOLE) || prefix.startsWith("refs/") || keepsFullNames) {
    return undefined;
  }
  const guess = missingPrefix(
    destination,
    source.text.startsWith("refs/tags/") || missingPrefix(source) === "refs/tags/",
  );
  const isTracking = guess !== "refs/" && direction === "fetch" && asTrackingRef(destination, repo.config, remote);
  const reason = "git doesn't complete a destination with a wildcard, and a full name starts with refs/";
  return { length: 0, meant: isTracking ? "refs/remotes/" : guess, reason };
}

function destinationSlip(transfer: Transfer, { source, destination, mappedBy }: Refspec): Slip | undefined {
  if (!destination || mappedBy) return undefined;
  if (destination.text.startsWith("+") && source.text !== "") {
    return { length: 1, meant: "", reason: "the + that forces belongs before the source" };
  }
  return slipIn(destination, transfer.direction === "push") ?? patternSlip(transfer, source, destination);
}

type Effect = readonly [effect: string, outcome?: Verdict["outcome"]];

function effectOfSource({ direction }: Transfer, { source, wildcard, negative }: Refspec): Effect {
  if (negative) return [`leaves nothing out for ^${source}`];
  return wildcard
    ? [`${direction === "push" ? "pushes" : "fetches"} nothing for ${source}`]
    : [`fails to find ${source}`, "fails"];
}

function effectOfDestination({ direction, remote, prune }: Transfer, refspec: Refspec): Effect {
  const name = refspec.destination!;
  const isOutside = refspec.wildcard && !name.text.startsWith("refs/");
  if (direction === "fetch") {
    if (!isOutside) return [`writes a stray ref named ${name}`];
    return [
      `stores nothing in ${name}${prune && name.text === "*" ? ", and deletes every local ref as it prunes" : ""}`,
    ];
  }
  if (isDeletion(refspec)) return [`deletes nothing, since ${remote.label} has no ref named ${name}`];
  if (isOutside || /^refs\/[^/]+$/.test(name.text)) return [`can't write ${name} on ${remote.label}`, "may-fail"];
  return [`writes a stray ref named ${name} on ${remote.label}`];
}

function editsFor(refspec: Refspec, inSource: Slip | undefined, inDestination: Slip | undefined): WordEdit[] {
  const movesPlus = inDestination && refspec.destination!.text.startsWith("+") && !refspec.plus;
  return [
    ...inSource ? [replaceStart(refspec, "source", inSource.length, inSource.meant)] : [],
    ...movesPlus && !inSource ? [replacePart(refspec.word, 0, 0, "+")] : [],
    ...inDestination ? [replaceStart(refspec, "destination", inDestination.length, inDestination.meant)] : [],
  ];
}

function helpFor(side: Word, { length, meant }: Slip): string {
  const typed = side.text.slice(0, length);
  if (typed === "+") return "move the + to the start of the refspec";
  if (meant === "") return `drop the first ${typed}`;
  return length === 0 ? `put ${meant} before it` : `write ${meant} in the place of ${typed}`;
}

export const misspelledNamespace: Rule = {
  name: "misspelled-namespace",
  level: "error",
  summary: "The `refs/…` part of a name is mistyped, doubled or missing.",
  explanation:
    `Git accepts any name below \`refs/\`, so a push to \`refs/head/main\` succeeds and creates a ref that no clone ever fetches. The same goes for \`ref/heads/\`, for a \`+\` before the destination, and for \`refs/heads/\` before a variable like \`GITHUB_REF\` that holds a full name already.

Git doesn't complete a wildcard, or a name after \`^\`. So \`'v*'\` matches nothing and the push exits 0, a fetch into \`remotes/origin/*\` stores nothing, and \`^wip\` leaves nothing out. Namespaces that are no near miss, like \`refs/for/\` or your own, are fine.`,
  fixes:
    "Unsafe: it corrects the prefix, so the command then reaches other refs. Where it would delete or overwrite one of them, there is no fix.",
  ignorable: "When you do keep refs in a namespace that is one letter away from git's.",
  hides: [
    "ambiguous-destination",
    "read-only-ref",
    "wildcard-prune",
    "prune-short-source",
    "unguarded-force",
    "fetch-into-branch",
  ],
  proofs: [{
    given: "main has a commit that origin lacks.",
    setup: "commit",
    bad: { script: "git push origin HEAD:refs/head/main", remote: { "refs/head/main": "created" } },
    good: { script: "git push origin HEAD:refs/heads/main", remote: { "refs/heads/main": "advanced" } },
  }],

  *check(transfer) {
    for (const refspec of transfer.refspecs.filter((one) => one.written)) {
      const [inSource, inDestination] = [sourceSlip(refspec), destinationSlip(transfer, refspec)];
      const slip = inSource ?? inDestination;
      if (!slip) continue;
      const [effect, outcome] = (inSource ? effectOfSource : effectOfDestination)(transfer, refspec);
      yield {
        level: "error",
        outcome,
        at: refspec,
        message: `${subjectOf(transfer)} ${effect}: ${slip.reason}`,
        help: helpFor(inSource ? refspec.source : refspec.destination!, slip),
        cure: { edits: editsFor(refspec, inSource, inDestination), fix: "unsafe", isLossMeant: true },
      };
    }
  },
};
