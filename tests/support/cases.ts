// Reads tests/cases/*.txt. A case is a repository with some files, and what must be reported for it:
//
//   === title
//   --- path                       the lines below are this file
//   >>> 3 error some-rule          a finding on line 3 of the first file (or path:3)
//   >>> 3 error some-rule at a:b   whose span is this text, quotes aside
//   >>> no some-rule               no finding of this rule
//   >>> clean                      no warning and no error
//   >>> 3 loud some-rule           as a warning or an error
//   >>> help has TEXT              some help holds this text; `help lacks TEXT`: none does
//   >>> list has TEXT              the same for the summaries and refspecs of `list`
//   >>> no fix                     no finding has a fix
//   >>> listed 3                   `list` has a row that covers line 3 (or path:3)
//   >>> count 2                    exactly this many findings
//
// A one-line bash script is `$ command >>> error some-rule, no other-rule`.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Finding } from "../../mod.ts";
import { PROJECT } from "./sandbox.ts";

export interface Case {
  title: string;
  files: Record<string, string>;
  wants: string[];
}

function parseCases(name: string, text: string) {
  const cases: Case[] = [];
  let file: string | undefined;
  for (const [index, line] of text.split("\n").entries()) {
    const [mark, rest] = [line.slice(0, 4), line.slice(4)];
    const where = `${name}:${index + 1}`;
    if (mark === "=== ") cases.push({ title: `${where} ${rest}`, files: {}, wants: [] });
    else if (mark === "--- ") cases.at(-1)!.files[file = rest] = "";
    else if (mark === ">>> ") {
      cases.at(-1)!.wants.push(rest);
      file = undefined;
    } else if (file) cases.at(-1)!.files[file] += `${line}\n`;
    else if (line.startsWith("$ ")) {
      const [command, wants] = line.slice(2).split(/\s+>>> /);
      cases.push({
        title: `${where} ${command}`,
        files: { "script.sh": `#!/bin/bash\n${command}\n` },
        wants: wants!.split(", ").map((want) => /^(?:no |clean|count |help |list )/.test(want) ? want : `2 ${want}`),
      });
    }
  }
  return cases;
}

const FOLDER = join(PROJECT, "tests/cases");
export const CASES = readdirSync(FOLDER).sort().flatMap((name) =>
  parseCases(name, readFileSync(join(FOLDER, name), "utf8"))
);

export function holds(want: string, findings: readonly Finding[], { files }: Case, listed = []) {
  if (want === "no fix") return findings.every(({ fix }) => !fix);
  if (want.startsWith("listed ")) {
    const [, name = Object.keys(files)[0], at] = /^listed (?:(\S+):)?(\d+)$/.exec(want)!;
    return listed.some(({ path, line, endLine }) => path === name && line <= Number(at) && Number(at) <= endLine);
  }
  if (want === "clean") return findings.every(({ level }) => level === "note");
  if (want.startsWith("no ")) return findings.every(({ rule }) => rule !== want.slice(3));
  const [, where, verb, text] = /^(help|list) (has|lacks) (.+)$/.exec(want) ?? [];
  if (where === "list" && listed.length === 0) return false;
  if (where) {
    const texts = where === "help"
      ? findings.map(({ help }) => help)
      : listed.flatMap((row) => [row.summary, ...row.refspecs]);
    return texts.some((one) => one.includes(text)) === (verb === "has");
  }
  if (want.startsWith("count ")) return findings.length === Number(want.slice(6));
  const [, path = Object.keys(files)[0]!, line, level, rule, span] = /^(?:(\S+):)?(\d+) (\S+) (\S+)(?: at (.+))?$/.exec(
    want,
  )!;
  const textOf = (found: Finding) =>
    files[path]!.split("\n")[found.line - 1]!.slice(found.column - 1, found.endColumn - 1).replace(/^["']|["']$/g, "");
  return findings.some((found) =>
    found.path === path && found.line === Number(line) &&
    (level === "loud" ? found.level !== "note" : found.level === level) && found.rule === rule &&
    (!span || textOf(found) === span)
  );
}

/** Every case's files in one tree, each case a repository of its own. Settings files count only at the top. */
export function allCaseFiles(cases = CASES) {
  return Object.fromEntries(
    cases.flatMap(({ files }, index) =>
      Object.entries({ ".git/HEAD": "ref: refs/heads/main\n", ...files }).map((
        [name, text],
      ) => [`case${index}/${name}`, text])
    ),
  );
}
