import { newHole } from "../../text/hole.ts";
import type { SourceFile } from "../../text/source.ts";
import { Word } from "../../text/word.ts";

const BATS_TEST = /^[ \t]*@test[ \t].*(?=\{[ \t]*(?:#.*)?$)/gm;
const TEMPLATE_FILE = /\.(?:in|tmpl|tpl|template|j2|jinja2?|erb|tt)$/i;

function between(opener: string, closer: string): string {
  return `${opener}[^]{0,500}?${closer}`;
}

/** The statements and comments of Jinja, ERB and Go templates. */
const CONTROL = new RegExp(
  [
    between(String.raw`\{%`, String.raw`%\}`),
    between(String.raw`(?<!\$)\{#`, String.raw`#\}`),
    between("<%(?!=)", "%>"),
    between(String.raw`\{\{-?\s*(?:(?:if|else|end|range|with)\b|/\*)`, String.raw`\}\}`),
  ].join("|"),
  "g",
);
/** Their values, and those of autoconf. */
const VALUE = new RegExp(
  [between(String.raw`\$?\{\{`, String.raw`\}\}`), between("<%=", "%>"), String.raw`@[A-Za-z_]\w*@`].join("|"),
  "g",
);

/** `{{ name }}`, Grunt's `<%= name %>`, and CircleCI's `<< parameters.name >>`, which would begin a here-document. */
const PLACEHOLDER =
  /(?<!\$)\{\{[^{}\n]{1,200}\}\}|<%=[^%\n]{1,200}%>|<< ?[#/^]? ?(?:parameters|pipeline)\.[\w.-]{1,100} ?>>/g;

/** A file as plain shell: a bats test is a function, and what a template fills in is unknown. */
export function scriptOf(file: SourceFile): Word {
  let tests = 0;
  const script = Word.at(file).replace(BATS_TEST, () => `function bats_test_${tests++} `);
  if (!TEMPLATE_FILE.test(file.path)) return script;
  return withHoles(script.replace(CONTROL, () => ""), VALUE);
}

/** No script means these literally, so some template engine fills them in, whatever the file is called. */
export function withoutPlaceholders(script: Word): Word {
  return withHoles(script, PLACEHOLDER);
}

/** Puts an unknown value in the place of each match. Equal placeholders are one value. */
export function withHoles(script: Word, values: RegExp): Word {
  return script.replace(values, ([label], span) => Word.unknown(newHole(label, { id: label }), span));
}
