// Starts what a command launches: git, or another shell.

import { newRepo } from "../../git/clone/repo_state.ts";
import { gitOutput } from "../../git/commands/output.ts";
import { isTransferCommand } from "../../git/commands/replay.ts";
import type { Invocation } from "../../git/transfer/transfer.ts";
import { PersistentMap } from "../../text/persistent_map.ts";
import type { Word } from "../../text/word.ts";
import type { Launch } from "../launch.ts";
import { Machine } from "../machine.ts";
import { mentionsTransfer } from "../reading.ts";
import { setFlags } from "./builtins.ts";
import { GIT_QUESTIONS } from "./failure.ts";
import { runGit } from "./git.ts";
import { tellsOfClone } from "./guards.ts";
import type { Shell } from "./interpreter.ts";
import { answers, type Outcome, works } from "./outcome.ts";
import { setPositionals, unknownArguments } from "./parameters.ts";
import { parsesAsShell } from "./syntax.ts";

/** A script that asks git about HEAD or the clone's depth is prepared for either answer. */
function doubtGitAnswer(machine: Machine, words: readonly Word[]): void {
  machine.doubt(words.filter((word) => word.known));
  const asksAboutHead = words.some((word) => /^(?:symbolic-ref|--abbrev-ref|show-ref|--verify)$/.test(word.text));
  if (asksAboutHead) machine.forgetHead();
}

function unmatchedGlob({ machine, dialect }: Shell): Invocation["unmatchedGlob"] {
  const { noglob, nullglob, failglob = dialect === "zsh" } = machine.state.options;
  if (noglob) return undefined;
  return nullglob ? "vanishes" : failglob ? "fails" : "passes";
}

export function launchGit(shell: Shell, launch: Launch & { runs: "git" }, noglob: boolean): Outcome {
  const { machine } = shell;
  const verb = launch.words.find((word) => isTransferCommand(word.text));
  const spelledAt = verb && shell.stored.spelling(verb, machine.site);
  if (spelledAt) machine.reading.setAside(spelledAt);
  const { unseparated } = launch;
  const manner = { ...shell.manner, unmatchedGlob: noglob ? undefined : unmatchedGlob(shell), spelledAt, unseparated };
  const run = (): void =>
    runGit(machine, launch.words, manner, (inner, script) => {
      shell.spawn(inner, "sh").runWhole(script);
    });
  if (!launch.elsewhere) run();
  else {
    machine.child(() => {
      machine.changeFolder(undefined);
      run();
    });
  }
  shell.output = gitOutput(launch.words);
  if (tellsOfClone(`git ${launch.words.join(" ")}`, shell.context.isSubstituted ? shell.output : {})) {
    shell.gitQuestions++;
  }
  const asks = launch.words.some((word) => GIT_QUESTIONS.test(word.text));
  if (asks && shell.context.isTesting) doubtGitAnswer(machine, launch.words);
  return asks ? answers(machine.state) : works(machine.state);
}

export function launchShell(shell: Shell, launch: Launch & { runs: "shell" }, script: Word | undefined): void {
  const { machine } = shell;
  const scripts = script && alternativesOf(script);
  if (scripts) return machine.oneOf(...scripts.map((one) => () => launchShell(shell, launch, one)));
  if (!script || script.hole) {
    shell.unreadCommands++;
    const isInstaller = /^\W+(?:curl|wget)\b/.test(script?.hole?.printedBy ?? "");
    return launch.elsewhere || isInstaller ? undefined : machine.forgetHead();
  }
  machine.child(() => {
    machine.state = { ...machine.state, options: {} };
    if (launch.elsewhere) {
      machine.changeFolder(undefined);
      machine.state = { ...machine.state, variables: new PersistentMap() };
    }
    setFlags(machine, launch.flags.match(/-\w+/g) ?? []);
    setPositionals(machine, launch.args?.length ? launch.args : unknownArguments(script.span), script.span);
    shell.spawn(machine, launch.zsh ? "zsh" : "sh").runWhole(script);
  });
}

/** The commands that a word may be, where branches of the script gave it different ones and git is among them. */
export function alternativesOf({ hole }: Word): readonly Word[] | undefined {
  return hole?.options?.some((option) => /git\W*\s\S/i.test(`${option}`)) ? hole.options : undefined;
}

/** A here-document that starts with a shebang is a script for later, and for any place. */
export function readWrittenScript(shell: Shell, text: Word): void {
  const isScript = /^\s*#![^\n]*[/ ](?:ba|da|k)?sh\b/.test(text.text);
  if (!isScript || !mentionsTransfer(text.text) || !parsesAsShell(text)) return;
  const { reading, site, depth } = shell.machine;
  const machine = Object.assign(new Machine(reading, newRepo("unknown")), { site, depth });
  shell.spawn(machine, "sh").runWhole(text.trim());
}

export function defineAliases(shell: Shell, words: readonly Word[]): void {
  for (const word of words) {
    const name = /^[^=\s-][^=\s]*(?==)/.exec(word.text)?.[0];
    if (!name) continue;
    const body = word.slice(name.length + 1);
    const inner = shell.spawn(shell.machine.forAlias(newRepo("working")), shell.dialect);
    inner.aliases = shell.aliases;
    if (/push|fetch|pull|remote/.test(body.text)) inner.runWhole(body);
    if (/^[\w\s=:/+.-]+$/.test(body.text)) shell.aliases.set(name, body.pieces());
  }
}
