// An action that we have no entry for ends what is known of the clone only if it may fetch or switch branches.

/** Actions that fetch or switch branches although their names don't say so, each with the file that does it. */
const KNOWN_TO_FETCH: readonly (readonly [prefix: string, source: string])[] = [
  ["andresz1/size-limit-action", "src/Term.ts"],
  ["anthropics/claude-code-action", "src/github/operations/branch.ts"],
  ["benchmark-action/github-action-benchmark", "src/git.ts"],
  ["changesets/action", "src/github.ts"],
  ["crowdin/github-action", "entrypoint.sh"],
  ["dorny/paths-filter", "src/git.ts"],
  ["preactjs/compressed-size-action", "src/index.js"],
  ["reviewdog/", "reviewdog, service/github/diff.go"],
  ["wearerequired/lint-action", "src/git.js"],
];

/** It only asks GitHub's API, whatever its name suggests. */
const RUNS_NO_GIT = new Set(["dependabot/fetch-metadata"]);

const FETCHES = /\b(?:checkout|clone|fetch|unshallow|deepen)\b/;
const PREPARES_OR_BUILDS = /\b(?:setup|install|cache|build|test|upload|download|login|config|configure|credentials)\b/;
const OTHER_GIT_WORK = new RegExp(
  String.raw`\b(?:git|branch|rebase|merge|commit|cherry|backport|push|pull|tag|sync|mirror|subtree|history|diff|` +
    String.raw`change[ds]|bump|release|deploy|pages|autofix)(?:e?s)?\b|auto(?:commit|merge|tag|squash)`,
);
/** It takes a name from the event, as `get-tag` and `branch-names` do. */
const ONLY_NAMES = /\b(?:get|extract)-(?:tag|branch|release)(?:-name|-action)?$|\b(?:branch|tag)-names?\b/;
/** A project's shared action lives beside its workflows, and may hold any script. */
const SHARED_STEPS = /\/\.github\//;

/** Whether an action's name, in lower case and without its version, suggests that it changes the clone. */
export function mayChangeClone(name: string): boolean {
  if (RUNS_NO_GIT.has(name)) return false;
  if (SHARED_STEPS.test(name) || KNOWN_TO_FETCH.some(([prefix]) => name.startsWith(prefix))) return true;
  const words = name.slice(name.indexOf("/") + 1).replaceAll("_", "-");
  return FETCHES.test(words) ||
    (OTHER_GIT_WORK.test(words) && !PREPARES_OR_BUILDS.test(words) && !ONLY_NAMES.test(words));
}

const SETS_UP_LANGUAGE = /\/(?:setup-\w+|action-setup)$/;

/** Whether one of an action's inputs suggests the same: `fetch-depth`, a wrapped checkout, or a git command. */
export function inputMayChangeClone(action: string, input: string, value: string): boolean {
  if (/^fetch[-_]?(?:depth|tags)$/.test(input)) return !SETS_UP_LANGUAGE.test(action);
  return /\bactions\/checkout@|(?:^|[\s;&|(])git\s+[a-z-]/.test(value);
}
