import { readText, reasonOf } from "../files/read.ts";
import { DISK, textIn, type Tree } from "../files/tree.ts";
import { type Level, LEVELS, reaches } from "../rules/support/level.ts";
import { groupBy } from "../text/group.ts";
import { maskSecrets } from "../text/secrets.ts";
import type { Diagnostic } from "./types.ts";
import { UsageError } from "./usage_error.ts";

const VERSION = 1;

/** Findings that are alike in all but their line. */
export interface BaselineEntry {
  readonly path: string;
  readonly rule: string;
  readonly level: Level;
  readonly code: string;
  readonly count: number;
}

function keyOf({ path, rule, code }: Pick<BaselineEntry, "path" | "rule" | "code">): string {
  return [path, rule, code].join("\0");
}

/** The content of a baseline file, in an order that keeps its diffs small. `kept` are entries of the earlier file. */
export function toBaseline(
  findings: readonly Diagnostic[],
  kept: readonly BaselineEntry[] = [],
): { version: number; findings: BaselineEntry[] } {
  const all = [
    ...findings.map(({ rule, identity }) => ({ ...identity, rule, count: 1 })),
    ...kept.map((entry) => ({ ...entry, code: maskSecrets(entry.code) })),
  ];
  const entries = new Map<string, BaselineEntry>();
  for (const { path, rule, level, code, count } of all) {
    const key = `${keyOf({ path, rule, code })}\0${level}`;
    entries.set(key, { path, rule, level, code, count: (entries.get(key)?.count ?? 0) + count });
  }
  return { version: VERSION, findings: [...entries.keys()].sort().map((key) => entries.get(key)!) };
}

function isEntry(entry: Partial<BaselineEntry> | null): entry is BaselineEntry {
  return [entry?.path, entry?.rule, entry?.code].every((field) => typeof field === "string") &&
    LEVELS.includes(entry!.level!) && Number.isInteger(entry!.count) && entry!.count! >= 0;
}

/** Whether a file is a baseline, of this version or a later one. */
export function isBaseline(path: string): boolean {
  try {
    const { version, findings, ...rest } = JSON.parse(readText(path));
    if (!Number.isInteger(version) || !Array.isArray(findings)) return false;
    return version > VERSION || (findings.every(isEntry) && Object.keys(rest).length === 0);
  } catch {
    return false;
  }
}

/** It comes from `tree` where that has it, and otherwise from the disk. */
export function readBaseline(path: string, shown: string, tree: Tree = DISK): BaselineEntry[] {
  let parsed: { version?: unknown; findings?: unknown } | null;
  try {
    parsed = JSON.parse(tree !== DISK && tree.realPath(path) ? textIn(tree, path) : readText(path));
  } catch (error) {
    throw new UsageError(
      `${shown}: can't read the baseline: ${error instanceof SyntaxError ? "it is not JSON" : reasonOf(error)}`,
    );
  }
  if (typeof parsed?.version === "number" && parsed.version > VERSION) {
    throw new UsageError(`${shown}: this baseline has version ${parsed.version}, and needs a newer lint-refspecs`);
  }
  if (parsed?.version !== VERSION || !Array.isArray(parsed.findings) || !parsed.findings.every(isEntry)) {
    throw new UsageError(`${shown}: this is not a baseline; write one with --write-baseline`);
  }
  return parsed.findings;
}

/** The findings that a baseline doesn't account for, and what is left of its entries. One that got worse is new. */
export function applyBaseline(
  findings: readonly Diagnostic[],
  entries: readonly BaselineEntry[],
): { fresh: Diagnostic[]; gone: BaselineEntry[] } {
  const mildestFirst = entries.toSorted((a, b) => LEVELS.indexOf(a.level) - LEVELS.indexOf(b.level));
  const left = groupBy(mildestFirst.map((entry) => ({ ...entry })), keyOf);
  const fresh = findings.filter(({ rule, identity }) => {
    // An entry of an older release has the raw code, or has that masked if it was kept when the file was rewritten.
    const codes = new Set([identity.code, identity.rawCode, maskSecrets(identity.rawCode)]);
    const entry = [...codes].flatMap((code) => left.get(keyOf({ path: identity.path, rule, code })) ?? [])
      .find(({ count, level }) => count > 0 && reaches(level, identity.level));
    if (entry) entry.count--;
    return !entry;
  });
  return { fresh, gone: [...left.values()].flat().filter((entry) => entry.count > 0) };
}
