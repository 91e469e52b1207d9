import type { Span } from "../../text/source.ts";
import type { Word } from "../../text/word.ts";
import type { JobEvent } from "../clone/events.ts";
import type { Command } from "../clone/need.ts";
import type { RepoState } from "../clone/repo_state.ts";
import type { ConfigEntry } from "../syntax/config_syntax.ts";
import type { Arguments, Flag } from "../syntax/options.ts";
import type { Cause, Direction, Refspec } from "../syntax/refspec.ts";
import type { Misplacement, Operands } from "./operands.ts";
import type { Remote } from "./remote.ts";

/** The statements, steps and calls that enclose a command, innermost first. */
export interface Site {
  readonly span: Span;
  /** It is a single command or call, not a larger construct around one. */
  readonly isCommand?: boolean;
  /** It calls into another file. This says what it does there, as in "runs the script". */
  readonly calls?: string;
  /** Help by rule name, in the words of the action that runs the command. Nobody can edit that command itself. */
  readonly helpFor?: Readonly<Record<string, string>>;
  readonly outer?: Site;
}

/** What holds for a whole script or job. Readers fill it in as they go, and rules look at it afterwards. */
export interface Job {
  /** Its git commands, tools and checkouts, in order. */
  readonly commands: Command[];
  name?: string;
  /** It releases, publishes or deploys what it builds. */
  publishes?: boolean;
  /** The only events on which it does, where that is not all. */
  publishesOn?: readonly JobEvent[];
  /** Some program other than git may delete a tag or a branch on the remote. */
  mayDeleteRefs?: boolean;
  /** Or may add a remote to the clone. */
  mayAddRemotes?: boolean;
  /** It runs on a fresh machine, whose git is recent and has no settings but those that the job makes. */
  isHosted?: boolean;
}

/** How a host hands a command to git. */
export interface Invocation {
  readonly site: Site;
  readonly job: Job;
  /** What splits the words: "argv" is a list that no shell reads. */
  readonly dialect: "argv" | "sh" | "zsh" | "powershell" | "batch";
  /** What the shell does with a wildcard that matches no file. */
  readonly unmatchedGlob?: "passes" | "vanishes" | "fails";
  /** An alias: whoever uses it adds the rest. */
  readonly unfinished?: boolean;
  /** A project's own method, which may reorder its arguments or add to them. */
  readonly unordered?: boolean;
  /** A no-break space next to the command's name, which keeps the shell from seeing that name. */
  readonly unseparated?: Span;
  /** The assignment that spells the command, where it is kept in a variable and run later. */
  readonly spelledAt?: Span;
  /** The script expects that it may fail. */
  readonly failureHandled?: boolean;
  /** It runs only behind a condition that the job's events don't decide. "git" is one that asked git. */
  readonly guard?: "git" | "other";
  /** It runs only where someone has asked for force, by a flag, a variable or an answer. */
  readonly onRequest?: boolean;
  /** Its failure ends the script, as under `set -e`. */
  readonly failureStops?: boolean;
  /** What it prints goes to the log and nowhere else. */
  readonly printsOnly?: boolean;
  /** The rest of its pipeline, as written. */
  readonly pipedTo?: string;
}

/** One push or fetch with everything resolved, and where each part came from. */
export interface Transfer {
  readonly command: "push" | "fetch" | "pull";
  readonly direction: Direction;
  /** The whole command, or the config entry that leads to it. */
  readonly span: Span;
  /** Missing for what a plain `git push`, `fetch` or `pull` would do under a config. */
  readonly invocation?: Invocation;
  /** Where a script wrote that config. */
  readonly writtenAt?: Site;
  /** What stands between `git` and the arguments: the command's name, or `remote prune`. */
  readonly verb: string;
  readonly args: Arguments;
  readonly misplaced?: Misplacement;
  readonly remote: Remote;
  /** It is one of the fetches of `--all`. */
  readonly everyRemote?: boolean;
  /** The refspecs in effect: those of the command, else those of its flags, the config or git's defaults. */
  readonly refspecs: readonly Refspec[];
  /** The command names no ref, and nothing else does: git goes by the current branch. */
  readonly usesCurrentBranch: boolean;
  /** Words that we can't see may add flags or refs. */
  readonly open: boolean;
  readonly dryRun: boolean;
  readonly force?: Flag;
  readonly leases: readonly Flag[];
  readonly prune?: Cause;
  readonly mirror?: Cause;
  /** What a pull merges, where the config decides it. */
  readonly upstreams: readonly ConfigEntry[];
  readonly repo: RepoState;
  readonly events: readonly JobEvent[];
  /** Every transfer of the same script or job, itself included. */
  readonly script: readonly Transfer[];
  /** It is an edited version of a command, so `script` doesn't hold it. */
  readonly isHypothetical?: boolean;
}

/** What is known of a transfer before its arguments are resolved. */
export type Draft = Pick<Transfer, "command" | "span" | "invocation" | "args" | "repo" | "events" | "script">;

export function isOpen({ args, invocation }: Draft, { hidden }: Operands): boolean {
  return hidden || args.hasUnknownFlag || invocation?.unfinished === true ||
    args.operands.some((word) => word.hole && word.splits);
}

/** Words that stand for the refs of a transfer, with `tag NAME` spelled out by `spellTag`. */
export function spellOutTags(refs: readonly Word[], spellTag: (name: Word) => Word): Word[] {
  const spelled: Word[] = [];
  for (let index = 0; index < refs.length; index++) {
    const isShorthand = refs[index]!.text === "tag" && index + 1 < refs.length;
    spelled.push(isShorthand ? spellTag(refs[++index]!) : refs[index]!);
  }
  return spelled;
}
