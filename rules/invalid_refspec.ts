import { addBefore, replace, replacePart, setDestination, type WordEdit } from "../advice/edits.ts";
import { subjectOf } from "../advice/spelling.ts";
import { isEmptyOn } from "../ci/variables.ts";
import { howOften } from "../git/clone/situations.ts";
import { isFullCommitId, isRevisionExpression } from "../git/syntax/ref_name.ts";
import { certainFault, fullText, type Refspec } from "../git/syntax/refspec.ts";
import { refmapOf } from "../git/transfer/fetch.ts";
import type { Transfer } from "../git/transfer/transfer.ts";
import { pastedCharacter } from "./support/pasted_text.ts";
import type { Rule, Verdict } from "./support/rule.ts";

type Advice = Pick<Verdict, "help" | "cure">;

function advice(help: string, ...edits: WordEdit[]): Advice {
  return { help, cure: { edits } };
}

function nameTheBranch(refspec: Refspec): Advice {
  return advice("say which branch gets the commit", setDestination(refspec, "refs/heads/NAME"));
}

function adviceFor({ direction }: Transfer, refspec: Refspec): Advice {
  const { word, source, destination, wildcard, negative, configured } = refspec;
  const isPush = direction === "push";
  const pieces = word.pieces();
  if (pieces.length > 1 && configured) return { help: `give each refspec a line of its own: ${pieces.join(" and ")}` };
  if (pieces.length > 1) {
    const edits = [addBefore(word, ...pieces.slice(0, -1)), replace(word, pieces.at(-1)!)];
    return advice("give each refspec a word of its own", ...edits);
  }
  if (negative && destination) return advice("after ^, name only what to leave out", replace(word, ["^", source]));
  if (source.text.startsWith(":")) return advice("drop the first colon", replace(word, word.slice(1)));
  const end = word.text.length;
  if (source.text.endsWith(":")) {
    const colon = word.text.lastIndexOf(":");
    return advice("use one colon", replacePart(word, colon, colon + 1, ""));
  }
  if (isPush && destination?.text === "") {
    return advice("to push it under its own name, drop the colon", replacePart(word, end - 1, end, ""));
  }
  if (isRevisionExpression(source) && !isPush) {
    return { help: "fetch the branch by its name, and pick the commit afterwards" };
  }
  if (isRevisionExpression(source) && !destination) return nameTheBranch(refspec);
  if (wildcard && source.text === "") return { help: "git can't delete by wildcard, so name each ref" };
  const example = isPush ? "'refs/heads/*:refs/heads/*'" : "'refs/heads/*:refs/remotes/origin/*'";
  if (wildcard) return { help: `put one * on each side, as in ${example}` };
  return { help: "use a name that git allows; `git check-ref-format --branch NAME` tells whether it does" };
}

/** Why git rejects a refspec on every run, and what to do about it. */
function faultIn(transfer: Transfer, refspec: Refspec): Pick<Verdict, "message"> & Advice | undefined {
  const { direction, command, invocation } = transfer;
  const { word, source, destination, configured } = refspec;
  const fault = certainFault(fullText(refspec), direction);
  if (fault) {
    const what = configured ? `every ${command} with` : `this ${command} because of`;
    return { message: `git refuses ${what} '${word}': ${fault}`, ...adviceFor(transfer, refspec) };
  }
  if (destination?.text === "refs/prefetch/") {
    return {
      message: `this stores nothing for '${word}': --prefetch needs a name after the colon`,
      help: "name a destination",
    };
  }
  if (word.text === "tag" && !configured && !invocation?.unfinished) {
    return {
      message: `git refuses this ${command}: the word tag has to be followed by the name of a tag`,
      help: "add the name; for every tag use --tags, and for a branch named tag write refs/heads/tag",
    };
  }
  if (direction !== "push" || destination || !(isFullCommitId(source.text) || source.hole?.kind === "commit")) {
    return undefined;
  }
  const message = `git refuses this push: ${source} is a commit, so it has no name to push under`;
  return { message, ...nameTheBranch(refspec) };
}

function emptyVariable(transfer: Transfer, refspec: Refspec): Verdict | undefined {
  const { word } = refspec;
  // An unquoted variable that is empty leaves no word behind, and an empty source is a deletion.
  if (word.hole && word.splits) return undefined;
  const variable = word.holes.find((hole) => transfer.events.some((event) => isEmptyOn(event, hole)));
  const often = variable &&
    howOften(
      transfer,
      ({ event }) => certainFault(word, transfer.direction, (hole) => isEmptyOn(event, hole)) !== undefined,
    );
  return often && {
    level: often.always ? "error" : "warning",
    outcome: often.always ? "fails" : "may-fail",
    at: refspec,
    message: `git refuses this ${transfer.command}${often.when}: ${variable.label} is empty there, which leaves '${
      word.spell((hole) => hole.id === variable.id ? "" : hole.label)
    }'`,
    help: `run the command only where ${variable.label} is set, or use a variable that every event sets`,
  };
}

export const invalidRefspec: Rule = {
  name: "invalid-refspec",
  level: "error",
  summary: "Git rejects the refspec.",
  explanation:
    `Git splits a refspec at its last colon and checks both sides before it contacts the remote. It needs one \`*\` on each side or none, a destination after the colon of a push, and names without spaces, \`..\`, \`~\` or \`^\`. A push of a bare commit needs a destination, since a commit has no name to reuse. A no-break space or a typographic quote, copied from a web page, becomes a part of the name.

A refspec with variables is reported only if no value could save it, or if a CI variable in it is known to be empty. That is a warning where it is empty on only some of the job's events.`,
  fixes: "Unsafe, and only for pasted text: it replaces a no-break space, and removes typographic quotes.",
  ignorable: "Hardly ever: the command can't work as written.",
  hides: [
    "ambiguous-destination",
    "detached-head",
    "misspelled-namespace",
    "wildcard-prune",
    "fetch-into-branch",
    "overlapping-destinations",
    "octopus-pull",
  ],
  proofs: [{
    given: "main has a commit that origin lacks.",
    setup: "commit",
    bad: { script: "git push origin main:", error: "invalid refspec" },
    good: { script: "git push origin main", remote: { "refs/heads/main": "advanced" } },
  }],

  *check(transfer) {
    for (const refspec of [...transfer.refspecs.filter((one) => one.written), ...refmapOf(transfer.args)]) {
      // Git allows these characters in a name, so it finds no such source, but it does create such a destination.
      const isInSource = pastedCharacter(refspec.source, "") !== undefined;
      const pasted = pastedCharacter(
        refspec.word,
        isInSource ? "this fails" : `${subjectOf(transfer)} uses the wrong name`,
      );
      if (pasted) {
        yield { level: "error", outcome: isInSource ? "fails" : undefined, at: refspec, ...pasted };
        continue;
      }
      const fault = faultIn(transfer, refspec);
      const verdict = fault
        ? { level: "error", outcome: "fails", at: refspec, ...fault } as const
        : emptyVariable(transfer, refspec);
      if (verdict) yield verdict;
    }
  },
};
