import { type Range, urlCredentials } from "./url.ts";

/** A secret value: the text that spells it out, and the variables that the rest of it comes from. */
interface Value {
  readonly literals: Range[];
  readonly variables: string[];
}

const MOST_PIECES = 100;
/** How many variables a password is followed through. */
const MOST_HOPS = 3;

/** `$A`, `${A}`, `$(A)`, `%A%`, `{a}`, `#{a}`, `${{ env.A }}`, or the output of a command that doesn't just print. */
const REFERENCE =
  /\$(?:env:)?\w+|[$#]?\{\{[\w.\s]{1,200}\}\}|[$#]?\{[\w.:]{0,200}\}|\$\((?!echo|printf)[^()\n]{1,200}\)|%\w+%/y;
const CONTINUATION = /[\\`^]\n[ \t]*/y;
/** From the end of one string to the start of the next, as in `" + "` or `" + password + "`. */
const CONCATENATION =
  /["'`][\s\\]{0,200}(?:[+.,]\s{0,200}(?:[\w$.()[\]]{1,80}\s{0,200}[+.,]\s{0,200}){0,4})?[frb]?["'`]/y;
const LAST_OPERAND = /["'`]\s{0,200}\+\s{0,200}([\w$.]+)/y;

// What one step of a scan may take as literal text, in each place where a secret stands.
const IN_URL = /[\w.~-]+|(?!:\/\/)[^\s@]/y;
const IN_HEADER = /[\w.~-]+|\$\([^()\n]{1,500}\)|[^\n"'`\\]/y;
const IN_QUOTES: Readonly<Record<string, RegExp>> = {
  '"': /[\w.~-]+|\$\([^()\n]{1,500}\)|\\[^"\n]|[^\n"\\]/y,
  "'": /[\w.~-]+|[^\n']/y,
  "`": /[\w.~-]+|[^\n`]/y,
};
const UNQUOTED = /[\w.~-]+|\$\([^()\n]{1,500}\)|\\.|["'](?=\w)|[^\s"'`;&|,)}]/y;

function matchAt(pattern: RegExp, text: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(text);
}

function namesIn(code: string): string[] {
  return code.match(/[A-Za-z_]\w*(?![\w.:("'])/g) ?? [];
}

/** Reads a value through line continuations and concatenations, for as long as `literal` matches. */
function scan(text: string, start: number, literal: RegExp): Value & { readonly end: number } {
  const literals: Range[] = [];
  const variables: string[] = [];
  let end = start;
  for (let count = 0; count < MOST_PIECES; count++) {
    const concatenation = matchAt(CONCATENATION, text, end);
    // Outside a URL, a comma starts the next argument.
    const joint = literal !== IN_URL && concatenation?.[0].includes(",") ? null : concatenation;
    const code = matchAt(REFERENCE, text, end) ?? matchAt(CONTINUATION, text, end) ?? joint;
    const piece = (code ?? matchAt(literal, text, end))?.[0];
    if (!piece) break;
    variables.push(...code ? namesIn(piece) : piece.match(/(?<=\$\{?)\w+/g) ?? []);
    if (!code) literals.push([literals.at(-1)?.[1] === end ? literals.pop()![0] : end, end + piece.length]);
    end += piece.length;
  }
  variables.push(...namesIn(matchAt(LAST_OPERAND, text, end)?.[1] ?? ""));
  return { literals, variables, end };
}

function spelled(text: string, { literals }: Value): string {
  return literals.map((range) => text.slice(...range)).join("");
}

function quotedStrings(start: number, code: string): Range[] {
  return [...code.matchAll(/(["'])(.*?)\1/g)].map(({ index, 0: whole }) => [
    start + index + 1,
    start + index + whole.length - 1,
  ]);
}

const URL_START = /\b(?:https?|ftps?):\\?\/\\?\//gi;
const USER_AND_PASSWORD = /^[^/:]*:(?!\d+(?:\/|$))/;
const FORMAT_ARGUMENTS = /[^"'\n]{0,300}["']\s{0,200}(?:%|\.format\(|,(?![^)\n]*\]))\s{0,200}\(?([^)\n]{1,300})/dy;
const PRINTF_ARGUMENTS = /[^"'\n]{0,300}["'] +([^\n;|>&)]{1,300})/dy;

/** Credentials that a URL gets from several strings or lines, from variables or from a format's arguments. */
function* assembledUrls(text: string): Iterable<Value> {
  for (const { 0: scheme, index } of text.matchAll(URL_START)) {
    const start = index + scheme.length;
    let value = scan(text, start, IN_URL);
    // Where lines were joined, as in a baseline, a space is left in the password.
    if (
      text[value.end] === " " && /^[^/]+$/.test(spelled(text, value)) && USER_AND_PASSWORD.test(spelled(text, value))
    ) {
      const rest = scan(text, value.end + 1, IN_URL);
      value = { ...rest, literals: [...value.literals, ...rest.literals] };
    }
    const known = spelled(text, value);
    if (text[value.end] !== "@" || (known.includes("/") && !USER_AND_PASSWORD.test(known))) continue;
    const written = text.slice(start, value.end);
    const user = value.literals.find((range) => text.slice(...range).includes(":"));
    const password = user ? scan(text, text.indexOf(":", user[0]) + 1, IN_URL) : value;
    const isInPieces = /\s/.test(written);
    yield { literals: isInPieces ? value.literals : [], variables: password.variables };
    if (/%s|\{\w*\}/.test(written) && !written.includes("$")) yield* formatArguments(text, index, value.end);
  }
}

/** What fills the placeholders of the format string that lies around two offsets. */
function* formatArguments(text: string, start: number, end: number): Iterable<Value> {
  const isPrintf = /printf +["'][^"'\n]*$/.test(text.slice(Math.max(0, start - 100), start));
  const found = matchAt(isPrintf ? PRINTF_ARGUMENTS : FORMAT_ARGUMENTS, text, end);
  if (!found) return;
  const [code, offset] = [found[1]!, found.indices![1]![0]];
  if (isPrintf) { for (const { index } of code.matchAll(/\S+/g)) yield valueAt(text, offset + index); }
  else yield { literals: quotedStrings(offset, code), variables: namesIn(code) };
}

const SCHEME = String.raw`(?:(?:basic|bearer|token|digest|negotiate|ntlm)(?:\\? |%20)+)?`;
const HEADER = new RegExp(
  String.raw`\b(?:authorization|private-token|job-token|x-api-key|cookie):(?:\\? )*${SCHEME}`,
  "gi",
);
const EXTRA_HEADER = new RegExp(
  String
    .raw`extraheader["']?(?:[ \t]+=?[ \t]*|,[ \t]*|=(?:[ \t]+(?=["\w-]+:))?)(?:\\?["'])?([\w-]+:(?:\\? )*${SCHEME})?`,
  "gi",
);

function* headers(text: string): Iterable<Value> {
  for (const { 0: start, index } of [...text.matchAll(HEADER), ...text.matchAll(EXTRA_HEADER)]) {
    // A header with a plain space in it stands in quotes or in a config, and goes on to their end.
    yield scan(text, index + start.length, /: /.test(start) ? IN_HEADER : UNQUOTED);
  }
}

const TOKEN_SHAPE = /\b(?:gh[pousr]_|github_pat_|gl(?:pat|dt|ptt|cbt)-|xox[abprs]-|npm_(?=[A-Za-z0-9]{36}))[\w-]{8,}/g;
const SECRET_ARGUMENT =
  /(?:--(?:password|token|secret|api-key)|\bsshpass +-p|\blogin +\S+ +password|\bcurl\b[^\n]{0,200}? (?:-u|--user)) +(?!-)/g;

const NAME_HINT = "token|secret|pass|pw|pat|key|auth|cred";
const SECRET_WORD =
  /token|secret|passw(?:or)?d|passphrase|api_?key|(?:(?<!ask|by|com)pass|(?:^|_)(?:pw|pat|auth|creds?|credentials?)|_pwd|_key)(?:_?\d+)?$/;
const ABOUT_A_SECRET = /(?:file|path|dir|name|url|branch|ref|remote|tag|repo|config_key_\d+)$/;
const NOT_A_SECRET = /^(?:true|false|null|none|undefined|read|write|inherit|[|>][+-]?|\*\*\*)$/i;

function isSecretName(name: string): boolean {
  const words = name.replace(/(?<=[a-z])(?=[A-Z])|-/g, "_").toLowerCase();
  return name === "KEY" || (SECRET_WORD.test(words) && !ABOUT_A_SECRET.test(words));
}

/** `=` and its relatives, after a closing quote, a bracket or a type; `: ` of YAML and JSON; `:-` of a shell default. */
const ASSIGNS = /["']?\]?(?:(?:: *\w+)?[ \t]*(?::{0,2}|[?+])=(?!=)>?|:(?=[ \t"'])|:-)/y;
const TAKES_NAME_AND_VALUE = /(?:\bENV|\bsetenv|\bsetx|\bset +-\w+|\bconfig +(?:--\w+ +)*[\w.]*\.) *$/;
const FALLBACK = /[^\n]{0,200}?(?:\|\||\?\?|\bor\b|["'],)\s*(["'][^"'\n]*["'])/dy;

/** The value that is given to the name between two offsets, if one is. */
function assignedValue(text: string, nameStart: number, nameEnd: number): Value | undefined {
  const before = text.slice(Math.max(0, nameStart - 60), nameStart);
  const operator = matchAt(ASSIGNS, text, nameEnd)?.[0] ?? (TAKES_NAME_AND_VALUE.test(before) ? " " : undefined);
  const isProse = operator?.endsWith(":") && !/(?:^|[\n{,-])[ \t]*["']?$/.test(before);
  if (operator === undefined || isProse) return undefined;
  // In a shell, `TOKEN= git push` gives the variable no value.
  const space = operator === "=" && /^[A-Z_\d]+$/.test(text.slice(nameStart, nameEnd)) ? /[ \t]*(?=["'])|/y : /[ \t]*/y;
  const start = nameEnd + operator.length + matchAt(space, text, nameEnd + operator.length)![0].length;
  const isPowerShellCommand = /\$(?:env:)?$/.test(before) && /\w/.test(text.charAt(start));
  return isPowerShellCommand ? undefined : valueAt(text, start);
}

function valueAt(text: string, start: number): Value {
  // In `"TOKEN=" + "…"`, the quote ends a string.
  if (matchAt(/["'`]\s*\+/y, text, start)) return scan(text, start, UNQUOTED);
  const opening = matchAt(/(?:\\|[$frb])?(["'`])/y, text, start);
  if (opening) return scan(text, start + opening[0].length, IN_QUOTES[opening[1]!]!);
  if (!matchAt(/[\w.]+[([]|process\.env\b/y, text, start)) return scan(text, start, UNQUOTED);
  const fallback = matchAt(FALLBACK, text, start);
  return { literals: fallback ? quotedStrings(fallback.indices![1]![0], fallback[1]!) : [], variables: [] };
}

/** The values of the variables that `isWanted` picks among those whose names match `hint`. */
function* assignments(text: string, hint: string, isWanted: (name: string) => boolean): Iterable<Value> {
  let done = 0;
  for (const { 0: tail, index } of text.matchAll(new RegExp(`(?:${hint})[\\w-]{0,60}`, "gi"))) {
    if (index < done) continue;
    let start = index;
    while (index - start < 60 && /[\w-]/.test(text.charAt(start - 1))) start--;
    const end = index + tail.length;
    const value = isWanted(text.slice(start, end)) ? assignedValue(text, start, end) : undefined;
    if (!value || NOT_A_SECRET.test(spelled(text, value))) continue;
    done = value.literals.at(-1)?.[1] ?? done;
    yield value;
  }
}

/** Every range of a text that holds a password or token. They may overlap, and are in no order. */
export function findSecrets(text: string): Range[] {
  const values: Value[] = [
    ...assembledUrls(text),
    ...headers(text),
    ...[...text.matchAll(SECRET_ARGUMENT)].map(({ 0: flag, index }) => valueAt(text, index + flag.length)),
    ...assignments(text, NAME_HINT, isSecretName),
  ];
  const followed = new Set<string>();
  for (let hop = 0; hop < MOST_HOPS; hop++) {
    const names = new Set(values.flatMap(({ variables }) => variables).filter((name) => !followed.has(name)));
    if (names.size === 0) break;
    for (const name of names) followed.add(name);
    const hint = names.size > MOST_PIECES ? String.raw`\b\w` : [...names].join("|");
    for (const value of assignments(text, hint, (name) => names.has(name))) values.push(value);
  }
  const tokens = [...text.matchAll(TOKEN_SHAPE)].map(({ 0: token, index }): Range => [index, index + token.length]);
  return [...urlCredentials(text), ...tokens, ...values.flatMap(({ literals }) => literals)];
}
