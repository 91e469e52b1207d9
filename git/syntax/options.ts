import { nearest } from "../../text/nearest.ts";
import { eitherList } from "../../text/value.ts";
import { HOLE, type Word } from "../../text/word.ts";
import type { Option, OptionTable } from "./option_table.ts";
import type { Cause } from "./refspec.ts";

/** One use of an option, under its full name. */
export interface Flag extends Cause {
  readonly name: string;
  readonly word: Word;
  readonly value?: Word;
  readonly negated: boolean;
  /** Where its letter stands in `word`, if it is written as one. */
  readonly letterAt?: number;
}

/** A word that git can't take as the option it was meant to be. */
export interface OptionFault {
  readonly kind: "unknown" | "ambiguous" | "one-dash" | "typographic" | "needs-value" | "takes-no-value";
  readonly word: Word;
  /** The spellings that may have been meant, each with its dashes. */
  readonly meant: readonly string[];
}

/** A command line as git's option parser reads it. */
export class Arguments {
  readonly flags: Flag[] = [];
  readonly operands: Word[] = [];
  readonly faults: OptionFault[] = [];
  /** How many operands stand before `--`, if there is one. */
  separator?: number;
  /** Some flag's name is not known. */
  hasUnknownFlag = false;
  /** The words, with each choice between flags spread out. */
  readonly words: readonly Word[];
  readonly #table: ReturnType<OptionTable>;
  #next = 0;

  constructor(words: readonly Word[], table: OptionTable) {
    this.words = words.flatMap(spreadFlagChoices);
    this.#table = table();
    for (let word; (word = this.words[this.#next++]);) this.#read(word);
  }

  /** The option's last use, also where that turns it off. */
  last(name: string): Flag | undefined {
    return this.flags.findLast((flag) => flag.name === name);
  }

  /** The use that leaves one of these options on. */
  on(...names: string[]): Flag | undefined {
    return names.map((name) => this.last(name)).find((flag) => flag && !flag.negated);
  }

  /** The same, where the option is there on every path through the script. */
  certain(name: string): Flag | undefined {
    const flag = this.on(name);
    return flag?.word.conditional ? undefined : flag;
  }

  #read(word: Word): void {
    const { text } = word;
    const dashes = /^-?[\u2010-\u2015\u2212][-\u2010-\u2015\u2212]?(?=[a-z])/i.exec(text)?.[0];
    if (this.separator !== undefined) this.operands.push(word);
    else if (dashes) this.#readTypographic(word, text.slice(dashes.length));
    else if (!text.startsWith("-") || text === "-") this.operands.push(word);
    else if (text === "--" || text === "--end-of-options") this.separator = this.operands.length;
    else if (text.startsWith("--")) this.#readLong(word);
    else this.#readCluster(word);
  }

  #readTypographic(word: Word, rest: string): void {
    const name = rest.split("=")[0]!;
    const isCluster = [...name].every((letter) => this.#table.short.has(letter)) && !this.#table.long.has(name);
    this.faults.push({ kind: "typographic", word, meant: [(isCluster ? "-" : "--") + name] });
  }

  #readLong(word: Word): void {
    const equals = word.text.indexOf("=");
    const name = word.text.slice(2, equals < 0 ? undefined : equals);
    if (name.includes(HOLE)) return void (this.hasUnknownFlag = true);
    const candidates = this.#table.spellings.filter(({ spelling }) => spelling.startsWith(name));
    const exact = candidates.find(({ spelling }) => spelling === name);
    const [first] = candidates;
    const unique = candidates.every((one) => one.option === first?.option && one.negated === first.negated);
    const match = exact ?? (unique ? first : undefined);
    if (!match) {
      const meant = first ? candidates.map((one) => one.spelling) : [this.#nearestName(name) ?? []].flat();
      this.faults.push({ kind: first ? "ambiguous" : "unknown", word, meant: meant.map((one) => `--${one}`) });
    } else if (equals >= 0 && (match.negated || match.option.value === "none")) {
      this.faults.push({ kind: "takes-no-value", word, meant: [`--${match.spelling}`] });
    } else {
      this.#add(match.option, word, equals < 0 ? undefined : word.slice(equals + 1), match.negated);
    }
  }

  #nearestName(name: string): string | undefined {
    return nearest(name, this.#table.spellings.map((one) => one.spelling), 2);
  }

  #readCluster(word: Word): void {
    const letters = word.text.slice(1);
    // Unless the first letter takes the rest as its value, git refuses what looks like a long option.
    const name = letters.split("=")[0]!;
    const startsValue = (this.#table.short.get(letters[0]!)?.value ?? "none") !== "none";
    const isLong = name.startsWith("no-") || [...this.#table.long.keys()].some((long) => long.startsWith(name));
    if (!startsValue && name.length >= 3 && isLong) {
      return void this.faults.push({ kind: "one-dash", word, meant: [`--${name}`] });
    }
    for (let index = 0; index < letters.length; index++) {
      const option = this.#table.short.get(letters[index]!);
      if (letters[index] === HOLE) return void (this.hasUnknownFlag = true);
      if (!option) return void this.faults.push({ kind: "unknown", word, meant: [] });
      const attached = option.value !== "none" && index + 1 < letters.length ? word.slice(index + 2) : undefined;
      this.#add(option, word, attached, false, index + 1);
      if (attached) return;
    }
  }

  #add(option: Option, word: Word, attached: Word | undefined, negated: boolean, letterAt?: number): void {
    const needsNext = !attached && !negated && option.value === "required";
    const value = needsNext ? this.words[this.#next++] : attached;
    if (needsNext && !value) this.faults.push({ kind: "needs-value", word, meant: [] });
    this.flags.push({ name: option.name, word, span: word.span, value, negated, letterAt });
  }
}

/** A variable that holds different flags on different paths becomes those flags, each marked as conditional. */
function spreadFlagChoices(word: Word): readonly Word[] {
  const { hole } = word;
  if (!hole?.options) return [word];
  const lists = hole.options.map((option) =>
    (word.splits ? option.unquoted().pieces() : [option]).filter((one) => one.text !== "").flatMap(spreadFlagChoices)
  );
  if (!lists.flat().some((one) => one.text.startsWith("-"))) return [word];
  // Beside flags, an option that is wholly unknown is the variable left unset.
  return lists.map((list) => list.length === 1 && list[0]!.hole ? [] : list)
    .reduce<readonly Word[]>((merged, list, index) => index ? eitherList(merged, list, hole.label) : list, [])
    .map((one) => one.hole ? one.usedAt(word.span).unquoted() : one.usedAt(word.span));
}
