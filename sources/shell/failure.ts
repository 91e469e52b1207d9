// Tells a script that tolerates a failure from one that only reports it and gives up. The command has to know before
// it runs, so these questions are put to the syntax of the code that follows it.

import type * as Syntax from "unbash";
import type { Functions } from "./functions.ts";

type Node = Syntax.PipelineNode | Syntax.AndOr | Syntax.CompoundList;

/** Functions of these names usually come from a library that we don't see, and end the script. */
export const EXITS = /^(?:\w*[_:])?(?:die|fatal|abort|bail|panic)$|^_*(?:fail|usage|error|error_exit|exit_\w+)$/;

const DEEPEST_LOOK = 8;

/** Whether this code always ends in failure, as `{ echo "no tag"; exit 1; }` does. */
export function givesUp(node: Node | undefined, functions: Functions, depth = 0): boolean {
  if (!node || depth > DEEPEST_LOOK) return false;
  const inner = (part: Node | undefined): boolean => givesUp(part, functions, depth + 1);
  switch (node.type) {
    case "Command": {
      const name = node.name?.text ?? "";
      const status = node.args[0]?.text;
      // With no status, these hand on that of the command before.
      if (name === "exit" || name === "return") return status ? status !== "0" : depth === 0;
      const called = functions.find(name);
      return called ? /\bexit\b/.test(called.text) && inner(called.node.body) : name === "false" || EXITS.test(name);
    }
    case "CompoundList":
      return inner(node.commands.at(-1)?.command);
    case "BraceGroup":
    case "Subshell":
      return inner(node.body);
    case "Redirected":
      return inner(node.command);
    case "AndOr":
      return !node.operators.includes("||") && !isTest(node.commands[0]) && inner(node.commands.at(-1));
    default:
      return false;
  }
}

const ASKS_QUIETLY = /^(?:-\w*q|--quiet|--verify|--exit-code|--is-ancestor|--exact-match)$/;

/** A command that is run for its answer, not for its effect. */
export function isTest(node: Node | undefined): boolean {
  if (node?.type === "Pipeline") return isNegated(node) || isTest(node.commands.at(-1));
  if (node?.type !== "Command") return node?.type === "TestCommand" || node?.type === "ArithmeticCommand";
  const name = node.name?.text ?? "";
  if (name !== "git") {
    return /^(?:\[|test|[ef]?grep|which|type|hash|cmp|_*(?:is|has|should|needs?)[_A-Z-].*)$/.test(name);
  }
  const words = node.args.map(({ text }) => text);
  const question = words.findIndex((word) => GIT_QUESTIONS.test(word));
  const isSilenced = node.redirects.some((one) => one.type === "Redirect" && one.target?.text === "/dev/null");
  return question >= 0 && (isSilenced || words[question] === "cat-file" || words.some((one) => ASKS_QUIETLY.test(one)));
}

export const GIT_QUESTIONS =
  /^(?:diff|diff-index|diff-files|rev-parse|show-ref|ls-remote|merge-base|cat-file|grep|describe|log|ls-files|symbolic-ref|status|rev-list|check-ignore)$/;

export function isNegated(node: Node | undefined): boolean {
  return node?.type === "Pipeline" && node.prefixes.filter(({ type }) => type === "Negation").length % 2 === 1;
}

/** What an `if` does when the command that is its condition fails. */
export function branchOnFailure({ clause, then }: Syntax.If | Syntax.Elif, otherwise?: Node): Node | undefined {
  return isNegated(clause.commands.at(-1)?.command) ? then : otherwise;
}

const READS_STATUS =
  /^(?:(?:if +)?(?:\[\[?|test|\(\()|case) *"?\$\{?(?:\?|PIPESTATUS)|^(?:local )?\w+="?\$\{?(?:\?|PIPESTATUS)/;
const FAILED = /^(?:if +)?\S+ *\S+ *(?:-ne|-gt|!=|>) *"?0/;
const SUCCEEDED = /^(?:if +)?\S+ *\S+ *(?:-eq|==?) *"?0/;
const LONGEST_STATUS_TEST = 60;

export function readsStatus({ pos }: Node, script: string): boolean {
  return READS_STATUS.test(script.slice(pos, pos + LONGEST_STATUS_TEST));
}

/** What a test of `$?` runs after a failure. */
export function branchOnBadStatus(test: Node, script: string): Node | undefined {
  const text = script.slice(test.pos, test.pos + LONGEST_STATUS_TEST);
  const [hasFailed, hasSucceeded] = [FAILED.test(text), SUCCEEDED.test(text)];
  if (test.type === "If") return hasFailed ? test.then : hasSucceeded ? test.else : undefined;
  if (test.type !== "AndOr") return undefined;
  return (test.operators[0] === "&&" ? hasFailed : hasSucceeded) ? test.commands[1] : undefined;
}
