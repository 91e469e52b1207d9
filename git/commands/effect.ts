import type { Span } from "../../text/source.ts";
import type { Word } from "../../text/word.ts";
import type { RepoState } from "../clone/repo_state.ts";

/** What a git command does to its repository, given the words after the command's name. */
export type Effect = (repo: RepoState, words: readonly Word[], span: Span) => RepoState;
