import { type Refspec, wildcardPrefix } from "../git/syntax/refspec.ts";
import { subjectOf, withRefspec } from "../advice/spelling.ts";
import { DEFAULT_POLICY } from "../git/transfer/targets.ts";
import type { Transfer } from "../git/transfer/transfer.ts";
import { editDistance } from "../text/nearest.ts";
import { HOLE, type Word } from "../text/word.ts";
import { replacePart } from "./support/repairs.ts";
import type { Rule } from "./support/rule.ts";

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

/** Git compares a wildcard with full names, and those all start with `refs/`. */
function matchesNothing(source: Word): Slip | undefined {
  const prefix = wildcardPrefix(source);
  if (prefix.includes(HOLE) || prefix.startsWith("refs/") || "refs/".startsWith(prefix)) return undefined;
  const meant = /^(?:heads|tags|remotes|pull|notes|merge-requests)\//.test(prefix)
    ? "refs/"
    : /^v\d*\.?$|^\d/.test(prefix)
    ? "refs/tags/"
    : "refs/heads/";
  return { length: 0, meant, reason: "git compares a wildcard with full names, which start with refs/" };
}

function findSlip({ direction }: Transfer, refspec: Refspec): { slip: Slip; side: Word } | undefined {
  const { source, destination } = refspec;
  const inSource = slipIn(source, false) ?? (source.text.includes("*") ? matchesNothing(source) : undefined);
  if (inSource) return { slip: inSource, side: source };
  if (!destination || refspec.mappedBy || source.text === "") return undefined;
  const plus = destination.text.startsWith("+")
    ? { length: 1, meant: "", reason: "the + that forces belongs before the source" }
    : undefined;
  const slip = plus ?? slipIn(destination, direction === "push");
  return slip && { slip, side: destination };
}

function effectOf(transfer: Transfer, { source, wildcard }: Refspec, side: Word): string {
  if (side === source) {
    return wildcard
      ? `${transfer.direction === "push" ? "pushes" : "fetches"} nothing for ${side}`
      : `fails to find ${side}`;
  }
  if (/^refs\/[^/]+$/.test(side.text) && transfer.direction === "push") return `is refused for writing ${side}`;
  return `writes a stray ref named ${side}${transfer.direction === "push" ? ` on ${transfer.remote.label}` : ""}`;
}

export const misspelledNamespace: Rule = {
  name: "misspelled-namespace",
  level: "error",
  summary: "The `refs/…` part of a name is mistyped, doubled or missing.",
  explanation:
    `Git accepts any name below \`refs/\`, so a push to \`refs/head/main\` succeeds and creates a ref that no clone ever fetches. The same goes for \`ref/heads/\`, for a \`+\` before the destination, and for \`refs/heads/\` before a variable like \`GITHUB_REF\` that holds a full name already.

A wildcard is compared with full names only. \`'v*'\` matches nothing, and the push exits 0. Namespaces that are no near miss, like \`refs/for/\` or your own, are fine.`,
  ignorable: "When you do keep refs in a namespace that is one letter away from git's.",
  hides: ["ambiguous-destination", "read-only-ref", "wildcard-prune", "prune-short-source"],
  proofs: [{
    given: "main has a commit that origin lacks.",
    setup: "commit",
    bad: { script: "git push origin HEAD:refs/head/main", remote: { "refs/head/main": "created" } },
    good: { script: "git push origin HEAD:refs/heads/main", remote: { "refs/heads/main": "advanced" } },
  }],

  *check(transfer) {
    for (const refspec of transfer.refspecs.filter((one) => one.written)) {
      const { slip, side } = findSlip(transfer, refspec) ?? {};
      if (!slip || !side) continue;
      const { word } = refspec;
      const start = side === refspec.source
        ? (refspec.plus || refspec.negative ? 1 : 0)
        : word.text.length - side.text.length;
      const movesPlus = side.text.startsWith("+");
      const mended = `${movesPlus && !refspec.plus ? "+" : ""}${word.slice(0, start)}${slip.meant}${
        word.slice(start + slip.length)
      }`;
      const kept = slip.length === 0 ? 1 : 0;
      const isAlone = !refspec.destination || slip.length > 0;
      yield {
        level: "error",
        at: refspec,
        message: `${subjectOf(transfer)} ${effectOf(transfer, refspec, side)}: ${slip.reason}`,
        help: `did you mean ${withRefspec(transfer, refspec, mended)}?`,
        fix: movesPlus || !isAlone
          ? undefined
          : replacePart(word, start, start + slip.length + kept, slip.meant + side.text.slice(0, kept)),
      };
    }
  },
};
