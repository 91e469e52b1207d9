import type { JobEvent } from "../../git/clone/events.ts";
import type { RepoState } from "../../git/clone/repo_state.ts";
import type { Word } from "../../text/word.ts";
import type { Machine } from "../machine.ts";
import type { ShellOptions } from "../state.ts";
import type { Yaml } from "./tree.ts";

/** What runs a step's script. Scripts in any other language are passed over. */
export interface Runner {
  readonly language: "sh" | "zsh" | "powershell" | "batch" | "python" | "javascript" | "other";
  readonly options?: ShellOptions;
}

export const SH: Runner = { language: "sh" };
export const SH_ERREXIT: Runner = { language: "sh", options: { errexit: true } };
export const SH_STRICT: Runner = { language: "sh", options: { errexit: true, pipefail: true } };
export const POWERSHELL: Runner = { language: "powershell" };

/** A job, with the values around it from the document down. The job itself is the last. */
export interface Job {
  readonly node: Yaml;
  readonly scopes: readonly Yaml[];
  /** Part of it lives in another file, so how it starts is not known. */
  readonly isPartial?: boolean;
}

/** The text at a path in the innermost scope that has it. */
export function innermost(scopes: readonly Yaml[], path: string): string | undefined {
  return scopes.map((scope) => scope.get(path)?.text).findLast((text) => text);
}

/** A kind of YAML file that holds scripts. Paths are keys joined by dots. */
export interface YamlSystem {
  /** Whether the file's path alone shows its kind. */
  readonly path?: RegExp;
  /** Whether a document of any name is of this kind. */
  readonly shape?: (document: Yaml) => boolean;
  /** The paths of the jobs, with `*` for any key or item; or a function that finds them. */
  readonly jobs: readonly string[] | ((document: Yaml) => Iterable<Job>);
  /** The paths in a job of its lists of steps, in running order. */
  readonly steps: readonly string[];
  /** The paths in a step of its script. A step that is text is a script itself. */
  readonly scripts: readonly string[];
  /** The paths in a step of further steps, which only possibly run. */
  readonly nested?: (step: Yaml) => readonly Yaml[];
  /** The paths, in a step or any scope, of variables. */
  readonly variables?: readonly string[];
  /** The paths, in a step or any scope, of the working folder. */
  readonly folder?: readonly string[];
  /** All of a job's steps run in one shell, so variables and the folder carry over. */
  readonly oneShell?: boolean;
  readonly runner: Runner | ((step: Yaml, job: Job, scriptPath: string) => Runner);
  /** The repository that a job starts in; by default, the one that holds the file. */
  readonly checkout?: (job: Job) => RepoState;
  readonly events?: (job: Job) => readonly JobEvent[];
  /** The name under which a variable reaches the shell. */
  readonly variableName?: (name: string) => string;
  /** Variables may use others as `$NAME`. */
  readonly expandsVariables?: boolean;
  /** Resolves the system's own templates in a script or value. */
  readonly interpolate?: (text: Word, machine: Machine) => Word;
  /** Applies a job's or step's condition to the machine, and says whether it has one. */
  readonly condition?: (node: Yaml, machine: Machine) => boolean;
  /** The jobs that must have run for this one to run, and whose conditions therefore hold for it too. */
  readonly prerequisites?: (job: Job) => readonly Yaml[];
  /** Follows a step that is no script: a checkout, an action, a template. */
  readonly act?: (step: Yaml, machine: Machine, job: Job) => void;
}
