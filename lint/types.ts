import type { Level } from "../rules/support/level.ts";
import type { Region } from "../text/source.ts";

export type { Level, Region };

/** A range in a file. The path is relative to the working folder, with `/`. */
export interface Place extends Region {
  readonly path: string;
}

/** Another place that has a part in a finding. */
export interface RelatedPlace extends Place {
  readonly message: string;
}

/** Text to put in the place of a range. A `\n` in it stands for the file's own line end. */
export interface TextEdit extends Region {
  readonly text: string;
}

/** The edits that a fix makes in one file. */
export interface FileEdits {
  readonly path: string;
  readonly edits: readonly TextEdit[];
}

/** Edits that remove a finding. */
export interface Fix {
  /** `--fix` applies the safe ones. The others follow the likely intent, and need `--unsafe-fixes`. */
  readonly safe: boolean;
  /** The edits in the finding's own file. There may be none. */
  readonly edits: readonly TextEdit[];
  /** The edits in other files, such as the workflow that checks out too little for a script. */
  readonly otherFiles?: readonly FileEdits[];
}

/** One mistake. */
export interface Finding extends Place {
  readonly rule: string;
  readonly level: Level;
  /** What git will do. */
  readonly message: string;
  /** What to type instead. */
  readonly help: string;
  readonly related?: readonly RelatedPlace[];
  readonly fix?: Fix;
}

/** A file that couldn't be read or parsed in full. */
export interface Problem {
  readonly path: string;
  readonly message: string;
}

/** What a run found. `--format json` prints exactly this. */
export interface LintResult {
  /** How many files of a known kind it looked at. */
  readonly files: number;
  readonly findings: readonly Finding[];
  readonly problems: readonly Problem[];
}

/** A source line, cut where a span starts and ends, with credentials masked. */
export interface Excerpt {
  readonly before: string;
  readonly marked: string;
  readonly after: string;
}

/** What identifies a finding when its line moves. */
export interface Identity {
  /** From the repository's root. */
  readonly path: string;
  /** The rule's own level, whatever the settings say. */
  readonly level: Level;
  /** The command on one line, with its secrets masked. */
  readonly code: string;
  /** The same with only plain URLs masked, as fingerprints and older baselines have it. Never print it. */
  readonly rawCode: string;
  /** The lines above and below, which tell equal commands apart. Never print it. */
  readonly neighbours: readonly string[];
}

/** A finding with what reports and baselines need beside it. */
export interface Diagnostic extends Finding {
  /** The finding's own excerpt, then one for each related place. */
  readonly excerpts: readonly Excerpt[];
  readonly identity: Identity;
}

export interface Trouble extends Problem {
  /** "warning" where a git command may have been missed; "fatal" where the user named a path that can't be read. */
  readonly weight: "none" | "warning" | "fatal";
}

/** One row of `list`. */
export interface Listed {
  readonly path: string;
  readonly line: number;
  readonly endLine: number;
  readonly command: "push" | "fetch" | "pull" | "checkout" | "clone";
  readonly remote: string;
  readonly refspecs: readonly string[];
  readonly summary: string;
}

/** One row of `list --since`. A removed one has the place that it had before. */
export interface ListedChange extends Listed {
  readonly change: "added" | "removed" | "changed";
  readonly before?: Listed;
}

/** A file or folder that was not read. */
export interface Skipped {
  readonly path: string;
  /** Reads after "skipped: ". */
  readonly reason: string;
  /** The user named it. */
  readonly isNamed: boolean;
}

/** All that a run knows at its end. */
export interface Run {
  readonly files: number;
  readonly findings: readonly Diagnostic[];
  readonly problems: readonly Trouble[];
  readonly transfers: readonly Listed[];
  readonly skipped?: readonly Skipped[];
  /** Turns a reported path into one from the repository's root, for the formats that need those. */
  readonly fromRoot: (path: string) => string;
}
