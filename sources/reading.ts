import type { Config } from "../git/clone/config.ts";
import type { Command } from "../git/clone/need.ts";
import type { RepoState } from "../git/clone/repo_state.ts";
import type { ConfigEntry } from "../git/syntax/config_syntax.ts";
import type { Transfer } from "../git/transfer/transfer.ts";
import { LimitError, LIMITS } from "../text/limits.ts";
import { lineAt, type SourceFile, type Span } from "../text/source.ts";
import type { Word } from "../text/word.ts";
import { LookAlikes } from "./look_alikes.ts";
import type { ProjectFiles } from "./project_files.ts";

/** What a file's reader is told about the place where the file lives. */
export interface Surroundings {
  /** The repository that holds the file. */
  readonly repo: RepoState;
  readonly userConfig: Config;
  /** More commands that stand for git. */
  readonly wrappers: readonly string[];
  /** The project's own commands that read the whole history, and those that fetch it. */
  readonly needsHistory?: readonly string[];
  readonly fetchesHistory?: readonly string[];
  readonly files?: ProjectFiles;
}

/** Reads one kind of file, and adds what it finds to the reading. */
export type Reader = (file: SourceFile, reading: Reading) => void | Promise<void>;

/** Every ignore comment contains this, so readers look for comments only around it. */
export const IGNORE_MARK = "lint-refspecs-ignore";

/** Whether text looks as if it held a push, fetch or pull. Decides whether failing to read it matters. */
export function mentionsTransfer(text: string): boolean {
  return /git(?:\b|_)(?:[^\n]|[\\`,^]\n){0,300}?\b(?:push|fetch|pull)\b/i.test(text);
}

/** All that was found in one file. */
export class Reading {
  readonly transfers: Transfer[] = [];
  readonly commands: Command[] = [];
  /** Config entries that the file holds or writes. */
  readonly settings: ConfigEntry[] = [];
  readonly configErrors: { span: Span; reason: string }[] = [];
  /** The comments that hold `IGNORE_MARK`. */
  readonly comments: Word[] = [];
  readonly problems: Set<string> = new Set();
  #lookAlikes = new Map<SourceFile, LookAlikes>();
  #spent = 0;

  constructor(readonly around: Surroundings) {}

  /** Counts the work of a replay. `eval` and YAML aliases can multiply it far beyond the file's length. */
  spend(steps: number, file: SourceFile): void {
    const limit = LIMITS.steps + 2 * file.text.length;
    if ((this.#spent += steps) > limit) throw new LimitError("the number of steps to replay", limit);
  }

  /** An empty reading of the same file, for a replay whose results may be thrown away. */
  scratch(): Reading {
    const scratch = new Reading(this.around);
    scratch.#lookAlikes = this.#lookAlikes;
    return scratch;
  }

  /**
   * Says that the reader has dealt with this text: it is a comment, a message or data, or it was replayed at another
   * place. What looks like a transfer, and was neither replayed nor set aside, is read on its own afterwards.
   */
  setAside(span: Span): void {
    this.lookAlikesIn(span.file).settle(span);
  }

  lookAlikesIn(file: SourceFile): LookAlikes {
    if (!this.#lookAlikes.has(file)) this.#lookAlikes.set(file, new LookAlikes(file));
    return this.#lookAlikes.get(file)!;
  }

  absorb(other: Reading): void {
    for (const transfer of other.transfers) this.transfers.push(transfer);
    for (const command of other.commands) this.commands.push(command);
    for (const setting of other.settings) this.settings.push(setting);
    for (const comment of other.comments) this.comments.push(comment);
    for (const problem of other.problems) this.problems.add(problem);
  }

  comment(text: Word): void {
    this.setAside(text.span);
    if (text.text.includes(IGNORE_MARK)) this.comments.push(text);
  }

  /** Adds the comments of a script in which `opener` starts one wherever `isData` doesn't object. */
  findComments(script: Word, opener: RegExp, isData: (offset: number) => boolean): void {
    const { text } = script;
    for (let mark = text.indexOf(IGNORE_MARK); mark >= 0;) {
      const lineStart = text.lastIndexOf("\n", mark) + 1;
      const lineEnd = text.includes("\n", mark) ? text.indexOf("\n", mark) : text.length;
      const start = [...text.slice(lineStart, mark).matchAll(opener)].find(({ index }) => !isData(lineStart + index));
      if (start) this.comment(script.slice(lineStart + start.index, lineEnd));
      mark = text.indexOf(IGNORE_MARK, lineEnd);
    }
  }

  /** Broken syntax is worth a word only in a script that seems to hold a command that we might now misread. */
  syntaxError(language: string, script: Word, offset: number, reason: string, matters = false): void {
    if (!matters && !mentionsTransfer(script.text)) return;
    const { file, start } = script.spanOf(offset, offset);
    this.problems.add(`can't parse the ${language} at line ${lineAt(file, start)}: ${reason}`);
  }
}
