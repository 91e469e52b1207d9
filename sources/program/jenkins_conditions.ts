// A declarative stage's `when`. Source: the Jenkins handbook, "Pipeline Syntax".

import { outsideVariable } from "../../ci/variables.ts";
import { asWord } from "../../text/value.ts";
import type { Machine } from "../machine.ts";
import { narrowBy, type Vocabulary } from "../yaml/conditions.ts";
import { allOf, anyOf, call, type Expression, literal, named, opaque } from "../yaml/expression.ts";
import type { Call } from "./calls.ts";

const NAMES: Vocabulary = { variable: (name) => outsideVariable(name, name, "jenkins"), free: /$^/ };

/** For a machine that is inside a `when`, the tests that it has met there so far. */
const collecting = new WeakMap<Machine, Expression[]>();

function testsIn(machine: Machine, body: () => void): Expression[] {
  const outer = collecting.get(machine);
  const tests: Expression[] = [];
  collecting.set(machine, tests);
  body();
  if (outer) collecting.set(machine, outer);
  else collecting.delete(machine);
  return tests.length > 0 ? tests : [opaque("")];
}

/** Narrows the events to those on which the stage runs. */
export function applyWhen(machine: Machine, body: () => void): void {
  const { events } = machine.world;
  const expression = allOf(testsIn(machine, body));
  machine.world = { ...machine.world, events: narrowBy(events, { expression, names: NAMES }) };
}

/** Takes a call inside a `when` for one of its tests. False anywhere else. */
export function collectTest(machine: Machine, step: Call, body: () => void): boolean {
  const tests = collecting.get(machine);
  if (tests && !step.path.at(-1)!.startsWith("before")) tests.push(testOf(machine, step, body));
  return tests !== undefined;
}

function testOf(machine: Machine, { path, values, fields, span }: Call, body: () => void): Expression {
  const first = values[0] ?? fields.get("pattern");
  const pattern = first && asWord(first, span).known;
  switch (path.at(-1)) {
    case "allOf":
      return allOf(testsIn(machine, body));
    case "anyOf":
      return anyOf(testsIn(machine, body));
    case "not":
      return call("!", allOf(testsIn(machine, body)));
    case "buildingTag":
      return named("TAG_NAME");
    case "tag":
      return allOf([named("TAG_NAME"), ...first ? [opaque("pattern")] : []]);
    case "changeRequest":
      return allOf([named("CHANGE_ID"), ...fields.size > 0 ? [opaque("filter")] : []]);
    case "branch":
      return pattern && !fields.has("comparator") ? branchTest(pattern) : opaque("pattern");
    default:
      return opaque("");
  }
}

function branchTest(pattern: string): Expression {
  const [start = ""] = pattern.split(/[*?]/);
  const branch = named("BRANCH_NAME");
  if (start.startsWith("PR-")) return named("CHANGE_ID");
  if (start !== pattern) return allOf([call("startswith", branch, literal(start)), opaque("pattern")]);
  return allOf([call("!", named("TAG_NAME")), call("==", branch, literal(pattern))]);
}
