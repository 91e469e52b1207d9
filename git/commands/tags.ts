import type { Span } from "../../text/source.ts";
import { Word } from "../../text/word.ts";
import type { Need } from "../clone/need.ts";
import { TAGS, withoutRef, withRef } from "../clone/table.ts";
import { optionTable } from "../syntax/option_table.ts";
import type { Arguments } from "../syntax/options.ts";
import { after } from "../syntax/ref_name.ts";
import { readRevision } from "../syntax/revision.ts";
import { change, FAILS, type GitCommand, revisionNeeds } from "./command.ts";
import { historyAt } from "../clone/lookup.ts";

export function tagListNeed(span: Span, earlier = false): Need {
  return { want: { kind: "tags", earlier }, span, otherwise: "lists nothing", isSilent: true };
}

function tagNamed(word: Word): Word {
  return after(TAGS, word) ?? word;
}

function annotationNeed(name: Word | undefined, span: Span, otherwise: string): Need {
  return { want: { kind: "annotation", name: name && tagNamed(name) }, span, otherwise, isSilent: otherwise !== FAILS };
}

function messageNeeds(args: Arguments, span: Span): Need[] {
  const printsMessage = args.on("n") || /%\((?:contents|subject|body)/.test(args.on("format")?.value?.text ?? "");
  const [name] = args.operands.filter(({ text }) => !/\*|^refs\/tags\/?$/.test(text));
  return printsMessage ? [annotationNeed(name, span, "prints the commit's message in place of the tag's")] : [];
}

function signatureNeeds({ operands }: Arguments): Need[] {
  return operands.map((name) => annotationNeed(name, name.span, FAILS));
}

/** A list of names, as another command prints it, may be empty. */
function deletionNeeds({ operands }: Arguments): Need[] {
  return operands.filter(({ holes }) => holes.every(({ id, printedBy }) => id.startsWith("$") && !printedBy))
    .flatMap((name) => revisionNeeds(Word.join([TAGS, name], name.span)));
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
    if (args.hasUnknownFlag) return [];
    if (args.on("delete")) return deletionNeeds(args);
    if (args.on("verify")) return signatureNeeds(args);
    if (!onlyLists(args)) return args.operands.length === 2 ? revisionNeeds(args.operands[1]) : [];
    const isAboutOneCommit = args.on("points-at", "contains");
    return [
      { ...tagListNeed(span), ...isAboutOneCommit && { want: { kind: "tag", onIt: true } } },
      ...messageNeeds(args, span),
    ];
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
  needs(args, span) {
    const { operands } = args;
    if (operands.length === 1 && operands[0]!.hole?.kind === "full-ref") return messageNeeds(args, span);
    const listsTags = operands.length > 0 && operands.every(({ text }) => /^refs\/tags(?:\/|$)/.test(text));
    return listsTags ? [tagListNeed(span), ...messageNeeds(args, span)] : [];
  },
};

const nameRev: GitCommand = {
  options: optionTable("tags refs= exclude="),
  needs: (args, span) => args.on("tags") ? [{ ...tagListNeed(span), otherwise: 'prints "undefined"' }] : [],
};

/** The commands that make tags or look for them. */
export const TAG_COMMANDS: Readonly<Record<string, GitCommand>> = {
  tag,
  describe,
  "for-each-ref": forEachRef,
  "name-rev": nameRev,
  "verify-tag": { options: optionTable("format="), needs: signatureNeeds },
};
