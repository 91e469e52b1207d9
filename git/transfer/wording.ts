// What an author's own words, in names, comments and messages, say about why a push replaces a ref.
import { lineAt, lineText } from "../../text/source.ts";
import { isOneOfMany, type Target } from "./targets.ts";
import type { Transfer } from "./transfer.ts";

/** How scripts name the branches that they open pull requests from: a word like these, and then a value. */
const GENERATED_NAME =
  /^(?:pr|bots?|auto(?:mated|mation)?|update|upgrade|bump|backport|cherry-?pick|deps|ci|te?mp|preview|sync)[/_-].*\uFFFC/i;

const THROWAWAY_VARIABLE = /(?<![a-z])(?:sync|backup|te?mp|scratch|preview|deploy|pages|bot|wip)_?branch/i;

/** A comment, a step's name, or what a command prints. */
const PROSE = /(?:(?:^|\s)(?:#|\/\/)\s|\bname:|\b(?:echo|printf?|puts|log|info|Write-\w+)\b).*/;
const ANNOUNCEMENT = /(?<![\w-])(?:forc(?:e|ed|ing|ibly)|overwrit\w+|replac\w+|rewrit\w+)\b/i;
const ANNOUNCEMENT_LINES = 6;

/** A comment, a message or the step's name just before it tells the reader that the ref is replaced. */
export function isAnnounced({ span: { file, start }, invocation }: Transfer): boolean {
  const line = lineAt(file, start);
  const nearby = Array.from({ length: Math.min(line, ANNOUNCEMENT_LINES) }, (_, back) => lineText(file, line - back));
  return invocation !== undefined && nearby.some((text) => {
    const prose = PROSE.exec(text ?? "")?.[0] ?? "";
    return ANNOUNCEMENT.test(prose) && !/\bgit |\b(?:not|never|without|don't)\b/i.test(prose);
  });
}

/** Its name, or that of the variable that holds it, shows a branch that is made anew each time. */
export function isNamedForScript({ events }: Transfer, target: Target): boolean {
  const { name } = target;
  const words = name.hole && !name.hole.role ? name.hole.label : "";
  return GENERATED_NAME.test(name.text) || THROWAWAY_VARIABLE.test(words) || (events.length > 0 && isOneOfMany(target));
}
