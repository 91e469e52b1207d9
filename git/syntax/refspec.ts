import type { Hole } from "../../text/hole.ts";
import type { Span } from "../../text/source.ts";
import { Word } from "../../text/word.ts";
import { isFullCommitId, refNameFault } from "./ref_name.ts";

export type Direction = "push" | "fetch";

/** The place that makes something so: a flag, a refspec, a config line. */
export interface Cause {
  readonly span: Span;
  /** It stands in the config, not in the command that it affects. */
  readonly configured?: boolean;
}

/** `[+]source[:destination]` or `^source`. */
export interface Refspec extends Cause {
  readonly word: Word;
  /** The author wrote this refspec; otherwise a flag or a default stands for it. */
  readonly written: boolean;
  readonly plus: boolean;
  readonly negative: boolean;
  readonly source: Word;
  readonly destination?: Word;
  readonly wildcard: boolean;
  /** The push refspec `:`. */
  readonly matching: boolean;
  /** The config line or the option that supplies the destination, where `word` doesn't. */
  readonly mappedBy?: Cause;
  /** It is where `--refmap` stores a ref in addition to what the command asks for. Pruning doesn't look at it. */
  readonly isExtra?: boolean;
}

/** Splits a refspec as git does, at its last colon. */
export function splitRefspec(word: Word, cause: Cause = word): Refspec {
  const plus = word.text.startsWith("+");
  const negative = word.text.startsWith("^");
  const start = plus || negative ? 1 : 0;
  const colon = word.text.lastIndexOf(":");
  return {
    span: cause.span,
    configured: cause.configured,
    word,
    written: true,
    plus,
    negative,
    source: word.slice(start, colon < 0 ? undefined : colon),
    destination: colon < 0 ? undefined : word.slice(colon + 1),
    wildcard: word.text.includes("*"),
    matching: word.text.slice(start) === ":",
  };
}

/** The refspec that a flag or a setting stands for. */
export function impliedRefspec(text: string, cause: Cause): Refspec {
  return { ...splitRefspec(Word.literal(text, cause.span), cause), written: false };
}

export function isDeletion(refspec: Refspec): boolean {
  return refspec.source.text === "" && Boolean(refspec.destination?.text);
}

/** The refspec as git reads it: a name after `--delete` gets its colon. */
export function fullText(refspec: Refspec): Word {
  const { word } = refspec;
  return isDeletion(refspec) && !word.text.includes(":") ? Word.join([":", word], word.span) : word;
}

/** Why git's grammar rejects a refspec, or undefined if it doesn't. */
export function refspecFault(text: string, direction: Direction): string | undefined {
  const negative = text.startsWith("^");
  const body = /^[+^]/.test(text) ? text.slice(1) : text;
  const colon = body.lastIndexOf(":");
  const written = colon < 0 ? body : body.slice(0, colon);
  const source = written === "@" ? "HEAD" : written;
  const destination = colon < 0 ? undefined : body.slice(colon + 1);
  const wildcard = source.includes("*");
  const nameFault = (name: string): string | undefined => {
    const fault = refNameFault(name, wildcard);
    return fault && `a ref name can't ${fault}`;
  };

  if (negative && destination !== undefined) return "a refspec that starts with ^ excludes refs and takes no colon";
  if (negative) return isFullCommitId(source) ? "^ excludes a ref by name, never a commit" : nameFault(source);
  if (direction === "push" && body === ":") return undefined;
  if (destination !== undefined && wildcard !== destination.includes("*")) {
    return "a * must stand on both sides of the colon, or on neither";
  }
  if (direction === "fetch") {
    if (wildcard && destination === undefined) return "a fetch with a * needs a destination with a * too";
    return (source ? nameFault(source) : undefined) ?? (destination ? nameFault(destination) : undefined);
  }
  if (destination === undefined) return nameFault(source);
  if (destination === "") return "a push needs a name after the colon";
  return (wildcard ? nameFault(source) : undefined) ?? nameFault(destination);
}

// Between them, these rescue a refspec whenever any value of one hole can.
const RESCUING_VALUES = ["*", "x:x", "x*:x", "x:x*", ""];
const MOST_HOLES_TRIED = 16;

/** Why git rejects a refspec whatever its holes hold. `isEmpty` picks the holes that are known to hold nothing. */
export function certainFault(
  word: Word,
  direction: Direction,
  isEmpty: (hole: Hole) => boolean = () => false,
): string | undefined {
  const spell = (varied?: Hole, value = ""): string =>
    word.spell((hole) => isEmpty(hole) ? "" : hole === varied ? value : "x");
  const fault = refspecFault(spell(), direction);
  if (!fault || word.holes.length > MOST_HOLES_TRIED) return undefined;
  const rescued = word.holes.some((hole) =>
    hole.kind === "any" &&
    RESCUING_VALUES.map((value) => spell(hole, value)).some((text) => text !== ":" && !refspecFault(text, direction))
  );
  return rescued ? undefined : fault;
}

/** What stands before the `*`, or the whole text. */
export function wildcardPrefix(side: Word): string {
  return side.text.split("*")[0]!;
}

/** The name that a refspec stores a full ref under, or undefined if it doesn't take that ref. */
export function mapThrough(refspec: Refspec, ref: Word): Word | undefined {
  const { source, destination = source } = refspec;
  if (!refspec.wildcard) {
    return [source.key, `refs/heads/${source.key}`, `refs/tags/${source.key}`].includes(ref.key)
      ? destination
      : undefined;
  }
  const [prefix = "", suffix = ""] = source.text.split("*");
  const star = destination.text.indexOf("*");
  if (star < 0 || !ref.text.startsWith(prefix) || !ref.text.slice(prefix.length).endsWith(suffix)) return undefined;
  const matched = ref.slice(prefix.length, ref.text.length - suffix.length);
  return Word.join([destination.slice(0, star), matched, destination.slice(star + 1)], ref.span);
}
