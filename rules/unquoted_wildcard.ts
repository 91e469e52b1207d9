import { quote } from "../advice/edits.ts";
import { missingPrefix } from "../git/syntax/ref_name.ts";
import { lossesOf } from "../git/transfer/losses.ts";
import type { Rule } from "./support/rule.ts";

export const unquotedWildcard: Rule = {
  name: "unquoted-wildcard",
  level: "warning",
  summary: "The shell expands a refspec's `*` before git sees it.",
  explanation:
    `To the shell, an unquoted \`*\` is a pattern for file names. \`git push origin v*\` pushes whichever files start with v. Quotes alone don't fix that one: git compares a wildcard with full names, so it has to read \`'refs/tags/v*'\`.

A pattern that starts with \`refs/\` matches no file, and plain sh and bash then pass it on unchanged. But zsh and \`failglob\` stop with an error, and \`nullglob\` drops the word.`,
  fixes:
    "Unsafe: it quotes the pattern and completes it, so the command then reaches refs that it didn't before. A forced or pruning command gets no fix.",
  ignorable: "When the files in the folder really are named after the refs.",
  hides: ["misspelled-namespace"],
  proofs: [{
    given: "You have a new tag v1.1.0, and a file named vendor.txt.",
    setup: "git tag v1.1.0; touch vendor.txt",
    bad: { script: "git push origin v*", error: "vendor.txt" },
    good: { script: "git push origin 'refs/tags/v*'", remote: { "refs/tags/v1.1.0": "created" } },
  }],

  *check(transfer) {
    const unmatched = transfer.invocation?.unmatchedGlob;
    if (!unmatched || !/^z?sh$/.test(transfer.invocation!.dialect)) return;
    for (const refspec of transfer.refspecs) {
      const { word } = refspec;
      if (!word.fragments.some((part) => part.glob && part.text === "*")) continue;
      const matchesFiles = !/^(?:[+^]|refs\/|\uFFFC)|:/.test(word.text);
      if (!matchesFiles && unmatched === "passes") continue;
      const prefix = matchesFiles ? missingPrefix(word) : "";
      // Git doesn't see the pattern today, so quoting it would newly delete or overwrite whatever it stands for.
      const isHarmless = lossesOf(transfer).every((loss) => loss.refspec !== refspec);
      const effect = matchesFiles
        ? `replaces ${word} with the names of files, and git never matches it against refs`
        : unmatched === "fails"
        ? `finds no file that matches ${word}, and stops before git runs`
        : `finds no file that matches ${word}, and runs git without it`;
      yield {
        level: "warning",
        outcome: matchesFiles ? "may-fail" : unmatched === "fails" ? "fails" : undefined,
        at: refspec,
        message: `the shell ${effect}`,
        help: prefix ? `quote it, and put ${prefix} before it` : "quote it",
        cure: { edits: [quote(word, prefix)], fix: isHarmless ? "unsafe" : undefined, isLossMeant: true },
      };
    }
  },
};
