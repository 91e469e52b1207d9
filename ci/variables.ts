import { DEFAULT_BRANCH, type JobEvent, type Truth } from "../git/clone/events.ts";
import { type Hole, newHole } from "../text/hole.ts";
import { HOLE } from "../text/word.ts";
import type { CiSystem } from "./events.ts";

/** What a variable holds, by what the job builds. `HOLE` is some text, and `BRANCH` is the branch being built. */
type Values = Partial<Record<JobEvent["builds"], string>>;
type Facts = Partial<Hole> & { readonly values?: Values | ((event: JobEvent) => string) };

const BRANCH = "\0";

function values(branch: string, tag: string, pullRequest: string): Values {
  return { branch, tag, "pull-request": pullRequest, "pull-request-base": branch };
}

const built = { role: "built-branch", empty: "never" } as const;
const commit: Facts = { kind: "commit", empty: "never" };
const ownRepository: Facts = { role: "own-repository", empty: "never" };
const ownUrl: Facts = { ...ownRepository, kind: "url" };
const workspace: Facts = { role: "workspace", empty: "never" };
const eventName: Facts = { empty: "never", values: (event) => event.name };
const branchOnly: Facts = { kind: "branch", role: "built-branch", values: values(BRANCH, "", "") };
const tagOnly: Facts = { kind: "tag", values: values("", HOLE, "") };
const branchOrSource: Facts = { kind: "branch", role: "built-branch", values: values(BRANCH, "", HOLE) };
const pullRequestOnly: Facts = { values: { ...values("", "", HOLE), "pull-request-base": HOLE, other: "" } };
const pullRequestBranch: Facts = { ...pullRequestOnly, kind: "branch", role: "built-branch" };
const defaultBranch: Facts = { kind: "branch", role: "default-branch", empty: "never", values: () => DEFAULT_BRANCH };
const fullRef: Facts = {
  ...built,
  kind: "full-ref",
  values: values(`refs/heads/${BRANCH}`, `refs/tags/${HOLE}`, `refs/pull/${HOLE}/merge`),
};

const VARIABLES: Readonly<Record<CiSystem, Readonly<Record<string, Facts>>>> = {
  github: {
    "GITHUB_REF": fullRef,
    "GITHUB_REF_NAME": { ...built, kind: "short-name", values: values(BRANCH, HOLE, `${HOLE}/merge`) },
    "GITHUB_REF_TYPE": { empty: "never", values: values("branch", "tag", "branch") },
    "GITHUB_HEAD_REF": pullRequestBranch,
    "GITHUB_BASE_REF": pullRequestBranch,
    "GITHUB_SHA": commit,
    "GITHUB_WORKSPACE": workspace,
    "GITHUB_REPOSITORY": ownRepository,
    "GITHUB_EVENT_NAME": eventName,
    "github.event.repository.default_branch": defaultBranch,
    "github.event.repository.full_name": ownRepository,
    "github.event.release.tag_name": { kind: "tag" },
    "github.event.pull_request": pullRequestOnly,
    "github.event.pull_request.head.ref": pullRequestBranch,
    "github.event.pull_request.base.ref": pullRequestBranch,
    "github.event.pull_request.head.sha": { ...pullRequestOnly, kind: "commit" },
    "github.event.pull_request.base.sha": { ...pullRequestOnly, kind: "commit" },
    "github.event.workflow_run.head_sha": { kind: "commit" },
  },
  gitlab: {
    CI_MERGE_REQUEST_REF_PATH: { kind: "full-ref", values: values("", "", `refs/merge-requests/${HOLE}/head`) },
    CI_COMMIT_REF_NAME: { ...built, kind: "short-name", values: values(BRANCH, HOLE, HOLE) },
    CI_COMMIT_BRANCH: branchOnly,
    CI_COMMIT_TAG: tagOnly,
    CI_DEFAULT_BRANCH: defaultBranch,
    CI_COMMIT_SHA: commit,
    CI_COMMIT_SHORT_SHA: commit,
    CI_MERGE_REQUEST_ID: pullRequestOnly,
    CI_MERGE_REQUEST_IID: pullRequestOnly,
    CI_MERGE_REQUEST_SOURCE_BRANCH_NAME: pullRequestBranch,
    CI_MERGE_REQUEST_TARGET_BRANCH_NAME: pullRequestBranch,
    CI_PIPELINE_SOURCE: eventName,
    CI_PROJECT_DIR: workspace,
    CI_PROJECT_PATH: ownRepository,
    CI_PROJECT_URL: ownUrl,
    CI_PROJECT_NAME: ownRepository,
    CI_REPOSITORY_URL: ownUrl,
  },
  azure: {
    BUILD_SOURCEBRANCH: fullRef,
    BUILD_SOURCEBRANCHNAME: { ...built, kind: "short-name", values: values(BRANCH, HOLE, "merge") },
    BUILD_SOURCEVERSION: commit,
    BUILD_REPOSITORY_URI: ownUrl,
    BUILD_REPOSITORY_NAME: ownRepository,
  },
  travis: {
    TRAVIS_BRANCH: { ...built, kind: "short-name", values: values(BRANCH, HOLE, HOLE) },
    TRAVIS_TAG: tagOnly,
    TRAVIS_BUILD_DIR: workspace,
    TRAVIS_COMMIT: commit,
    TRAVIS_REPO_SLUG: ownRepository,
  },
  jenkins: {
    BRANCH_NAME: { ...built, kind: "short-name", values: { branch: BRANCH } },
    GIT_LOCAL_BRANCH: { kind: "branch", role: "built-branch" },
    WORKSPACE: workspace,
    GIT_COMMIT: commit,
  },
  circleci: {
    CIRCLE_BRANCH: branchOrSource,
    CIRCLE_TAG: tagOnly,
    CIRCLE_SHA1: commit,
    CIRCLE_REPOSITORY_URL: ownUrl,
    CIRCLE_PROJECT_REPONAME: ownRepository,
  },
  bitbucket: {
    BITBUCKET_BRANCH: branchOrSource,
    BITBUCKET_TAG: tagOnly,
    BITBUCKET_CLONE_DIR: workspace,
    BITBUCKET_COMMIT: commit,
    BITBUCKET_GIT_HTTP_ORIGIN: ownUrl,
    BITBUCKET_GIT_SSH_ORIGIN: ownUrl,
    BITBUCKET_REPO_FULL_NAME: ownRepository,
  },
};

const FACTS = new Map(Object.values(VARIABLES).flatMap((table) => Object.entries(table)));

/** Any script may use these names for its own purposes, so they mean something only in their own system's jobs. */
const COMMON_NAMES = new Set(["BRANCH_NAME"]);

/** The hole for a variable that the file doesn't set. */
export function outsideVariable(name: string, label: string, system?: string): Hole {
  const id = `$${name}`;
  const facts = COMMON_NAMES.has(name) && system !== "jenkins" ? undefined : FACTS.get(name);
  if (facts) {
    const { values: _, ...known } = facts;
    return newHole(label, { empty: "unchecked", ...known, id, ciVariable: name });
  }
  const role = /(?:^|[_.])default[_-]?branch$/i.test(name) ? "default-branch" : undefined;
  return newHole(label, { id, empty: "unchecked", role });
}

/** What a CI variable holds on an event, with `HOLE` for text that is there but unknown. */
export function valueOn(event: JobEvent | undefined, hole: Hole | undefined): string | undefined {
  if (!event || event.builds === "unknown" || !hole?.ciVariable) return undefined;
  const values = VARIABLES[event.system as CiSystem][hole.ciVariable]?.values;
  return typeof values === "function" ? values(event) : values?.[event.builds]?.replace(BRANCH, event.branch ?? HOLE);
}

/** Whether the variable holds nothing on this event, and no test has ruled that out. */
export function isEmptyOn(event: JobEvent | undefined, hole: Hole | undefined): boolean {
  return hole?.empty !== "never" && valueOn(event, hole) === "";
}

/** Whether two results of `valueOn`, or literals, are equal on an event. */
export function equalOn(event: JobEvent, left: string | undefined, right: string | undefined): Truth {
  if (left === undefined || right === undefined) return "unreadable";
  if (!left.includes(HOLE) && right.includes(HOLE)) return equalOn(event, right, left);
  if (!left.includes(HOLE)) {
    if (left === right) return "yes";
    const mayBeDefault = left && right && [left, right].some((side) => side.endsWith(DEFAULT_BRANCH));
    return mayBeDefault && !/^refs\/(?!heads)/m.test(`${left}\n${right}`) ? "unreadable" : "no";
  }
  if (right.includes(HOLE)) return "unreadable";
  const [prefix = "", suffix = ""] = left.split(HOLE);
  if (!right.startsWith(prefix) || !right.endsWith(suffix) || right.length <= prefix.length + suffix.length) {
    return "no";
  }
  if (event.builds !== "branch") return prefix ? "free" : "unreadable";
  return event.notBranches?.includes(right.slice(prefix.length)) ? "no" : "free";
}
