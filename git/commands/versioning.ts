import { newHole } from "../../text/hole.ts";
import type { Span } from "../../text/source.ts";
import { Word } from "../../text/word.ts";
import { UNKNOWN_HISTORY, withMoreCommits } from "../clone/history.ts";
import { mapTables, type RepoState } from "../clone/repo_state.ts";
import { BRANCHES, type Ref, rowOf, TAGS, trackingSpace, withHistory, withRef } from "../clone/table.ts";

/** Whether the name of a program or an action suggests that it commits or tags, as `npm version` does. */
export function soundsLikeVersioning(name: string): boolean {
  return /version|bump|release|\btag|publish|changeset|changelog|lerna|commit(?!lint)|gh-deploy|\bmike\b|ghp-import|gh-pages/i
    .test(name) && !/\b(?:get|extract|read)-|-names?\b/.test(name);
}

/** The state after such a program: it may have added commits, a tag and a branch of pages, but no older history. */
export function afterVersioning(repo: RepoState, span: Span): RepoState {
  return mapTables(repo, (table) => {
    if (!table.maker) return table;
    const history = withMoreCommits(table.history);
    const tag = Word.unknown(newHole("a new tag", { id: "new-tag" }), span);
    const pages = {
      name: Word.literal("gh-pages", span),
      presence: "possible",
      origin: "found",
      history: UNKNOWN_HISTORY,
    } as const;
    const rows: Ref[] = [
      { space: TAGS, name: tag, presence: "possible", origin: "made", history },
      { ...pages, space: BRANCHES },
      { ...pages, space: trackingSpace("origin") },
    ];
    return rows.filter((row) => !rowOf(table, row.space, row.name)).reduce(withRef, withHistory(table, history));
  });
}
