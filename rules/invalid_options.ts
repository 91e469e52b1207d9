import { TRANSFER_OPTIONS } from "../git/syntax/transfer_options.ts";
import { Arguments, type OptionFault } from "../git/syntax/options.ts";
import { isDeletion } from "../git/syntax/refspec.ts";
import { refusalsOf } from "../git/transfer/refusals.ts";
import { withWord } from "../advice/spelling.ts";
import type { Transfer } from "../git/transfer/transfer.ts";
import { Word } from "../text/word.ts";
import { replacePart } from "./support/repairs.ts";
import type { Repair } from "../advice/cure.ts";
import type { Rule } from "./support/rule.ts";

const DESTRUCTIVE = [
  "force",
  "force-with-lease",
  "delete",
  "mirror",
  "prune",
  "prune-tags",
  "update-head-ok",
  "refmap",
];

function reasonFor({ kind, word, meant }: OptionFault, command: string): string {
  return {
    "unknown": `git ${command} has no option ${word}`,
    "ambiguous": `${word} could mean ${meant.slice(0, 3).join(" or ")}`,
    "one-dash": `${word} has one dash, and a long option needs two`,
    "typographic": `${word} starts with a typographic dash, so git takes it for a name`,
    "needs-value": `${word} needs a value after it`,
    "takes-no-value": `${meant[0]} takes no value`,
  }[kind];
}

/** How much of the word the first of `meant` replaces. */
function nameLength({ kind, word }: OptionFault): number {
  return kind === "takes-no-value" ? word.text.length : word.text.split("=")[0]!.length;
}

function isMisspelledDash({ kind }: OptionFault): boolean {
  return kind === "one-dash" || kind === "typographic";
}

/** Whether the command, once its dashes are mended, is sure to destroy nothing. */
function isHarmlessOnceMended({ args, command, refspecs, prune, mirror, open, repo }: Transfer): boolean {
  const mended = new Arguments(
    args.words.map((word) => {
      const fault = args.faults.find((one) => one.word === word && isMisspelledDash(one));
      return fault ? Word.join([fault.meant[0]!, word.slice(nameLength(fault))], word.span) : word;
    }),
    TRANSFER_OPTIONS[command],
  );
  const overwrites = refspecs.some((one) =>
    isDeletion(one) || (one.plus && !one.destination?.text.startsWith("refs/remotes/"))
  );
  const prunesTags = repo.config.on("fetch.prunetags");
  return !mended.on(...DESTRUCTIVE) && mended.faults.length === 0 && !overwrites && !mirror && !open &&
    !(prune && (prunesTags || !prune.configured));
}

function repairFor(transfer: Transfer, fault: OptionFault): Repair | undefined {
  const repair = isMisspelledDash(fault) ? replacePart(fault.word, 0, nameLength(fault), fault.meant[0]!) : undefined;
  return repair && { ...repair, safe: isHarmlessOnceMended(transfer) };
}

export const invalidOptions: Rule = {
  name: "invalid-options",
  level: "error",
  summary: "Git rejects an option, or the combination of options.",
  explanation:
    `Git stops before it does anything when an option is unknown, is cut too short to be unique, or has the wrong dashes, as happens when a command is copied from a web page. It also rejects options that contradict each other, such as any two of \`--all\`, \`--mirror\`, \`--tags\` and \`--delete\`.

Options are read as git 2.55 reads them, so unique prefixes like \`--tag\` and \`--no-\` forms are fine.`,
  ignorable: "When the script runs a git that is newer than 2.55, or a wrapper that takes options of its own.",
  proofs: [{
    given: "You have a new commit and a new tag.",
    setup: "commit; git tag v1.1.0",
    bad: { script: "git push --all --tags origin", error: "--tags" },
    good: {
      script: "git push --all origin\ngit push --tags origin",
      remote: { "refs/heads/main": "advanced", "refs/tags/v1.1.0": "created" },
    },
  }],

  *check(transfer) {
    const { args, command, invocation, verb } = transfer;
    if (invocation?.unordered || verb !== command) return;
    const faults = args.faults.filter((fault) => !(fault.kind === "needs-value" && invocation?.unfinished));
    for (const fault of faults) {
      const { word, meant: [meant] } = fault;
      yield {
        level: "error",
        at: word,
        message: `git refuses this command: ${reasonFor(fault, command)}`,
        help: meant
          ? `did you mean ${withWord(transfer, word, `${meant}${word.slice(nameLength(fault))}`)}?`
          : `\`git ${command} -h\` lists the options`,
        fix: repairFor(transfer, fault),
      };
    }
    if (transfer.misplaced || faults.length > 0) return;
    for (const { at, reason, advice, drop, because } of refusalsOf(transfer)) {
      const help = drop ? `${advice}: ${withWord(transfer, drop, "")}` : advice;
      yield {
        level: "error",
        at,
        related: [[because, "it is made a mirror here"]],
        message: `git refuses this command: ${reason}`,
        help,
      };
    }
  },
};
