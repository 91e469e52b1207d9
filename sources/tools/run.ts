import type { Span } from "../../text/source.ts";
import type { Word } from "../../text/word.ts";
import type { Machine } from "../machine.ts";
import type { Inputs } from "./mod.ts";
import { markPublishing } from "./publishing.ts";

export function runCommand(machine: Machine, words: readonly Word[], _span: Span): boolean {
  const publishes = /^(?:twine upload|npm publish)\b/.test(words.join(" "));
  if (publishes) markPublishing(machine);
  return publishes;
}

export function runAction(
  machine: Machine,
  name: string,
  _version: string | undefined,
  _input: Inputs,
  _span: Span,
): boolean {
  const publishes = name.toLowerCase() === "pypa/gh-action-pypi-publish";
  if (publishes) markPublishing(machine);
  return publishes;
}

export function mentionsTool(text: string): boolean {
  return /twine|publish/.test(text);
}
