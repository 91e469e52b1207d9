import type * as Syntax from "unbash";
import { newRepo, tableOn } from "../../git/clone/repo_state.ts";
import { gitOutput } from "../../git/commands/output.ts";
import type { Invocation } from "../../git/transfer/transfer.ts";
import { newHole } from "../../text/hole.ts";
import { PersistentMap } from "../../text/persistent_map.ts";
import type { Span } from "../../text/source.ts";
import { asList, asWord, type Value } from "../../text/value.ts";
import { Word } from "../../text/word.ts";
import { followCall } from "../calls/mod.ts";
import { pathOutput } from "../calls/paths.ts";
import { findLaunch, type Launch, mayRunItsArguments } from "../launch.ts";
import type { Machine } from "../machine.ts";
import { reached } from "../state.ts";
import { runTool } from "../tools/mod.ts";
import { BUILTINS, handOn, setFlags } from "./builtins.ts";
import { redirected } from "./context.ts";
import type { Expander } from "./expansion.ts";
import { EXITS, GIT_QUESTIONS } from "./failure.ts";
import { runGit } from "./git.ts";
import type { Shell } from "./interpreter.ts";
import { answers, type Outcome, stops, works } from "./outcome.ts";
import { programOutput } from "./output.ts";
import { setPositionals, unknownArguments } from "./parameters.ts";

const DECLARATION = /^(?:export|local|declare|typeset|readonly)$/;

/** Runs a simple command: its assignments, then its words. */
export function runCommand(shell: Shell, expander: Expander, node: Syntax.Command): Outcome {
  const { machine } = shell;
  const span = expander.spanOf(node);
  for (const one of [...node.prefix, ...node.args]) if (one.type === "Assignment") setAsideIfUsed(expander, one);
  const assignments = node.prefix.filter((item) => item.type === "Assignment");
  if (!node.name) {
    inputOf(expander, node.redirects);
    const run = (): Outcome => assignments.reduce((_, one) => assign(machine, expander, one), works(machine.state));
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
  shell.piped = words[0]?.text === "cat" ? input : undefined;
  for (const redirect of node.redirects) {
    const isAppend = redirect.type === "Redirect" && redirect.operator === ">>";
    if (isAppend && redirect.target?.text.includes("GITHUB_")) handOn(machine, words, expander.whole(redirect.target));
  }
  const run = (): Outcome => runRedirected(shell, node.redirects, () => runWords(shell, words, span, input));
  return environment.length === 0 ? run() : withEnvironment(shell, environment, span, run);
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

/** Runs a command with the variables that are assigned in front of it. */
function withEnvironment(
  shell: Shell,
  environment: readonly (readonly [string, Value])[],
  span: Span,
  run: () => Outcome,
): Outcome {
  const { machine, exported } = shell;
  const before = machine.state.variables;
  const added = environment.map(([name]) => name).filter((name) => !exported.has(name));
  for (const [name, value] of environment) machine.assign(name, value);
  for (const name of added) exported.add(name);
  const gitDir = environment.find(([name]) => name === "GIT_DIR");
  if (gitDir) machine.pushFolder(asWord(gitDir[1], span));
  let outcome = run();
  for (const name of added) exported.delete(name);
  if (gitDir) {
    machine.popFolder();
    outcome = answers(machine.state);
  }
  return shell.restore(outcome, environment.map(([name]) => name), before);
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

/** A command in a variable is read where the script uses it. One that only other files use is left to the net. */
function setAsideIfUsed(expander: Expander, node: Syntax.Assignment): void {
  if (!node.text.includes("git")) return;
  if (expander.usedNames.has(node.name)) expander.machine.reading.setAside(expander.spanOf(node));
}

function valueOf(expander: Expander, { value }: Syntax.Assignment): Value {
  return value.type === "Word" ? expander.whole(value) : value.elements.flatMap((word) => expander.fields(word));
}

/** A plain assignment has the status of its command, so where it succeeded, that command printed something. */
function assign(machine: Machine, expander: Expander, node: Syntax.Assignment): Outcome {
  const span = expander.spanOf(node);
  let value = valueOf(expander, node);
  if (node.index) value = [Word.unknown(newHole(`\${${node.name}[@]}`), span, true)];
  else if (node.append) {
    const old = machine.state.variables.get(node.name);
    if (value instanceof Word) value = Word.join([asWord(old ?? [], span), value], span);
    else value = [...asList(old ?? []), ...value];
  }
  machine.assign(node.name, value);
  const failure = machine.state;
  if (!(value instanceof Word) || !value.hole?.printedBy || !/\$\(|`/.test(node.text)) return works(failure);
  const isAttached = value.hole.role === "current-branch" && tableOn(machine.repo).head.kind === "attached";
  if (!value.hole.emptyOnSuccess || isAttached) machine.assign(node.name, value.checked());
  return { success: machine.state, failure };
}

/** `local` and `export` succeed whatever the command in their value did. */
function declare(shell: Shell, expander: Expander, node: Syntax.Command): Outcome {
  const { machine } = shell;
  const isLocal = !/^(?:export|readonly)$/.test(node.name!.text) && !node.args.some((arg) => /^-\w*g/.test(arg.text));
  const isExport = node.name!.text === "export" || node.args.some((arg) => /^-\w*x/.test(arg.text));
  for (const arg of node.args) {
    const name = arg.type === "Assignment" ? arg.name : /^\w+$/.exec(arg.text)?.[0];
    if (name && isLocal) shell.declareLocal(name);
    if (name && isExport) shell.exported.add(name);
    if (arg.type === "Assignment") machine.state = reached(assign(machine, expander, arg).failure);
    else if (name && isLocal) machine.assign(name, Word.unknown(newHole(`$${name}`), expander.spanOf(arg)));
    else expander.visit(arg);
  }
  return works(machine.state);
}

/** Runs a command whose words are expanded. `input` is what it reads, where that is known. */
export function runWords(shell: Shell, typed: readonly Word[], span: Span, input?: Word): Outcome {
  const { machine } = shell;
  const words = shell.aliases.get(typed[0]?.text ?? "")?.concat(typed.slice(1)) ?? typed;
  const name = words[0]?.text;
  if (name === undefined) return works(machine.state);
  const args = words.slice(1);
  shell.output = pathOutput(machine, words) ?? programOutput(name);

  const called = name === "git" && words.length > 1 ? undefined : shell.functions.find(name);
  const isFollowed = called && shell.functions.shouldFollow(called, args);
  if (isFollowed || !mayRunItsArguments(words)) machine.reading.setAside(span);
  if (isFollowed) return shell.call(called, args, span);
  if (called) shell.skip(called);
  shell.capture?.add(words);
  const builtin = BUILTINS.get(name);
  if (builtin) return builtin(machine, args, span) ?? works(machine.state);
  if (/^(?:exit|return|break|continue)$/.test(name)) return shell.leave(name, args[0]);
  if (name === "eval") return shell.runScript(asWord(args, span));
  if (name === "trap" && args[0]) shell.later(args[0]);
  if (name === "alias") defineAliases(shell, args);
  if (name === "trap" || name === "alias") return works(machine.state);

  const launch = findLaunch(words, machine.reading.around.wrappers);
  if (launch?.runs === "git") {
    launchGit(shell, launch, name === "noglob");
    const asks = launch.words.some((word) => GIT_QUESTIONS.test(word.text));
    if (asks && shell.context.isTesting) doubtGitAnswer(machine, launch.words);
    return asks ? answers(machine.state) : works(machine.state);
  }
  const isOtherProgram = !called && launch?.runs !== "shell";
  const isTool = isOtherProgram && runTool(machine, words, span);
  const followed = isOtherProgram && !isTool ? followCall(shell, words, span) : undefined;
  if (followed) return followed;
  if (isOtherProgram && !isTool && machine.job.commands.length > 0) machine.runsUnknown(operandsOf(words), span);
  if (launch?.runs === "shell") launchShell(shell, launch, launch.script ?? input);
  else if (launch && !isTool) machine.forgetHead();
  else if (shell.context.isTesting) machine.doubt(words);
  return EXITS.test(name) && (!called || /\bexit\b/.test(called.text)) ? stops(machine.state) : answers(machine.state);
}

function operandsOf(words: readonly Word[]): string {
  return words.map(({ text }) => text).filter((text) => !text.startsWith("-")).slice(0, 4).join(" ");
}

/** A script that asks git about HEAD or the clone's depth is prepared for either answer. */
function doubtGitAnswer(machine: Machine, words: readonly Word[]): void {
  machine.doubt(words.filter((word) => word.known));
  const asksAboutHead = words.some((word) => /^(?:symbolic-ref|--abbrev-ref|show-ref|--verify)$/.test(word.text));
  if (asksAboutHead) machine.forgetHead();
}

function launchGit(shell: Shell, launch: Launch & { runs: "git" }, noglob: boolean): void {
  const { machine, dialect, manner } = shell;
  const { options } = machine.state;
  const fails = options.failglob ?? dialect === "zsh";
  const unmatchedGlob: Invocation["unmatchedGlob"] = noglob || options.noglob
    ? undefined
    : options.nullglob
    ? "vanishes"
    : fails
    ? "fails"
    : "passes";
  const run = (): void =>
    runGit(machine, launch.words, { ...manner, unmatchedGlob }, (inner, script) => {
      shell.spawn(inner, "sh").runWhole(script);
    });
  if (!launch.elsewhere) run();
  else {
    machine.child(() => {
      machine.changeFolder(undefined);
      run();
    });
  }
  shell.gitCommands++;
  shell.output = gitOutput(launch.words);
}

function launchShell(shell: Shell, launch: Launch & { runs: "shell" }, script: Word | undefined): void {
  const { machine } = shell;
  if (!script || script.hole) return launch.elsewhere ? undefined : machine.forgetHead();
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

function defineAliases(shell: Shell, words: readonly Word[]): void {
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
