import type { Word } from "./word.ts";

/** What a value that we can't read is known to name. A "short-name" is a branch or a tag. */
export type HoleKind = "any" | "commit" | "full-ref" | "branch" | "tag" | "short-name" | "url";

/** What a value means to the repository or the job, where that is known. */
export type HoleRole = "default-branch" | "built-branch" | "current-branch" | "own-repository" | "workspace";

/**
 * Whether a value can be empty, from the safest answer to the worst.
 * "unchecked" comes from outside or from any command; "on-failure" from a command known to print nothing at times.
 */
export const EMPTINESS = ["never", "unknown", "unchecked", "on-failure"] as const;
export type Emptiness = typeof EMPTINESS[number];

/** A part of a word whose text is not known. */
export interface Hole {
  /** Holes with one id hold the same text. */
  readonly id: string;
  /** How the author wrote it, for messages. */
  readonly label: string;
  readonly kind: HoleKind;
  readonly empty: Emptiness;
  readonly role?: HoleRole;
  /**
   * Which commit or branch of the change under test it names: the one that is built, a pull request's head or base, or
   * the commit before a push.
   */
  readonly side?: "built" | "head" | "base" | "before";
  /** The CI variable that it is, by its name in the environment. */
  readonly ciVariable?: string;
  /** The command that printed it. */
  readonly printedBy?: string;
  /** That command can print nothing and still succeed, so its exit status proves nothing. */
  readonly emptyOnSuccess?: boolean;
  /** Everything that it can be, where branches of the script gave it different values. */
  readonly options?: readonly Word[];
}

let holesMade = 0;

/** A hole of which only `known` is known. Without an id it equals no other. */
export function newHole(label: string, known: Partial<Hole> = {}): Hole {
  const {
    id = `#${holesMade++}`,
    kind = "any",
    empty = "unknown",
    role,
    side,
    ciVariable,
    printedBy,
    emptyOnSuccess,
    options,
  } = known;
  return { id, label, kind, empty, role, side, ciVariable, printedBy, emptyOnSuccess, options };
}
