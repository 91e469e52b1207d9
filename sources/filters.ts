// Cheap tests that a file must pass before it is parsed. They may let too much through, never too little.

const VERB = "(?:push|fetch|pull)";

/** Finds the places that deserve a closer look. Scanning for plain words is many times faster than any richer pattern. */
const STEERING_WORD = /push|fetch|pull|remote/g;

/** After a `# ` that no quote on its line comes before. */
const IN_COMMENT = /(?<=^(?:[^"'`\n]{0,200}[ \t])?# .{0,200})/my;

/** Whether one of these sticky patterns matches at some steering word. */
export function atSomeWord(text: string, patterns: readonly RegExp[]): boolean {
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
export function verbPattern(before: string, after: string): RegExp {
  return new RegExp(`(?=${VERB}${after})(?<=${before})`, "imy");
}

export const GIT = String.raw`git(?!hub|lab|ignore|attributes|modules)`;
export const WORD_ENDS = String.raw`(?![\w:.-])`;
const SETTING_KEY = String
  .raw`remote\.\S{1,200}\.(?:${VERB}|mirror|prune)|push\.[dfau]|fetch\.[pa]|pull\.(?:rebase|ff)`;
const REMOTE_COMMAND = String.raw`remote["',\s]+(?:-v\s+)?(?:prune|update|set-url|add.{0,200}--mirror)\b`;
export const SETTING = new RegExp(String.raw`(?<=[\s"'])(?:${SETTING_KEY}|${REMOTE_COMMAND})`, "iy");
/** Later in a command than git, or than a variable that may hold git. */
const IN_COMMAND = verbPattern(String.raw`(?:${GIT}|[$%}])(?:.|[\\\x60^,+]\r?\n){0,1000}?[\s"'=,(]`, WORD_ENDS);
/** A function or an alias that stands for git may have any name. */
export const AS_FIRST_ARGUMENT = verbPattern(
  String.raw`(?:^|[;&|({!]|\b(?:if|then|else|do) )[ \t]{0,100}[\w.-]{1,100} +["']?`,
  WORD_ENDS,
);
/** A variable or a list may hold the verb. */
const AS_VALUE = verbPattern(String.raw`(?:^[ \t]{0,100}|[=(:] ?|\bin )["']?`, String.raw`(?:["'\s;)]|$)`);
export const RARE_WORDS =
  /core\.bare|branch\.(?:autosetup|\S{1,200}\.(?:merge|rebase)\b)|rebase\.autostash|(?:config|-c) .{0,40}?\b(?:push|fetch|pull)\.\w/i;

const MAKES_CLONE = /\bgit\b[^\n]{0,200}?\s(?:clone|init)\b/;

/** A clone whose making we see is known, so any later git command can be wrong about what it holds. */
function usesOwnClone(text: string): boolean {
  const made = /clone|init/.test(text) ? MAKES_CLONE.exec(text) : null;
  const rest = made ? text.slice(made.index + made[0].length) : "";
  // In a shallow clone, so can a tool.
  return /\bgit\b["',]*\s/.test(rest) || (/--depth|--shallow/.test(rest) && /\b(?:cd|pushd) /.test(rest));
}

export function mentionsAny(text: string, words: readonly string[]): boolean {
  return words.some((word) => text.includes(word));
}

export const NAMES_GIT = new RegExp(GIT, "i");

/** For shell and the files that hold shell. `words` are wrappers and aliases, which stand for git on their own. */
export function mayRunGit(text: string, words: readonly string[]): boolean {
  return mentionsAny(text, words) ||
    (NAMES_GIT.test(text) &&
      (atSomeWord(text, [IN_COMMAND, AS_FIRST_ARGUMENT, AS_VALUE, SETTING]) || RARE_WORDS.test(text) ||
        usesOwnClone(text)));
}
