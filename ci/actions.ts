// The actions that push. To add one, write its function and give it a row in `ACTIONS`.

import { DEFAULT_BRANCH } from "../git/clone/events.ts";
import { Word } from "../text/word.ts";
import type { Action, ActionStep } from "./action_step.ts";
import { outsideVariable, valueOn } from "./variables.ts";
import { isBefore } from "./versions.ts";

export const ACTIONS: readonly Action[] = [
  { name: "ad-m/github-push-action", source: "start.sh and start.js at v0.6.0, v0.8.0 and v1.3.0", run: githubPush },
  {
    name: "stefanzweifel/git-auto-commit-action",
    source: "entrypoint.sh at v4.16.0, v5.2.0, v6.0.1 and v7.2.0",
    onlyWithChanges: true,
    run: autoCommit,
  },
  {
    name: "endbug/add-and-commit",
    source: "src/main.ts at v7.5.0, v8.0.2, v9.1.4 and v11.1.1",
    onlyWithChanges: true,
    run: addAndCommit,
  },
  {
    name: "jamesives/github-pages-deploy-action",
    source: "src/git.ts and src/worktree.ts at 3.7.1 and v4.6.8",
    publishes: true,
    run: pagesDeploy,
  },
  { name: "peaceiris/actions-gh-pages", source: "src/git-utils.ts at v4.1.0", publishes: true, run: ghPages },
  {
    name: "peter-evans/create-pull-request",
    source: "src/create-pull-request.ts and src/create-or-update-branch.ts at v8.1.1",
    run: createPullRequest,
  },
];

function headTo(branch: Word, prefix = ""): Word {
  return Word.join([`HEAD:${prefix}`, branch], branch.span).usedAt(branch.span);
}

function remoteFor(repository: Word | undefined): Word | "origin" {
  if (!repository || repository.hole?.role === "own-repository") return "origin";
  return Word.join(["https://github.com/", repository, ".git"], repository.span);
}

function githubPush(step: ActionStep): void {
  step.changeFolder(step.input("directory"));
  const remote = remoteFor(step.input("repository"));
  const force = step.flag("force", "--force");
  const defaultBranch = outsideVariable("github.event.repository.default_branch", "DEFAULT_BRANCH");
  // An input that turns out empty counts as none, and then it pushes to the default branch.
  const branch = step.input("branch")?.checked() ?? Word.unknown(defaultBranch, force[0]?.span ?? step.span);

  if (step.input("pull")?.known && step.isOn("pull") !== false && !isBefore(step.version, "1.2")) {
    // It refuses to pull on a detached HEAD, as a plain `git pull` does.
    if (step.mayBeDetached) step.git("pull", "--rebase");
    else step.quietly("pull", "--rebase", remote, branch);
  }

  const tags = step.flag("tags", "--tags");
  if (!step.isOn("force_with_lease")) return step.git("push", remote, headTo(branch), ...force, ...tags);
  // With a lease, the action leaves remote and branch to git.
  step.git("push", ...step.flag("force_with_lease", "--force-with-lease"), ...tags);
}

function autoCommit(step: ActionStep): void {
  step.changeFolder(step.input("repository"));
  // `branch` is `github.head_ref` by default, which only a pull request has.
  const headRef = outsideVariable("GITHUB_HEAD_REF", "$GITHUB_HEAD_REF");
  const hasHeadRef = step.events.map((event) => valueOn(event, headRef) !== "");
  const given = step.input("branch")?.checked();
  const switchesBranch = isBefore(step.version, "6") || !isBefore(step.version, "7");

  if (switchesBranch && step.isOn("skip_fetch") === false) step.quietly("fetch", "--depth=1");
  if (switchesBranch && given?.known && step.isOn("skip_checkout") === false) {
    step.quietly("checkout", ...step.isOn("create_branch") ? ["-B"] : [], given);
  } else if (given || hasHeadRef.includes(true)) step.forget();
  step.quietly("commit", "-m", "message", ...step.words("commit_options"));
  if (step.isOn("skip_push")) return;
  const options = step.words("push_options");
  // The action pushes its branch in any case, so a finding about force belongs at the option that asks for it.
  const force = options.find(({ text }) => text === "-f" || text === "--force");
  step.git("push", "origin", ...given ? [headTo(given).usedAt((force ?? given).span)] : [], ...options);
}

/** The arguments in an input that may also be `true`, `false` or computed. */
function argumentsIn(step: ActionStep, name: string): Word[] | undefined {
  const value = step.input(name);
  return value && !value.hole && step.isOn(name) === undefined ? step.words(name) : undefined;
}

function addAndCommit(step: ActionStep): void {
  step.changeFolder(step.input("cwd"));
  const fetchWords = argumentsIn(step, "fetch");
  if (fetchWords) step.git("fetch", ...fetchWords);
  else if (step.isOn("fetch", true) !== false) step.quietly("fetch", "--tags", "--force");

  // It switches to this branch, or makes it. Before v8 it did so for the built branch too.
  const branch = step.input("new_branch") ?? step.input("branch");
  if (branch || isBefore(step.version, "8")) step.forget();
  if (branch) step.quietly("checkout", branch);

  const pullWords = argumentsIn(step, "pull");
  if (pullWords) step.quietly("fetch");
  if (pullWords && pullWords[0]?.text !== "NO-PULL") step.git("pull", ...pullWords);
  step.quietly("commit", "-m", "message", ...step.words("commit"));
  const tagWords = step.words("tag");
  if (tagWords.length > 0) step.quietly("tag", ...tagWords);

  const pushWords = argumentsIn(step, "push");
  if (pushWords) step.git("push", ...pushWords);
  else if (step.isOn("push", true)) step.git("push", "origin", ...branch ? [branch.checked()] : []);
  else return;
  if (tagWords.length > 0) step.git("push", "origin", "--tags", ...step.words("tag_push"));
}

/** Whether a branch is the project's main one, and the job may be building from it. */
function mayBeSource(step: ActionStep, branch: Word): boolean {
  if (branch.hole?.role === "default-branch") return true;
  return /^(?:main|master)$/.test(branch.text) &&
    step.events.some((event) => [undefined, DEFAULT_BRANCH, branch.text].includes(event.branch ?? event.branchPattern));
}

/**
 * The push of an action whose purpose is to replace what a branch holds. Its force is no mistake of the step's author,
 * so it is put to the rules only where the branch may hold the project's sources.
 */
function replaceBranch(step: ActionStep, repository: Word | undefined, branch: Word, force: readonly Word[]): void {
  const remote = remoteFor(repository);
  const hazard = remote === "origin" && mayBeSource(step, branch) ? force : [];
  const refspec = headTo(branch.checked(), "refs/heads/").usedAt((hazard[0] ?? branch).span);
  step.elsewhere(() => step.git("push", remote, refspec, ...hazard));
}

function pagesDeploy(step: ActionStep): void {
  const branch = step.input("branch") ?? Word.literal("gh-pages", step.span);
  const force = step.isOn("force", true) ? [Word.literal("--force", step.span)] : [];
  const repository = step.input("repository-name") ?? step.input("repository_name");
  if (!step.isOn("dry-run")) replaceBranch(step, repository, branch, force);
  // It removes `origin`, adds it again, and fetches at depth 1.
  step.forget();
}

function ghPages(step: ActionStep): void {
  const branch = step.input("publish_branch") ?? Word.literal("gh-pages", step.span);
  replaceBranch(step, step.input("external_repository"), branch, step.flag("force_orphan", "--force"));
}

function createPullRequest(step: ActionStep): void {
  step.changeFolder(step.input("path"));
  const branch = step.input("branch") ?? Word.literal("create-pull-request/patch", step.span);
  // Without `base` it takes the current branch, and stops if there is none.
  if (step.mayBeDetached && !step.input("base")) step.git("push", "origin");
  const suffix = step.input("branch-suffix");
  const name = suffix ? Word.join([branch, "-", suffix], branch.span) : branch;
  // It fetches the branch just before it pushes, so its lease lets it replace whatever is there.
  replaceBranch(step, step.input("push-to-fork"), name, [Word.literal("--force", branch.span)]);
  step.forget();
}
