import type { JobEvent } from "../git/clone/events.ts";
import type { Span } from "../text/source.ts";
import type { Word } from "../text/word.ts";

export type GitWords = readonly (Word | string)[];

/** One step that uses an action, as that action's entry in `actions.ts` sees it. */
export interface ActionStep {
  /** The value of `uses`. */
  readonly span: Span;
  readonly version?: string;
  readonly events: readonly JobEvent[];
  /** On at least one of the events, HEAD is known to be on no branch. */
  readonly mayBeDetached: boolean;
  /** Undefined where the input is missing or empty. */
  input(name: string): Word | undefined;
  /** An input that holds a part of a command line, split into words. */
  words(name: string): Word[];
  /** A boolean input, with its default. Undefined where it is computed at run time. */
  isOn(name: string, byDefault?: boolean): boolean | undefined;
  /** The flag that a boolean input stands for, if it may be on. */
  flag(name: string, flag: string): Word[];
  /** Runs a git command that the step's author chose, and that the rules therefore judge. */
  git(...words: GitWords): void;
  /** Runs a git command that is the action's own business: only its effect on the clone counts. */
  quietly(...words: GitWords): void;
  /** Runs commands in a clone of the action's own making. */
  elsewhere(work: () => void): void;
  changeFolder(path: Word | undefined): void;
  /** Ends what is known of the clone. */
  forget(): void;
}

/** A GitHub action that runs git in the job's clone. */
export interface Action {
  /** In lower case. */
  readonly name: string;
  /** The files and releases that the entry follows. */
  readonly source: string;
  /** It does nothing when no file has changed. */
  readonly onlyWithChanges?: boolean;
  readonly publishes?: boolean;
  run(step: ActionStep): void;
}
