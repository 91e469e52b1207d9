// The net under every reader. Text that looks like a transfer, and that the reader neither replayed nor set aside, is
// read here as one command with nothing known around it.

import { newRepo } from "../git/clone/repo_state.ts";
import { lineAt, type Span } from "../text/source.ts";
import { Word } from "../text/word.ts";
import { Machine } from "./machine.ts";
import type { Reading } from "./reading.ts";
import { runArgv, runShell } from "./shell/mod.ts";
import { parsesAsShell } from "./shell/syntax.ts";
import { withHoles } from "./shell/templates.ts";
import { type StrayCommand, strayCommandAt } from "./stray_commands.ts";

/** How templates and other languages put a value into a command. */
const TEMPLATE_VALUE = new RegExp(
  [
    String.raw`\$?\{\{.{0,200}?\}\}`,
    String.raw`<%.{0,200}?%>`,
    String.raw`(?<![@^])[#$%]?\{[^{}\n]{0,200}\}`,
    String.raw`%\w+%|%(?:\(\w+\))?[sdv]\b`,
    String.raw`@[A-Z_]+@`,
    String.raw`<[A-Za-z][\w/ -]{0,60}(?<! )>`,
  ].join("|"),
  "g",
);

export function readStrayCommands(lookAlikes: readonly Span[], reading: Reading): void {
  for (const lookAlike of lookAlikes) {
    const command = reading.lookAlikesIn(lookAlike.file).isOpen(lookAlike) ? strayCommandAt(lookAlike) : undefined;
    if (!command || replay(command, reading)) continue;
    const line = lineAt(lookAlike.file, lookAlike.start);
    reading.problems.add(`line ${line} looks like a git command, but it can't be read as one`);
  }
}

function replay({ words, span, isWhole }: StrayCommand, reading: Reading): boolean {
  const machine = new Machine(reading, newRepo("unknown"));
  machine.unfinished = !isWhole;
  if (!(words instanceof Word)) {
    const argv = words.map((word) => withHoles(word, TEMPLATE_VALUE));
    machine.at(span, () => runArgv(machine, argv, span, { dialect: "argv" }), true);
    return true;
  }
  const script = withHoles(words, TEMPLATE_VALUE);
  if (!parsesAsShell(script)) return false;
  machine.at(span, () => runShell(machine, script));
  return true;
}
