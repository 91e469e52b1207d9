import { HOLE, type Word } from "../../text/word.ts";

// deno-lint-ignore no-control-regex -- git forbids exactly these
const FORBIDDEN_CHARACTER = /[\x00-\x20\x7f~^:?[\\]/;

/** Why `git check-ref-format --allow-onelevel` rejects a name, or undefined if it doesn't. */
export function refNameFault(name: string, allowWildcard = false): string | undefined {
  if (name === "") return "be empty";
  if (name === "@") return "be @ alone";
  const forbidden = FORBIDDEN_CHARACTER.exec(name)?.[0];
  if (forbidden === " ") return "contain a space";
  if (forbidden) return `contain ${forbidden < " " || forbidden === "\x7f" ? "a control character" : forbidden}`;
  const stars = name.split("*").length - 1;
  if (stars > (allowWildcard ? 1 : 0)) return allowWildcard ? "contain more than one *" : "contain *";
  for (const sequence of ["..", "@{", "//"]) if (name.includes(sequence)) return `contain ${sequence}`;
  if (name.startsWith("/") || name.endsWith("/")) return "start or end with /";
  if (name.endsWith(".")) return "end with a dot";
  if (/(^|\/)\./.test(name)) return "have a part that starts with a dot";
  if (/\.lock(\/|$)/.test(name)) return "have a part that ends with .lock";
}

export function isFullCommitId(text: string): boolean {
  return /^(?:[0-9a-f]{40}|[0-9a-f]{64})$/i.test(text);
}

/** A commit id, written out or computed. An abbreviated one needs digits and letters to stand out from a name. */
export function isCommitId(word: Word): boolean {
  return word.hole?.kind === "commit" || isFullCommitId(word.text) ||
    /^(?=.*\d)(?=.*[a-f])[0-9a-f]{7,39}$/.test(word.text);
}

/** A way to name a commit that no ref name can be: `HEAD~1`, `v1^{}`, `main@{1}`. */
export function isRevisionExpression(word: Word): boolean {
  return /.(?:~[\d\uFFFC]*|\^[\d\uFFFC]*|\^\{\w*\}|@\{[^}]+\})$/.test(word.text) || /^@\{[^}]+\}$/.test(word.text);
}

export function isHead(word: Word): boolean {
  return word.text === "HEAD" || word.text === "@";
}

/** HEAD, or the output of a command that prints its branch. */
export function isCurrentBranch(word: Word): boolean {
  return isHead(word) || word.hole?.role === "current-branch";
}

/** Known not to start with `refs/`, so git has to complete it. */
export function isShortName(word: Word): boolean {
  const first = word.fragments[0];
  if (first?.hole) return !["any", "full-ref"].includes(first.hole.kind);
  const [start = ""] = word.text.split(HOLE);
  return first !== undefined && !start.startsWith("refs/") && (start === word.text || !"refs/".startsWith(start));
}

/** The rest of a word that starts with this text. */
export function after(prefix: string, word: Word): Word | undefined {
  return word.text.startsWith(prefix) ? word.slice(prefix.length) : undefined;
}

/** A ref as a branch name: without `refs/heads/` or `heads/`, and undefined if it lies in another namespace. */
export function branchName(ref: Word): Word | undefined {
  return after("refs/heads/", ref) ?? after("heads/", ref) ??
    (/^(?:refs|tags)\//.test(ref.text) || ref.hole?.kind === "tag" ? undefined : ref);
}

/** A ref as a tag name: without `refs/tags/`, and undefined if it lies in another namespace. */
export function tagName(ref: Word): Word | undefined {
  return after("refs/tags/", ref) ?? after("tags/", ref) ??
    (ref.text.startsWith("refs/") || ref.hole?.kind === "branch" ? undefined : ref);
}

/** A branch or tag as people say it. */
export function shortName(ref: Word): Word {
  const prefix = /^(?:refs\/)?(?:heads|tags)\//.exec(ref.text)?.[0];
  return prefix ? ref.slice(prefix.length) : ref;
}

export function looksLikeRelease(name: Word): boolean {
  return /^v\d+\.\d+\.\d+(?:[-+][\w.]+)?$/.test(name.text);
}

/** A short name, or a pattern, that is most likely a tag's: by its form, or by the name of the variable that it is. */
export function looksLikeTag(name: Word): boolean {
  const { hole } = name;
  if (hole && hole.kind !== "any") return hole.kind === "tag";
  if (hole) {
    return /(?<![a-z])tag(?![a-z])|[a-z]Tag(?![a-z])|tag_?name|(?<![A-Z])TAG(?![A-Z])/.test(hole.label) &&
      !/branch/i.test(hole.label);
  }
  return looksLikeRelease(name) || /^(?:v|v?\d[\d.]*)\*$|^v\uFFFC$/.test(name.text);
}

/** What most likely has to stand before a short name or pattern to make it a full one. */
export function missingPrefix(name: Word, isTag: boolean = looksLikeTag(name)): string {
  if (/^(?:heads|tags|remotes|pull|notes|merge-requests)\//.test(name.text)) return "refs/";
  return isTag ? "refs/tags/" : "refs/heads/";
}

/** It steps back from a commit, as `HEAD^` and `main~2` do. */
export function isOlderCommit({ text }: Word): boolean {
  return /(?:\^|~\d*)$/.test(text);
}
