import type { Hole } from "../../text/hole.ts";
import type { Word } from "../../text/word.ts";
import { readCommandLine } from "../syntax/command_line.ts";
import { TOP_LEVEL } from "../clone/world.ts";

const CURRENT_BRANCH = { id: "current-branch", kind: "branch", role: "current-branch" } as const;

/** What is known of the text that a git command prints, given the words after `git`. */
export function gitOutput(words: readonly Word[]): Partial<Hole> {
  const line = readCommandLine(words);
  if (!line) return {};
  const texts = line.words.map((word) => word.text);
  const has = (pattern: RegExp): boolean => texts.some((text) => pattern.test(text));
  const ofHead = /^(?:HEAD|@)$/.test(texts.at(-1) ?? "");
  // Another repository's current branch is just some branch.
  const current = line.folders.length === 0 ? CURRENT_BRANCH : { kind: "branch" } as const;

  switch (line.name.text) {
    case "subtree":
      return has(/^split$/) ? { kind: "commit", empty: "on-failure" } : {};
    case "ls-remote":
      return { empty: "on-failure", emptyOnSuccess: !has(/^--exit-code$/) };
    case "describe":
      return { empty: "on-failure" };
    case "branch":
      return has(/^--show-current$/) ? { ...current, empty: "on-failure", emptyOnSuccess: true } : {};
    case "symbolic-ref":
      if (!ofHead) return {};
      return has(/^--short$/) ? { ...current, empty: "on-failure" } : { kind: "full-ref", empty: "on-failure" };
    case "rev-parse":
      if (has(/^--show-toplevel$/)) return { id: TOP_LEVEL, empty: "never" };
      if (has(/^--abbrev-ref/)) return ofHead ? { ...current, empty: "never" } : {};
      if (has(/^--symbolic-full-name$/)) return { kind: "full-ref", ...ofHead && { empty: "never" } };
      if (has(/^--(?!verify|short|quiet)/)) return {};
      // Without --verify, a name that it can't resolve is printed back.
      return { kind: "commit", ...(ofHead || !has(/^--(?:verify|short)/)) && { empty: "never" } };
    case "commit-tree":
    case "merge-base":
    case "rev-list":
      return has(/^--count$/) ? {} : { kind: "commit" };
    case "log":
    case "show":
      return has(/^--(?:format|pretty)=(?:t?format:)?%[Hh]$/) ? { kind: "commit" } : {};
    default:
      return {};
  }
}
