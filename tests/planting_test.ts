// Plants a bad push between the statements of the cases. It must be reported, or else a problem with its file.

import { forEachChild, parse, type SyntaxNode } from "unbash";
import { lintText } from "../mod.ts";
import { withLoading } from "../sources/lazy.ts";
import { zshAsBash } from "../sources/shell/syntax.ts";
import { Word } from "../text/word.ts";
import { seededRandom } from "../tools/random.ts";
import { assert } from "./support/assert.ts";
import { CASES } from "./support/cases.ts";
import { Sandbox } from "./support/sandbox.ts";

const PUSH = "git push origin planted:HEAD";
const PLACES_PER_LANGUAGE = 400;

interface Planted {
  path: string;
  text: string;
}

function statementStarts(node: SyntaxNode, found: number[] = []) {
  // Backticks with escapes have offsets of their own.
  if (node.type === "Script" && node.source !== undefined) return found;
  if (node.type === "Statement") found.push(node.pos);
  forEachChild(node, (child) => void statementStarts(child, found));
  return found;
}

async function inShell(path: string, text: string) {
  const written = Word.at({ path, text });
  const script = path.endsWith("zsh") ? await withLoading(() => zshAsBash(written)) : written;
  // A statement that the rewriting of zsh made, or a short form's one command, has no boundary before it.
  const starts = statementStarts(parse(script.text)).map((pos) => script.spanOf(pos, pos + 1).start)
    .filter((at) => !path.endsWith("zsh") || /(?:^|[\n;{])[ \t]*$/.test(text.slice(0, at)));
  return [...starts, text.length].map((at) => `${text.slice(0, at)}${PUSH}; ${text.slice(at)}`);
}

/** Plants a line before each line that matches, with the same indent, which is the pattern's first group. */
function beforeLines(pattern: RegExp, statement: string) {
  return (_: string, text: string) =>
    [...text.matchAll(pattern)].map(({ index, 1: indent = "" }) =>
      `${text.slice(0, index)}${indent}${statement}\n${text.slice(index)}`
    );
}

/** Lines that start a statement at the top level, outside any string of several lines, and the end of the file. */
function atTopLevel(statement: string) {
  return (path: string, text: string) => {
    const hasLongText = /"""|'''|`\n|@["']\n|<<[~-]?\w|\/\*|<#|^=begin/m.test(text);
    const starts = /(?<=[^\\,(+[{`^|]\n)(?<!^@.*\n)(?=[A-Za-z$])(?!else|elif|except|finally|catch|end|rescue|when)/gm;
    const atEnd = text.endsWith(",\n") ? [] : [`${text}${statement}\n`];
    return [...hasLongText ? [] : beforeLines(starts, statement)(path, text), ...atEnd];
  };
}

const LANGUAGES: [string, RegExp, (path: string, text: string) => string[] | Promise<string[]>][] = [
  ["shell", /\.(?:ba)?sh$/, inShell],
  ["zsh", /\.zsh$/, inShell],
  ["fish", /\.fish$/, beforeLines(/^( *)(?=\w)/gm, PUSH)],
  [
    "YAML",
    /(?:workflows\/.*|-ci|travis|pipelines)\.yml$/,
    beforeLines(/(?<![\\>]\n)(?<=(?:\||^ *git .*|^ *- .*)\n)^( +(?:- )?)git /gm, PUSH),
  ],
  ["Make", /Makefile$|\.mk$/, beforeLines(/(?<!\\\n)^(\t)/gm, PUSH)],
  ["just", /justfile$/, beforeLines(/(?<!\\\n)^( +)git /gm, PUSH)],
  ["Dockerfile", /Dockerfile$/, beforeLines(/^()RUN /gm, `RUN ${PUSH}`)],
  ["JavaScript", /\.[cm]?[jt]s$/, atTopLevel(`execSync("${PUSH}");`)],
  ["Python", /\.py$/, atTopLevel(`os.system("${PUSH}")`)],
  ["PowerShell", /\.ps1$/, atTopLevel(PUSH)],
  ["batch", /\.(?:bat|cmd)$/, atTopLevel(PUSH)],
  ["Groovy", /Jenkinsfile$|\.groovy$/, beforeLines(/^( *)sh /gm, `sh "${PUSH}"`)],
];

for (const [language, names, plant] of LANGUAGES) {
  Deno.test(`a push that is planted in ${language} never passes in silence`, async () => {
    using box = Sandbox.repository({});
    const all: Planted[] = [];
    for (const [path, text] of CASES.flatMap(({ files }) => Object.entries(files))) {
      if (!names.test(path) || text.includes("lint-refspecs-ignore")) continue;
      for (const planted of await plant(path, text)) all.push({ path, text: planted });
    }
    assert.ok(all.length > 0);
    const random = seededRandom(14);
    const chosen = all.filter(() => random.below(all.length) < PLACES_PER_LANGUAGE);
    const silent: Planted[] = [];
    for (const one of chosen) {
      const { findings, problems } = await lintText(one.text, { cwd: box.root, filename: one.path });
      const line = one.text.slice(0, one.text.indexOf(PUSH)).split("\n").length;
      const isReported = findings.some((found) => found.line === line && /planted/.test(found.message + found.help));
      if (!isReported && problems.length === 0) silent.push(one);
    }
    assert.deepEqual(silent, []);
  });
}
