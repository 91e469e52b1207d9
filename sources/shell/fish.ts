import { newHole } from "../../text/hole.ts";
import { Word } from "../../text/word.ts";
import { Machine } from "../machine.ts";
import { mentionsTransfer, type Reader } from "../reading.ts";
import { runShell } from "./mod.ts";
import { parsesAsShell } from "./syntax.ts";

const QUOTED = String.raw`"(?:\\[^]|[^"\\])*"|'(?:\\[^]|[^'\\])*'`;
const SUBSTITUTION = String.raw`\$?\((?:[^()\n]|\([^()\n]*\))*\)`;
const COMMAND_OR_COMMENT = new RegExp(
  String.raw`#.*|(?![\s#])(?:\\[^]|${QUOTED}|${SUBSTITUTION}|>&|[^\n;&|#]|(?<=\S)#)+`,
  "g",
);
const KEYWORDS = /^(?:(?:and|or|not|if|else|while|begin|!)\s+)*/;
/** `alias`, `abbr` and their like, up to the end of the name that they define. */
const DEFINITION = /^[\w.]*(?:alias|abbr\w*)\s+(?:(?:--position|-p)\s+\w+\s+|-\S*\s+)*[^\s=]+(?:\s+|=)/;

/** Reads each command of a fish script on its own. Its variables and control flow are not followed. */
export const readFish: Reader = (file, reading) => {
  for (const piece of Word.at(file).pieces(COMMAND_OR_COMMENT)) {
    if (piece.text.startsWith("#")) reading.comment(piece);
    else if (mentionsTransfer(piece.text)) runFishCommand(new Machine(reading), piece.trim());
  }
};

function runFishCommand(machine: Machine, whole: Word): void {
  const keywords = KEYWORDS.exec(whole.text)![0];
  const definition = DEFINITION.exec(whole.text.slice(keywords.length))?.[0] ?? "";
  const body = whole.slice(keywords.length + definition.length);
  const command = definition && /^(["']).*\1$/s.test(body.text) ? body.slice(1, body.text.length - 1) : body;
  machine.unfinished = definition !== "";
  const script = command.replace(
    new RegExp(String.raw`${QUOTED}|${SUBSTITUTION}|\$argv\b(?!\[)|\$\w+\[.*?\]`, "g"),
    expand,
  );
  const failureHandled = /\b(?:if|while)\b/.test(keywords);
  if (parsesAsShell(script)) machine.at(whole.span, () => runShell(machine, script, { failureHandled }));

  function expand({ 0: text, index }: RegExpExecArray, span: Word["span"]): Word | undefined {
    if (/^["']/.test(text)) return undefined;
    const inner = command.slice(index + text.indexOf("(") + 1, index + text.length - 1);
    if (text.endsWith(")") && mentionsTransfer(text)) runFishCommand(new Machine(machine.reading), inner);
    return Word.unknown(newHole(text, { id: text }), span);
  }
}
