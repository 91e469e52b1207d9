import { newHole } from "../../text/hole.ts";
import type { SourceFile } from "../../text/source.ts";
import { asWord, bounded, oneOf } from "../../text/value.ts";
import { Word } from "../../text/word.ts";
import {
  type Caller,
  findFile,
  isWorthReading,
  placeBeside,
  runAnyPartOf,
  runInShell,
  type TaskRunner,
} from "../calls/caller.ts";
import { parseCommandLine, valuesOf } from "../calls/command.ts";
import { enterCall } from "../calls/enter.ts";
import { fileAt, folderOf, holeFor, joinPaths } from "../calls/paths.ts";
import { TASK_FILES } from "../calls/task_files.ts";
import { Machine } from "../machine.ts";
import { parseOnce } from "../parse_cache.ts";
import type { Reader, Reading } from "../reading.ts";
import { unknownArguments } from "../shell/parameters.ts";
import { type Justfile, parseJustfile, type Recipe } from "./just_syntax.ts";
import { PrintedValues } from "./printed.ts";

/** A string, a command in backticks, a name with or without arguments, or anything else. */
const TOKEN = /"[^"\\]*"|'[^']*'|`[^`]*`|#.*|[\w-]+(?:\([^()]*\))?|\S/g;
const INTERPOLATION = /\{\{\{\{|\{\{\s*(.{0,500}?)\s*\}\}/dg;
const TAKES_VALUE = /^(?:-[fd]|--(?:justfile|working-directory|shell|color|dotenv-path))$/;
const RUNS_NOTHING = /^(?:-[lns]|--(?:list|dry-run|show|summary|fmt|evaluate|dump|version|help))$/;

type Values = ReadonlyMap<string, Word>;

interface Loaded extends Omit<Justfile, "imports"> {
  readonly file: SourceFile;
  readonly exportsAll: boolean;
  /** The variables that recipes get as their environment. */
  readonly exported: Justfile["variables"];
}

/** A justfile together with the files that it imports. Its own definitions come last, and count. */
function load(reading: Reading, file: SourceFile): Loaded {
  const { files } = reading.around;
  const reached = new Set([file]);
  const parts: Justfile[] = [];
  for (const one of reached) {
    const justfile = parseOnce(one, reading, parseJustfile);
    for (const path of justfile.imports) {
      const imported = files?.open(joinPaths(folderOf(files.pathOf(one)), path) ?? "");
      if (imported) reached.add(imported);
    }
    parts.unshift(justfile);
  }
  const variables = new Map(parts.flatMap(({ variables }) => [...variables]));
  const settings = new Map(parts.flatMap(({ settings }) => [...settings]));
  const exportsAll = settings.get("export") === "true";
  return {
    file,
    exportsAll,
    variables,
    settings,
    recipes: parts.flatMap(({ recipes }) => recipes),
    aliases: new Map(parts.flatMap(({ aliases }) => [...aliases])),
    exported: new Map([...variables].filter(([, { isExported }]) => isExported || exportsAll)),
  };
}

/** One run of just. */
class Just {
  readonly #values: Map<string, Word>;
  readonly #printed = new PrintedValues();
  readonly #done = new Set<string>();
  /** The folder of the justfile, and the one that just was started in. */
  readonly #places: { readonly own: string; readonly caller: string };

  constructor(readonly caller: Caller, readonly loaded: Loaded, overrides: Values = new Map()) {
    const { machine } = caller;
    this.#values = new Map(overrides);
    this.#places = { own: placeBeside(machine, loaded.file), caller: machine.world.folder };
  }

  find(name: string): Recipe | undefined {
    const real = this.loaded.aliases.get(name) ?? name;
    return this.loaded.recipes.findLast((recipe) => recipe.name === real && !/\[windows\]/.test(recipe.attributes));
  }

  /** Runs a recipe with its dependencies, each once for the same arguments. */
  call(recipe: Recipe, args: readonly Word[]): void {
    const key = [recipe.name, ...args.map((word) => word.key)].join(" ");
    if (this.#done.has(key)) return;
    this.#done.add(key);
    const parameters = new Map<string, Word>();
    for (const [index, { name, fallback, isVariadic }] of recipe.parameters.entries()) {
      const given = args.slice(index, isVariadic ? undefined : index + 1);
      const isDefault = given.length === 0 && fallback;
      parameters.set(name, isDefault ? this.#evaluate(fallback, parameters) : asWord(given, recipe.span));
    }
    const callDependencies = (later: boolean): void => {
      for (const { name, args } of recipe.dependencies.filter(({ isLater }) => isLater === later)) {
        const dependency = this.find(name);
        const values = args.map((one) => this.#evaluate(one, parameters));
        if (dependency) this.caller.machine.at(recipe.span, () => this.call(dependency, values));
      }
    };
    callDependencies(false);
    this.runBody(recipe, parameters, args);
    callDependencies(true);
  }

  runBody(recipe: Recipe, parameters: Values, args: readonly Word[]): void {
    const { caller } = this;
    const { machine } = caller;
    machine.child(() =>
      machine.at(recipe.span, () => {
        this.#enter(recipe, parameters);
        const body = this.#printed.resolve(caller, this.#interpolate(recipe.body, parameters)).trim();
        const start = { args: this.#isSet("positional-arguments", recipe) ? args : [] };
        if (/^#!(?!.*sh\b)/.test(body.text) || /\[script\(\s*["'](?!\w*sh\b)/.test(recipe.attributes)) {
          return runAnyPartOf(machine, { path: "", text: body.text });
        }
        if (body.text.startsWith("#!") || recipe.attributes.includes("[script")) {
          return runInShell(caller, dedent(body), start);
        }
        for (const line of body.pieces(/(?:\\\n|[^\n])+/g)) {
          const [prefix] = /^[\s@-]*/.exec(line.text)!;
          runInShell(caller, line.slice(prefix.length), {
            ...start,
            failureStops: true,
            isTolerated: prefix.includes("-"),
          });
        }
      })
    );
  }

  #isSet(setting: string, { attributes }: Recipe): boolean {
    return this.loaded.settings.get(setting) === "true" || attributes.includes(setting);
  }

  /** Goes to the recipe's folder, and sets its environment. */
  #enter(recipe: Recipe, parameters: Values): void {
    const { machine } = this.caller;
    const ownFolder = /working-directory[(:]\s*["']([^"']*)/.exec(recipe.attributes)?.[1];
    if (!recipe.attributes.includes("no-cd")) machine.changeFolder(this.#places.own);
    for (const folder of [this.loaded.settings.get("working-directory"), ownFolder]) {
      if (folder) machine.changeFolder(Word.literal(folder, recipe.span));
    }
    const { exported, exportsAll } = this.loaded;
    for (const [name, { expression }] of exported) machine.assign(name, this.#variable(name, expression));
    for (const { name, isExported } of recipe.parameters) {
      if (isExported || exportsAll) machine.assign(name, parameters.get(name));
    }
  }

  #interpolate(body: Word, parameters: Values): Word {
    return body.replace(INTERPOLATION, (match, span) => {
      const range = match.indices![1];
      return range ? this.#evaluate(body.slice(...range), parameters).usedAt(span, match[0]) : "{{";
    });
  }

  #variable(name: string, expression: Word): Word {
    if (!this.#values.has(name)) {
      // Until it is done, a variable that uses itself finds a hole.
      this.#values.set(name, unknown(expression));
      this.#values.set(name, this.caller.machine.depth.within(() => this.#evaluate(expression, new Map())));
      this.caller.machine.reading.setAside(expression.span);
    }
    return this.#values.get(name)!;
  }

  /** Follows strings, names and commands that `+` and `/` join. */
  #evaluate(expression: Word, parameters: Values): Word {
    const tokens = expression.pieces(TOKEN).filter(({ text }) => !text.startsWith("#"));
    const parts = tokens.map((token, index) => {
      if (index % 2 === 0) return this.#operand(token, parameters);
      return token.text === "+" ? "" : token.text === "/" ? "/" : undefined;
    });
    const isUnderstood = parts.length % 2 === 1 && parts.every((part) => part !== undefined);
    return isUnderstood ? bounded(Word.join(parts, expression.span)) : unknown(expression);
  }

  #operand(token: Word, parameters: Values): Word | undefined {
    const { text, span } = token;
    const { machine } = this.caller;
    const inner = token.slice(1, text.length - 1);
    if (/^["']./s.test(text)) return inner;
    if (/^`./s.test(text)) return this.#printed.of(inner, text);
    const [, variable, fallback] =
      /^env(?:_var(?:_or_default)?)?\(\s*["'](\w+)["']\s*(?:,\s*["'](.*)["']\s*)?\)$/.exec(text) ?? [];
    if (variable) {
      const value = machine.lookupWord(variable, span, text);
      const isSet = machine.state.variables.get(variable) !== undefined;
      return isSet || fallback === undefined ? value : oneOf([value.checked(), Word.literal(fallback, span)], text);
    }
    const [, whose] = /^(justfile|source|invocation)_dir(?:ectory)?\(\)$/.exec(text) ?? [];
    if (whose) {
      return Word.unknown(newHole(text, holeFor(this.#places[whose === "invocation" ? "caller" : "own"])), span);
    }
    if (text === "just_executable()") return Word.literal("just", span);
    const defined = this.loaded.variables.get(text);
    return parameters.get(text) ?? (defined && this.#variable(text, defined.expression));
  }
}

function unknown(expression: Word): Word {
  return Word.unknown(newHole(`{{${expression}}}`, { id: expression.text }), expression.span);
}

/** A here-document's closing line counts only at the margin. */
function dedent(script: Word): Word {
  const indent = /\n([ \t]+)\S/.exec(script.text)?.[1];
  return indent ? script.replace(new RegExp(`(?<=\\n)${indent}`, "g"), () => "") : script;
}

export const runJust: TaskRunner = (caller, args) => {
  const { machine, span } = caller;
  const line = parseCommandLine(args, TAKES_VALUE, 1);
  if ([...line.options.keys()].some((option) => RUNS_NOTHING.test(option))) return true;
  const [named] = valuesOf(line, "-f", "--justfile");
  const file = named ? fileAt(machine, named) : findFile(machine, TASK_FILES.just.names, true);
  if (!file) return false;
  if (!isWorthReading(machine, file.text)) return true;

  const words = [...line.operands, ...line.rest];
  const overrides = new Map<string, Word>();
  for (let name; (name = /^[\w-]+(?==)/.exec(words[0]?.text ?? "")?.[0]);) {
    overrides.set(name, words.shift()!.slice(name.length + 1));
  }
  const calls = words[0]?.known ? `runs the recipe ${words[0].text}` : "runs just";
  enterCall(machine, { span, calls, file, part: words.map(({ key }) => key).join(" ") }, () => {
    const just = new Just(caller, load(machine.reading, file), overrides);
    const first = just.loaded.recipes.find((recipe) => recipe.span.file === file);
    if (words.length === 0 && first) just.call(first, []);
    while (words.length > 0) {
      const recipe = just.find(words.shift()!.text);
      if (!recipe) return runAnyPartOf(machine, file);
      const takesAll = recipe.parameters.some(({ isVariadic }) => isVariadic);
      just.call(recipe, words.splice(0, takesAll ? words.length : recipe.parameters.length));
    }
  });
  return true;
};

/** Replays each recipe on its own, with unknown arguments. */
export const readJustfile: Reader = (file, reading) => {
  const loaded = load(reading, file);
  for (const recipe of loaded.recipes.filter(({ span }) => span.file === file)) {
    const { span } = recipe;
    const parameters = recipe.parameters.map(({ name }) => [name, unknown(Word.literal(name, span))] as const);
    new Just({ machine: new Machine(reading), span }, loaded).runBody(
      recipe,
      new Map(parameters),
      unknownArguments(span),
    );
  }
};
