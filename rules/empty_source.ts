import { isEmptyOn } from "../ci/variables.ts";
import type { Refspec } from "../git/syntax/refspec.ts";
import { howOften } from "../git/clone/situations.ts";
import { replaceStart } from "../advice/edits.ts";
import { describeTarget, targetOf } from "../git/transfer/targets.ts";
import type { Transfer } from "../git/transfer/transfer.ts";
import type { Hole } from "../text/hole.ts";
import { Word } from "../text/word.ts";
import type { Rule, Verdict } from "./support/rule.ts";

function adviceFor(push: Transfer, refspec: Refspec, hole: Hole): Pick<Verdict, "help" | "cure"> {
  const { label } = hole;
  const isShell = push.invocation?.dialect === "sh" || push.invocation?.dialect === "zsh";
  const name = isShell && refspec.source.hole ? /^\$\{?(\w+)\}?$/.exec(label)?.[1] : undefined;
  if (name) {
    const guarded = Word.unknown({ ...hole, label: `\${${name}:?}`, empty: "never" }, refspec.span);
    const cure = { edits: [replaceStart(refspec, "source", 1, guarded)] };
    return { help: `write it as ${guarded}, which stops the shell when it is empty`, cure };
  }
  if (isShell && /^\$\(|^`/.test(label)) {
    return {
      help: "keep the output in a variable first, and use it as ${commit:?}, which stops the shell when it is empty",
    };
  }
  return { help: `test that ${label} holds something before the push` };
}

export const emptySource: Rule = {
  name: "empty-source",
  level: "error",
  summary: "The source of a push can be empty, which deletes the destination.",
  explanation:
    `\`git push origin :name\` deletes \`name\`. So when the command or variable before the colon yields nothing, a push turns into a deletion, and exits 0. \`set -e\` doesn't help where the command stands inside the push, or behind \`local\` or \`export\`.

It is a warning for commands known to print nothing when they fail or find nothing: \`git subtree split\`, \`splitsh-lite\`, \`git ls-remote\`, \`git describe\` and \`git branch --show-current\`. It is a note for other commands and for variables from outside, and an error for a CI variable that is empty in that job. \`\${name:?}\`, a \`-n\` or \`-z\` test, and a plain assignment whose failure stops the script all count as checks.`,
  ignorable: "When the value is checked in a place that the linter can't see, such as the script that calls this one.",
  proofs: [{
    given: "The folder named in the script was renamed, so the split fails.",
    bad: {
      script: 'set -e\ngit push origin "$(git subtree split --prefix site):refs/heads/shared"',
      remote: { "refs/heads/shared": "deleted" },
    },
    good: {
      script: 'set -e\ncommit=$(git subtree split --prefix site)\ngit push origin "$commit:refs/heads/shared"',
      error: "does not exist",
    },
  }],

  *check(push) {
    if (push.direction !== "push" || push.dryRun) return;
    for (const refspec of push.refspecs) {
      const { source, destination } = refspec;
      const [hole] = source.holes;
      if (!hole || !destination?.text || refspec.mappedBy || source.emptiness === "never") continue;
      // If the destination needs the same value, an empty one spoils it too, and nothing is deleted.
      if (destination.holes.some(({ id }) => id === hole.id)) continue;
      const often = howOften(push, ({ event }) => source.holes.every((one) => isEmptyOn(event, one)));
      const isSetHere = hole.ciVariable !== undefined && push.events.length > 0;
      const isAttached = hole.role === "current-branch" &&
        howOften(push, ({ head }) => head.kind === "attached")?.always;
      if (!often && (isSetHere || isAttached || source.emptiness === "unknown")) continue;
      const deletes = `this deletes ${describeTarget(push, targetOf(refspec, push.repo))} on ${push.remote.label}`;
      const fromCommand = source.emptiness === "on-failure";
      yield {
        level: often?.always ? "error" : often || fromCommand ? "warning" : "note",
        outcome: "harms",
        at: refspec,
        message: often
          ? `${often.when.trim()}, ${deletes}: ${source} is empty there, and a push with an empty source is a deletion`
          : `${deletes} if ${
            fromCommand ? `${hole.printedBy ?? source} prints nothing` : `${source} is empty`
          }: a push with an empty source is a deletion`,
        ...often ? { help: `run the push only where ${source} is set, or push HEAD` } : adviceFor(push, refspec, hole),
      };
    }
  },
};
