import { cover, type Span, textOf } from "../../text/source.ts";
import type { Cure, Download } from "../clone/history.ts";
import type { Arguments, Flag } from "../syntax/options.ts";

/** How many commits a clone or fetch is limited to: `Infinity` where it isn't, and undefined where we can't tell. */
export function depthOf(args: Arguments): number | undefined {
  if (args.on("shallow-since", "shallow-exclude", "deepen")) return undefined;
  const flag = args.on("depth");
  if (!flag) return Infinity;
  const depth = flag.word.conditional ? NaN : Number(flag.value?.text);
  return depth > 0 ? depth : undefined;
}

function cureAt(flag: Flag, noun: string, depth: number): Cure {
  const written = cover(flag.word.span, (flag.value ?? flag.word).span);
  const isSpelledOut = /^--depth[= ]\d+$/.test(textOf(written)) && written.file.text[written.start - 1] === " ";
  const text = depth === Infinity ? "" : ` --depth=${depth}`;
  return {
    advice: text ? `give the ${noun} \`${text.trim()}\`` : `drop \`--depth\` from the ${noun}`,
    edit: isSpelledOut ? { span: { ...written, start: written.start - 1 }, text } : undefined,
  };
}

/** A clone or fetch as the cause of a short history. */
export function downloadBy(noun: "clone" | "fetch", args: Arguments, span: Span): Download {
  const flag = args.on("depth");
  return { span, noun, cure: flag && ((depth) => cureAt(flag, noun, depth)) };
}
