import { drop, dropFlag, replace, replacePart } from "../advice/edits.ts";
import { booleanOf } from "../git/clone/config.ts";
import type { OptionFault } from "../git/syntax/options.ts";
import { refusalsOf } from "../git/transfer/refusals.ts";
import { looksLikePath } from "../git/transfer/remote.ts";
import type { Transfer } from "../git/transfer/transfer.ts";
import { textOf } from "../text/source.ts";
import { describeSpace, pastedCharacter } from "./support/pasted_text.ts";
import type { Rule, Verdict } from "./support/rule.ts";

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

function adviceFor({ kind, word, meant: all }: OptionFault, command: string): Pick<Verdict, "help" | "cure"> {
  const [meant] = all;
  if (kind === "needs-value") return { help: "put the value after it, or drop it" };
  if (!meant) return { help: `drop it, or look up the one you meant with \`git help ${command}\`` };
  if (kind === "ambiguous") return { help: "write out the one that you mean" };
  const nameEnd = word.text.search(/=|$/);
  if (kind === "takes-no-value") {
    const isOn = booleanOf(word.slice(nameEnd + 1));
    if (isOn === undefined) return { help: `pass ${meant} alone where you want it, and leave it out otherwise` };
    if (!isOn) return { help: "to leave it off, drop it", cure: { edits: [drop(word)] } };
    return { help: "drop the value", cure: { edits: [replace(word, meant)], isLossMeant: true } };
  }
  const edits = [replacePart(word, 0, nameEnd, meant)];
  if (kind === "unknown") return { help: `if you meant ${meant}, write that`, cure: { edits, isLossMeant: true } };
  return { help: `write it as ${meant}`, cure: { edits, fix: "safe", isLossMeant: true } };
}

/** Look-alike characters around the command's name, in its options and in its remote. */
function* pastedCharacters({ args, invocation, command }: Transfer): Iterable<Verdict> {
  const span = invocation?.unseparated;
  if (span) {
    yield {
      level: "error",
      outcome: "fails",
      at: { span },
      message: `this fails: ${describeSpace(textOf(span))} stands next to ${command}, and it doesn't separate words`,
      help: "type an ordinary space in its place",
      cure: { elsewhere: [{ span, text: " " }], fix: "unsafe" },
    };
  }
  for (const word of [...args.faults.map((fault) => fault.word), ...args.operands.slice(0, 1)]) {
    const verdict = looksLikePath(word) ? undefined : pastedCharacter(word, "this fails");
    if (verdict) yield { level: "error", outcome: "fails", at: word, ...verdict };
  }
}

export const invalidOptions: Rule = {
  name: "invalid-options",
  level: "error",
  summary: "Git rejects an option, or the combination of options.",
  explanation:
    `Git stops before it does anything when an option is unknown, is cut too short to be unique, or has the wrong dashes, as happens when a command is copied from a web page. A no-break space or a typographic quote from there does the same. It also rejects options that contradict each other, such as any two of \`--all\`, \`--mirror\`, \`--tags\` and \`--delete\`, and values that an option doesn't take, such as \`--depth=0\`.

Options are read as git 2.55 reads them, so unique prefixes like \`--tag\` and \`--no-\` forms are fine.`,
  fixes:
    "Safe: it corrects the dashes of an option. A command that would then delete or overwrite a ref gets no fix, and where a variable may add options the fix is unsafe.",
  ignorable: "When the script runs a git that is newer than 2.55, or a wrapper that takes options of its own.",
  hides: ["misplaced-remote"],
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
    const { args, invocation, verb } = transfer;
    if (invocation?.unordered || verb.startsWith("remote")) return;
    const pasted = [...pastedCharacters(transfer)];
    if (pasted.length > 0) return yield* pasted;
    const refused = (reason: string, { conditional }: { conditional?: boolean } = {}) =>
      ({
        level: "error",
        outcome: conditional ? "may-fail" : "fails",
        message: `git refuses this command: ${reason}`,
      }) as const;
    const faults = args.faults.filter((fault) => !(fault.kind === "needs-value" && invocation?.unfinished));
    for (const fault of faults) {
      yield { ...refused(reasonFor(fault, verb), fault.word), at: fault.word, ...adviceFor(fault, verb) };
    }
    if (transfer.misplaced || faults.length > 0) return;
    for (const { at, reason, advice, culprit, instead, because } of refusalsOf(transfer)) {
      const cure = culprit && { edits: dropFlag(args.words, culprit, ...instead ? [instead] : []) };
      yield { ...refused(reason), at, related: [[because, "it is made a mirror here"]], help: advice, cure };
    }
  },
};
