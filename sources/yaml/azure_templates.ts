// Azure puts its templates in place before anything runs, and so do we.

import { jobEvent } from "../../ci/events.ts";
import { Depth, LIMITS } from "../../text/limits.ts";
import type { SourceFile } from "../../text/source.ts";
import { bounded } from "../../text/value.ts";
import type { Reading } from "../reading.ts";
import { AZURE_NAMES, directiveCondition } from "./azure_conditions.ts";
import { truthOn } from "./conditions.ts";
import { documentIn, fileBeside } from "./other_files.ts";
import { Yaml } from "./tree.ts";

type Parameters = ReadonlyMap<string, Yaml>;

const PARAMETER = /\$\{\{\s*parameters\.([\w.-]+)\s*\}\}/g;
const LISTS = ["stages", "jobs", "steps", "variables"];
/** Past this many nodes, further templates count as unknown ones. They are still read on their own. */
const MOST_NODES = 100_000;
const ANY_EVENT = jobEvent("azure", "push", "unknown");

/** A pipeline with its local templates in place. */
export function withTemplates(document: Yaml, reading: Reading): Yaml {
  return document.span.file.text.includes("template") ? new Expansion(reading).document(document) : document;
}

class Expansion {
  readonly #active: SourceFile[] = [];
  readonly #depth = new Depth();
  #nodes = 0;

  constructor(readonly reading: Reading) {}

  document(document: Yaml): Yaml {
    const base = document.get("extends");
    const extended = base && this.#template(base, (template) => this.document(template));
    const own = this.#expand(extended ? document.keeping((key) => key !== "extends") : document);
    if (!extended) return own;
    const parts = [...extended.entries].map(([key, value]) => [key, value.broughtBy(base.span)] as const);
    return own.holding(new Map([...parts, ...own.entries]));
  }

  #expand(node: Yaml): Yaml {
    if (node.children.length === 0) return node;
    return this.#depth.within(() => {
      if (node.isList) return node.holding(node.items.flatMap((item) => this.#inPlaceOf(item) ?? this.#expand(item)));
      return node.holding(new Map([...node.entries].map(([key, value]) => [key, this.#expand(value)])));
    });
  }

  /** The stages, jobs, steps or variables that a `template` item stands for. */
  #inPlaceOf(item: Yaml): readonly Yaml[] | undefined {
    return this.#template(item, (template) => {
      const list = LISTS.map((key) => template.get(key)).find((one) => one);
      return list && this.#expand(list).items.map((one) => one.broughtBy(item.span));
    });
  }

  /** Gives `use` the template that a node names, with its parameters filled in. One in another repository has an `@`. */
  #template<T>(node: Yaml, use: (template: Yaml) => T): T | undefined {
    const path = node.get("template");
    const name = path?.text?.replace(/@self$/, "").replaceAll("\\", "/");
    const file = name && !/[@$]/.test(name) ? fileBeside(path!, name, this.reading) : undefined;
    const mayEnter = file && !this.#active.includes(file) && this.#active.length < LIMITS.callDepth;
    const template = mayEnter && this.#nodes < MOST_NODES ? documentIn(file, this.reading.scratch()) : undefined;
    if (!template) return undefined;
    const filled = fillIn(template.keeping((key) => key !== "parameters"), parametersOf(template, node));
    if ((this.#nodes += filled.size) > MOST_NODES) return undefined;
    this.#active.push(file!);
    const result = use(filled);
    this.#active.pop();
    return result;
  }
}

/** The caller's values over the template's defaults. Those are a list of declarations, or a plain map. */
function parametersOf(template: Yaml, caller: Yaml): Parameters {
  const declared = template.get("parameters");
  const given = caller.get("parameters")?.entries ?? new Map<string, Yaml>();
  // Under `${{ if }}` or `${{ insert }}` the caller may pass any of them.
  const isUnsure = [...given.keys()].some((key) => key.startsWith("${{"));
  const defaults = declared?.isList
    ? declared.items.flatMap((item) =>
      item.get("default") ? [[item.get("name")?.text ?? "", item.get("default")!] as const] : []
    )
    : declared?.entries ?? [];
  return new Map([...isUnsure ? [] : defaults, ...given]);
}

function parameterAt(path: string, parameters: Parameters): Yaml | undefined {
  const [name, ...fields] = path.split(".");
  return fields.length > 0 ? parameters.get(name!)?.get(fields.join(".")) : parameters.get(name!);
}

function fillIn(node: Yaml, parameters: Parameters): Yaml {
  if (node.isList) return node.holding(fillInList(node.items, parameters));
  if (node.entries.size > 0) {
    const entries = [...node.entries].flatMap(([key, value]): [string, Yaml][] => {
      const answer = value.isList ? undefined : decide(key, value, parameters);
      return answer === undefined
        ? [[key, fillIn(value, parameters)]]
        : answer
        ? [...fillIn(value, parameters).entries]
        : [];
    });
    return node.holding(new Map(entries));
  }
  if (!node.text?.includes("parameters.")) return node;
  const [whole] = [...node.text.matchAll(PARAMETER)].filter(([match]) => match === node.text);
  const passed = whole && parameterAt(whole[1]!, parameters);
  // A value that is passed on whole keeps its own place: it may be a script, a list of steps or a depth to correct.
  if (passed && (passed.text === undefined || /^\d+$|\s/.test(passed.text))) return passed;
  const word = node.word!.replace(PARAMETER, ([, path], span) => parameterAt(path!, parameters)?.word?.usedAt(span));
  return new Yaml(node.span, { word: bounded(word) });
}

/** A list in a list is spliced in. Of a chain of `if`, `elseif` and `else`, the parameters may pick one. */
function fillInList(items: readonly Yaml[], parameters: Parameters): Yaml[] {
  let isTaken: boolean | undefined;
  return items.flatMap((item) => {
    const [key = "", value] = item.entries.size === 1 ? [...item.entries][0]! : [];
    if (!value?.isList || !key.startsWith("${{")) return fillIn(item, parameters).items;
    const continues = /^\$\{\{\s*else/.test(key);
    if (continues && isTaken) return [];
    const asIf = key.replace(/else\s*(?=\}\})/, "if true ").replace("elseif", "if");
    isTaken = continues && isTaken === undefined ? undefined : decide(asIf, value, parameters);
    return isTaken === undefined ? fillIn(item, parameters) : isTaken ? fillIn(value, parameters).items : [];
  });
}

/** What a `${{ if }}` key comes to, where the parameters alone decide it. */
function decide(key: string, value: Yaml, parameters: Parameters): boolean | undefined {
  if (!key.startsWith("${{")) return undefined;
  const textOn = (name: string): string | undefined => {
    const text = name.startsWith("parameters.")
      ? parameterAt(name.replace("parameters.", ""), parameters)?.text
      : undefined;
    return text?.includes("$") ? undefined : text;
  };
  const truth = truthOn(ANY_EVENT, { expression: directiveCondition(key, value), names: { ...AZURE_NAMES, textOn } });
  return truth === "yes" || truth === "no" ? truth === "yes" : undefined;
}
