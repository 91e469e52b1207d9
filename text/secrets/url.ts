/** Offsets in a text; the end is exclusive. */
export type Range = readonly [start: number, end: number];

const EXPRESSION = String.raw`\$\{\{[^{}\n]{0,200}\}\}`;
// A password may hold `/` or `@` unescaped. Digits and a slash after the colon are a port, not a password.
const USER_INFO = new RegExp(
  String.raw`(?<=[a-z]:\\?/\\?/)(?:(?:${EXPRESSION}|[^\s/]){1,2000}|[^\s/:@]{1,200}:(?!\d+/)[^\s@]{1,2000})(?=@)`,
  "gi",
);
const QUERY_SECRET = /(?<=[?&]\w{0,20}(?:token|password|secret|key)=)[^\s&'"]+/gi;
const ONLY_A_VARIABLE = new RegExp(
  String.raw`^["']?(?:\$(?:env:)?\w+|\$?\{[\w.:]+\}|\$\(\$?[\w.:]+\)|%\w+%|\$\{\{[\w.\s]+\}\})["']?$`,
);
const PUBLIC_USER = /^(?:git|oauth2|x-access-token|gitlab-ci-token|\*\*\*)$/;

/**
 * The credentials of each URL that is written in one piece, in order. The name of a variable is no secret.
 * Stored fingerprints depend on exactly these ranges, so new patterns belong in `patterns.ts`.
 */
export function urlCredentials(text: string): Range[] {
  if (!/:\\?\/\\?\//.test(text)) return [];
  const ranges: Range[] = [];
  const add = (part: string, start: number): void => {
    if (part && !ONLY_A_VARIABLE.test(part) && !PUBLIC_USER.test(part)) ranges.push([start, start + part.length]);
  };
  for (const { 0: info, index } of text.matchAll(USER_INFO)) {
    const colon = ONLY_A_VARIABLE.test(info) ? -1 : info.indexOf(":");
    if (colon >= 0) add(info.slice(0, colon), index);
    add(info.slice(colon + 1), index + colon + 1);
  }
  for (const { 0: value, index } of text.matchAll(QUERY_SECRET)) add(value, index);
  return ranges.sort((a, b) => a[0] - b[0]);
}
