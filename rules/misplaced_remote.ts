import { addBefore, drop, replace, replacePart, type WordEdit } from "../advice/edits.ts";
import type { Misplacement } from "../git/transfer/operands.ts";
import type { Transfer } from "../git/transfer/transfer.ts";
import type { Rule } from "./support/rule.ts";

function adviceFor({ remote }: Transfer, { kind, word, option }: Misplacement): [help: string, edits: WordEdit[]] {
  switch (kind) {
    case "swapped":
      return ["put the remote first", [replace(word, remote.word!), replace(remote.word!, word)]];
    case "missing":
      return ["name the remote first", [addBefore(word, remote.label)]];
    case "joined": {
      const refs = word.slice(remote.word!.text.length + 1).pieces();
      const edits = [
        addBefore(word, remote.word!, ...refs.slice(0, -1)),
        refs.length > 0 ? replace(word, refs.at(-1)!) : drop(word),
      ];
      return ["give the remote as a word of its own", edits];
    }
    case "value": {
      const end = option!.word.text.length;
      const edits = [replacePart(option!.word, end, end, [option!.letterAt ? "" : "=", word]), drop(word)];
      return [`--${option!.name} takes its value only after an =, so write --${option!.name}=${word}`, edits];
    }
  }
}

export const misplacedRemote: Rule = {
  name: "misplaced-remote",
  level: "error",
  summary: "The remote is missing, or doesn't come first.",
  explanation:
    `The first word after the options is always the repository, and refs come after it. Git takes \`main\` in \`git push main origin\` for a folder, and \`HEAD:main\` in \`git push HEAD:main\` for a host to log in to. \`origin/main\` is one word for a local tracking ref, not a remote and a branch.

The rule needs evidence, such as a known remote in second place. \`git push production main\` is fine.`,
  fixes:
    "Unsafe: it puts the remote first, and has to guess the remote where the command names none. A command that would then delete or overwrite a ref gets no fix.",
  ignorable: "When the first word really is a remote or a folder of that name, defined where the linter can't see it.",
  proofs: [{
    given: "main has a commit that origin lacks.",
    setup: "commit",
    bad: { script: "git push origin/main", error: "origin/main" },
    good: { script: "git push origin main", remote: { "refs/heads/main": "advanced" } },
  }],

  *check(transfer) {
    const { misplaced, command } = transfer;
    if (!misplaced) return;
    const [help, edits] = adviceFor(transfer, misplaced);
    yield {
      level: "error",
      outcome: "fails",
      at: misplaced.word,
      message: `this fails: git takes '${misplaced.word}' for the repository to ${command} ${
        command === "push" ? "to" : "from"
      }`,
      help,
      cure: { edits, fix: "unsafe", isLossMeant: true },
    };
  },
};
