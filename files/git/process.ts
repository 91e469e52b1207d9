// This is the only module that starts a program. Only --staged and --since load it.
import { spawnSync } from "node:child_process";
import process from "node:process";
import { join, resolve, sep } from "../paths.ts";
import { errorCode, reasonOf, statOf } from "../read.ts";

/** Git couldn't give what was asked for. The message says why, and what to do about it. */
export class GitError extends Error {
  override readonly name = "GitError";
}

/** As we call them, these read objects, refs and the index. None writes, or looks at a file of the work tree. */
type Plumbing = "rev-parse" | "merge-base" | "ls-files" | "ls-tree" | "cat-file" | "diff-index";

interface Outcome {
  readonly isOk: boolean;
  readonly stdout: Uint8Array;
  /** The last line of git's error that says what went wrong. */
  readonly complaint: string;
}

/** A repository's config can name programs for git to start. These turn off all that the plumbing would use. */
const SAFE_OPTIONS = ["--no-pager", "-c", "core.fsmonitor=", "-c", "core.hooksPath=/dev/null"];
const SAFE_VARIABLES = {
  GIT_OPTIONAL_LOCKS: "0",
  GIT_NO_LAZY_FETCH: "1",
  // A git too old for GIT_NO_LAZY_FETCH is then left with no way to fetch.
  GIT_ALLOW_PROTOCOL: "",
  // Tracing writes to files and sockets, and the config can turn it on.
  GIT_TRACE2: "0",
  GIT_TRACE2_EVENT: "0",
  GIT_TRACE2_PERF: "0",
  LC_ALL: "C",
};
/** Under `--allow-run=git`, Deno starts nothing while a variable of the dynamic loader is set. */
const UNWANTED_VARIABLE = /^(?:LD_|DYLD_|GIT_TRACE)/;
/** Git gives these to a hook, relative to the root of the work tree. */
const PATH_VARIABLES = ["GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_COMMON_DIR"];
const MOST_OUTPUT_BYTES = 1024 * 1024 * 1024;

/** Looks only in the absolute folders of PATH, so that a file of the linted repository can't pose as git. */
function findGit(): string {
  const [name, separator] = sep === "/" ? ["git", ":"] : ["git.exe", ";"];
  const folders = (process.env.PATH ?? "").split(separator).filter((folder) => /^(?:[/\\]|[a-z]:)/i.test(folder));
  const found = folders.map((folder) => join(folder, name)).find((path) => statOf(path)?.isFile);
  if (!found) throw new GitError("--staged and --since need git, and it is not on the PATH");
  return found;
}

/** Runs git's read-only plumbing in one work tree. */
export class Git {
  readonly #program = findGit();
  readonly #environment: NodeJS.ProcessEnv;

  constructor(readonly root: string) {
    // Deno adds to a child's environment and never replaces it, so these have to go from our own.
    for (const name of Object.keys(process.env)) if (UNWANTED_VARIABLE.test(name)) delete process.env[name];
    this.#environment = { ...process.env, ...SAFE_VARIABLES };
    for (const name of PATH_VARIABLES) this.#environment[name] &&= resolve(root, this.#environment[name]);
  }

  try(command: Plumbing, args: readonly string[], input = ""): Outcome {
    const options = { cwd: this.root, env: this.#environment, input, maxBuffer: MOST_OUTPUT_BYTES };
    const { status, stdout, stderr, error } = spawnSync(this.#program, [...SAFE_OPTIONS, command, ...args], options);
    if (!stdout) {
      const cure = "Deno" in globalThis ? "; on Deno, --staged and --since need --allow-run=git" : "";
      throw new GitError(`can't start git${error && errorCode(error) ? `: ${reasonOf(error)}` : ""}${cure}`);
    }
    const complaint = /^(?:fatal|error): (.*)/m.exec(String(stderr))?.[1] ?? `git ${command} failed`;
    return { isOk: status === 0, stdout, complaint };
  }

  /** What a command prints, or undefined where it fails. */
  textIfAny(command: Plumbing, ...args: string[]): string | undefined {
    const { isOk, stdout } = this.try(command, args);
    return isOk ? new TextDecoder().decode(stdout).trimEnd() : undefined;
  }

  /** The records that a command prints with `-z`. */
  records(command: Plumbing, ...args: string[]): string[] {
    const { isOk, stdout, complaint } = this.try(command, ["-z", ...args]);
    if (!isOk) throw new GitError(`git: ${complaint}`);
    return new TextDecoder().decode(stdout).split("\0").slice(0, -1);
  }
}
