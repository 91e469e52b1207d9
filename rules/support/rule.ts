import type { Objection } from "../../advice/cure.ts";
import type { ConfigEntry } from "../../git/syntax/config_syntax.ts";
import type { Cause } from "../../git/syntax/refspec.ts";
import type { Policy } from "../../git/transfer/targets.ts";
import type { Transfer } from "../../git/transfer/transfer.ts";
import type { Command } from "../../git/clone/need.ts";
import type { Span } from "../../text/source.ts";
import type { Level } from "./level.ts";

/** What a rule has to say about one place. `Objection` holds its level, its help and its cure. */
export interface Verdict extends Objection {
  /** Says what `at` contributes, for when it lies in the config and the finding moves to the command. */
  readonly label?: string;
  /** Other places that have a part in it. Entries with no place are dropped. */
  readonly related?: readonly (readonly [Cause | undefined, string])[];
  /** In a library, a tool or an action, this may be what the code is for. */
  readonly mayBeFeature?: boolean;
  /** What git will do. */
  readonly message: string;
}

export type RefChange = "created" | "deleted" | "advanced" | "overwritten";

/** A script, and what real git does when it runs. The tests run it and compare. */
export interface Example {
  readonly script: string;
  /** Part of what git prints as it fails. Without this, it must succeed. */
  readonly error?: string;
  /** Every ref that changes on origin. */
  readonly remote?: Readonly<Record<string, RefChange>>;
  /** Every ref that changes in the clone. Where this is missing, the clone isn't looked at. */
  readonly local?: Readonly<Record<string, RefChange>>;
}

/** A bad and a good way to do one thing, from the same start. */
export interface Proof {
  /** The start, in words. */
  readonly given: string;
  /** Shell commands that lead there. CONTRIBUTING.md describes the repositories and helpers that they can use. */
  readonly setup?: string;
  /** The scripts are the step after the checkout in a GitHub workflow: on a push to main, or on this event. */
  readonly inJob?: true | "pull_request_target";
  readonly bad: Example;
  readonly good: Example;
}

/** A config's entries, and the places where git can't parse it. */
export interface ConfigFacts {
  readonly settings: readonly ConfigEntry[];
  readonly configErrors: readonly { readonly span: Span; readonly reason: string }[];
}

/** What a rule may know beside the command. */
export interface Context {
  readonly policy: Policy;
  /** The commands of every job in the file. */
  readonly commands: readonly Command[];
}

export interface Rule {
  readonly name: string;
  /** The highest level that it reports at. */
  readonly level: Level;
  /** One sentence. */
  readonly summary: string;
  /** What goes wrong, in Markdown. The first paragraph stands alone. */
  readonly explanation: string;
  /** What its fix does, and whether that is safe. Missing where it has none. */
  readonly fixes?: string;
  /** When it is fine to ignore. */
  readonly ignorable: string;
  readonly proofs: readonly Proof[];
  /** Less specific rules, which say nothing about a place that this one has reported. */
  readonly hides?: readonly string[];
  check?(transfer: Transfer, policy: Policy): Iterable<Verdict>;
  /** For any command that needs something of the clone, transfers included. */
  checkCommand?(command: Command, context: Context): Iterable<Verdict>;
  checkConfig?(config: ConfigFacts): Iterable<Verdict>;
}
