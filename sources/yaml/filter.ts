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
import { mayRunTool } from "../tools/mod.ts";

/** YAML can fold a command's lines with no backslash. */
const IN_YAML_COMMAND = verbPattern(
  String.raw`(?:${GIT}(?:.{0,1000}?|[^:]{0,300}?)[\s"'.]|[$%]\S{1,100} |\}\} )`,
  WORD_ENDS,
);

/** A key under which some system keeps a script, or a hidden job of GitLab's. Much YAML that mentions git is data. */
const SCRIPT_KEY =
  /(?:runs?|scripts?|bash|pwsh|shell|commands?|cmds?|tasks?|jobs|install|_success|_failure|_finish|deploy|inline|arg[sv]|entry|hooks|source|content|_build|_test|\b(?:sh|ps|raw|init|override-\w+))["']?\s*:|^\./im;
const PUSHING_ACTION =
  /-push-action|\/add-and-commit|git-auto-commit|github-pages-deploy-action|\/actions-gh-pages|\/create-pull-request/i;
/** A job starts in a clone that we know: by a step of its own, or because its system always checks out. */
const HAS_CHECKOUT = new RegExp(
  [
    String.raw`/checkout@|[-[] ?checkout\b|\bgit (?:clone|init)\b`,
    String.raw`(?:^ {0,8}|- |[{,] ?)(?:(?:before_|after_)?(?:script|install|success|deploy)|bash|pwsh|powershell):`,
    "^(?:trigger|pool|build):",
  ].join("|"),
  "m",
);
const GIT_COMMAND = /\bgit(?:\.exe)?["']?[ ,\n]/;
/** What can be wrong about a checkout on its own. */
const CHECKOUT_INPUT = /head[._]ref\b|ref_name\b|fetch-tags/;

/** For what a file does itself. One that only calls another file is let through where calls are looked for. */
export function mayRunGitInYaml(text: string, words: readonly string[]): boolean {
  const usesActions = text.includes("uses");
  if (usesActions && (PUSHING_ACTION.test(text) || CHECKOUT_INPUT.test(text))) return true;
  if (!SCRIPT_KEY.test(text)) return false;
  if (mentionsAny(text, words)) return true;
  if (
    NAMES_GIT.test(text) && (atSomeWord(text, [IN_YAML_COMMAND, AS_FIRST_ARGUMENT, SETTING]) || RARE_WORDS.test(text))
  ) {
    return true;
  }
  return HAS_CHECKOUT.test(text) && (GIT_COMMAND.test(text) || mayRunTool(text));
}
