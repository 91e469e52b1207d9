// Source: docs-travis-ci-com, user/conditions-v1.md and user/deployment.md.

import { outsideVariable } from "../../ci/variables.ts";
import type { Condition, Vocabulary } from "./conditions.ts";
import { allOf, anyOf, call, type Expression, literal, named, opaque, parseExpression } from "./expression.ts";
import type { Yaml } from "./tree.ts";

const ATTRIBUTES = new Map([
  ["type", "TRAVIS_EVENT_TYPE"],
  ["branch", "TRAVIS_BRANCH"],
  ["tag", "TRAVIS_TAG"],
  ["head_branch", "TRAVIS_PULL_REQUEST_BRANCH"],
]);

const NAMES: Vocabulary = {
  variable: (name) => outsideVariable(ATTRIBUTES.get(name) ?? name, name, "travis"),
  free: /^(?:repo|fork|sender|commit_message|head_repo|os|language|dist)$/,
};

/** One test, such as `branch = master`, `tag IS present` or `type IN (push, api)`. */
const TEST = new RegExp(
  String
    .raw`(env\(\w+\)|\w+)\s*(?:(==?|!=)\s*("[^"]*"|'[^']*'|[^\s()]+)|([=!]~|~=)\s*(?:\/(?:\\.|[^/\\])*\/|[^\s)]+)|` +
    String.raw`\bIS\s+(NOT\s+)?(present|blank)|\b(NOT\s+)?IN\s*\(([^()]*)\))`,
  "gi",
);

function quoted(value: string): string {
  return /^(?:repo|branch|tag)$/.test(value) ? value : `'${value.trim().replace(/["']/g, "")}'`;
}

/** Rewrites a condition into the grammar that the other systems share. */
function parseCondition(source: string): Expression {
  const tests = source.replace(
    TEST,
    (_, subject: string, equals, value, matches, isNot, state, notIn, list?: string) => {
      const name = subject.replace(/^env\(|\)$/gi, "");
      if (equals) return `(${name} ${equals === "!=" ? "!=" : "=="} ${quoted(value)})`;
      if (matches) return `(${name} ${matches === "!~" ? "!~" : "=~"} /./)`;
      if (state) return `(${name} ${Boolean(isNot) === (state.toLowerCase() === "blank") ? "!=" : "=="} '')`;
      return `${notIn ? "notin" : "in"}(${name}, ${list!.split(",").map(quoted).join(", ")})`;
    },
  );
  return parseExpression(tests.replace(/\sAND\s/gi, " && ").replace(/\sOR\s/gi, " || ").replace(/\bNOT\s/gi, "!"));
}

/** A deployment runs on `master` unless its `on` says otherwise, and never for a pull request. */
function deploysWhen(deployment: Yaml): Expression {
  const on = deployment.get("on");
  const branches = on?.text ? [on.text] : on?.texts("branch") ?? [];
  const tests = [call("!=", named("type"), literal("pull_request"))];
  if (on?.get("tags")?.text === "true") tests.push(named("tag"));
  else if (on?.get("all_branches")?.text !== "true") {
    const isPlain = branches.every((branch) => /^[\w./-]+$/.test(branch)) && !on?.get("branch")?.entries.size;
    const names = branches.length > 0 ? branches : ["master"];
    tests.push(
      isPlain ? anyOf(names.map((name) => call("==", named("branch"), literal(name)))) : opaque(`${branches}`),
    );
  }
  return allOf([...tests, ...on?.texts("condition").map(opaque) ?? []]);
}

/** The condition of the build, a stage, a job or a deployment. `deployments` gathers those of a job. */
export function travisCondition(node: Yaml): Condition | undefined {
  const deployments = node.get("provider") ? node : node.get("deployments");
  if (deployments) return { expression: anyOf(deployments.items.map(deploysWhen)), names: NAMES };
  const source = node.get("if")?.text;
  return source ? { expression: parseCondition(source), names: NAMES } : undefined;
}
