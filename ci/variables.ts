import { DEFAULT_BRANCH, type JobEvent, type Truth } from "../git/clone/events.ts";
import { type Hole, newHole } from "../text/hole.ts";
import { HOLE } from "../text/word.ts";
import type { CiSystem } from "./events.ts";

/** What a variable holds, by what the job builds. `HOLE` is some text, and `BRANCH` is the branch being built. */
type Values = Partial<Record<JobEvent["builds"], string>>;
type Facts = Partial<Hole> & { readonly values?: Values | ((event: JobEvent) => string | undefined) };

const BRANCH = "\0";
/** A value that equals no word which a script would compare it with. */
const SOME_NUMBER = "a number";

function values(branch: string, tag: string, pullRequest: string): Values {
  return { branch, tag, "pull-request": pullRequest, "pull-request-base": branch };
}

/** The branch being built, with `HOLE` for the part that isn't known. */
function builtBranch({ branch, branchPattern }: JobEvent): string {
  return branch ?? branchPattern?.replace(/\*.*/s, HOLE) ?? HOLE;
}

/** Azure's `Build.SourceBranchName` is what follows the last slash of the ref. */
function lastSegment(event: JobEvent): string | undefined {
  if (event.builds !== "branch") return values(HOLE, HOLE, "merge")[event.builds];
  return builtBranch(event).split("/").at(-1);
}

const built = { role: "built-branch", empty: "never" } as const;
const builtCommit: Facts = { kind: "commit", side: "built", empty: "never" };
const ownRepository: Facts = { role: "own-repository", empty: "never" };
const ownUrl: Facts = { ...ownRepository, kind: "url" };
const workspace: Facts = { role: "workspace", empty: "never" };
const eventName: Facts = { empty: "never", values: (event) => event.name };
const branchOnly: Facts = { kind: "branch", role: "built-branch", values: values(BRANCH, "", "") };
const tagOnly: Facts = { kind: "tag", values: values("", HOLE, "") };
const branchOrTag: Facts = { ...built, kind: "short-name", values: values(BRANCH, HOLE, HOLE) };
const branchOrSource: Facts = { kind: "branch", role: "built-branch", values: values(BRANCH, "", HOLE) };
const pullRequestOnly: Facts = { values: { ...values("", "", HOLE), "pull-request-base": HOLE, other: "" } };
const headBranch: Facts = { ...pullRequestOnly, kind: "branch", role: "built-branch", side: "head" };
const baseBranch: Facts = { ...headBranch, side: "base" };
const headCommit: Facts = { ...pullRequestOnly, kind: "commit", side: "head" };
const baseCommit: Facts = { ...headCommit, side: "base" };
const defaultBranch: Facts = { kind: "branch", role: "default-branch", empty: "never", values: () => DEFAULT_BRANCH };
const fullRef: Facts = {
  ...built,
  kind: "full-ref",
  values: values(`refs/heads/${BRANCH}`, `refs/tags/${HOLE}`, `refs/pull/${HOLE}/merge`),
};

/** GitHub sets these two on `pull_request` and `pull_request_target` alone, not on a review. */
function outsideReviews(facts: Facts): Facts {
  return { ...facts, values: ({ name }) => /^pull_request(?:_target)?$/.test(name) ? HOLE : "" };
}

/** A field of the payload of one GitHub event. */
function onlyOn(eventName: string, facts: Facts): Facts {
  return { ...facts, values: ({ name }) => name === eventName ? HOLE : "" };
}

const VARIABLES: Readonly<Record<CiSystem, Readonly<Record<string, Facts>>>> = {
  // The manual's "Variables reference" and "Events that trigger workflows".
  github: {
    "GITHUB_REF": fullRef,
    "GITHUB_REF_NAME": { ...built, kind: "short-name", values: values(BRANCH, HOLE, `${HOLE}/merge`) },
    "GITHUB_REF_TYPE": { empty: "never", values: values("branch", "tag", "branch") },
    "GITHUB_HEAD_REF": outsideReviews(headBranch),
    "GITHUB_BASE_REF": outsideReviews(baseBranch),
    "GITHUB_SHA": builtCommit,
    "GITHUB_WORKSPACE": workspace,
    "GITHUB_REPOSITORY": ownRepository,
    "GITHUB_EVENT_NAME": eventName,
    "github.event.repository.default_branch": defaultBranch,
    "github.event.repository.full_name": ownRepository,
    "github.event.before": { kind: "commit", side: "before", values: ({ name }) => name === "push" ? HOLE : undefined },
    "github.event.release.tag_name": onlyOn("release", { kind: "tag" }),
    "github.event.pull_request": pullRequestOnly,
    "github.event.pull_request.head.ref": headBranch,
    "github.event.pull_request.base.ref": baseBranch,
    "github.event.pull_request.head.sha": headCommit,
    "github.event.pull_request.base.sha": baseCommit,
    "github.event.merge_group.base_sha": onlyOn("merge_group", { kind: "commit" }),
    "github.event.merge_group.head_sha": onlyOn("merge_group", { kind: "commit", side: "built" }),
    "github.event.workflow_run.head_sha": onlyOn("workflow_run", { kind: "commit" }),
  },
  // doc/ci/variables/predefined_variables.md
  gitlab: {
    CI_MERGE_REQUEST_REF_PATH: { kind: "full-ref", values: values("", "", `refs/merge-requests/${HOLE}/head`) },
    CI_COMMIT_REF_NAME: branchOrTag,
    CI_COMMIT_BRANCH: branchOnly,
    CI_COMMIT_TAG: tagOnly,
    CI_DEFAULT_BRANCH: defaultBranch,
    CI_COMMIT_SHA: builtCommit,
    CI_COMMIT_SHORT_SHA: builtCommit,
    CI_COMMIT_BEFORE_SHA: { kind: "commit", side: "before", empty: "never" },
    CI_MERGE_REQUEST_ID: pullRequestOnly,
    CI_MERGE_REQUEST_IID: pullRequestOnly,
    CI_MERGE_REQUEST_DIFF_BASE_SHA: { ...pullRequestOnly, kind: "commit" },
    CI_MERGE_REQUEST_SOURCE_BRANCH_NAME: headBranch,
    CI_MERGE_REQUEST_TARGET_BRANCH_NAME: baseBranch,
    // Of merge request pipelines, only those for merged results set these two.
    CI_MERGE_REQUEST_SOURCE_BRANCH_SHA: { ...headCommit, values: { branch: "", tag: "" } },
    CI_MERGE_REQUEST_TARGET_BRANCH_SHA: { ...baseCommit, values: { branch: "", tag: "" } },
    CI_PIPELINE_SOURCE: eventName,
    CI_PROJECT_DIR: workspace,
    CI_PROJECT_PATH: ownRepository,
    CI_PROJECT_URL: ownUrl,
    CI_PROJECT_NAME: ownRepository,
    CI_REPOSITORY_URL: ownUrl,
  },
  // The manual's "Predefined variables".
  azure: {
    BUILD_SOURCEBRANCH: fullRef,
    BUILD_SOURCEBRANCHNAME: { ...built, kind: "short-name", values: lastSegment },
    BUILD_SOURCEVERSION: builtCommit,
    // A push is `IndividualCI` or `BatchedCI`.
    BUILD_REASON: { empty: "never", values: ({ name }) => name === "push" ? `${HOLE}CI` : name },
    BUILD_REPOSITORY_URI: ownUrl,
    BUILD_REPOSITORY_NAME: ownRepository,
    BUILD_SOURCESDIRECTORY: workspace,
    SYSTEM_DEFAULTWORKINGDIRECTORY: workspace,
    SYSTEM_PULLREQUEST_PULLREQUESTID: pullRequestOnly,
    SYSTEM_PULLREQUEST_SOURCECOMMITID: headCommit,
    SYSTEM_PULLREQUEST_TARGETBRANCHNAME: baseBranch,
    // These are full names in Azure Repos, and short ones in a GitHub repository.
    SYSTEM_PULLREQUEST_SOURCEBRANCH: pullRequestOnly,
    SYSTEM_PULLREQUEST_TARGETBRANCH: pullRequestOnly,
  },
  // docs-travis-ci-com, user/environment-variables.md
  travis: {
    TRAVIS_BRANCH: branchOrTag,
    TRAVIS_TAG: tagOnly,
    TRAVIS_BUILD_DIR: workspace,
    TRAVIS_COMMIT: builtCommit,
    TRAVIS_EVENT_TYPE: eventName,
    TRAVIS_PULL_REQUEST: { empty: "never", values: values("false", "false", SOME_NUMBER) },
    TRAVIS_PULL_REQUEST_BRANCH: headBranch,
    TRAVIS_PULL_REQUEST_SHA: headCommit,
    TRAVIS_REPO_SLUG: ownRepository,
  },
  // branch-api-plugin, BranchNameContributor.java; git-plugin, README.adoc
  jenkins: {
    BRANCH_NAME: { ...built, kind: "short-name", values: values(BRANCH, HOLE, `PR-${HOLE}`) },
    TAG_NAME: tagOnly,
    CHANGE_ID: pullRequestOnly,
    CHANGE_BRANCH: headBranch,
    CHANGE_TARGET: baseBranch,
    GIT_LOCAL_BRANCH: { kind: "branch", role: "built-branch" },
    WORKSPACE: workspace,
    GIT_COMMIT: builtCommit,
  },
  circleci: {
    CIRCLE_BRANCH: branchOrSource,
    CIRCLE_TAG: tagOnly,
    CIRCLE_SHA1: builtCommit,
    CIRCLE_REPOSITORY_URL: ownUrl,
    CIRCLE_PROJECT_REPONAME: ownRepository,
  },
  bitbucket: {
    BITBUCKET_BRANCH: branchOrSource,
    BITBUCKET_TAG: tagOnly,
    BITBUCKET_PR_ID: pullRequestOnly,
    BITBUCKET_PR_DESTINATION_BRANCH: baseBranch,
    BITBUCKET_CLONE_DIR: workspace,
    BITBUCKET_COMMIT: builtCommit,
    BITBUCKET_GIT_HTTP_ORIGIN: ownUrl,
    BITBUCKET_GIT_SSH_ORIGIN: ownUrl,
    BITBUCKET_REPO_FULL_NAME: ownRepository,
  },
  readthedocs: {},
};

const FACTS = new Map(Object.values(VARIABLES).flatMap((table) => Object.entries(table)));

/** Any script may use these names for its own purposes, so they mean something only in Jenkins. */
const COMMON_NAMES = new Set(["BRANCH_NAME", "TAG_NAME", "CHANGE_ID", "CHANGE_BRANCH", "CHANGE_TARGET"]);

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
  return typeof values === "function"
    ? values(event)
    : values?.[event.builds]?.replace(BRANCH, () => builtBranch(event));
}

/** Whether the variable looks like the built branch's name on this event, but is only the end of a ref. */
export function isCutShortOn(event: JobEvent | undefined, hole: Hole | undefined): boolean {
  const isPullRequest = event?.builds === "pull-request";
  if (event?.system === "github") return isPullRequest && hole?.ciVariable === "GITHUB_REF_NAME";
  if (event?.system !== "azure" || hole?.ciVariable !== "BUILD_SOURCEBRANCHNAME") return false;
  return isPullRequest || (event.builds === "branch" && builtBranch(event).includes("/"));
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
  const isRuledOut = event.notBranches?.some((name) => [name, `refs/heads/${name}`].includes(right));
  return isRuledOut ? "no" : "free";
}
