import { newHole } from "../../text/hole.ts";
import { Word } from "../../text/word.ts";
import { optionTable } from "../syntax/option_table.ts";
import { Arguments } from "../syntax/options.ts";
import { type Refspec, splitRefspec } from "../syntax/refspec.ts";
import { resolveFetch } from "./fetch.ts";
import { resolvePush } from "./push.ts";
import { resolveRemote } from "./remote.ts";
import type { Setting } from "./resolve.ts";
import type { Transfer } from "./transfer.ts";

export const SUBTREE_OPTIONS = optionTable(`P/prefix= b/branch= annotate= onto= m/message= q/quiet d/debug rejoin squash
  ignore-joins S/gpg-sign? h/help`);

/** It pushes the history that it split off, and never by force: it drops a `+`. */
function splitOff(word: Word): Refspec {
  const refspec = splitRefspec(word);
  const source = Word.unknown(newHole("the folder's own history", { kind: "branch", empty: "never" }), word.span);
  return { ...refspec, plus: false, source, destination: refspec.destination ?? refspec.source };
}

/** What `git subtree push` or `pull` does, given the words after `subtree`. Undefined for its other actions. */
export function resolveSubtree(words: readonly Word[], setting: Setting): Transfer[] | undefined {
  const args = new Arguments(words, SUBTREE_OPTIONS);
  const [action, remote, ref] = args.operands;
  const command = action?.text;
  if (command !== "push" && command !== "pull") return undefined;
  if (args.on("help")) return [];
  const draft = { ...setting, command, args } as const;
  const operands = { remote, refs: ref ? [ref] : [], hidden: !ref };
  const transfer = command === "pull"
    ? resolveFetch(draft, resolveRemote(remote, setting.repo, "fetch"), operands)
    : { ...resolvePush(draft, operands), refspecs: operands.refs.map(splitOff), mirror: undefined };
  return [{ ...transfer, verb: "subtree" }];
}
