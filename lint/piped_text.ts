import { withUnixLines } from "../files/encoding.ts";
import { CONFIG_LIST, isConfigList, withoutNuls } from "../sources/config_list.ts";
import { type FileKind, kindByPath } from "../sources/kinds.ts";
import { UsageError } from "./usage_error.ts";

// deno-lint-ignore no-control-regex -- `git diff --color` starts with one
const COLOUR = /\x1b\[[\d;]*m/g;
const PATCH_START = /^\s*(?:diff -|--- \S|Index: |(?:From|commit) [\da-f]{7,}|[\da-f]{7,} .*\ndiff -)/;
const PATCH_BODY = /^(?:@@+ -\d|diff --(?:git|cc) )/m;

const YAML_START = /^(?:---|%YAML|(?:- +)?["']?[\w.][\w .:/-]*["']?:(?:\s|$))/;
/** The keys under which the CI systems and Task keep their jobs or scripts. */
const CI_KEY = /^(?:jobs|runs|steps|stages|pipelines|tasks|build):|^ *(?:- +)?(?:run|\w*script|bash|pwsh):(?:\s|$)/m;

function isWorkflow(text: string): boolean {
  const firstLine = /^[ \t]*[^\s#].*/m.exec(text)?.[0] ?? "";
  return !text.startsWith("#!") && YAML_START.test(firstLine) && CI_KEY.test(text) && !/^\t/m.test(text);
}

/** Text from a pipe, and its kind where only its shape can tell. `name` is what the user called it. */
export function recognisePiped(given: string, name: string | undefined): { text: string; kind?: FileKind } {
  const text = withUnixLines(withoutNuls(given));
  const plain = text.replace(COLOUR, "");
  if (PATCH_START.test(plain) && PATCH_BODY.test(plain)) {
    throw new UsageError(
      "this is a patch, which shows too little of each file to lint; " +
        "to check a change, run `lint-refspecs --since REF` or `lint-refspecs --staged`",
    );
  }
  if (isConfigList(text)) return { text, kind: CONFIG_LIST };
  const yaml = kindByPath("workflow.yml");
  const isUnnamed = name === undefined || kindByPath(name) === "by content";
  return isUnnamed && typeof yaml === "object" && isWorkflow(text) ? { text, kind: yaml } : { text: given };
}
