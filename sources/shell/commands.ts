import type * as Syntax from "unbash";
import { isTransferCommand } from "../../git/commands/replay.ts";
import type { Span } from "../../text/source.ts";
import { asWord } from "../../text/value.ts";
import { Word } from "../../text/word.ts";
import { followCall, followLifecycle } from "../calls/mod.ts";
import { pathOutput } from "../calls/paths.ts";
import { inlineProgramOf, runInlineProgram } from "../inline_programs.ts";
import { findLaunch, mayRunItsArguments, purposeOf } from "../launch.ts";
import { mentionsTransfer } from "../reading.ts";
import { readsAsProse } from "../stray_commands.ts";
import { runTool } from "../tools/mod.ts";
import { assign, declare, valueOf, withEnvironment } from "./assignments.ts";
import { BUILTINS, handOn } from "./builtins.ts";
import { redirected } from "./context.ts";
import type { Expander } from "./expansion.ts";
import { EXITS } from "./failure.ts";
import type { ShellFunction } from "./functions.ts";
import type { Shell } from "./interpreter.ts";
import { answers, type Outcome, stops, whichever, works } from "./outcome.ts";
import { programOutput } from "./output.ts";
import { alternativesOf, defineAliases, launchGit, launchShell, readWrittenScript } from "./processes.ts";

const DECLARATION = /^(?:export|local|declare|typeset|readonly)$/;

/** Runs a simple command: its assignments, then its words. */
export function runCommand(shell: Shell, expander: Expander, node: Syntax.Command): Outcome {
  const { machine } = shell;
  const span = expander.spanOf(node);
  const assignments = node.prefix.filter((item) => item.type === "Assignment");
  if (!node.name) {
    inputOf(expander, node.redirects);
    const run = (): Outcome => assignments.reduce((_, one) => assign(shell, expander, one), works(machine.state));
    return shell.within({ ...redirected(shell.context, node.redirects), isAssigning: true }, run);
  }
  if (DECLARATION.test(node.name.text)) return declare(shell, expander, node);

  const environment = assignments.map((one) => [one.name, valueOf(expander, one)] as const);
  const words = expander.fields(node.name);
  for (const arg of node.args) {
    if (arg.type === "Word") { for (const field of expander.fields(arg)) words.push(field); }
    else words.push(Word.join([`${arg.name}=`, asWord(valueOf(expander, arg), span)], expander.spanOf(arg)));
  }
  const input = inputOf(expander, node.redirects) ?? shell.piped;
  if (input && /^(?:cat|tee)$/.test(words[0]?.text ?? "") && !feedsPipe(expander, node)) {
    readWrittenScript(shell, input);
  }
  shell.piped = pipedOn(words, input, span);
  for (const redirect of node.redirects) {
    const isAppend = redirect.type === "Redirect" && redirect.operator === ">>";
    if (isAppend && redirect.target?.text.includes("GITHUB_")) handOn(machine, words, expander.whole(redirect.target));
  }
  const run = (): Outcome => runRedirected(shell, node.redirects, () => runWords(shell, words, span, input));
  return environment.length === 0 ? run() : withEnvironment(shell, environment, span, run);
}

function feedsPipe({ script }: Expander, { end }: Syntax.Command): boolean {
  return /^\s*\|(?!\|)/.test(script.text.slice(end, end + 10));
}

/** The script that a command hands to a shell after a `|`. One that is downloaded installs something, and counts as empty. */
function pipedOn([command, ...args]: readonly Word[], input: Word | undefined, span: Span): Word | undefined {
  if (command?.text === "curl" || command?.text === "wget") return Word.literal("", span);
  if (command?.text === "echo" && args[0]?.text.includes("git")) return asWord(args, span);
  return command?.text === "cat" ? input : undefined;
}

function runRedirected(shell: Shell, redirects: readonly Syntax.Redirection[], run: () => Outcome): Outcome {
  if (redirects.length === 0) return run();
  const { capture } = shell;
  if (redirects.some((one) => one.type === "Redirect" && /^&?>/.test(one.operator) && !one.descriptor)) {
    shell.capture = undefined;
  }
  const outcome = shell.within(redirected(shell.context, redirects), run);
  shell.capture = capture;
  return outcome;
}

/** The text that a command reads from a here-document or here-string. */
export function inputOf(expander: Expander, redirects: readonly Syntax.Redirection[]): Word | undefined {
  let input: Word | undefined;
  for (const redirect of redirects) {
    if (redirect.type === "HereDoc") {
      const { body, delimiter } = redirect;
      input = delimiter?.quoted ? expander.script.slice(body.pos, body.end) : expander.whole(body);
    } else if (redirect.type === "HereString") input = redirect.target && expander.whole(redirect.target);
    else expander.visit(redirect);
    if (input) expander.machine.reading.setAside(input.span);
  }
  return input;
}

/** Runs a command whose words are expanded. `input` is what it reads, where that is known. */
export function runWords(shell: Shell, typed: readonly Word[], span: Span, input?: Word): Outcome {
  const { machine } = shell;
  const words = shell.aliases.get(typed[0]?.text ?? "")?.concat(typed.slice(1)) ?? typed;
  const name = words[0]?.text;
  if (name === undefined) return works(machine.state);
  const args = words.slice(1);
  const commands = words[0]!.splits ? alternativesOf(words[0]!) : undefined;
  if (commands) return runEach(shell, commands, (one) => runWords(shell, [...one.unquoted().pieces(), ...args], span));
  shell.output = pathOutput(machine, words) ?? programOutput(name);

  const called = name === "git" && words.length > 1 ? undefined : shell.functions.find(name);
  const isFollowed = called && shell.functions.shouldFollow(called, args);
  if (isFollowed || !mayRunItsArguments(words)) machine.reading.setAside(span);
  if (isFollowed) return callFunction(shell, called, words, span);
  if (called) shell.skip(called);
  shell.capture?.add(words);
  const builtin = BUILTINS.get(name);
  if (builtin) return builtin(machine, args, span) ?? works(machine.state);
  if (/^(?:exit|return|break|continue)$/.test(name)) return shell.leave(name, args[0]);
  if (name === "eval") return evaluate(shell, args, span);
  if (name === "trap" && args[0]) shell.later(args[0]);
  if (name === "alias") defineAliases(shell, args);
  if (name === "trap" || name === "alias") return works(machine.state);

  if (words.every((word) => word.hole)) shell.unreadCommands++;
  const launch = findLaunch(words, machine.reading.around.wrappers);
  const isOtherProgram = !called && launch?.runs !== "shell";
  const isTool = isOtherProgram && runTool(machine, words, span, shell.manner);
  if (isTool) followLifecycle(shell, words, span);
  if (launch?.runs === "git" && !isTool) return launchGit(shell, launch, name === "noglob");
  const inline = isOtherProgram ? inlineProgramOf(words, input) : undefined;
  if (inline) runInlineProgram(machine, inline);
  else if (launch?.runs === "shell") launchShell(shell, launch, launch.script ?? input);
  else if (!called && !isTool) {
    const followed = followCall(shell, words, span);
    if (followed) return followed;
    if (machine.job.commands.length > 0) machine.runsUnknown(purposeOf(words), span);
    if (launch) machine.forgetHead();
  }
  if (shell.context.isTesting) machine.doubt(words);
  return EXITS.test(name) && (!called || /\bexit\b/.test(called.text)) ? stops(machine.state) : answers(machine.state);
}

/** A function that rebuilds its arguments in a way that we can't follow, and runs the result, is taken for a wrapper. */
function callFunction(shell: Shell, called: ShellFunction, words: readonly Word[], span: Span): Outcome {
  const { unreadCommands, machine: { reading } } = shell;
  const transfers = reading.transfers.length;
  const outcome = shell.call(called, words.slice(1), span);
  const isLost = shell.unreadCommands > unreadCommands && reading.transfers.length === transfers;
  if (isLost && mayRunItsArguments(words)) runWrapped(shell, words);
  return outcome;
}

/** What the wrapper did around its command is out of order by now, so the command is judged on its own. */
function runWrapped(shell: Shell, words: readonly Word[]): void {
  const line = words.slice(1).find(({ text }) =>
    text.startsWith("git ") && mentionsTransfer(text) && !readsAsProse(text)
  );
  if (line) return launchShell(shell, { runs: "shell", flags: "", zsh: false, elsewhere: true }, line);
  const launch = findLaunch(words, shell.machine.reading.around.wrappers);
  if (launch?.runs === "git" && launch.words.some(({ text }) => isTransferCommand(text))) {
    launchGit(shell, { ...launch, elsewhere: true }, false);
  }
}

function evaluate(shell: Shell, words: readonly Word[], span: Span): Outcome {
  const [first, ...rest] = words;
  const scripts = first && alternativesOf(first);
  if (!scripts) return shell.runScript(asWord(words, span));
  return runEach(shell, scripts, (script) => shell.runScript(asWord([script, ...rest], span)));
}

/** Runs exactly one of several commands. */
function runEach({ machine }: Shell, commands: readonly Word[], run: (command: Word) => Outcome): Outcome {
  machine.oneOf(...commands.map((command) => () => machine.state = whichever(run(command))));
  return answers(machine.state);
}
