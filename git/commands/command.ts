import type { Span } from "../../text/source.ts";
import type { Word } from "../../text/word.ts";
import type { View } from "../clone/lookup.ts";
import type { Manner, Need } from "../clone/need.ts";
import { mapTables, type RepoState } from "../clone/repo_state.ts";
import type { Table } from "../clone/table.ts";
import type { OptionTable } from "../syntax/option_table.ts";
import type { Arguments } from "../syntax/options.ts";
import { readRange, readRevision, type Revision } from "../syntax/revision.ts";

/** What one git command does to the clone, and what it needs of it. */
export interface GitCommand {
  /** Only the options that matter here, and those that take a value. */
  readonly options: OptionTable;
  readonly effect?: (repo: RepoState, args: Arguments, span: Span) => RepoState;
  readonly needs?: (args: Arguments, span: Span) => Need[];
}

/** Changes the table of each event. */
export function change(repo: RepoState, work: (view: View) => Table): RepoState {
  return mapTables(repo, (table, event) => work({ table, event, config: repo.config }));
}

export const FAILS = "fails";

function needsOfOne({ word, name, steps }: Revision, manner: Manner): Need[] {
  const { span } = word;
  const isPlain = name.text === word.text;
  const want = { kind: "ref", name, ...isPlain && manner } as const;
  return [
    ...name.text === "" ? [] : [{ want, span: name.span, otherwise: FAILS }],
    ...steps ? [{ want: { kind: "parents", of: name, count: steps } as const, span, otherwise: FAILS }] : [],
  ];
}

/** What it takes for git to understand a revision or a range. */
export function revisionNeeds(word: Word | undefined, manner: Manner = {}): Need[] {
  if (!word) return [];
  const range = readRange(word);
  return range
    ? [range.from, range.to].flatMap((side) => needsOfOne(side, {}))
    : needsOfOne(readRevision(word), manner);
}

/** The operands that may be revisions. Without `--`, each may be a path as well. */
export function operandNeeds({ operands, separator }: Arguments): Need[] {
  return operands.slice(0, separator).flatMap((word) => revisionNeeds(word, { mayBePath: separator === undefined }));
}

export function ancestorNeed(of: Word | undefined, other: Word, otherwise: string, isSilent = false): Need {
  const want = { kind: "ancestor", of: of && readRevision(of), other: readRevision(other) } as const;
  return { want, span: other.span, otherwise, isSilent };
}

/** What one commit changed shows only against its parent. */
export function parentNeed(commit: Word | undefined, span: Span, otherwise: string): Need[] {
  if (commit && readRange(commit)) return [];
  const { name, steps = 0 } = commit ? readRevision(commit) : { name: undefined };
  return [{ want: { kind: "parents", of: name, count: steps + 1 }, span, otherwise, isSilent: true }];
}
