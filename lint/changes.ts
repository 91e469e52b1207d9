import { reaches } from "../rules/support/level.ts";
import { groupBy } from "../text/group.ts";
import type { Diagnostic, Listed, ListedChange, Run, Trouble } from "./types.ts";

/** What is left of two lists after their matching items were paired. */
class Pairing<T> {
  constructor(public before: readonly T[], public after: readonly T[]) {}

  /** Pairs, in order, the items that have the same key and that `fits` accepts. */
  pair(keyOf: (item: T) => readonly unknown[], fits: (old: T, now: T) => boolean = () => true): [old: T, now: T][] {
    const waiting = groupBy(this.before, (item) => keyOf(item).join("\0"));
    const pairs = this.after.flatMap((now): [T, T][] => {
      const candidates = waiting.get(keyOf(now).join("\0")) ?? [];
      const index = candidates.findIndex((old) => fits(old, now));
      return index < 0 ? [] : [[candidates.splice(index, 1)[0]!, now]];
    });
    const paired = new Set(pairs.flat());
    this.before = this.before.filter((item) => !paired.has(item));
    this.after = this.after.filter((item) => !paired.has(item));
    return pairs;
  }
}

/** Whether a file may have been renamed: the first reported path is gone, and the second is new. */
export type MayBeRename = (from: string, to: string) => boolean;

function newFindings(base: Run, now: Run, mayBeRename: MayBeRename): readonly Diagnostic[] {
  const findings = new Pairing(base.findings, now.findings);
  const isNoWorse = (old: Diagnostic, one: Diagnostic): boolean => reaches(old.identity.level, one.identity.level);
  const command = ({ rule, identity }: Diagnostic): string[] => [rule, identity.code];
  // Of two equal commands in a file, the old one is that with the same lines around it.
  findings.pair((one) => [one.path, ...command(one), ...one.identity.neighbours], isNoWorse);
  for (const side of [0, 1]) {
    findings.pair((one) => [one.path, ...command(one), one.identity.neighbours[side]], isNoWorse);
  }
  findings.pair((one) => [one.path, ...command(one)], isNoWorse);
  const isMoved = (old: Diagnostic, one: Diagnostic): boolean => mayBeRename(old.path, one.path) && isNoWorse(old, one);
  findings.pair((one) => [...command(one), ...one.identity.neighbours], isMoved);
  findings.pair(command, isMoved);
  return findings.after;
}

/** A run without the findings that the base had too. A problem that it had too is still said, but fails nothing. */
export function newSince(base: Run, now: Run, mayBeRename: MayBeRename): Run {
  const keyOf = ({ path, message }: Trouble): string => `${path} ${message.replace(/\d+/g, "")}`;
  const known = new Set(base.problems.map(keyOf));
  const problems = now.problems.map((problem): Trouble =>
    problem.weight === "warning" && known.has(keyOf(problem)) ? { ...problem, weight: "none" } : problem
  );
  return { ...now, findings: newFindings(base, now, mayBeRename), problems };
}

/** The rows of `list` that were added, were removed, or now do something else. */
export function changedRows(base: readonly Listed[], now: readonly Listed[], mayBeRename: MayBeRename): ListedChange[] {
  const rows = new Pairing(base, now);
  const effect = ({ command, remote, summary }: Listed): string[] => [command, remote, summary];
  rows.pair((row) => [row.path, row.line, ...effect(row)]);
  rows.pair((row) => [row.path, ...effect(row)]);
  rows.pair(effect, (old, row) => mayBeRename(old.path, row.path));
  const changed = [
    ...rows.pair(({ path, command, remote, refspecs }) => [path, command, remote, ...refspecs]),
    ...rows.pair(({ path, command, line }) => [path, command, line]),
    ...rows.pair(({ path, command, refspecs }) => [path, command, ...refspecs]),
    ...rows.pair(({ path, command, remote }) => [path, command, remote]),
  ];
  return [
    ...rows.before.map((row): ListedChange => ({ ...row, change: "removed" })),
    ...changed.map(([before, row]): ListedChange => ({ ...row, change: "changed", before })),
    ...rows.after.map((row): ListedChange => ({ ...row, change: "added" })),
  ].sort((a, b) => a.path === b.path ? a.line - b.line : a.path < b.path ? -1 : 1);
}
