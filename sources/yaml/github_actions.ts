import { isEmptyOn, outsideVariable, valueOn } from "../../ci/variables.ts";
import type { JobEvent } from "../../git/clone/events.ts";
import { builtBranchAt, clonedBranchAt } from "../../git/clone/names.ts";
import { mapTables } from "../../git/clone/repo_state.ts";
import { BRANCHES, type Head, UNKNOWN_HEAD, withIncomplete } from "../../git/clone/table.ts";
import { after, isCommitId, looksLikeRelease } from "../../git/syntax/ref_name.ts";
import type { Span } from "../../text/source.ts";
import { Word } from "../../text/word.ts";
import { attachedOnBranches, freshCheckout } from "../checkout.ts";
import type { Machine } from "../machine.ts";
import { runArgv } from "../shell/mod.ts";
import { splitWords } from "../shell/split.ts";
import { interpolate } from "./github_expressions.ts";
import type { Yaml } from "./tree.ts";

/** One step that `uses` an action. */
class ActionStep {
  constructor(readonly node: Yaml, readonly machine: Machine) {}

  get span(): Span {
    return this.node.get("uses")!.span;
  }

  input(name: string): Word | undefined {
    const word = this.node.get(`with.${name}`)?.word;
    return word?.text ? interpolate(word, this.machine) : undefined;
  }

  /** The flag that a boolean input stands for. */
  flag(name: string, flag: string): Word[] {
    const value = this.input(name);
    if (!value || /^false$/i.test(value.text)) return [];
    const word = Word.literal(flag, value.span);
    return [value.known ? word : word.optional()];
  }

  git(...parts: (Word | string)[]): void {
    const { span } = this.node;
    const words = ["git", ...parts].map((part) => typeof part === "string" ? Word.literal(part, this.span) : part);
    this.machine.at(span, () => runArgv(this.machine, words, span, { dialect: "argv" }), true);
  }

  /** These actions see to a branch on their own, so a detached HEAD says nothing about their pushes. */
  attach(branch: Word | undefined): void {
    this.machine.repo = mapTables(this.machine.repo, (table) => ({
      ...withIncomplete(table, BRANCHES),
      head: branch ? { kind: "attached", branch } : table.head.kind === "attached" ? table.head : UNKNOWN_HEAD,
    }));
  }
}

function checkedOut(ref: Word | undefined, span: Span, event: JobEvent): Head {
  const byDefault = attachedOnBranches(span)(event);
  if (!ref || isEmptyOn(event, ref.hole)) return byDefault;
  const { hole } = ref;
  if (hole?.options) {
    const first = hole.options.find((option) => valueOn(event, option.hole) !== "");
    return hole.options.every((option) => option.hole?.ciVariable) ? checkedOut(first, span, event) : UNKNOWN_HEAD;
  }
  if (hole?.ciVariable === "GITHUB_REF" || hole?.ciVariable === "GITHUB_REF_NAME") return byDefault;
  if (isCommitId(ref) || hole?.kind === "tag" || /^refs\/(?:tags|pull)\//.test(ref.text)) return { kind: "detached" };
  const isBranch = hole?.kind === "branch" || (ref.known && !looksLikeRelease(ref) && !/^v\d/.test(ref.text));
  const branch = after("refs/heads/", ref) ?? (isBranch ? ref : undefined);
  return branch ? { kind: "attached", branch } : UNKNOWN_HEAD;
}

function checkout(step: ActionStep): void {
  const { machine, span } = step;
  const path = step.input("path");
  const repository = step.input("repository");
  const isOther = repository && repository.hole?.role !== "own-repository";
  const ref = step.input("ref") ?? (isOther ? clonedBranchAt(span) : undefined);
  const depth = step.input("fetch-depth");
  const shallow = depth ? (depth.known === undefined ? undefined : depth.text !== "0") : true;
  const only = shallow ? ref ?? builtBranchAt(span) : undefined;
  if (path) machine.changeFolder(path);
  const head = (event: JobEvent): Head => checkedOut(ref, span, event);
  machine.checkOut("the checkout", span, freshCheckout(span, { head, shallow, only }, machine.world.events));
}

function githubPush(step: ActionStep): void {
  const directory = step.input("directory");
  if (directory) step.machine.changeFolder(directory);
  const repository = step.input("repository");
  const isOwn = !repository || repository.hole?.role === "own-repository";
  const remote = isOwn ? "origin" : Word.join(["https://github.com/", repository, ".git"], repository.span);
  const tags = step.flag("tags", "--tags");
  const lease = step.flag("force_with_lease", "--force-with-lease");
  // With a lease, the action leaves remote and branch to git.
  if (lease[0] && !lease[0].conditional) return step.git("push", ...lease, ...tags);

  const force = step.flag("force", "--force");
  const defaultBranch = outsideVariable("github.event.repository.default_branch", "DEFAULT_BRANCH");
  // An input that turns out empty counts as none, and then it pushes to the default branch.
  const branch = step.input("branch")?.checked() ?? Word.unknown(defaultBranch, force[0]?.span ?? step.span);
  step.git("push", remote, Word.join(["HEAD:", branch], branch.span).usedAt(branch.span), ...force, ...tags);
}

function autoCommit(step: ActionStep): void {
  const repository = step.input("repository");
  if (repository) step.machine.changeFolder(repository);
  const branch = step.input("branch");
  step.attach(branch);
  const options = step.input("push_options");
  if (step.input("skip_push")?.text !== "true") step.git("push", "origin", ...options ? splitWords(options) : []);
}

function addAndCommit(step: ActionStep): void {
  const folder = step.input("cwd");
  if (folder) step.machine.changeFolder(folder);
  for (const command of ["fetch", "pull", "push"]) {
    const args = step.input(command);
    const branch = command === "pull" ? step.input("new_branch") : undefined;
    if (branch) step.git("checkout", "-B", branch);
    if (args && !args.hole && !/^(?:true|false)$/i.test(args.text)) step.git(command, ...splitWords(args));
  }
  step.attach(undefined);
}

const ACTIONS: ReadonlyMap<string, (step: ActionStep) => void> = new Map([
  ["actions/checkout", checkout],
  ["ad-m/github-push-action", githubPush],
  ["stefanzweifel/git-auto-commit-action", autoCommit],
  ["endbug/add-and-commit", addAndCommit],
]);

/** Follows a step's action. A local one, or one that sounds as if it used git, may have moved HEAD. */
export function runAction(node: Yaml, machine: Machine): void {
  const name = node.get("uses")?.text?.replace(/@.*/, "").toLowerCase();
  if (!name) return;
  const action = ACTIONS.get(name);
  if (action) action(new ActionStep(node, machine));
  else if (name.includes("ssh")) machine.changeFolder(undefined);
  else if (
    /^\.|checkout|branch|clone|fetch|unshallow|rebase|merge|commit(?!lint)|\bgit\b/.test(name.replace(/^[\w-]+\//, ""))
  ) {
    machine.forgetHead();
  }
}
