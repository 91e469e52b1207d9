import { type Hole, newHole } from "../../text/hole.ts";
import type { Span } from "../../text/source.ts";
import type { Value } from "../../text/value.ts";
import { Word } from "../../text/word.ts";
import { labelOf, unknownAt } from "./values.ts";

/** A field of a record or a keyword argument, with its place. */
export interface Option {
  readonly name: string;
  readonly value: Value;
  readonly span: Span;
}

/** What we know of a value that is neither text nor a list. */
export interface Thing {
  /** The fields of a record. */
  readonly options?: readonly Option[];
  /** The record has more fields than those. */
  readonly isOpen?: boolean;
  /** The record was written out at a call, so a field that it lacks holds nothing. */
  readonly isExact?: boolean;
  /** It is the folder of the program or of its project. */
  readonly isOwnFolder?: boolean;
  /** The library that made it, and what it stands for there. */
  readonly library?: string;
  readonly role?: string;
  /** The name of a remote or a branch. */
  readonly name?: Word;
  /** Where its repository is. Objects that come from one another share this. */
  readonly place?: { folder?: Word };
}

/** The things of one run. The program holds each as a hole, whose id is the key here. */
export class Things {
  readonly #byId = new Map<string, Thing>();

  make(thing: Thing, span: Span, known: Partial<Hole> = {}): Word {
    const word = unknownAt(span, known);
    this.#byId.set(word.hole!.id, thing);
    return word;
  }

  of(value: Value | undefined): Thing | undefined {
    return value instanceof Word && value.hole ? this.#byId.get(value.hole.id) : undefined;
  }

  /** A folder as a command gets it. Undefined where the command stays in the repository that we are in. */
  folder(value: Value | undefined): Word | undefined {
    if (!(value instanceof Word) || truthOf(value) === false || this.of(value)?.isOwnFolder) return undefined;
    return value.holes.length === 1 && isOwnFolder(`${value}`) ? undefined : value;
  }
}

const OWN_PLACE = /__dirname|__file__|__dir__|import\.meta\.(?:url|dirname)|PSScriptRoot|\b(?:get)?cwd\(\)|Dir\.pwd/i;
const NAMES_A_FOLDER = /["'`][./\\]*\w[^"'`]*["'`]|[/\\]\w|__dirname, *\w/;

/** Whether an expression only leads upwards from the program's own file, or is the current folder. */
export function isOwnFolder(source: string): boolean {
  return OWN_PLACE.test(source) && !NAMES_A_FOLDER.test(source);
}

const TRUE = "#true";
const NOTHING = "#nothing";

/** `true`, or the value of a parameter that got `false`, `null` or no argument. */
export function constant(truth: boolean, span: Span): Word {
  return Word.unknown(newHole(labelOf(span), { id: truth ? TRUE : NOTHING }), span);
}

/** How a condition takes a value, where all our languages agree. */
export function truthOf(value: Value | undefined): boolean | undefined {
  if (!(value instanceof Word)) return undefined;
  if (value.hole?.id === TRUE || value.hole?.id === NOTHING) return value.hole.id === TRUE;
  return value.known === undefined || value.text === "0" ? undefined : value.text !== "";
}
