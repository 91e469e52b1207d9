// Follows conditions, and marks the commands that depend on one whose answer we can't read.

import type * as Syntax from "unbash";
import type { Hole } from "../../text/hole.ts";
import type { Span } from "../../text/source.ts";
import type { Word } from "../../text/word.ts";
import { answersQuestion, namesForce } from "../force_requests.ts";
import { reached, type State } from "../state.ts";
import type { Context } from "./context.ts";
import { runNode } from "./control_flow.ts";
import type { Expander } from "./expansion.ts";
import type { Shell } from "./interpreter.ts";
import { answers, type Outcome } from "./outcome.ts";

type Node = Syntax.PipelineNode | Syntax.AndOr | Syntax.CompoundList;

export interface Condition extends Outcome {
  /** It asks git about refs or history, or tests what git printed about them. */
  readonly asksGit: boolean;
  /** It tests whether someone wants force: by a flag or variable, or by the answer to a question. */
  readonly request?: "flag" | "answer";
}

/** Only the start of a long condition is searched for variables, since conditions nest. */
const LONGEST_CONDITION = 500;

/** Git's commands whose answer is about files, and says nothing of the refs and the history that the clone has. */
const ABOUT_FILES =
  /^\W*git +(?:--no-pager +|-[cC] +\S+ +)*(?:status|diff(?:-index|-files)?|ls-files|grep|check-ignore|add|commit|stash|apply)\b/;

/** The start of a condition that has no effect of its own, unlike `rm --force x`. */
const ONLY_TESTS = /^[!\s]*(?:\[|test\s|\(\(|"?\$|\w*(?:confirm|ask|prompt|yes_?no|force)\w*(?:\s|;|$))/i;

/** Whether a script can learn from a git command what the clone holds. A commit id that it prints only gets compared. */
export function tellsOfClone(command: string, { kind, empty }: Partial<Hole>): boolean {
  return /\bgit\b/.test(command) && !ABOUT_FILES.test(command) && !(kind === "commit" && empty === "never");
}

export function isPrintedByGit(hole: Hole): boolean {
  return tellsOfClone(hole.printedBy ?? "", hole);
}

/** The values of the variables whose names match in a piece of the script. */
export function variablesIn(expander: Expander, node: Node, names: RegExp = /(?<=\$\{?#?)[A-Za-z_]\w*/g): Word[] {
  const text = expander.script.text.slice(node.pos, Math.min(node.end, node.pos + LONGEST_CONDITION));
  return (text.match(names) ?? []).map((name) => expander.machine.lookupWord(name, expander.spanOf(node), `$${name}`));
}

/** Runs code whose status decides what follows. With no `context` it is the last of a list, and decides nothing yet. */
export function runCondition(shell: Shell, expander: Expander, node: Node, context?: Partial<Context>): Condition {
  const { gitQuestions } = shell;
  const run = (): Outcome => runNode(shell, expander, node);
  const { success, failure } = context ? shell.within({ ...context, isTesting: true }, run) : run();
  const asksGit = shell.gitQuestions > gitQuestions ||
    variablesIn(expander, node).some((word) => word.holes.some(isPrintedByGit));
  const isTest = ONLY_TESTS.test(expander.script.text.slice(node.pos, Math.min(node.end, node.pos + 50)));
  return { success, failure, asksGit, request: isTest ? requestIn(expander.spanOf(node)) : undefined };
}

export function requestIn(test: Span): Condition["request"] {
  return answersQuestion(test) ? "answer" : namesForce(test) ? "flag" : undefined;
}

/** Runs the code that the script has for one answer, however unlikely we took that answer to be. */
export function follow(shell: Shell, condition: Condition, answer: boolean, work: () => Outcome): Outcome {
  const [taken, other] = answer ? [condition.success, condition.failure] : [condition.failure, condition.success];
  if (taken.ruledOut) return answers(taken);
  const isCertain = other.ruledOut || (other.unreached && !taken.unreached) || differByEvent(taken, other);
  if (!isCertain && shell.guard !== "git") shell.guard = condition.asksGit ? "git" : "other";
  shell.machine.state = reached(taken);
  const wasOnRequest = shell.isOnRequest;
  shell.isOnRequest ||= condition.request !== undefined;
  const outcome = work();
  // Where one answer ends the script, all that follows has the other.
  if (condition.request && !(condition.request === "answer" && outcome.success.unreached)) {
    shell.isOnRequest = wasOnRequest;
  }
  return outcome;
}

/** Whether the job's event alone decides which of two states a run is in. */
function differByEvent({ world: { events } }: State, { world: { events: others } }: State): boolean {
  return events.length + others.length > 0 &&
    !events.some((one) =>
      others.some(({ name, builds, branch }) => name === one.name && builds === one.builds && branch === one.branch)
    );
}
