// Control characters can drive a terminal, and the others here reorder or hide the text around them.
// deno-lint-ignore no-control-regex
const INVISIBLE = /[\x00-\x08\x0a-\x1f\x7f-\x9f\u061c\u200b\u200e\u200f\u2028-\u202e\u2066-\u2069\ufeff]/g;

function escaped(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

/**
 * Text from a linted file or its name, made safe for one line of a terminal or a CI log.
 * Runners obey a line that starts with `::`, and `##[` or `##vso[` anywhere in one.
 */
export function printable(text: string): string {
  return text.replace(INVISIBLE, escaped).replace(/##(?=\w*\[)/g, "##\\").replace(/^(\s*):(?=:)/, "$1:\\");
}

/** JSON that reads back to the same value, and is as safe to print. */
export function printableJson(value: unknown): string {
  const json = JSON.stringify(value, null, 2).replace(INVISIBLE, (one) => one === "\n" ? one : escaped(one));
  return `${json.replace(/(?<=#)#(?=\w*\[)/g, escaped)}\n`;
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : /(?:x|[cs]h)$/.test(noun) ? "es" : "s"}`;
}
