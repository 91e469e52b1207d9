import { type Git, GitError } from "./process.ts";
import { isRegular, type TrackedFile } from "./tree.ts";

const DEEPEN = "run `git fetch --unshallow`, or check out with `fetch-depth: 0` (on GitLab, `GIT_DEPTH: 0`)";

/** Splits a record into the fields before its tab, and its path. */
function fieldsOf(record: string): { fields: string[]; path: string } {
  const tab = record.indexOf("\t");
  return { fields: record.slice(0, tab).split(" "), path: record.slice(tab + 1) };
}

function commitOf(git: Git, revision: string): string | undefined {
  // `^{commit}` would become part of a search such as `:/text`, so it is asked for in a second step.
  const id = git.textIfAny("rev-parse", "--quiet", "--verify", "--end-of-options", revision);
  return id && /^[\da-f]+$/.test(id) ? git.textIfAny("rev-parse", "--quiet", "--verify", `${id}^{commit}`) : undefined;
}

/** Throws unless git agrees that its root is that of a work tree. */
export function checkWorkTree(git: Git, flag: string): void {
  const { isOk, stdout, complaint } = git.try("rev-parse", ["--is-inside-work-tree", "--show-prefix"]);
  if (isOk && new TextDecoder().decode(stdout).trim() === "true") return;
  throw new GitError(`${flag} works only in the work tree of a git repository${isOk ? "" : ` (git: ${complaint})`}`);
}

/** What the index holds. A file with an unresolved conflict is left out, as it can't be committed. */
export function filesOfIndex(git: Git): TrackedFile[] {
  return git.records("ls-files", "--stage").map(fieldsOf).flatMap(({ fields: [mode = "", id = "", stage], path }) =>
    stage === "0" ? [{ path, mode, id }] : []
  );
}

export function filesOfCommit(git: Git, commit: string): TrackedFile[] {
  return git.records("ls-tree", "-r", commit).map(fieldsOf)
    .map(({ fields: [mode = "", , id = ""], path }) => ({ path, mode, id }));
}

/** Before the first commit, there are none. */
export function filesOfHead(git: Git): TrackedFile[] {
  const head = commitOf(git, "HEAD");
  return head ? filesOfCommit(git, head) : [];
}

/** The tracked files that a sparse checkout keeps off the disk. */
export function filesLeftOut(git: Git): string[] {
  return git.records("ls-files", "-t").flatMap((record) => record.startsWith("S ") ? record.slice(2) : []);
}

/** The regular files that the next commit adds or changes. Before the first commit, that is all of them. */
export function stagedFiles(git: Git, index: readonly TrackedFile[]): string[] {
  const head = commitOf(git, "HEAD");
  const options = ["--cached", "--name-only", "--no-renames", "--no-ext-diff", "--ignore-submodules"];
  const changed = head && new Set(git.records("diff-index", ...options, head, "--"));
  return index.filter((file) => isRegular(file) && (!changed || changed.has(file.path))).map(({ path }) => path);
}

function cureForMissing(git: Git, revision: string, isShallow: boolean): string {
  if (revision.includes("..")) return "give one ref, not a range";
  const name = revision.replace(/[~^].*|@\{.*/, "");
  if (name !== revision && commitOf(git, name)) {
    return isShallow ? `the clone is shallow, so ${DEEPEN}` : `the history of ${name} has no such commit`;
  }
  if (commitOf(git, `refs/remotes/origin/${name}`)) return `did you mean origin/${revision}?`;
  const unshallow = isShallow ? " --unshallow" : "";
  const inCi = isShallow ? "; in CI, check out with `fetch-depth: 0`" : "";
  if (/^[\da-f]{7,}$/.test(name)) return `fetch it with \`git fetch${unshallow} origin ${name}\`${inCi}`;
  const [, remote = "origin", branch] = /^(?:refs\/(?:remotes|heads)\/)?(?:(origin|upstream)\/)?(.*)/s.exec(name)!;
  const tracking = `${remote}/${branch}`;
  const fetch = `git fetch${unshallow} ${remote} +refs/heads/${branch}:refs/remotes/${tracking}`;
  return `if it is a branch of ${remote}, run \`${fetch}\`${
    name.endsWith(tracking) ? "" : ` and use ${tracking}`
  }${inCi}`;
}

/** The last commit that HEAD shares with a revision. */
export function mergeBaseWith(git: Git, revision: string): string {
  const isShallow = (): boolean => git.textIfAny("rev-parse", "--is-shallow-repository") === "true";
  const head = commitOf(git, "HEAD");
  if (!head) throw new GitError("--since needs a commit to start from, and this branch has none yet");
  const other = commitOf(git, revision);
  if (!other) {
    throw new GitError(`--since: this clone has no commit ${revision}; ${cureForMissing(git, revision, isShallow())}`);
  }
  const base = git.textIfAny("merge-base", head, other);
  if (base) return base;
  throw new GitError(
    isShallow()
      ? `--since: this shallow clone doesn't reach back to where HEAD and ${revision} part; ${DEEPEN}`
      : `--since: HEAD and ${revision} share no commit; name the branch that this one started from`,
  );
}
