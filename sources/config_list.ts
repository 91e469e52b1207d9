import type { ConfigEntry } from "../git/syntax/config_syntax.ts";
import type { SourceFile } from "../text/source.ts";
import { Word } from "../text/word.ts";
import { readConfigFiles } from "./git_config.ts";
import type { FileKind } from "./kinds.ts";

/** What `--show-scope` and `--show-origin` put before an entry. */
const PREFIX = String
  .raw`(?:(?:system|global|local|worktree|command|unknown)\t)?(?:(?:file|blob|command line|standard input):[^\t\n]*\t)?`;
const ENTRY = new RegExp(String.raw`^${PREFIX}([a-z][a-z\d-]*\.(?:[^\n]*?\.)??[a-z][a-z\d-]*)(?:=(.*))?$`, "dgmi");

function entriesOf(file: SourceFile): ConfigEntry[] {
  const matches = [...file.text.matchAll(ENTRY)];
  return matches.map((match, index) => {
    const [keyStart, keyEnd] = match.indices![1]!;
    // Lines that start no entry are the rest of a value with line ends in it.
    const end = keyStart + file.text.slice(keyStart, matches[index + 1]?.index).trimEnd().length;
    const value = match[2] === undefined ? undefined : Word.at(file, keyEnd + 1, end);
    const key = match[1]!.replace(/^[^.]+|[^.]+$/g, (part) => part.toLowerCase());
    const span = value?.span ?? { file, start: keyStart, end: keyEnd };
    return { key, value, span, line: { file, start: keyStart, end }, configured: true };
  });
}

/** The output of `git config --list -z`, as it would be without `-z`. */
export function withoutNuls(text: string): string {
  if (!text.endsWith("\0")) return text;
  return text.split("\0").slice(0, -1).map((record) =>
    new RegExp(`^${PREFIX}$`).test(`${record}\t`) ? `${record}\t` : `${record.replace("\n", "=")}\n`
  ).join("");
}

/** No shell script starts with `section.key=value`. */
export function isConfigList(text: string): boolean {
  const [first, second] = text.slice(0, 10_000).matchAll(ENTRY);
  const hasValue = (match: RegExpMatchArray | undefined): boolean => match?.[2] !== undefined;
  return first?.index === 0 && !/^[^.]*\.[^.=]*\s/.test(first[1]!) && (hasValue(first) || hasValue(second));
}

/** The output of `git config --list`. Its includes have been followed already. */
export const CONFIG_LIST: FileKind = {
  name: "git config listing",
  filter: () => true,
  load: () => (file, reading) => readConfigFiles({ entries: entriesOf(file), parsed: [] }, reading),
};
