import { atSomeWord, mayRunGit, NAMES_GIT, RARE_WORDS, SETTING, verbPattern, WORD_ENDS } from "../filters.ts";
import type { Language } from "./syntax.ts";

const IN_PROGRAM = [
  // A string of its own or the start of one; later in a string that names git; a method of something git-like.
  verbPattern(String.raw`["'\x60] ?`, String.raw`(?:["'\x60]| [-$%{"'\x60]| \w+[\s"'\x60])`),
  verbPattern(String.raw`(?:git(?:\b|_)(?:.|\\\r?\n){0,1000}?|\}|%s)\s`, String.raw`\b(?!\()`),
  verbPattern(
    String
      .raw`(?:(?:git|repo|remote)\w{0,50}(?:\.\w{1,50})?|origin|upstream)(?:\(.{0,200}?\)|\[.{0,200}?\])?\s{0,100}\??\.`,
    String.raw`\(`,
  ),
];
/** As PowerShell writes a command. */
const BARE_VERB = verbPattern(
  String.raw`(?:[$&]\S{1,100}|\w-\w{1,100}|\s-\w{1,100}|\x60\r?\n|\bgit)[ \t]{1,100}`,
  WORD_ENDS,
);
const ANY_METHOD = verbPattern(String.raw`\.`, String.raw`(?:Tags)?\(`);
/** Each form starts at its `git`, which lets the search skip ahead. */
const USES_LIBRARY = /[gG]it(?:(?<=[sS]imple-?.it)|(?<=import git)\b|(?<=from git)[ .]|(?<=Git)\()/;
const WITHOUT_LIBRARY = [...IN_PROGRAM, SETTING];
const WITH_LIBRARY = [...WITHOUT_LIBRARY, ANY_METHOD];

/** For JavaScript and Python, whose parsers are slow to load and where `push` and `fetch` are everyday words. */
export function mayRunGitInProgram(text: string, words: readonly string[]): boolean {
  if (
    words.some((word) =>
      text.includes(word) && new RegExp(`(?<![\\w-])${word.replace(/\W/g, "\\$&")}(?![\\w-])`).test(text)
    )
  ) return true;
  if (!NAMES_GIT.test(text)) return false;
  return atSomeWord(text, USES_LIBRARY.test(text) ? WITH_LIBRARY : WITHOUT_LIBRARY) || RARE_WORDS.test(text);
}

/** Fastlane's actions, and a verb among the words of `%w[…]`. */
const IN_RUBY =
  /\b(?:push_to_git_remote|push_git_tags|git_pull)\b|%[wW][[({]\s*(?:git\s+)?(?:-[Cc]\s+\S+\s+)*(?:push|fetch|pull)\s*[-#\w\])}]|git\W{0,3}:(?:push|fetch|pull)\b|\w[ (]:(?:push|fetch|pull), ["']/;
const RUBY_METHOD = /\b(?:g|@?git\w{0,20}|@?repo)\.(?:push|pull|fetch)\b(?!\([:"']\w+["']?\)|\w)/;
const GROOVY_METHOD = /\bgit\.(?:push|fetch|pull)\b/;
const GO_METHOD = /[gG]it(?:Client|Cmd|Repo|Cli)?(?:\(\))?\.(?:Push|Fetch|Pull)\(/;

export function mayRunGitInRuby(text: string, words: readonly string[]): boolean {
  const hasRubyForm = NAMES_GIT.test(text) && (IN_RUBY.test(text) || RUBY_METHOD.test(text));
  return hasRubyForm || mayRunGitInProgram(text, words);
}

export function mayRunGitInPowerShell(text: string, words: readonly string[]): boolean {
  return mayRunGit(text, words) || (NAMES_GIT.test(text) && atSomeWord(text, [BARE_VERB]));
}

export function mayRunGitInGroovy(text: string, words: readonly string[]): boolean {
  return mayRunGit(text, words) || GROOVY_METHOD.test(text);
}

export function mayRunGitInGo(text: string, words: readonly string[]): boolean {
  return GO_METHOD.test(text) || mayRunGitInProgram(text, words);
}

const STARTS_PROCESS =
  /(?<!di)git(?!hub|lab|ignore)|exec|spawn|system|popen|subprocess|Open3|\$[`(]|%x|\b(?:sh|run|call|bat)\b|Command\(/i;

/** Whether a program, or one of its functions, may start another. */
export function mayStartProcess(text: string): boolean {
  return STARTS_PROCESS.test(text);
}

/** For one function of a program that has passed its filter. */
export function mayHoldCommand(text: string, language: Language): boolean {
  if (language === "ruby" && (IN_RUBY.test(text) || RUBY_METHOD.test(text))) return true;
  if (language === "groovy" && GROOVY_METHOD.test(text)) return true;
  if (language === "go" && GO_METHOD.test(text)) return true;
  const isMethod = /git|repo|remote|origin/i.test(text) && atSomeWord(text, [ANY_METHOD]);
  return isMethod || atSomeWord(text, [...WITHOUT_LIBRARY, BARE_VERB]) || RARE_WORDS.test(text);
}

/** The work of a bundler or minifier: other people's code, which nobody edits here. */
export function isBundle(text: string, path: string): boolean {
  return /[.-]min\.[cm]?js$/i.test(path) ||
    /__(?:webpack|nccwpck)_require__|\bvar __(?:commonJS|toESM|defProp) ?=/.test(text.slice(0, 20_000)) ||
    (text.length > 5000 && text.length / text.split("\n", 10_000).length > 1000);
}

export function isGeneratedGo(text: string): boolean {
  return /^\/\/ Code generated .* DO NOT EDIT\.$/m.test(text.slice(0, 2000));
}
