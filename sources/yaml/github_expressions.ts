import { outsideVariable } from "../../ci/variables.ts";
import { type Hole, newHole } from "../../text/hole.ts";
import type { Span } from "../../text/source.ts";
import { bounded, oneOf } from "../../text/value.ts";
import { Word } from "../../text/word.ts";
import type { Machine } from "../machine.ts";
import { narrowBy } from "./conditions.ts";
import { type Expression, leavesOf, parseExpression } from "./expression.ts";
import type { Yaml } from "./tree.ts";

const TEMPLATE = /\$\{\{((?:'[^']{0,500}'|[^'}]|\}(?!\})){0,2000})\}\}/g;
const HAS_ENVIRONMENT_TWIN = /^github\.(ref|ref_name|ref_type|head_ref|base_ref|sha|repository|event_name|workspace)$/;
const INDEPENDENT_OF_EVENT =
  /^(?:github\.(?:repository|repository_owner|actor|triggering_actor|run_attempt)$|matrix\.|runner\.|strategy\.|job\.|secrets\.)/;

/** The variable that a name of an expression reads. */
function variableFor(name: string): string {
  const twin = HAS_ENVIRONMENT_TWIN.exec(name)?.[1];
  return twin ? `GITHUB_${twin.toUpperCase()}` : name.replace(/^env\./, "");
}

function valueOf(expression: Expression, machine: Machine, span: Span, label: string): Word {
  if (expression.type === "text") return Word.literal(expression.text, span);
  if (expression.type === "name") return machine.lookupWord(variableFor(expression.name), span, label);
  const { name, args } = expression.type === "call" ? expression : { name: "", args: [] };
  const values = args.map((arg) => valueOf(arg, machine, span, label));
  const [first, ...rest] = values;
  const last = values.at(-1)!;
  if (name === "format" && first) {
    return bounded(first.replace(/\{(\d+)\}/g, ([, index]) => rest[Number(index)]));
  }
  if (name === "&&") return oneOf([last, Word.literal("", span)], label);
  if (name !== "||") return Word.unknown(newHole(label, { id: label }), span);
  const earlier = values.slice(0, -1).flatMap((value) => value.hole?.options ?? [value]).filter((value) =>
    value.text !== ""
  );
  const choice = oneOf([...earlier.map((value) => value.checked()), last], label);
  const areNames = values.every(({ hole }) => hole?.role === "built-branch" && hole.kind !== "full-ref");
  return areNames ? choice.with(({ hole }) => ({ hole: { ...hole!, kind: "branch" } })) : choice;
}

/** Puts values in the place of each `${{ }}`. */
export function interpolate(text: Word, machine: Machine): Word {
  return text.replace(
    TEMPLATE,
    ([whole, source], span) => valueOf(parseExpression(source!), machine, span, whole).usedAt(span),
  );
}

function resolve(name: string): Hole | "free" {
  return INDEPENDENT_OF_EVENT.test(name) ? "free" : outsideVariable(variableFor(name), name, "github");
}

/** Narrows the job's events by an `if:`, and takes what it mentions for tested. */
export function applyCondition(node: Yaml, machine: Machine): boolean {
  const source = node.get("if")?.text;
  if (source === undefined) return false;
  const condition = parseExpression(source.replace(/\$\{\{|\}\}/g, ""));
  const names = leavesOf(condition).flatMap((leaf) => leaf.type === "name" ? leaf.name : []);
  // Once a pull request is merged, its `closed` event builds the target branch.
  const isMerged = /(?<!!\s*)github\.event\.pull_request\.merged(?!\s*(?:!=\s*true|==\s*false))/.test(source);
  const events = machine.world.events.map((event) =>
    isMerged && event.builds === "pull-request" ? { ...event, builds: "pull-request-base" as const } : event
  );
  machine.world = { ...machine.world, events: narrowBy(events, condition, resolve) };
  const mentioned = names.map((name) => machine.lookupWord(variableFor(name), node.span, name));
  machine.assumeChecked(mentioned.filter((word) => !word.hole?.ciVariable));
  return true;
}
