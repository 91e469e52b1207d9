// A loop is replayed once, for any round. Where its items or a called script's arguments are known, each round is.

import type * as Syntax from "unbash";
import { asWord } from "../../text/value.ts";
import { Word } from "../../text/word.ts";
import { mentionsTransfer } from "../reading.ts";
import { joinAll, joinStates, reached, type State } from "../state.ts";
import { runNode } from "./control_flow.ts";
import type { Expander } from "./expansion.ts";
import { parseOptions } from "./getopts.ts";
import { follow, runCondition } from "./guards.ts";
import type { Shell } from "./interpreter.ts";
import { answers, type Outcome, whichever } from "./outcome.ts";
import { forgetVariable, knownArguments } from "./parameters.ts";
import { areCertain } from "./slices.ts";

const MOST_ITEMS_UNROLLED = 8;
const MOST_ARGUMENTS_UNROLLED = 40;
const EXPECTS_FAILURE = { failureHandled: true, exitsOnFailure: false };

/** The paths that left a loop's body early. */
export interface LoopExits {
  readonly break: State[];
  readonly continue: State[];
}

/** Goes on after a loop with every way of leaving it. */
function loop(shell: Shell, rounds: (exits: LoopExits) => void): Outcome {
  const exits: LoopExits = { break: [], continue: [] };
  shell.loops.push(exits);
  shell.capture?.lose();
  rounds(exits);
  shell.loops.pop();
  return answers(joinAll([shell.machine.state, ...exits.break, ...exits.continue]));
}

/** Runs one round whose values are known, and says whether another can follow. */
function runRound(shell: Shell, expander: Expander, body: Syntax.CompoundList, exits: LoopExits): boolean {
  const { guard } = shell;
  const breaks = exits.break.length;
  const end = shell.within({ readsArguments: true }, () => whichever(runNode(shell, expander, body)));
  shell.machine.state = joinAll([end, ...exits.continue.splice(0)]);
  if (exits.break.length === breaks) shell.guard = guard;
  return !shell.machine.state.unreached;
}

/** Runs a body that may run any number of times. */
export function runAnyRound(shell: Shell, expander: Expander, body: Syntax.CompoundList): Outcome {
  const { machine } = shell;
  const run = (): void => void (machine.state = whichever(runNode(shell, expander, body)));
  return loop(shell, () => shell.within({ isInLoop: true }, () => machine.maybe(run)));
}

function textOf({ script }: Expander, { pos, end }: { pos: number; end: number }): string {
  return script.text.slice(pos, end);
}

export function runWhile(shell: Shell, expander: Expander, node: Syntax.While): Outcome {
  return loop(shell, (exits) => {
    if (shell.skipsRuledOut && runOverArguments(shell, expander, node, exits)) return;
    shell.within({ isInLoop: true }, () => {
      const test = runCondition(shell, expander, node.clause, EXPECTS_FAILURE);
      const isWhile = node.kind === "while";
      const end = follow(shell, test, isWhile, () => runNode(shell, expander, node.body));
      shell.machine.state = joinStates(reached(isWhile ? test.failure : test.success), whichever(end));
    });
  });
}

/** Follows `while [ $# -gt 0 ]` or `while getopts` for as long as the arguments decide. True if that was to its end. */
function runOverArguments(shell: Shell, expander: Expander, node: Syntax.While, exits: LoopExits): boolean {
  const { machine, functions } = shell;
  const args = knownArguments(machine);
  const clause = textOf(expander, node.clause);
  if (!args || args.length > MOST_ARGUMENTS_UNROLLED || !/^getopts\b|\$\{?[#1]/.test(clause)) return false;
  if (!functions.afford((node.end - node.pos) * args.length)) return false;
  if (clause.startsWith("getopts")) return runGetopts(shell, expander, node, args, exits);
  for (let round = 0; round <= args.length; round++) {
    const { success, failure } = runCondition(shell, expander, node.clause, EXPECTS_FAILURE);
    const [goesOn, ends] = node.kind === "while" ? [success, failure] : [failure, success];
    machine.state = goesOn.ruledOut ? ends : ends.ruledOut ? goesOn : joinStates(goesOn, ends);
    if (goesOn.ruledOut || !ends.ruledOut) return goesOn.ruledOut === true;
    if (!runRound(shell, expander, node.body, exits)) return true;
  }
  return false;
}

function runGetopts(
  shell: Shell,
  expander: Expander,
  { clause, body }: Syntax.While,
  args: readonly Word[],
  exits: LoopExits,
): boolean {
  const { machine } = shell;
  const command = clause.commands[0]?.command;
  const words = command?.type === "Command" ? command.args.filter((arg) => arg.type === "Word") : [];
  const [letters, name, given = '"$@"'] = words.map((word, index) =>
    index < 2 ? expander.whole(word).known : word.text
  );
  const parsed = letters && name && given === '"$@"' ? parseOptions(letters, args) : undefined;
  if (!parsed) return false;
  const span = expander.spanOf(clause);
  for (const { letter, value } of parsed.options) {
    machine.assign(name!, Word.literal(letter, span));
    machine.assign("OPTARG", asWord(value ?? [], span));
    if (!runRound(shell, expander, body, exits)) break;
  }
  machine.assign("OPTIND", Word.literal(String(parsed.used + 1), span));
  return true;
}

export function runFor(shell: Shell, expander: Expander, node: Syntax.For | Syntax.Select): Outcome {
  const { machine, functions } = shell;
  const isFollowed = shell.skipsRuledOut && node.type === "For";
  const items = node.wordlist?.flatMap((word) => expander.fields(word)) ??
    (isFollowed ? knownArguments(machine) : undefined);
  const text = textOf(expander, node.body);
  const isWorthIt = (words: readonly Word[]): boolean => {
    if (isFollowed) return words.length <= MOST_ARGUMENTS_UNROLLED;
    if (words.length === 0 || words.length > MOST_ITEMS_UNROLLED) return false;
    return functions.mentionsGit(text) || words.some((word) => mentionsTransfer(word.text));
  };
  if (
    !items || !areCertain(items) || !isWorthIt(items) ||
    !functions.afford(text.length * Math.max(0, items.length - 1))
  ) {
    forgetVariable(machine, node.name.value, expander.spanOf(node.name));
    return runAnyRound(shell, expander, node.body);
  }
  return loop(shell, (exits) => {
    for (const item of items) {
      machine.assign(node.name.value, item);
      if (runRound(shell, expander, node.body, exits)) continue;
      if (isFollowed) return;
      machine.state = reached(machine.state);
    }
  });
}
