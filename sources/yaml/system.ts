import type { JobEvent } from "../../git/clone/events.ts";
import type { Word } from "../../text/word.ts";
import type { Machine } from "../machine.ts";
import type { Reading } from "../reading.ts";
import type { ShellOptions } from "../state.ts";
import type { Condition } from "./conditions.ts";
import type { Yaml } from "./tree.ts";

/** What runs a step's script. Scripts in any other language are skipped. */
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
  /** By default, its key in the scope around it. */
  readonly name?: string;
  /** Part of it lives in another file, so how it starts is not known. */
  readonly isPartial?: boolean;
  /** A file that we can't read may give it more variables and rules. */
  readonly isOpen?: boolean;
}

/** The text at a path in the innermost scope that has it. */
export function innermost(scopes: readonly Yaml[], path: string): string | undefined {
  return scopes.map((scope) => scope.get(path)?.text).findLast((text) => text);
}

/** What a system may do while it follows a step that is no plain script. */
export interface StepContext {
  readonly job: Job;
  readonly system: YamlSystem;
  /** Runs more steps as part of this job, such as those of a reusable command. */
  runSteps(steps: Yaml | undefined): void;
}

/** A kind of YAML file that holds scripts. Paths are keys joined by dots. */
export interface YamlSystem {
  /** Whether the file's path alone shows its kind. */
  readonly path?: RegExp;
  /** Whether a document of any name is of this kind. */
  readonly shape?: (document: Yaml) => boolean;
  /** The paths of the jobs, with `*` for any key or item; or a function that finds them. */
  readonly jobs: readonly string[] | ((document: Yaml, reading: Reading) => Iterable<Job>);
  /** The paths in a job of its lists of steps, in running order. */
  readonly steps: readonly string[];
  /** The paths in a step of its script. A step that is text is a script itself. */
  readonly scripts: readonly string[];
  /** The steps inside a step, which run under its condition. */
  readonly nested?: (step: Yaml) => readonly Yaml[];
  /** The paths, in a step or any scope, of variables. */
  readonly variables?: readonly string[];
  /** The paths, in a step or any scope, of the working folder. */
  readonly folder?: readonly string[];
  /** All of a job's steps run in one shell, so variables and the folder carry over. */
  readonly oneShell?: boolean;
  /** Those of `steps` that start a shell of their own all the same. */
  readonly ownShell?: readonly string[];
  readonly runner: Runner | ((step: Yaml, job: Job, scriptPath: string) => Runner);
  /** What may start a job. */
  readonly events: (job: Job) => readonly JobEvent[];
  /** The name under which a variable reaches the shell. */
  readonly variableName?: (name: string) => string;
  /** Variables may use others as `$NAME`. */
  readonly expandsVariables?: boolean;
  /** Resolves the system's own templates in a script or value. */
  readonly interpolate?: (text: Word, machine: Machine) => Word;
  /** The condition under which a job or a step runs. */
  readonly condition?: (node: Yaml, machine: Machine, job: Job) => Condition | undefined;
  /** The jobs that must have run for this one to run, and whose conditions therefore hold for it too. */
  readonly prerequisites?: (job: Job) => readonly Yaml[];
  /** Whether a job or a step may fail without failing the run. */
  readonly toleratesFailure?: (node: Yaml) => boolean;
  readonly publishes?: (job: Job) => boolean;
  /** Whether the job gets a new machine with a recent git. */
  readonly isHosted?: (job: Job) => boolean;
  /** Runs before the job's steps, once its variables are set. Most systems check out here. */
  readonly start?: (machine: Machine, context: StepContext) => void;
  /** Follows a step that is no script: a checkout, an action, a template. */
  readonly act?: (step: Yaml, machine: Machine, context: StepContext) => void;
}

/** Whether a switch may be on in every run of a job. One that a matrix sets is off in some of them. */
export function mayBeTrue(node: Yaml, path: string): boolean {
  return !/^(?:false|)$|\bmatrix\./i.test(node.get(path)?.text ?? "");
}

const MOST_PREREQUISITES = 50;

/** All that a job waits for, directly or not. */
export function waitsFor<T>(job: T, directly: (job: T) => Iterable<T | undefined>): T[] {
  const found = new Set([job]);
  for (const one of found) {
    if (found.size > MOST_PREREQUISITES) break;
    for (const next of directly(one)) if (next) found.add(next);
  }
  return [...found].slice(1);
}

/** Whether a file shows that its author thought of tag builds, so that one of its conditions may pick them. */
export function speaksOfTags({ span: { file } }: Yaml): boolean {
  return /refs\/(?:tags|heads)|ref_type|--points-at|_TAG\b|is[_-]?(?:tag|release)/i.test(file.text);
}
