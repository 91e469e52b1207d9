import { decode } from "../files/encoding.ts";
import { host } from "../files/host.ts";
import { resolve } from "../files/paths.ts";
import { readBytes, reasonOf } from "../files/read.ts";
import { Linter, type LinterOptions } from "../lint/linter.ts";
import { type Project, Projects } from "../lint/project.ts";
import type { Run } from "../lint/types.ts";
import { UsageError } from "../lint/usage_error.ts";
import type { CommandLine } from "./arguments.ts";
import { Progress, say, userFolder } from "./terminal.ts";

/** What a command line asks to be read: paths, or standard input. It can be linted more than once. */
export class Input {
  readonly cwd: string = userFolder();
  /** The text of standard input, where that is what is read. */
  readonly text?: string;
  readonly paths: readonly string[];
  readonly #projects: Projects;

  constructor(readonly line: CommandLine) {
    const { operands, stdinFilename, config, exclude } = line;
    this.#projects = new Projects(this.cwd, config, exclude);
    const readsStdin = operands.includes("-") || (stdinFilename !== undefined && operands.length === 0);
    if (readsStdin && operands.length > 1) {
      throw new UsageError("- stands for standard input, and takes no other path beside it");
    }
    if (stdinFilename !== undefined && !readsStdin) throw new UsageError("--stdin-filename needs - in place of a path");
    this.paths = (readsStdin ? [stdinFilename ?? "stdin"] : operands.length > 0 ? operands : ["."]).map((path) =>
      resolve(this.cwd, path)
    );
    try {
      this.text = readsStdin ? decode(readBytes(host.stdin)).text : undefined;
    } catch (error) {
      throw new UsageError(`can't read standard input: ${reasonOf(error)}`);
    }
  }

  /** The project of the first path, whose settings decide about the run as a whole. */
  project(): Promise<Project> {
    return this.#projects.of(this.paths[0]!);
  }

  async lint(extra: LinterOptions = {}): Promise<Run> {
    const progress = new Progress();
    const { gitConfig, global } = this.line;
    const linter = new Linter({ cwd: this.cwd, gitConfig, global, ...extra, onFile: progress.update }, this.#projects);
    try {
      return await (this.text === undefined
        ? linter.lintPaths(this.paths)
        : linter.lintText(this.text, this.line.stdinFilename));
    } finally {
      progress.clear();
    }
  }
}

export function sayProblems({ problems }: Run): void {
  for (const { path, message } of problems) say(`${path}: ${message}`);
}
