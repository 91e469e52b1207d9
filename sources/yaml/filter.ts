import {
  AS_FIRST_ARGUMENT,
  atSomeWord,
  GIT,
  mentionsAny,
  NAMES_GIT,
  RARE_WORDS,
  SETTING,
  verbPattern,
  WORD_ENDS,
} from "../filters.ts";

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
