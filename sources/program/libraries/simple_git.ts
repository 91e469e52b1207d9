import { asWord, type Value } from "../../../text/value.ts";
import { Word } from "../../../text/word.ts";
import { type Call, gitCommand } from "../calls.ts";
import { isNamedForGit } from "../git_words.ts";
import { type Option, type Thing, truthOf } from "../objects.ts";
import { type Library, takesValue, unknownOptions } from "./library.ts";

/**
 * What each method passes to git. A number is the argument at that index, if it is a string, and `…` is the last
 * argument, if it is a list or an object. Any other argument is dropped. `0+1` is passed only where both are given.
 * Flags that only change git's output are left out.
 */
const METHODS: Readonly<Record<string, string>> = {
  push: "push 0 1 …",
  pushTags: "push 0 … --tags",
  fetch: "fetch … 0+1",
  pull: "pull 0+1 …",
  clone: "clone … 0 1",
  mirror: "clone … --mirror 0 1",
  init: "init …",
  checkout: "checkout 0 …",
  checkoutBranch: "checkout -b 0 1 …",
  checkoutLocalBranch: "checkout -b 0 …",
  branch: "branch …",
  deleteLocalBranch: "branch -d 0",
  tag: "tag …",
  tags: "tag -l …",
  addTag: "tag 0",
  addAnnotatedTag: "tag -a -m 1 0",
  addRemote: "remote add … 0 1",
  removeRemote: "remote remove 0",
  remote: "remote …",
  addConfig: "config --local 0 1",
  commit: "commit -m 0 …",
  merge: "merge …",
  mergeFromTo: "merge 0 1 …",
  rebase: "rebase …",
  diff: "diff …",
  diffSummary: "diff --stat 0 …",
  revparse: "rev-parse 0 …",
  listRemote: "ls-remote …",
  subModule: "submodule …",
};
const UNSEEN = /^(?:reset|revert|stash|checkoutLatestTag|deleteLocalBranches)$/;
const MAKER = /^(?:simple_?git|gitP)$/i;
const NAMED_AS_OPTIONS = /opt|args|flags|params|config/i;
const NAMED_AS_CALLBACK = /callback|\bcb\b|handler|done|then|log/i;

export const simpleGit: Library = {
  language: "javascript",
  source:
    "https://github.com/steveukx/git-js: simple-git/src/git.js, lib/simple-git-api.ts, lib/tasks/, lib/utils/task-options.ts",
  usedBy: /simple-?git/i,

  call(call, things) {
    const { path, values, fields, receiver } = call;
    const method = path.at(-1)!;
    const isRequired = method === "require" && /^simple-git/.test(asWord(values[0] ?? [], call.span).text);
    if (isRequired) return { gives: { library: "simple-git", role: "maker" } };
    if (MAKER.test(method) || receiver?.role === "maker") {
      return { gives: { library: "simple-git", place: { folder: things.folder(values[0] ?? fields.get("baseDir")) } } };
    }
    const owners = path.slice(0, -1);
    const isNamedSo = owners.some((name) => MAKER.test(name)) || isNamedForGit(call.madeBy) ||
      (/^_?git$|Git(?:Client|Instance)?$|^git(?:Client|Instance|Repo)$/.test(owners.at(-1) ?? ""));
    const git: Thing | undefined = receiver?.library ? receiver : isNamedSo ? { library: "simple-git" } : undefined;
    if (!git) return undefined;
    if (method === "cwd") {
      const folder = things.folder(values[0] ?? fields.get("path"));
      return { gives: { ...git, place: Object.assign(git.place ?? {}, { folder }) } };
    }
    if (method === "raw") return { commands: [gitCommand(call, ...rawWords(call))], gives: git };
    if (!Object.hasOwn(METHODS, method)) {
      return UNSEEN.test(method) || receiver?.library ? { isUnseen: UNSEEN.test(method), gives: git } : undefined;
    }
    const bare = method === "init" && truthOf(values[0]) ? ["--bare"] : [];
    return { commands: [gitCommand(call, ...wordsFor(METHODS[method]!, call), ...bare)], gives: git };
  },
};

function labelIn(value: Value | undefined): string {
  return value instanceof Word ? value.hole?.label ?? "" : "";
}

function wordsFor(pattern: string, call: Call): (Word | string)[] {
  const parts = pattern.split(" ");
  const places = pattern.match(/\d/g)?.length ?? 0;
  const hasCallback = call.values.length > places && NAMED_AS_CALLBACK.test(labelIn(call.values.at(-1)));
  const values = hasCallback ? call.values.slice(0, -1) : call.values;
  const last = call.options.length > 0 || call.isOpen ? undefined : values.at(-1);
  const isUnknownOptions = last instanceof Word && last.hole && truthOf(last) === undefined &&
    (values.length > places || last.splits || NAMED_AS_OPTIONS.test(last.hole.label));
  const trailing = last instanceof Word ? isUnknownOptions ? [last.unquoted()] : [] : last ?? objectWords(call);
  const stringAt = (index: string): Word[] => {
    const value = values[Number(index)];
    const isString = value instanceof Word && truthOf(value) !== false && !(isUnknownOptions && value === last);
    return isString ? [value] : [];
  };
  return parts.flatMap((part): readonly (Word | string)[] => {
    if (part === "…") return trailing;
    if (!/^\d/.test(part)) return [part];
    const words = part.split("+").map(stringAt);
    return words.every((one) => one.length > 0) ? words.flat() : [];
  });
}

/** A key with a string or a number becomes `key=value`. With any other value, even false, it is passed alone. */
function objectWords(call: Call): Word[] {
  const wordsOf = (option: Option): Word[] => {
    const { name, value, span } = option;
    if (!(value instanceof Word)) return value.flatMap((one) => wordsOf({ name, value: one, span }));
    const isValue = value.hole ? truthOf(value) === undefined && takesValue(option) : value.text !== "";
    return [isValue ? Word.join([`${name}=`, value], span) : Word.literal(name, span)];
  };
  return [...call.options.flatMap(wordsOf), ...unknownOptions(call)];
}

function rawWords(call: Call): readonly Word[] {
  const [first] = call.values;
  if (first && !(first instanceof Word)) return [...first, ...objectWords(call)];
  const strings = call.values.filter((value) => value instanceof Word);
  return [
    ...strings.map((word) => NAMED_AS_OPTIONS.test(labelIn(word)) ? word.unquoted() : word),
    ...objectWords(call),
  ];
}
