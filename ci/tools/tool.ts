import type { JobEvent } from "../../git/clone/events.ts";
import type { Need } from "../../git/clone/need.ts";
import type { Span } from "../../text/source.ts";
import type { Word } from "../../text/word.ts";

/** One command or step, as a row of the tables sees it. Paths start at the folder that it runs in, or with `/` at the root. */
export interface ToolRun {
  /** The words after the program's name. */
  readonly args: readonly Word[];
  readonly span: Span;
  /** What follows the `@` of an action. */
  readonly version?: string;
  /** The text of the file that holds the command, and of the files that called it. */
  readonly callers: readonly string[];
  input(name: string): Word | undefined;
  /** A variable that the job has set. */
  variable(name: string): Word | undefined;
  /** The project's files that fit a path with `*`. Undefined where we don't know the folder. */
  files(pattern: string): readonly ProjectFile[] | undefined;
  /** The same run in another folder, which may be unknown. */
  within(folder: Word | undefined): ToolRun;
  withArgs(args: readonly Word[]): ToolRun;
}

export interface ProjectFile {
  /** Without comments. */
  readonly text: string;
  /** The value at a dotted key of a TOML, YAML or JSON file. */
  setting(key: string): unknown;
}

/** A question about a run, and its wording for docs/tools.md. The answer is undefined where we can't tell. */
export interface Condition {
  readonly says: string;
  holds(run: ToolRun): boolean | undefined;
}

/** What a tool reads from the clone, and its wording for docs/tools.md. */
export interface Demand {
  readonly says: string;
  needs(run: ToolRun): Need[];
}

/** One way of using a tool. Every row that fits a command applies. */
export interface Tool {
  /** As the subject of a sentence. */
  readonly name: string;
  /**
   * A program and its subcommands. `|` separates choices and `*` stands for any text. `…` skips any operands, and `$`
   * says that no operand follows.
   */
  readonly commands?: readonly string[];
  /** GitHub actions, Azure tasks and commands of CircleCI orbs, in lower case. `*` stands for any text. */
  readonly actions?: readonly string[];
  /** Finds the folder whose settings count, where the command names it. */
  readonly folder?: (run: ToolRun) => ToolRun;
  /** All of these must surely hold. */
  readonly when?: readonly Condition[];
  /** All of these must surely not hold. */
  readonly unless?: readonly Condition[];
  readonly reads?: Demand;
  /** The events on which it reads that. */
  readonly on?: { readonly says: string; includes(event: JobEvent): boolean };
  /** A wrong result matters only in a job that publishes. */
  readonly onlyToPublish?: boolean;
  /** It releases, publishes or deploys. */
  readonly publishes?: boolean;
  /** What it does to the clone: it may fetch any ref and any history, or it may commit and tag. */
  readonly changes?: "fetches" | "tags";
  /** Where its manual or source says so: a web address, or a GitHub repository and a path in it. */
  readonly source?: string;
}
