import type { Span } from "../../text/source.ts";
import type { Word } from "../../text/word.ts";
import type { Need } from "../clone/need.ts";
import { optionTable } from "../syntax/option_table.ts";
import type { Arguments } from "../syntax/options.ts";
import { readRange, readRevision } from "../syntax/revision.ts";
import { ancestorNeed, type GitCommand, operandNeeds, parentNeed, revisionNeeds } from "./command.ts";
import { tagListNeed } from "./tags.ts";

const NO_MERGE_BASE = 'fails with "no merge base"';

function revisionsOf({ operands, separator }: Arguments): Word[] {
  return operands.slice(0, separator);
}

function diffNeeds(args: Arguments): Need[] {
  if (args.on("no-index")) return [];
  const [first, second] = revisionsOf(args);
  const ancestors = revisionsOf(args).flatMap((word): Need[] => {
    const range = readRange(word);
    if (range?.dots !== 3) return [];
    return [{ want: { kind: "ancestor", of: range.to, other: range.from }, span: word.span, otherwise: NO_MERGE_BASE }];
  });
  if (first && args.on("merge-base")) ancestors.push(ancestorNeed(second, first, NO_MERGE_BASE));
  return [...operandNeeds(args), ...ancestors];
}

const LISTS_EVERY_FILE = "lists every file as changed";

/** How many commits a log is limited to. Undefined where it isn't, and NaN where a variable says. */
function limitOf(args: Arguments): number | undefined {
  const given = args.on("max-count")?.value ?? args.words.find(({ text }) => /^-[\d\uFFFC]+$/.test(text))?.slice(1);
  return given && Number(given.text);
}

function rangeNeeds(word: Word, otherwise: string): Need[] {
  const range = readRange(word);
  if (!range) return [];
  return [{ want: { kind: "history", of: range.to, since: range.from }, span: word.span, otherwise, isSilent: true }];
}

function logNeeds(args: Arguments, span: Span, isWholeLog = false): Need[] {
  const revisions = revisionsOf(args);
  const limit = limitOf(args);
  const otherwise = args.on("count")
    ? "counts only the commits that were fetched"
    : "leaves out the commits that weren't fetched";
  const named = operandNeeds(args);
  if (args.on("tags") && revisions.length === 0) return [tagListNeed(span, args.on("skip") !== undefined)];
  if (args.on("all", "branches", "remotes", "tags", "not", "no-walk") || args.hasUnknownFlag) return named;
  if (revisions.some(readRange)) {
    return [
      ...named,
      ...limit === 1 ? [] : revisions.flatMap((word) => rangeNeeds(word, otherwise)),
    ];
  }
  if (revisions.length > 1 || revisions[0]?.text.endsWith("^!")) return named;

  const [start] = revisions;
  const whole = (how: string): Need[] => {
    const want = { kind: "history", of: start && readRevision(start) } as const;
    return [...named, { want, span, otherwise: how, isSilent: true }];
  };
  const hasPaths = args.operands.length > revisions.length;
  if (limit === 1 && args.on("name-only", "name-status")) {
    return [...named, ...parentNeed(start, span, LISTS_EVERY_FILE)];
  }
  if (limit === 1 && hasPaths) return whole("takes the oldest fetched commit for the one that last changed the file");
  const asksForId = /%[Hh]$/.test(args.on("format", "pretty")?.value?.text ?? "");
  if (args.on("grep") && asksForId) return whole("finds no older commit that matches");
  const readsAll = isWholeLog || args.on("count", "max-parents", "since", "after", "reverse", "skip");
  if (limit !== undefined) return limit > 1 ? whole(otherwise) : named;
  // A plain log may be there only to look at the newest commit.
  return whole(otherwise).map((need) =>
    need.isSilent && !readsAll ? { ...need, onlyToPublish: true, mayWantNewest: true } : need
  );
}

const DIFF = `no-index merge-base name-only name-status S/= G/= O/= diff-filter= output= root`;
const LOG = optionTable(`${DIFF} n/max-count= count tags? branches? remotes? all not no-walk? max-parents= since= after=
  until= before= author= grep= skip= reverse format= pretty? date=`);

function mergeBaseNeeds(args: Arguments, span: Span): Need[] {
  const [first, second] = args.operands;
  const named = args.operands.flatMap((word) => revisionNeeds(word));
  if (!first || args.operands.length > 2) return named;
  if (!args.on("is-ancestor")) {
    return [...named, { ...ancestorNeed(second, first, "fails, and prints nothing"), span }];
  }
  if (!second) return named;
  const want = { kind: "history", of: readRevision(second), since: readRevision(first) } as const;
  return [...named, { want, span, otherwise: "says no even where the answer is yes", isSilent: true }];
}

/** The commands that only read refs and history. */
export const QUERY_COMMANDS: Readonly<Record<string, GitCommand>> = {
  "diff": { options: optionTable(DIFF), needs: diffNeeds },
  "diff-index": { options: optionTable(DIFF), needs: diffNeeds },
  "diff-tree": {
    options: optionTable(DIFF),
    needs: (args, span) => [
      ...diffNeeds(args),
      ...args.operands.length === 1
        ? parentNeed(args.operands[0], span, args.on("root") ? LISTS_EVERY_FILE : "lists no file as changed")
        : [],
    ],
  },
  "show": {
    options: LOG,
    needs(args, span) {
      const [commit, other] = revisionsOf(args);
      const listsFiles = args.on("name-only", "name-status") && !other && !commit?.text.includes(":");
      return [...operandNeeds(args), ...listsFiles ? parentNeed(commit, span, LISTS_EVERY_FILE) : []];
    },
  },
  "log": { options: LOG, needs: logNeeds },
  "rev-list": { options: LOG, needs: logNeeds },
  "shortlog": {
    options: optionTable("format= group= since= after= all"),
    needs: (args, span) => logNeeds(args, span, true),
  },
  "format-patch": { options: optionTable("o/output-directory= subject-prefix= base="), needs: operandNeeds },
  "cherry": { options: optionTable("abbrev="), needs: operandNeeds },
  "clang-format": { options: optionTable("binary= style= extensions= commit="), needs: operandNeeds },
  "blame": {
    options: optionTable("L/= date="),
    needs: (args, span) =>
      args.operands.length === 1
        ? [{
          want: { kind: "history" },
          span,
          otherwise: "gives every line to the oldest fetched commit",
          isSilent: true,
        }]
        : [],
  },
  "merge-base": { options: optionTable("is-ancestor a/all fork-point octopus"), needs: mergeBaseNeeds },
  "rev-parse": {
    options: optionTable("q/quiet verify git-path= default= prefix= resolve-git-dir= parseopt sq-quote"),
    // With `--quiet`, it asks whether the ref is there.
    needs: (args) => args.on("quiet", "parseopt", "sq-quote") ? [] : operandNeeds(args),
  },
  "archive": {
    options: optionTable("o/output= format= prefix= remote= add-file= add-virtual-file= mtime="),
    needs: (args) => args.on("remote") ? [] : revisionNeeds(args.operands[0], { mayBePath: true }),
  },
  "ls-tree": { options: optionTable("format="), needs: (args) => revisionNeeds(args.operands[0]) },
  "restore": { options: optionTable("s/source="), needs: (args) => revisionNeeds(args.on("source")?.value) },
};
