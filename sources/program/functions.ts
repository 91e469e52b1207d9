import { textOf } from "../../text/source.ts";
import { GIT } from "../filters.ts";
import type { State } from "../state.ts";
import { mayHoldCommand, mayStartProcess } from "./filters.ts";
import type { Frame } from "./frame.ts";
import { type Language, type Node, type NodeOf, pathOf } from "./syntax.ts";

/** A function, and the names that say what it is. */
export interface Declared {
  readonly node: NodeOf<"function">;
  readonly name?: string;
  /** The class, module or object that it is a method of. */
  readonly className: string;
}

/** A function as a running program has it. */
export interface Definition extends Declared {
  /** The call whose variables it sees. */
  readonly frame: Frame;
  /** For a callback or an inner function, the variables as they were where it was made. */
  readonly variables?: State["variables"];
}

export function sizeOf({ node: { span } }: Declared): number {
  return span.end - span.start;
}

type ByName = ReadonlyMap<string, readonly Declared[]>;

const declaredByBody = new WeakMap<Node, ByName>();

/** The named functions of a body, without those inside other functions. */
export function declaredIn(body: Node): ByName {
  const known = declaredByBody.get(body);
  if (known) return known;
  const byName = new Map<string, Declared[]>();
  const visit = (node: Node, className: string, path: readonly string[] = []): void => {
    if (node.type === "function") {
      const name = path.at(-1) ?? node.name;
      const owner = path.length > 1 && !/^(?:module|exports|this|self)$/.test(path[0]!) ? path[0]! : className;
      if (name && !byName.has(name)) byName.set(name, []);
      if (name) byName.get(name)!.push({ node, name, className: owner });
    } else if (node.type === "class") visit(node.body, node.name);
    else if (node.type === "assign") visit(node.value, className, pathOf(node.target));
    else if (node.type === "record") {
      for (const { name, value } of node.fields) visit(value, className, [path.at(-1) ?? "", name]);
    } else for (const inner of statementsIn(node)) visit(inner, className);
  };
  visit(body, "");
  declaredByBody.set(body, byName);
  return byName;
}

function statementsIn(node: Node): readonly Node[] {
  switch (node.type) {
    case "block":
      return node.statements;
    case "other":
      return node.children;
    case "choice":
      return node.branches;
    case "try":
      return [node.body];
    case "call":
      return node.args.filter((arg) => arg.type === "block");
    default:
      return [];
  }
}

const LONGEST_CHAIN = 30;
/** More functions of one name than this are a method that every class has. */
const MOST_NAMESAKES = 8;
const NAMES_GIT = new RegExp(`(?<!di)${GIT}`, "i");
const CHANGING_VERB = /(?<![a-z])(?:fetch|pull|checkout|switch|clone|remote|branch|commit|tag|reset|merge|rebase)/i;
const RUNS_SCRIPT = /\.(?:sh|ps1)\b|["'`](?:\.\/|(?:make|just|task|bash|sh|pwsh|python3?|node|ruby)["'`\s])/;

/** Tells from their text which functions can bear on git, by themselves or through those that they name. */
export class FunctionIndex {
  readonly #byName: ByName;
  readonly #mentions = new Map<Node, readonly Declared[]>();
  readonly #mentioned = new Set<Node>();

  readonly holdsTransfer: (declared: Declared) => boolean = this.#spreading((text) =>
    mayHoldCommand(text, this.language)
  );
  readonly namesGit: (declared: Declared) => boolean = this.#spreading((text) => NAMES_GIT.test(text));
  /** In PowerShell any word may be a program. */
  readonly startsProcess: (declared: Declared) => boolean = this.#spreading((text) =>
    this.language === "powershell" || mayStartProcess(text) || (this.language === "ruby" && text.includes("`"))
  );

  readonly #hasChangingVerb: (declared: Declared) => boolean = this.#spreading((text) => CHANGING_VERB.test(text));
  readonly #runsScript: (declared: Declared) => boolean = this.#spreading((text) => RUNS_SCRIPT.test(text));

  constructor(root: Node, readonly language: Language) {
    this.#byName = declaredIn(root);
  }

  /** Its words may move HEAD, bring refs or run a script. A function that only runs what it is given does not. */
  mayChangeClone(declared: Declared): boolean {
    return this.startsProcess(declared) &&
      (this.#runsScript(declared) || (this.namesGit(declared) && this.#hasChangingVerb(declared)));
  }

  /** Whether its own text may hold a transfer. */
  spellsTransfer({ node }: Declared): boolean {
    return mayHoldCommand(textOf(node.span), this.language);
  }

  /** Whether another function names it, among those that have been asked about. */
  isMentioned({ node }: Declared): boolean {
    return this.#mentioned.has(node);
  }

  /** The words of a function that may be names. */
  namesIn({ node }: Declared): Set<string> {
    const text = textOf(node.span);
    return new Set(this.language === "powershell" ? text.toLowerCase().match(/[\w-]+/g) : text.match(/[\w$]+[!?]?/g));
  }

  #spreading(test: (text: string) => boolean): (declared: Declared) => boolean {
    const answers = new Map<Node, boolean>();
    const answer = (declared: Declared, chain: number): boolean => {
      const { node } = declared;
      if (!answers.has(node) && chain < LONGEST_CHAIN) {
        answers.set(node, test(textOf(node.span)));
        const others = this.#namedBy(declared);
        if (!answers.get(node)) answers.set(node, others.some((other) => answer(other, chain + 1)));
      }
      return answers.get(node) ?? false;
    };
    return (declared) => answer(declared, 0);
  }

  #namedBy(declared: Declared): readonly Declared[] {
    const known = this.#mentions.get(declared.node);
    if (known) return known;
    const others: Declared[] = [];
    for (const name of this.namesIn(declared)) {
      const namesakes = this.#byName.get(name) ?? this.#byName.get(name.replace(/[!?]$/, "")) ?? [];
      if (namesakes.length <= MOST_NAMESAKES) others.push(...namesakes.filter(({ node }) => node !== declared.node));
    }
    for (const { node } of others) this.#mentioned.add(node);
    this.#mentions.set(declared.node, others);
    return others;
  }
}
