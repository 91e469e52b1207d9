// The one place where the rules' edits become advice: they are merged, replayed, and only then spelled or written down.
import { type Loss, lossesBeyond } from "../git/transfer/losses.ts";
import type { Cause } from "../git/syntax/refspec.ts";
import type { Span } from "../text/source.ts";
import { clash, type FileEdit, type WordEdit } from "./edits.ts";
import type { Command } from "./spelling.ts";
import { describeLosses } from "./summary.ts";
import { sideEffectsOf } from "./whole_clone.ts";
import { writeDown } from "./writing.ts";

/** The change that removes a finding. */
export interface Cure {
  readonly edits?: readonly WordEdit[];
  /** Changes to other places, such as a checkout's inputs. They can't be replayed, so the rule answers for them. */
  readonly elsewhere?: readonly FileEdit[];
  /** The checkouts, clones and fetches that it makes bring everything. */
  readonly completes?: readonly Span[];
  /** Offers the change as a fix. A safe one can't change what a working command does. */
  readonly fix?: "safe" | "unsafe";
  /** The author most likely meant what the result deletes or overwrites. The help then shows it, and says so. */
  readonly isLossMeant?: boolean;
}

/** What a rule holds against a command, and how to put it right. */
export interface Objection {
  readonly level: "note" | "warning" | "error";
  readonly at: Cause;
  /**
   * "fails": the command can never run, so it changes nothing. "may-fail": it fails in some situations, or in part.
   * "harms": it deletes or overwrites. Missing where it succeeds with some other wrong result.
   */
  readonly outcome?: "fails" | "may-fail" | "harms";
  /** What to change, as an instruction that is complete without the corrected command, which may follow it. */
  readonly help: string;
  /** Ends the help, after the corrected command. */
  readonly aside?: string;
  readonly cure?: Cure;
}

/** An objection, and the name of the rule that raised it. */
export interface Ruling<Verdict extends Objection = Objection> {
  readonly rule: string;
  readonly verdict: Verdict;
}

/** One version of a command, with all that is known about running it. */
export interface Trial {
  readonly command: Command;
  readonly rulings: readonly Ruling[];
  /** What it deletes or overwrites if git accepts it. */
  readonly losses: readonly Loss[];
  /** Words that we can't read may make it do more. */
  readonly isOpen: boolean;
  /** This version in backticks, as far as it differs from the first. */
  spell(): string | undefined;
  /** The next version; undefined if an edit names a word that this one doesn't have. */
  after(edits: readonly WordEdit[]): Trial | undefined;
}

/** A fix, as edits to files. */
export interface Repair {
  readonly safe: boolean;
  readonly edits: readonly FileEdit[];
}

export interface Advice {
  readonly help: string;
  readonly fix?: Repair;
}

const MOST_ROUNDS = 8;
/** Any combination of one command's fixes may be applied, so each combination is tried. */
const MOST_FIXES = 4;

/** The command after every cure, one at a time, since each can uncover the next mistake. */
interface Correction {
  readonly result: Trial;
  readonly applied: readonly Ruling[];
}

function correct(first: Trial, counts: (ruling: Ruling) => boolean): Correction {
  const applied: Ruling[] = [];
  let result = first;
  while (applied.length < MOST_ROUNDS) {
    const curable = result.rulings.filter((ruling) => counts(ruling) && ruling.verdict.cure?.edits?.length);
    // What a command harms depends on what it was meant to say, so those cures come last.
    const next = curable.find(({ verdict }) => verdict.outcome !== "harms") ?? curable[0];
    const after = next && result.after(next.verdict.cure!.edits!);
    if (!after) break;
    applied.push(next);
    result = after;
  }
  return { result, applied };
}

/** What the command deletes or overwrites as it stands. */
function presentLosses({ rulings, losses }: Trial): readonly Loss[] {
  if (rulings.some(({ verdict }) => verdict.outcome === "fails")) return [];
  // One refspec that fails can stop all the others.
  const failing = rulings.filter(({ verdict }) => verdict.outcome === "may-fail");
  return losses.filter((loss) => failing.every(({ verdict }) => !loss.refspec || verdict.at === loss.refspec));
}

/** The corrected command with what it newly loses, or undefined if it is no cure. */
function spellCorrection(first: Trial, { result, applied }: Correction): string | undefined {
  const added = lossesBeyond(result.losses, presentLosses(first));
  const isMeant = lossesBeyond(added, first.losses).length === 0 ||
    applied.some(({ verdict }) => verdict.cure?.isLossMeant);
  const isLeftOver = ({ rule, verdict: { level, outcome, cure } }: Ruling): boolean => {
    const isNowSaid = level === "warning" && outcome === "harms" && added.length > 0 &&
      first.rulings.every((one) => one.rule !== rule);
    return (level !== "note" || outcome === "fails") && !cure?.elsewhere && !isNowSaid;
  };
  const spelled = isMeant && !result.rulings.some(isLeftOver) ? result.spell() : undefined;
  return spelled && added.length > 0 ? `${spelled}, which ${describeLosses(added)}` : spelled;
}

/** The edits of these cures, without any cure that clashes with an earlier one. */
function merged(cures: readonly Cure[]): WordEdit[] {
  return cures.reduce<WordEdit[]>(
    (all, { edits = [] }) => edits.some((edit) => all.some((other) => clash(edit, other))) ? all : [...all, ...edits],
    [],
  );
}

function combinations<T>(items: readonly T[]): T[][] {
  return items.reduce<T[][]>((all, item) => [...all, ...all.map((some) => [...some, item])], [[]]);
}

/** Git refuses it, and no change to another place is known to help. */
function isRefused({ rulings }: Trial): boolean {
  return rulings.some(({ verdict: { level, outcome, cure } }) =>
    (outcome === "fails" || (outcome === "may-fail" && level !== "note")) && !cure?.elsewhere
  );
}

/** The fixes that delete and overwrite nothing new and break no working command, alone or together. */
function repairs(first: Trial): Map<Cure, Repair> {
  const present = presentLosses(first);
  const losesNoMore = (cures: readonly Cure[]): boolean => {
    const result = first.after(merged(cures));
    return result !== undefined && lossesBeyond(result.losses, present).length === 0 &&
      (isRefused(first) || !isRefused(result));
  };
  const found = new Map<Cure, Repair>();
  for (const { verdict: { cure } } of first.rulings) {
    const edits = cure?.fix && found.size < MOST_FIXES ? writeDown(first.command, cure.edits ?? []) : undefined;
    if (!cure || !edits || !combinations([...found.keys()]).every((others) => losesNoMore([cure, ...others]))) continue;
    const all = [...edits, ...cure.elsewhere ?? []];
    const safe = cure.fix === "safe" && !first.isOpen;
    if (all.length > 0) found.set(cure, { safe, edits: all });
  }
  return found;
}

/** The help and the fix for each of a command's rulings, in their order. All helps show the same corrected command. */
export function advise(first: Trial): Advice[] {
  const { rulings } = first;
  // A note's cure is optional, so it stays out of the command that corrects a real mistake.
  const areAllNotes = rulings.every(({ verdict }) => verdict.level === "note");
  const isOriginal = ({ rule }: Ruling): boolean => rulings.some((one) => one.rule === rule);
  const correction = correct(
    first,
    (one) => one.verdict.level !== "note" || one.verdict.outcome === "fails" || (areAllNotes && isOriginal(one)),
  );
  const corrected = correction.applied.length > 0 ? spellCorrection(first, correction) : undefined;
  const uncovered = new Set(correction.applied.filter((one) => !isOriginal(one)).map(({ verdict }) => verdict.help));
  const fixes = isRefused(correction.result) ? undefined : repairs(first);
  return rulings.map(({ rule, verdict: { help, aside, cure } }) => {
    const isShown = corrected !== undefined && cure?.edits && correction.applied.some((one) => one.rule === rule);
    const main = isShown ? `${[help, ...uncovered].join("; also ")}: ${corrected}` : help;
    const { invocation } = first.command;
    const sideEffects = cure?.completes && invocation ? sideEffectsOf(cure.completes, invocation) : [];
    return {
      help: [main, ...aside ? [aside] : [], ...new Set(sideEffects)].join(". "),
      fix: cure && sideEffects.length === 0 ? fixes?.get(cure) : undefined,
    };
  });
}
