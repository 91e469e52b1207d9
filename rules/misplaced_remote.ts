import { addBefore, drop, replace, replacePart, type WordEdit } from "../advice/edits.ts";
import { findOften } from "../git/clone/situations.ts";
import type { Misplacement } from "../git/transfer/operands.ts";
import type { Transfer } from "../git/transfer/transfer.ts";
import { HOLE } from "../text/word.ts";
import type { Rule, Verdict } from "./support/rule.ts";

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

/** Hosting services' programs add a remote of their own name, and git-review adds `gerrit`. */
const ADDED_BY_TOOL = /^(?:heroku|dokku|scalingo|gigalixir|platform|upsun|gerrit)$/;

/** Only in a clone that we saw being made, and where no tool may have added it. */
function* neverAdded(transfer: Transfer): Iterable<Verdict> {
  const { remote: { kind, word, key }, repo: { config, kind: repoKind }, invocation, args } = transfer;
  if (kind !== "name" || !word?.known || config.remotes.includes(key) || ADDED_BY_TOOL.test(key) || /[/.:]/.test(key)) {
    return;
  }
  if (
    !invocation || invocation.unordered || invocation.guard || invocation.job.mayAddRemotes || args.faults.length > 0
  ) return;
  const mayBeAnyName = config.remotes.some((name) => name.includes(HOLE)) || config.get(`remotes.${key}`);
  // With no remote at all, `git init` may have run in a repository that was there already.
  if (config.remotes.length === 0) return;
  const maker = findOften(transfer, ({ table }) => table.maker);
  if (!maker?.always || mayBeAnyName || (repoKind === "checkout" && !invocation.job.isHosted)) return;
  yield {
    level: "error",
    outcome: "fails",
    at: word,
    related: [[maker.found, "the repository starts here"]],
    message: `this fails: nothing added a remote named ${word} to this repository, which has only ${
      config.remotes.join(" and ")
    }`,
    help: `add it first with \`git remote add ${word} URL\`, or use ${config.remotes[0]}`,
  };
}

export const misplacedRemote: Rule = {
  name: "misplaced-remote",
  level: "error",
  summary: "The remote is missing, or doesn't come first.",
  explanation:
    `The first word after the options is always the repository, and refs come after it. Git takes \`main\` in \`git push main origin\` for a folder, and \`HEAD:main\` in \`git push HEAD:main\` for a host to log in to. \`origin/main\` is one word for a local tracking ref, not a remote and a branch.

The rule needs evidence, such as a known remote in second place. \`git push production main\` is fine, except in a fresh clone to which nothing added that remote.`,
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
    if (!misplaced) return yield* neverAdded(transfer);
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

  *checkCommand({ needs, span }) {
    for (const { want } of needs) {
      if (want.kind !== "remote-name") continue;
      yield {
        level: "error",
        at: { span },
        message: "this fails: the name of the remote is missing before its URL",
        help: "name the remote first",
        cure: { edits: [addBefore(want.before, "origin")] },
      };
    }
  },
};
