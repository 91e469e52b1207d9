import type * as Syntax from "unbash";
import { tableOn } from "../../git/clone/repo_state.ts";
import { newHole } from "../../text/hole.ts";
import type { Span } from "../../text/source.ts";
import { asList, asWord, type Value } from "../../text/value.ts";
import { Word } from "../../text/word.ts";
import { mentionsTransfer } from "../reading.ts";
import { reached } from "../state.ts";
import type { Expander } from "./expansion.ts";
import type { Shell } from "./interpreter.ts";
import { answers, type Outcome, works } from "./outcome.ts";
import { unknownElements } from "./parameters.ts";

export function valueOf(expander: Expander, { value }: Syntax.Assignment): Value {
  return value.type === "Word" ? expander.whole(value) : value.elements.flatMap((word) => expander.fields(word));
}

/** A plain assignment has the status of its command, so where it succeeded, that command printed something. */
export function assign(shell: Shell, expander: Expander, node: Syntax.Assignment): Outcome {
  const { machine, stored } = shell;
  const span = expander.spanOf(node);
  let value = valueOf(expander, node);
  if (mentionsTransfer(node.text)) {
    stored.store(node.name, span);
    if (stored.isOnlyShown(node.name, expander.script)) machine.reading.setAside(span);
  }
  if (node.index) value = unknownElements(node.name!, span);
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
export function declare(shell: Shell, expander: Expander, node: Syntax.Command): Outcome {
  const { machine } = shell;
  const isLocal = !/^(?:export|readonly)$/.test(node.name!.text) && !node.args.some((arg) => /^-\w*g/.test(arg.text));
  const isExport = node.name!.text === "export" || node.args.some((arg) => /^-\w*x/.test(arg.text));
  for (const arg of node.args) {
    const name = arg.type === "Assignment" ? arg.name : /^\w+$/.exec(arg.text)?.[0];
    if (name && isLocal) shell.declareLocal(name);
    if (name && isExport) shell.exported.add(name);
    if (arg.type === "Assignment") machine.state = reached(assign(shell, expander, arg).failure);
    else if (name && isLocal) machine.assign(name, Word.unknown(newHole(`$${name}`), expander.spanOf(arg)));
    else expander.visit(arg);
  }
  return works(machine.state);
}

/** Runs a command with the variables that are assigned in front of it. */
export function withEnvironment(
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
