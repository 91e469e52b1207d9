import { isTransferCommand } from "../../git/commands/replay.ts";
import { readCommandLine } from "../../git/syntax/command_line.ts";
import type { Span } from "../../text/source.ts";
import { asList, type Value } from "../../text/value.ts";
import { Word } from "../../text/word.ts";
import type { Machine } from "../machine.ts";
import type { State } from "../state.ts";
import { areGitArguments } from "./git_words.ts";
import { start, type Started } from "./started.ts";
import { type Language, once, type Program } from "./syntax.ts";

const VERB = /\b(?:push|fetch|pull)\b/g;
const COMMAND_LINE = /(?:^|&&|;)[ \t]*git(?: +-[Cc] +\S+)* +(?:push|fetch|pull)(?: +(.*))?$/m;
const PROSE = /(?:^| )(?:a|the|to|is|was|via|and|or|for|with|in|of|failed|error|command)(?: |$)|\w[.:!?]$|<\w/i;
const FOR_RUNNING = /cmd|command|script|^(?:run|exec|shell|steps?)$/i;
const ABOUT_GIT = /git|push|fetch|pull|sync|deploy|publish|update/i;
const FOR_PEOPLE =
  /msg|message|hint|help|usage|err|warn|example|expect|text|label|title|doc|desc|tip|note|pattern|prefix/i;
/** A guard's list of the commands that it looks out for. */
const FOR_MATCHING = /block|deny|denied|danger|forbid|allow|safe|destruct|risk|ban+ed|known|valid|solution/i;
/** The other languages can start a program without any import. */
const STARTS_PROGRAMS: Readonly<Partial<Record<Language, RegExp>>> = {
  javascript: /child_process|\b(?:execa|shelljs|zx)\b|@actions\/exec|Deno\.Command|Bun\.spawn/,
  python: /\bsubprocess\b|\bos\.(?:system|popen)/,
  go: /"os\/exec"/,
};
/** A tool reads these, and runs the hooks in them. */
const TOOL_SETTINGS = /(?:^|\/)(?:[\w.-]+\.config|\.[\w-]+|gruntfile|gulpfile|dodo)\.\w+$/i;
const TEST_FILE = /(?:^|\/)(?:_*tests?_*|specs?|fixtures|\w*mocks?\w*)\/|(?:^|\/)test_|[._](?:tests?|spec)\.\w+$/i;

interface Kept {
  readonly started: Started;
  readonly span: Span;
  readonly state: State;
  readonly site: Machine["site"];
}

/**
 * Lists and constants that spell a git command. One that no call of the file runs or prints is there for other code to
 * run. In a test it is what the test expects. A table of them, or one whose name says nothing of its use, is only data
 * unless its file can start programs or is a tool's settings.
 */
export class KeptCommands {
  /** By the place of the verb. */
  readonly #kept = new Map<number, Kept>();
  readonly #used = new Set<number>();
  readonly #isTest: boolean;
  readonly #isToolSettings: boolean;
  readonly #mayRunData: () => boolean;

  constructor(readonly machine: Machine, { language, script }: Program) {
    const { path } = script.span.file;
    this.#isTest = TEST_FILE.test(path);
    this.#isToolSettings = TOOL_SETTINGS.test(path);
    this.#mayRunData = once(() => this.#isToolSettings || (STARTS_PROGRAMS[language]?.test(script.text) ?? true));
  }

  keepList(words: readonly Word[]): void {
    const [first] = words;
    if (!first || !/^(?:git|push|fetch|pull)$/.test(first.text)) return;
    const span = { ...first.span, end: Math.max(first.span.end, words.at(-1)!.span.end) };
    if (first.text === "git") {
      const name = readCommandLine(words.slice(1))?.name;
      if (name && isTransferCommand(name.text)) this.#keep(name, { argv: words }, span);
    } else if (areGitArguments(words)) this.#keep(first, { argv: [Word.literal("git", span), ...words] }, span);
  }

  /** `name` is the variable, field or function that holds the value. */
  keepNamed(name: string, value: Value, isField: boolean): void {
    if (!(value instanceof Word)) this.keepList(value);
    const isTask = isField && this.#isToolSettings;
    const isForRunning = (isTask || FOR_RUNNING.test(name) || /^[A-Z_\d]+$/.test(name)) && !FOR_PEOPLE.test(name);
    if (!isForRunning || FOR_MATCHING.test(name)) return;
    // A field named `run` is a step of a generated workflow.
    const mayBeData = (isField && name !== "run") || !(value instanceof Word) ||
      !(FOR_RUNNING.test(name) || ABOUT_GIT.test(name));
    for (const script of asList(value)) {
      const line = COMMAND_LINE.exec(script.text);
      if (!line || PROSE.test(line[1] ?? "") || (mayBeData && !this.#mayRunData())) continue;
      this.#keep(script, { script }, script.span);
    }
  }

  /** These were run, printed or compared. */
  use(values: readonly Value[]): void {
    for (const word of values.flatMap(asList)) {
      for (const one of word.hole?.options ?? [word]) for (const place of verbsIn(one)) this.#used.add(place);
      if (!word.hole) {
        for (const { options } of word.holes) if (options) this.use(options.filter((one) => one.known));
      }
    }
  }

  startUnused(language: Language): void {
    const { machine } = this;
    const { state, site } = machine;
    for (const [place, kept] of this.#kept) {
      if (this.#used.has(place)) continue;
      machine.state = kept.state;
      machine.site = kept.site;
      machine.forgetHead();
      machine.at(kept.span, () => start(machine, kept.started, kept.span, language), true);
    }
    Object.assign(machine, { state, site });
  }

  #keep(word: Word, started: Started, span: Span): void {
    const [place] = verbsIn(word);
    const { state, site } = this.machine;
    if (place !== undefined && !this.#isTest) this.#kept.set(place, { started, span, state, site });
  }
}

function verbsIn(word: Word): number[] {
  if (word.text.search(VERB) < 0) return [];
  return [...word.text.matchAll(VERB)].map(({ index }) => word.spanOf(index, index + 1).start);
}
