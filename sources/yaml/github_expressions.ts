import { isOutsidePayload } from "../../ci/github_events.ts";
import { outsideVariable, valueOn } from "../../ci/variables.ts";
import type { JobEvent, Truth } from "../../git/clone/events.ts";
import { newHole } from "../../text/hole.ts";
import { type Span, textOf } from "../../text/source.ts";
import { bounded, oneOf } from "../../text/value.ts";
import { Word } from "../../text/word.ts";
import type { Machine } from "../machine.ts";
import { type Condition, truthOn, type Vocabulary } from "./conditions.ts";
import { type Expression, parseExpression } from "./expression.ts";
import type { Job } from "./system.ts";
import type { Yaml } from "./tree.ts";

const TEMPLATE = /\$\{\{((?:'[^']{0,500}'|[^'}]|\}(?!\})){0,2000})\}\}/g;
const HAS_ENVIRONMENT_TWIN =
  /^github\.(ref|ref_name|ref_type|head_ref|base_ref|sha|repository|event_name|workspace|action_path)$/i;
const INDEPENDENT_OF_EVENT = new RegExp(
  [
    String.raw`^github\.(?:repository|repository_owner|actor|triggering_actor|run_attempt)$`,
    String.raw`^github\.event\.(?:repository\.(?:fork|private|name|owner)|head_commit\.message|sender\.)`,
    String.raw`^github\.event\.pull_request\.(?:draft|labels|title|body|user|author_association|(?:head|base)\.repo)`,
    String.raw`^(?:matrix|runner|strategy|job|secrets)\.`,
  ].join("|"),
);

/** The variable that a name of an expression reads. */
function variableFor(name: string): string {
  const twin = HAS_ENVIRONMENT_TWIN.exec(name)?.[1];
  if (twin) return `GITHUB_${twin.toUpperCase()}`;
  return name.startsWith("inputs.") ? name.toLowerCase() : name.replace(/^env\./, "");
}

/** What an input holds, where a caller gave it. An action's inputs are all texts, and there "false" counts as true. */
function inputOn(name: string, event: JobEvent, { state: { variables } }: Machine): string | undefined | null {
  const given = name.startsWith("inputs.") && variables.get(variableFor(name));
  if (!(given instanceof Word)) return null;
  if (given.known === "false" && !variables.get("GITHUB_ACTION_PATH")) return "";
  return given.known ?? valueOn(event, given.hole);
}

/** An output that says whether files changed, from a step of this job that runs whatever the event. */
function tellsOfChanges(name: string, job: Yaml | undefined): boolean {
  const id = /^steps\.([\w-]+)\.outputs\.[\w-]*(?:chang|modif|dirty|diff)/i.exec(name)?.[1];
  const step = id && job?.get("steps")?.items.find((one) => one.get("id")?.text === id);
  return step ? !step.get("if") && !/github[._]/i.test(textOf(step.span).replace(/GITHUB_OUTPUT/g, "")) : false;
}

function vocabulary(machine: Machine, job?: Yaml): Vocabulary {
  return {
    variable: (name) => outsideVariable(variableFor(name), variableFor(name), "github"),
    textOn(name, event) {
      const input = inputOn(name, event, machine);
      if (input !== null) return input;
      if (name === "github.event.pull_request.merged" && event.name === "pull_request") {
        return event.builds === "pull-request-base" ? "true" : "";
      }
      if (name === "github.event.ref" && event.name === "push") {
        return valueOn(event, outsideVariable("GITHUB_REF", name));
      }
      return isOutsidePayload(name, event) ? "" : undefined;
    },
    free: { test: (name) => INDEPENDENT_OF_EVENT.test(name) || tellsOfChanges(name, job) },
    fold: (text) => text.toLowerCase(),
  };
}

/** Evaluates the expressions of one `${{ }}`, as far as they come to the same on all of some events. */
class Evaluation {
  constructor(
    readonly machine: Machine,
    readonly events: readonly JobEvent[],
    readonly span: Span,
    readonly label: string,
  ) {}

  value(expression: Expression): Word {
    const { machine, span, label } = this;
    if (expression.type === "text") return Word.literal(expression.text, span);
    if (expression.type === "name") return machine.lookupWord(variableFor(expression.name), span, label);
    const { name, args } = expression.type === "call" ? expression : { name: "", args: [] };
    if (name === "||") return this.#firstTrue(args);
    if (name === "&&") return this.#lastIfAllTrue(args);
    if (name !== "format" || !args[0]) return Word.unknown(newHole(label, { id: label }), span);
    const [pattern, ...values] = args.map((arg) => this.value(arg));
    return bounded(pattern!.replace(/\{(\d+)\}/g, ([, index]) => values[Number(index)]));
  }

  /** The number 0 is false, unlike the text '0'. The parser doesn't tell them apart, so neither is decided. */
  #truth(expression: Expression): Truth {
    const last = expression.type === "call" && expression.name === "&&" ? expression.args.at(-1)! : expression;
    const condition = { expression, names: vocabulary(this.machine) };
    const [first = "unreadable", ...others] = this.events.flatMap((event) => [event, event.rarely ?? []].flat())
      .map((event) => truthOn(event, condition));
    const isUnsure = others.some((truth) => truth !== first) ||
      (first === "yes" && last.type === "text" && last.text === "0");
    return isUnsure ? "unreadable" : first;
  }

  #lastIfAllTrue(args: readonly Expression[]): Word {
    const truths = args.slice(0, -1).map((arg) => this.#truth(arg));
    const nothing = Word.literal("", this.span);
    if (truths.includes("no")) return nothing;
    const last = this.value(args.at(-1)!);
    return truths.every((truth) => truth === "yes") ? last : oneOf([last, nothing], this.label);
  }

  #firstTrue(args: readonly Expression[]): Word {
    const possible = args.filter((arg, index) => index === args.length - 1 || this.#truth(arg) !== "no");
    const sure = possible.findIndex((arg) => this.#truth(arg) === "yes");
    const values = possible.slice(0, sure < 0 ? undefined : sure + 1).map((arg) => this.value(arg));
    if (values.length === 1) return values[0]!;
    const earlier = values.slice(0, -1).flatMap((value) => value.hole?.options ?? [value]).filter(({ text }) => text);
    const choice = oneOf([...earlier.map((value) => value.checked()), values.at(-1)!], this.label);
    const areNames = values.every(({ hole }) => hole?.role === "built-branch" && hole.kind !== "full-ref");
    return areNames ? choice.with(({ hole }) => ({ hole: { ...hole!, kind: "branch" } })) : choice;
  }
}

/** Puts values in the place of each `${{ }}`. */
export function interpolate(text: Word, machine: Machine, events: readonly JobEvent[] = machine.world.events): Word {
  return text.replace(
    TEMPLATE,
    ([whole, source], span) =>
      new Evaluation(machine, events, span, whole).value(parseExpression(source!)).usedAt(span),
  );
}

/** The `if:` of a job or a step. */
export function conditionOf(node: Yaml, machine: Machine, job: Job): Condition | undefined {
  const source = node.get("if")?.text;
  if (source === undefined) return undefined;
  return { expression: parseExpression(source.replace(/\$\{\{|\}\}/g, "")), names: vocabulary(machine, job.node) };
}
