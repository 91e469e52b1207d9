// Cheap tests that a file must pass before it is parsed. They may let too much through, never too little.

const VERB = "(?:push|fetch|pull)";

/** Finds the places that deserve a closer look. Scanning for plain words is many times faster than any richer pattern. */
const STEERING_WORD = /push|fetch|pull|remote/g;

/** After a `# ` that no quote on its line comes before. */
const IN_COMMENT = /(?<=^(?:[^"'`\n]{0,200}[ \t])?# .{0,200})/my;

/** Whether one of these sticky patterns matches at some steering word. */
function atSomeWord(text: string, patterns: readonly RegExp[]): boolean {
  for (STEERING_WORD.lastIndex = 0; STEERING_WORD.test(text);) {
    const end = STEERING_WORD.lastIndex;
    const start = end - (text[end - 1] === "e" ? "remote" : text[end - 2] === "c" ? "fetch" : "push").length;
    for (const pattern of patterns) {
      pattern.lastIndex = start;
      IN_COMMENT.lastIndex = start;
      if (pattern.test(text) && !IN_COMMENT.test(text)) return true;
    }
  }
  return false;
}

/** The verb, then what follows it, then what stands before it. The cheapest test comes first. */
function verbPattern(before: string, after: string): RegExp {
  return new RegExp(`(?=${VERB}${after})(?<=${before})`, "imy");
}

const GIT = String.raw`git(?!hub|lab|ignore|attributes|modules)`;
const WORD_ENDS = String.raw`(?![\w:.-])`;
const SETTING_KEY = String
  .raw`remote\.\S{1,200}\.(?:${VERB}|mirror|prune)|push\.[dfau]|fetch\.[pa]|pull\.(?:rebase|ff)`;
const REMOTE_COMMAND = String.raw`remote["',\s]+(?:-v\s+)?(?:prune|update|add.{0,200}--mirror)\b`;
const SETTING = new RegExp(String.raw`(?<=[\s"'])(?:${SETTING_KEY}|${REMOTE_COMMAND})`, "iy");
/** Later in a command than git, or than a variable that may hold git. */
const IN_COMMAND = verbPattern(String.raw`(?:${GIT}|[$%}])(?:.|[\\\x60^,+]\r?\n){0,1000}?[\s"'=,(]`, WORD_ENDS);
/** A function or an alias that stands for git may have any name. */
const AS_FIRST_ARGUMENT = verbPattern(
  String.raw`(?:^|[;&|({!]|\b(?:if|then|else|do) )[ \t]{0,100}[\w.-]{1,100} +["']?`,
  WORD_ENDS,
);
/** A variable or a list may hold the verb. */
const AS_VALUE = verbPattern(String.raw`(?:^[ \t]{0,100}|[=(:] ?|\bin )["']?`, String.raw`(?:["'\s;)]|$)`);
const RARE_WORDS = /core\.bare|branch\.\S{1,200}\.(?:merge|rebase)\b/i;

function mentionsAny(text: string, words: readonly string[]): boolean {
  return words.some((word) => text.includes(word));
}

const NAMES_GIT = new RegExp(GIT, "i");

/** For shell and the files that hold shell. `words` are wrappers and aliases, which stand for git on their own. */
export function mayRunGit(text: string, words: readonly string[]): boolean {
  return mentionsAny(text, words) ||
    (NAMES_GIT.test(text) &&
      (atSomeWord(text, [IN_COMMAND, AS_FIRST_ARGUMENT, AS_VALUE, SETTING]) || RARE_WORDS.test(text)));
}

/** YAML can fold a command's lines with no backslash. */
const IN_YAML_COMMAND = verbPattern(
  String.raw`(?:${GIT}(?:.{0,1000}?|[^:]{0,300}?)[\s"'.]|[$%]\S{1,100} |\}\} )`,
  WORD_ENDS,
);

/** A workflow says `push` in its triggers, and much YAML that mentions git is data. */
export function mayRunGitInYaml(text: string, words: readonly string[]): boolean {
  if (text.includes("uses") && /-push-action|\/add-and-commit|git-auto-commit/.test(text)) return true;
  const isCandidate = mentionsAny(text, words) ||
    (NAMES_GIT.test(text) &&
      (atSomeWord(text, [IN_YAML_COMMAND, AS_FIRST_ARGUMENT, SETTING]) || RARE_WORDS.test(text)));
  return isCandidate &&
    /(?:run|script|bash|pwsh|shell|commands?|cmds?|tasks|jobs|install|_success|_failure|deploy|inline)["']?\s*:|^\./im
      .test(text);
}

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
const BARE_VERB = verbPattern(String.raw`(?:[$&]\S{1,100}|\w-\w{1,100}|\x60\r?\n)[ \t]{1,100}`, WORD_ENDS);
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

/** For one function of a program that has passed its filter. */
export function mayHoldCommand(text: string): boolean {
  const isMethod = /git|repo|remote|origin/i.test(text) && atSomeWord(text, [ANY_METHOD]);
  return isMethod || atSomeWord(text, [...WITHOUT_LIBRARY, BARE_VERB]) || RARE_WORDS.test(text);
}

/** The work of a bundler or minifier: other people's code, which nobody edits here. */
export function isBundle(text: string, path: string): boolean {
  return /[.-]min\.[cm]?js$/i.test(path) ||
    /__(?:webpack|nccwpck)_require__|\bvar __(?:commonJS|toESM|defProp) ?=/.test(text.slice(0, 20_000)) ||
    (text.length > 5000 && text.length / text.split("\n", 10_000).length > 1000);
}
