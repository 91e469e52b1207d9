import { spellEdited, spellWord } from "../advice/spelling.ts";
import type { Rule } from "./support/rule.ts";

export const misplacedRemote: Rule = {
  name: "misplaced-remote",
  level: "error",
  summary: "The remote is missing, or doesn't come first.",
  explanation:
    `The first word after the options is always the repository, and refs come after it. Git takes \`main\` in \`git push main origin\` for a folder, and \`HEAD:main\` in \`git push HEAD:main\` for a host to log in to. \`origin/main\` is one word for a local tracking ref, not a remote and a branch.

The rule needs evidence, such as a known remote in second place. \`git push production main\` is fine.`,
  ignorable: "When the first word really is a remote or a folder of that name, defined where the linter can't see it.",
  proofs: [{
    given: "main has a commit that origin lacks.",
    setup: "commit",
    bad: { script: "git push origin/main", error: "origin/main" },
    good: { script: "git push origin main", remote: { "refs/heads/main": "advanced" } },
  }],

  *check(transfer) {
    const { misplaced, remote, command, args } = transfer;
    if (!misplaced) return;
    const { kind, word: first } = misplaced;
    const remoteName = remote.word ? spellWord(remote.word) : "origin";
    const refs = kind === "joined" ? first.slice(remote.word!.text.length + 1).pieces() : [first];
    const meant = spellEdited(transfer, (word) => {
      if (word === first) return [remoteName, ...refs.map(spellWord)].join(" ");
      return kind === "swapped" && word === args.operands[1] ? "" : undefined;
    });
    yield {
      level: "error",
      at: first,
      message: `this fails: git takes '${first}' for the repository to ${command} ${
        command === "push" ? "to" : "from"
      }`,
      help: `the remote comes first, as a word of its own: ${meant}`,
    };
  },
};
