import type { Span } from "../../text/source.ts";
import type { Word } from "../../text/word.ts";
import type { Revision } from "../syntax/revision.ts";
import type { Invocation } from "../transfer/transfer.ts";
import type { RepoState } from "./repo_state.ts";
import type { Scene } from "./situations.ts";

/** How a command takes a word that names a commit. */
export interface Manner {
  /** Git would take a file as well. */
  readonly mayBePath?: boolean;
  /** `origin/NAME` will do, since git makes the branch from it. */
  readonly mayTrack?: boolean;
  /** It only makes sense for a commit other than HEAD. */
  readonly isOther?: boolean;
  /** It is the source of a push. */
  readonly isPushed?: boolean;
}

/** What a command needs the clone to hold. A missing `of` means HEAD. */
export type Want =
  /** A ref or commit. */
  | { readonly kind: "ref"; readonly name: Word } & Manner
  /** This many commits behind one. */
  | { readonly kind: "parents"; readonly of?: Word; readonly count: number }
  /** A common ancestor of two commits. A missing `other` is some other branch. */
  | { readonly kind: "ancestor"; readonly of?: Revision; readonly other?: Revision }
  /** All commits behind one, or those back to `since`. */
  | { readonly kind: "history"; readonly of?: Revision; readonly since?: Revision }
  /** A tag on a commit or behind it. `onIt` where only the first will do, `earlier` where only the second. */
  | {
    readonly kind: "tag";
    readonly of?: Revision;
    readonly onIt?: boolean;
    readonly earlier?: boolean;
    readonly annotated?: boolean;
  }
  /** The list of the remote's tags. `earlier` where the newest one alone won't do. */
  | { readonly kind: "tags"; readonly earlier?: boolean }
  /** The message or the signature of a tag, or of any tag where none is named. */
  | { readonly kind: "annotation"; readonly name?: Word }
  /** The name of a remote, which the command leaves out before this URL. */
  | { readonly kind: "remote-name"; readonly before: Word }
  /** A branch that origin has. */
  | { readonly kind: "origin-branch"; readonly name: Word };

export interface Need {
  readonly want: Want;
  /** The words that ask for it. */
  readonly span: Span;
  /** What happens without it, after the command as the subject: "fails", or "writes incomplete release notes". */
  readonly otherwise: string;
  /** The command then reports success, so a script that expects it to fail is no better off. */
  readonly isSilent?: boolean;
  /** It matters only in a job that publishes its result. */
  readonly onlyToPublish?: boolean;
  /** The newest commit alone may be what the command is after. */
  readonly mayWantNewest?: boolean;
}

/** A git command, a tool or a checkout, with what it needs and the clone that it meets. */
export interface Command extends Scene {
  /** As a sentence names it: "git describe", "goreleaser". */
  readonly name: string;
  /** Of a git command, the words after its name. */
  readonly words: readonly Word[];
  readonly span: Span;
  readonly invocation: Invocation;
  readonly needs: readonly Need[];
  /** Of a checkout or a clone, the repository that it makes. */
  readonly brings?: RepoState;
}

/** The job's commands before this one. */
export function earlierCommands({ invocation }: Pick<Command, "invocation">): Command[] {
  const { commands } = invocation.job;
  return commands.slice(0, Math.max(0, commands.findIndex((one) => one.invocation === invocation)));
}
