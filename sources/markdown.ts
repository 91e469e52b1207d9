import MarkdownIt, { type Token } from "markdown-it";
import { newHole } from "../text/hole.ts";
import { offsetAt, type SourceFile, type Span } from "../text/source.ts";
import { Word } from "../text/word.ts";
import { Machine } from "./machine.ts";
import type { Reader } from "./reading.ts";
import { runShell } from "./shell/mod.ts";
import { parsesAsShell } from "./shell/syntax.ts";

const SHELL_LANGUAGE = /^(?:|(?:ba|z|k)?sh|shell|shell-?script|console|(?:sh|bash|shell)-?session|terminal|te?xt)$/i;
const WINDOWS_LANGUAGE = /^(?:powershell|pwsh|ps1?|bat|batch|cmd)\b/i;
/** `$ `, `% ` or `> `, perhaps after a virtual environment and `user@host:folder`. */
const PROMPT = /^[ \t]*(?:\([\w.-]+\) )?(?:[\w.-]+@[\w.-]+:?[\w~/.-]* ?|~[\w/.-]* ?)?[$%>❯] +/;
const PLACEHOLDER = new RegExp(
  [
    String.raw`(?<!<)<[A-Za-z][^<>\n|&;]{0,60}(?<! \d?)>`,
    String.raw`\$?\{\{[^{}\n]{1,60}\}\}`,
    String.raw`(?<![$@^])\{[A-Za-z][\w .-]{0,60}\}`,
    String.raw`\[[\w-][^[\]\n]{0,60}\]`,
    String.raw`(?<=\b|\bv)(?:X\.Y(?:\.Z)?|x\.y(?:\.z)?|X\.X\.X|x\.x\.x)\b`,
    String.raw`(?<=\s)(?:\.\.\.|…)(?!\S)`,
  ].join("|"),
  "g",
);

/** Reads the shell blocks of a Markdown file, in order. */
export const readRunbook: Reader = (file, reading) => {
  const machine = new Machine(reading);
  // The sentences name commands too, but often to say what another tool does, or what to avoid.
  reading.setAside(Word.at(file).span);
  for (const token of new MarkdownIt({ html: true }).disable("inline").parse(file.text, {})) {
    if (!isShellBlock(token)) continue;
    const typed = withoutPrompts(linesOf(file, token));
    // A plain git command is written the same way for every shell.
    const lines = WINDOWS_LANGUAGE.test(token.info.trim()) ? typed.filter(isPlainGitLine) : typed;
    const span = spanOf(file, token);
    const whole = asScript(lines, span);
    const script = parsesAsShell(whole) ? whole : asScript(lines.filter(isGitLine).map(withoutRemark), span);
    machine.at(span, () => runShell(machine, script));
    // Between two blocks, the reader may be told to do anything by hand.
    machine.forgetHead();
  }
};

function isShellBlock({ type, info }: Token): boolean {
  const language = /[\w-]*/.exec(info.trim())![0];
  return type === "code_block" ||
    (type === "fence" && (SHELL_LANGUAGE.test(language) || WINDOWS_LANGUAGE.test(language)));
}

function isGitLine({ text }: Word): boolean {
  return /^\s*git\s/.test(text);
}

function isPlainGitLine(line: Word): boolean {
  return isGitLine(line) && !/[`^%(){}\\]|\$env:/.test(line.text);
}

function withoutRemark(line: Word): Word {
  return line.replace(/\s\(.*/g, () => "");
}

function spanOf(file: SourceFile, { map }: Token): Span {
  return { file, start: offsetAt(file, map![0] + 1, 1), end: offsetAt(file, map![1] + 1, 1) };
}

/** Each line of a block is the end of a line of the file: a list's indent and a quotation's `>` come before it. */
function linesOf(file: SourceFile, token: Token): Word[] {
  const firstLine = token.map![0] + (token.type === "fence" ? 2 : 1);
  return token.content.split("\n").slice(0, token.content.endsWith("\n") ? -1 : undefined).map((text, index) => {
    const next = offsetAt(file, firstLine + index + 1, 1);
    const end = file.text[next - 1] === "\n" ? next - 1 : next;
    return Word.at(file, end - text.trimStart().length, end);
  });
}

/** In a block with prompts, the other lines are output, unless they continue a command. */
function withoutPrompts(lines: readonly Word[]): readonly Word[] {
  if (!lines.some(({ text }) => PROMPT.test(text) && !text.startsWith(">"))) {
    return lines.map((line) => /^> +git\s/.test(line.text) ? line.slice(2) : line);
  }
  const commands: Word[] = [];
  let continues = false;
  for (const line of lines) {
    const prompt = PROMPT.exec(line.text)?.[0] ?? "";
    const isTyped: boolean = prompt !== "" || continues || line.text.startsWith("#");
    if (isTyped) commands.push(line.slice(prompt.length));
    continues = isTyped && /(?:\\|&&|\|)$/.test(line.text);
  }
  return commands;
}

function asScript(lines: readonly Word[], block: Span): Word {
  const parts = lines.flatMap((line) => [line, Word.literal("\n", { ...line.span, start: line.span.end })]);
  const script = Word.join(parts, block);
  return script.replace(PLACEHOLDER, ([text], span) => Word.unknown(newHole(text, { id: text, empty: "never" }), span));
}
