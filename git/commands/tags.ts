import type { Span } from "../../text/source.ts";
import type { Word } from "../../text/word.ts";
import type { Need } from "../clone/need.ts";
import { TAGS, withoutRef, withRef } from "../clone/table.ts";
import { optionTable } from "../syntax/option_table.ts";
import type { Arguments } from "../syntax/options.ts";
import { readRevision } from "../syntax/revision.ts";
import { change, FAILS, type GitCommand, revisionNeeds } from "./command.ts";
import { historyAt } from "../clone/lookup.ts";

export function tagListNeed(span: Span): Need {
  return { want: { kind: "tags" }, span, otherwise: "lists nothing", isSilent: true };
}

function onlyLists(args: Arguments): boolean {
  return args.operands.length === 0 || args.on("list", "n", "contains", "merged", "points-at", "sort") !== undefined;
}

const tag: GitCommand = {
  options: optionTable(`a/annotate s/sign u/local-user= m/message= F/file= f/force d/delete l/list v/verify n/?
    contains? merged? points-at? format= sort= cleanup= e/edit`),
  effect(repo, args) {
    const [name, target] = args.operands;
    if (!name || onlyLists(args) || args.on("verify")) return repo;
    if (args.on("delete")) {
      return change(repo, ({ table }) => args.operands.reduce((rest, one) => withoutRef(rest, TAGS, one), table));
    }
    const mayBeAnnotated = args.on("annotate", "sign", "local-user", "message", "file") || args.hasUnknownFlag ||
      repo.config.get("tag.gpgsign") ||
      (args.operands.length > 1 && args.operands.some((word) => word.hole && word.splits));
    return change(repo, (view) =>
      withRef(view.table, {
        space: TAGS,
        name,
        presence: "sure",
        origin: "made",
        history: target ? historyAt(readRevision(target), view) : view.table.history,
        lightweight: !mayBeAnnotated,
        moved: args.certain("force")?.span,
      }));
  },
  needs(args, span) {
    if (args.on("delete", "verify") || args.hasUnknownFlag) return [];
    if (!onlyLists(args)) return args.operands.length === 2 ? revisionNeeds(args.operands[1]) : [];
    const isAboutOneCommit = args.on("points-at", "contains");
    return [{ ...tagListNeed(span), ...isAboutOneCommit && { want: { kind: "tag", onIt: true } } }];
  },
};

function describeNeeds(args: Arguments, span: Span, target: Word | undefined): Need[] {
  const always = args.on("always");
  // With a filter that no tag passes, `--always` is a way to print the commit's id.
  const wantsNoTag = args.on("all") || (always && args.on("match", "exclude"));
  if (wantsNoTag || args.hasUnknownFlag) return [];
  const of = target && readRevision(target);
  const onIt = args.on("exact-match", "contains") !== undefined || args.on("candidates")?.value?.text === "0";
  const want = { kind: "tag", of, onIt, earlier: Boolean(of?.steps), annotated: !args.on("tags", "contains") } as const;
  const otherwise = always ? "prints a bare commit id in place of a version" : FAILS;
  return [{ want, span, otherwise, isSilent: Boolean(always), onlyToPublish: Boolean(always) }];
}

const describe: GitCommand = {
  options: optionTable("tags all always exact-match contains match= exclude= candidates= abbrev? dirty? long"),
  needs: (args, span) => [...revisionNeeds(args.operands[0]), ...describeNeeds(args, span, args.operands[0])],
};

const forEachRef: GitCommand = {
  options: optionTable("format= sort= count= points-at= exclude="),
  needs: ({ operands }, span) =>
    operands.length > 0 && operands.every(({ text }) => /^refs\/tags(?:\/|$)/.test(text)) ? [tagListNeed(span)] : [],
};

/** The commands that make tags or look for them. */
export const TAG_COMMANDS: Readonly<Record<string, GitCommand>> = { tag, describe, "for-each-ref": forEachRef };
