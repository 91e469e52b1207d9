import { newHole } from "../../../text/hole.ts";
import { asWord } from "../../../text/value.ts";
import { Word } from "../../../text/word.ts";
import type { Call } from "../calls.ts";
import { type Option, type Thing, type Things, truthOf } from "../objects.ts";
import type { Language } from "../syntax.ts";

/** What a call into a library does. */
export interface Effect {
  /** Each starts with `git`. */
  readonly commands?: readonly (readonly Word[])[];
  /** The object that it returns. */
  readonly gives?: Thing;
  /** It changes the repository in a way that we don't follow. */
  readonly isUnseen?: boolean;
}

/** A library that runs git for a program. */
export interface Library {
  readonly language: Language;
  /** Where its facts come from. */
  readonly source: string;
  /** Matches a program that uses it. */
  readonly usedBy: Pick<RegExp, "test">;
  /** Undefined for a call that is not the library's. */
  call(call: Call, things: Things): Effect | undefined;
  /** What a property of one of its objects is. */
  member?(owner: Thing, name: Word): Thing | undefined;
}

const TAKES_VALUE =
  /^-*(?:depth|deepen|filter|o|push[-_]option|j|jobs|shallow[-_](?:since|exclude)|m|message|b|B|branch|origin|strategy\S*|s|X|repo|refmap|format|pretty|match|n|max[-_]count)$/;

/** Whether an option that is given a value which we can't read is one that takes a value. */
export function takesValue({ name }: Option): boolean {
  return TAKES_VALUE.test(name);
}

/** A flag for a keyword such as `force=True`. One whose value we can't read is only possibly there. */
export function flagIf(option: Option | undefined, flag: string): Word[] {
  const truth = option ? truthOf(option.value) : false;
  if (!option || truth === false) return [];
  const word = Word.literal(flag, option.span);
  return [truth ? word : word.optional()];
}

/** `force=True` as `--force`, `depth=1` as `--depth=1`, and `b="x"` as `-b x`. */
export function keywordFlag(option: Option): Word[] {
  const { name, value, span } = option;
  const flag = (name.length === 1 ? "-" : "--") + name.replaceAll("_", "-");
  if (!(value instanceof Word)) return value.flatMap((one) => keywordFlag({ name, value: one, span }));
  const isValue = value.hole ? truthOf(value) === undefined && takesValue(option) : value.text !== "";
  if (!isValue) return flagIf(option, flag);
  return name.length === 1 ? [Word.literal(flag, span), value] : [Word.join([`${flag}=`, value], span)];
}

/** An argument that is given by position or by name, unless it is nothing. */
export function argument({ values, fields, span }: Call, index: number, name: string): Word | undefined {
  const value = values[index] ?? fields.get(name);
  return value && truthOf(value) !== false ? asWord(value, span) : undefined;
}

export function optionNamed({ options }: Call, name: string): Option | undefined {
  return options.find((option) => option.name === name);
}

/** Stands for the options of a call that we can't see. */
export function unknownOptions({ isOpen, span }: Call): Word[] {
  return isOpen ? [Word.unknown(newHole("{options}"), span, true)] : [];
}
