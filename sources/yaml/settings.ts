// Writes a setting into a YAML map, in the style that the map already has.

import type { Cure } from "../../git/clone/history.ts";
import { contains, type Span } from "../../text/source.ts";
import type { Yaml } from "./tree.ts";

type Edit = NonNullable<Cure["edit"]>;

/** The edit that gives a path of keys a value. Undefined where it would change text that other places share. */
function editToSet(map: Yaml, [key, ...rest]: readonly string[], value: string): Edit | undefined {
  const child = map.entries.get(key!);
  if (!child) return insertion(map, [key!, ...rest], value);
  if (!contains(map.span, child.span) || child.isShared) return undefined;
  if (rest.length > 0) return editToSet(child, rest, value);
  return child.word && /^[\w-]+$/.test(child.word.text) ? { span: child.word.span, text: value } : undefined;
}

function insertion(map: Yaml, keys: readonly string[], value: string): Edit | undefined {
  const own = map.children.filter((child) => contains(map.span, child.span));
  const [first] = own;
  if (!first) return undefined;
  const { file, start } = first.span;
  const at = (offset: number): Span => ({ file, start: offset, end: offset });
  const lastPlain = own.findLast(({ word, span }) =>
    word?.text && !file.text.slice(span.start, span.end).includes("\n")
  );

  if (map.isFlow) {
    const entry = keys.reduceRight(
      (inner, key, index) => index > 0 ? `{ ${key}: ${inner} }` : `${key}: ${inner}`,
      value,
    );
    return lastPlain ? { span: at(lastPlain.span.end), text: `, ${entry}` } : { span: at(start), text: `${entry}, ` };
  }
  const indent = " ".repeat(start - file.text.lastIndexOf("\n", start - 1) - 1);
  const entry = `${keys.map((key, level) => `${"  ".repeat(level)}${key}:`).join(`\n${indent}`)} ${value}`;
  if (!lastPlain) return { span: at(start), text: `${entry}\n${indent}` };
  const lineEnd = file.text.indexOf("\n", lastPlain.span.end);
  return { span: at(lineEnd < 0 ? file.text.length : lineEnd), text: `\n${indent}${entry}` };
}

/** Where a system keeps a checkout's depth. */
export interface DepthSetting {
  /** The map that holds it. Missing where there is none to edit. */
  readonly map?: Yaml;
  readonly path: readonly string[];
  /** The value for all history. */
  readonly all: string;
  /** Ends the advice: "on the checkout". */
  readonly where: string;
}

/** The cure for a checkout that is too shallow, in the system's own words. */
export function depthCure({ map, path, all, where }: DepthSetting): (depth: number) => Cure {
  return (depth) => {
    const value = depth === Infinity ? all : String(depth);
    return { advice: `set \`${path.at(-1)}: ${value}\` ${where}`, edit: map && editToSet(map, path, value) };
  };
}
