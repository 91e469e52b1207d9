import type * as Syntax from "unbash";
import type { Word } from "../../text/word.ts";
import { fitsPattern } from "../../text/glob.ts";
import { joinAll, withChecked } from "../state.ts";
import { runNode } from "./control_flow.ts";
import type { Expander } from "./expansion.ts";
import { follow, isPrintedByGit, requestIn } from "./guards.ts";
import type { Shell } from "./interpreter.ts";
import { answers, type Outcome, whichever } from "./outcome.ts";

type Fit = "yes" | "no" | "maybe";

export function runCase(shell: Shell, expander: Expander, node: Syntax.Case): Outcome {
  const { machine } = shell;
  const subject = expander.whole(node.word);
  const isDecidable = shell.skipsRuledOut && node.items.every(({ terminator = ";;" }) => terminator === ";;");
  const fitOf = ({ pattern }: Syntax.CaseItem): Fit => {
    if (pattern.some((word) => word.text === "*")) return "yes";
    const fits = isDecidable ? pattern.map((word) => fit(subject, word, shell.context.readsArguments)) : ["maybe"];
    return fits.includes("yes") ? "yes" : fits.includes("maybe") ? "maybe" : "no";
  };
  const possible = node.items.filter((item) => fitOf(item) !== "no");
  const sure = possible.findIndex((item) => fitOf(item) === "yes");
  const arms = isDecidable && sure >= 0 ? possible.slice(0, sure + 1) : possible;
  if (isDecidable && sure === 0) return answers(whichever(runNode(shell, expander, arms[0]!.body)));

  machine.doubt([subject]);
  const asksGit = subject.holes.some(isPrintedByGit);
  const subjectsRequest = requestIn(expander.spanOf(node.word));
  let rest = machine.state;
  const ends = arms.map(({ pattern, body }) => {
    for (const word of pattern) machine.reading.setAside(expander.spanOf(word));
    const takesEmpty = pattern.some(({ value }) => value === "" || value === "*");
    const entry = takesEmpty ? rest : withChecked(rest, subject);
    if (takesEmpty) rest = withChecked(rest, subject);
    const isForceFlag = pattern.some(({ value }) => /^(?:-f|-*force)$/.test(value));
    const request = subjectsRequest ?? (isForceFlag ? "flag" : undefined);
    return follow(
      shell,
      { success: entry, failure: rest, asksGit, request },
      true,
      () => runNode(shell, expander, body),
    );
  });
  shell.output = {};
  return answers(joinAll([...ends.map(whichever), ...sure >= 0 ? [] : [rest]]));
}

/** Among a script's arguments, a value that we don't know is taken for an operand, not for a flag. */
function fit(subject: Word, { parts = [], value, text }: Syntax.Word, isArgument: boolean): Fit {
  if (subject.text.startsWith("\uFFFC")) return isArgument && value.startsWith("-") ? "no" : "maybe";
  const hasOtherWildcard = parts.some((part) =>
    part.type === "Glob" ? part.kind !== "star" : part.type === "ExtendedGlob"
  );
  if (hasOtherWildcard || /[$`\uFFFC]|\\\*/.test(text)) return "maybe";
  if (fitsPattern(subject.text, value)) return "yes";
  const [knownStart = "", fixedStart = ""] = [subject.text.split("\uFFFC")[0], value.split("*")[0]];
  const mayFit = subject.known === undefined &&
    (knownStart.startsWith(fixedStart) || fixedStart.startsWith(knownStart));
  return mayFit ? "maybe" : "no";
}
