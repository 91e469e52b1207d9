import { isEmptyOn } from "../ci/variables.ts";
import { isFullCommitId, isRevisionExpression } from "../git/syntax/ref_name.ts";
import { certainFault, fullText, type Refspec } from "../git/syntax/refspec.ts";
import { howOften } from "../git/clone/situations.ts";
import { withDestination, withRefspec } from "../advice/spelling.ts";
import type { Transfer } from "../git/transfer/transfer.ts";
import type { Rule, Verdict } from "./support/rule.ts";

function helpFor(transfer: Transfer, refspec: Refspec): string {
  const { word, source, destination, wildcard, negative } = refspec;
  const isPush = transfer.direction === "push";
  const instead = (text: string): string => withRefspec(transfer, refspec, text);
  if (word.text.trim().includes(" ")) {
    return `give each refspec ${refspec.configured ? "a line" : "a word"} of its own: ${word.pieces().join(" and ")}`;
  }
  if (negative) return `name only what to leave out: ${instead(`^${source}`)}`;
  if (word.text.startsWith(":") && source.text.startsWith(":")) {
    return `drop the first colon: ${instead(`${word.slice(1)}`)}`;
  }
  if (isPush && destination?.text === "") {
    return `to push it under its own name, drop the colon: ${instead(`${source}`)}`;
  }
  if (isRevisionExpression(source) && !isPush) return "fetch the branch by its name, and pick the commit afterwards";
  if (isRevisionExpression(source) && !destination) {
    return `say which branch gets the commit: ${withDestination(transfer, refspec, "refs/heads/NAME")}`;
  }
  if (wildcard && source.text === "") return "git can't delete by wildcard; name each ref";
  if (wildcard) {
    return `put one * on each side, as in ${
      isPush ? "'refs/heads/*:refs/heads/*'" : "'refs/heads/*:refs/remotes/origin/*'"
    }`;
  }
  return "a refspec is source:destination; `git check-ref-format --branch NAME` tells whether a name is allowed";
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
    `Git splits a refspec at its last colon and checks both sides before it contacts the remote. It needs one \`*\` on each side or none, a destination after the colon of a push, and names without spaces, \`..\`, \`~\` or \`^\`. A push of a bare commit needs a destination, since a commit has no name to reuse.

A refspec with variables is reported only if no value could save it, or if a CI variable in it is known to be empty. That is a warning where it is empty on only some of the job's events.`,
  ignorable: "Hardly ever: the command can't work as written.",
  hides: [
    "ambiguous-destination",
    "detached-head",
    "misspelled-namespace",
    "wildcard-prune",
    "fetch-into-branch",
    "overlapping-destinations",
  ],
  proofs: [{
    given: "main has a commit that origin lacks.",
    setup: "commit",
    bad: { script: "git push origin main:", error: "invalid refspec" },
    good: { script: "git push origin main", remote: { "refs/heads/main": "advanced" } },
  }],

  *check(transfer) {
    const { direction, command } = transfer;
    for (const refspec of transfer.refspecs.filter((one) => one.written)) {
      const { word, source, destination } = refspec;
      const fault = certainFault(fullText(refspec), direction);
      const isBareCommit = direction === "push" && !destination &&
        (isFullCommitId(source.text) || source.hole?.kind === "commit");
      if (fault) {
        const message = `git refuses ${
          refspec.configured ? `every ${command} with` : `this ${command} because of`
        } '${word}': ${fault}`;
        yield { level: "error", at: refspec, message, help: helpFor(transfer, refspec) };
      } else if (isBareCommit) {
        const help = `say which branch gets the commit: ${withDestination(transfer, refspec, "refs/heads/NAME")}`;
        yield {
          level: "error",
          at: refspec,
          help,
          message: `git refuses this push: ${source} is a commit, so it has no name to push under`,
        };
      } else {
        const verdict = emptyVariable(transfer, refspec);
        if (verdict) yield verdict;
      }
    }
  },
};
