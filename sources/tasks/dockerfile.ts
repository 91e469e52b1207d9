import { DockerfileParser } from "dockerfile-ast";
import { newRepo } from "../../git/clone/repo_state.ts";
import { offsetAt } from "../../text/source.ts";
import { Word } from "../../text/word.ts";
import { Machine } from "../machine.ts";
import { unescape } from "../program/escapes.ts";
import type { Reader } from "../reading.ts";
import { runArgv, runShell } from "../shell/mod.ts";
import { expandVariables } from "../variables.ts";

interface Range {
  readonly start: { readonly line: number; readonly character: number };
  readonly end: Range["start"];
}

export const readDockerfile: Reader = (file, reading) => {
  const dockerfile = DockerfileParser.parse(file.text);
  const wordAt = ({ start, end }: Range): Word =>
    Word.at(file, offsetAt(file, start.line + 1, start.character + 1), offsetAt(file, end.line + 1, end.character + 1));
  for (const comment of dockerfile.getComments()) reading.comment(wordAt(comment.getRange()));
  // Docker drops a continuation together with the comment lines and blank lines after it.
  const continuation = new RegExp(
    String.raw`${dockerfile.getEscapeCharacter() === "`" ? "`" : "\\\\"}[ \t]*\n(?:[ \t]*(?:#.*)?\n)*`,
    "g",
  );

  let machine = new Machine(reading, newRepo("unknown"));
  for (const instruction of dockerfile.getInstructions()) {
    const keyword = instruction.getKeyword();
    const whole = wordAt(instruction.getRange());
    const body = whole.replace(continuation, () => "").replace(/^\w+\s+(?:--\S+\s+)*/g, () => "");
    if (keyword === "FROM") machine = new Machine(reading, newRepo("unknown"));
    else if (keyword === "WORKDIR") machine.changeFolder(expand(body.trim(), machine));
    else if (keyword === "ENV" || keyword === "ARG") define(body, machine);
    else if (/^(?:RUN|CMD|ENTRYPOINT)$/.test(keyword)) machine.at(whole.span, () => run(body, machine), true);
  }
};

function expand(text: Word, machine: Machine): Word {
  return expandVariables(text, machine).replace(/["']/g, () => "");
}

function define(body: Word, machine: Machine): void {
  const isOldForm = /^\w+\s+[^=]*$/.test(body.text);
  for (const setting of isOldForm ? [body] : body.pieces(/\w+=(?:"[^"]*"|'[^']*'|\S*)/g)) {
    const separator = setting.text.search(/[=\s]/);
    machine.assign(setting.text.slice(0, separator), expand(setting.slice(separator + 1).trim(), machine));
  }
}

function run(body: Word, machine: Machine): void {
  if (/^\[\s*"/.test(body.text)) {
    const words = body.pieces(/"(?:\\.|[^"\\])*"/g).map((string) =>
      new Word(unescape(string.slice(1, string.text.length - 1), '"').fragments, string.span)
    );
    runArgv(machine, words, body.span, { dialect: "argv" });
  } else {
    // A here-document with no command is itself the script.
    const opener = /^<<\S+[ \t]*\n/.exec(body.text)?.[0];
    runShell(machine, opener ? body.slice(opener.length, body.text.trimEnd().lastIndexOf("\n")) : body);
  }
}
