import { fitsPattern } from "../../text/glob.ts";
import type { SourceFile } from "../../text/source.ts";
import { Word } from "../../text/word.ts";
import { fileAt, folderOf, joinPaths, treePathOf } from "../calls/paths.ts";
import type { Machine } from "../machine.ts";
import { parseOnce } from "../parse_cache.ts";
import { type Assignment, parseMakefile, type Statement } from "./make_syntax.ts";
import { type Locals, splitArguments, Variables } from "./make_variables.ts";

/** The words of the conditions around a line that we couldn't decide. Empty where the line surely counts. */
export type Doubts = readonly Word[];

export interface RecipeLine {
  readonly text: Word;
  readonly doubts: Doubts;
}

export interface Rule {
  readonly file: SourceFile;
  readonly targets: readonly string[];
  readonly prerequisites: readonly string[];
  /** The pattern of a static pattern rule. */
  readonly pattern?: string;
  readonly isDouble: boolean;
  readonly doubts: Doubts;
  readonly recipe: RecipeLine[];
}

/** One `if` that is open. */
interface Branch {
  /** Whether the lines that follow count. */
  holds: boolean | undefined;
  /** An earlier branch of the same `if` surely held. */
  isSettled: boolean;
  doubts: Doubts;
}

const MOST_INCLUDED = 200;

/** What make knows once it has read its files: variables and rules. */
export class Makefile {
  readonly variables: Variables;
  readonly files: SourceFile[] = [];
  readonly rules: Rule[] = [];
  readonly assignments: { readonly assignment: Assignment; readonly doubts: Doubts }[] = [];
  /** Lines that are only there for what expanding them does. */
  readonly expansions: RecipeLine[] = [];
  readonly targetVariables: { readonly targets: readonly string[]; readonly assignment: Assignment }[] = [];
  readonly exported: Set<string> = new Set();
  /** All lines of a recipe share one shell. */
  isOneShell = false;
  exportsAll = false;
  /** It includes a file that we can't find, or makes rules with `eval`. */
  isIncomplete = false;

  /** A file that is linted on its own `keepsAllBranches`, since its user's variables may choose any. */
  constructor(readonly machine: Machine, overrides: Locals, readonly keepsAllBranches: boolean) {
    this.variables = new Variables(machine, overrides);
  }

  read(file: SourceFile, outerDoubts: Doubts = []): void {
    if (this.files.includes(file) || this.files.length >= MOST_INCLUDED) return;
    this.files.push(file);
    this.#listFile(file);
    const statements = parseOnce(file, this.machine.reading, parseMakefile);
    const branches: Branch[] = [];
    let rule: Rule | undefined;
    for (const statement of statements) {
      if (this.#branch(statement, branches) || branches.some(({ holds }) => holds === false)) continue;
      const doubts = branches.length === 0 ? outerDoubts : [...outerDoubts, ...branches.flatMap((one) => one.doubts)];
      if (statement.type === "rule") {
        this.rules.push(rule = this.#rule(statement, file, doubts));
        this.isOneShell ||= rule.targets.includes(".ONESHELL");
      } else if (statement.type === "recipe") rule?.recipe.push({ text: statement.text, doubts });
      else if (statement.type === "assignment") this.#assign(statement, doubts);
      else if (statement.type === "expansion") this.#expand(statement.text, doubts);
      else if (statement.type === "include") this.#include(statement.text, doubts);
      else if (statement.type === "export") {
        this.exportsAll ||= statement.text.text.trim() === "";
        for (const name of this.#words(statement.text)) this.exported.add(name);
      }
    }
  }

  /** A Makefile finds its own folder through `MAKEFILE_LIST`. */
  #listFile(file: SourceFile): void {
    const here = treePathOf(this.machine, ".");
    const path = this.machine.reading.around.files?.pathOf(file);
    if (here === undefined || path === undefined) return;
    const span = { file, start: 0, end: 0 };
    const relative = folderOf(path) === here ? path.split("/").at(-1)! : here.replace(/[^/]+\/?/g, "../") + path;
    const [name, value] = [Word.literal("MAKEFILE_LIST", span), Word.literal(relative, span)];
    this.variables.define({ type: "assignment", name, operator: "+", value, modifiers: [] }, false);
  }

  #words(text: Word): string[] {
    return this.variables.expand(text).text.match(/\S+/g) ?? [];
  }

  #rule(statement: Statement & { type: "rule" }, file: SourceFile, doubts: Doubts): Rule {
    const all = this.#words(statement.prerequisites).join(" ");
    const [, pattern, rest = all] = /^(\S*%\S*?) ?:(.*)/.exec(all) ?? [];
    const prerequisites = rest.match(/[^\s|]+/g) ?? [];
    const { isDouble } = statement;
    return { file, targets: this.#words(statement.targets), prerequisites, pattern, isDouble, doubts, recipe: [] };
  }

  #assign(assignment: Assignment, doubts: Doubts): void {
    this.assignments.push({ assignment, doubts });
    const { targets, modifiers } = assignment;
    if (targets) this.targetVariables.push({ targets: this.#words(targets), assignment });
    else this.variables.define(assignment, doubts.length > 0);
    if (modifiers.includes("export")) this.exported.add(assignment.name.text);
  }

  #expand(text: Word, doubts: Doubts): void {
    this.expansions.push({ text, doubts });
    this.isIncomplete ||= /\$[({]eval\s/.test(text.text);
  }

  #include(text: Word, doubts: Doubts): void {
    for (const path of this.variables.expand(text).pieces()) {
      const files = this.#filesAt(path);
      this.isIncomplete ||= files.length === 0;
      for (const file of files) this.machine.depth.within(() => this.read(file, doubts));
    }
  }

  /** A path's last name may be a pattern. */
  #filesAt(path: Word): SourceFile[] {
    const { machine } = this;
    if (!path.text.includes("*")) return [fileAt(machine, path) ?? []].flat();
    const { files } = machine.reading.around;
    const pattern = treePathOf(machine, path) ?? "";
    const paths = files?.list(folderOf(pattern)).map((name) => joinPaths(folderOf(pattern), name)!) ?? [];
    return paths.flatMap((one) => fitsPattern(one, pattern) && files!.open(one) || []);
  }

  /** Follows `if`, `else` and `endif`, and says whether the statement was one of them. */
  #branch(statement: Statement, branches: Branch[]): boolean {
    if (statement.type === "endif") branches.pop();
    else if (statement.type === "if" || statement.type === "else") {
      const earlier = statement.type === "else" || statement.isElse ? branches.pop() : undefined;
      const test = statement.type === "if" ? this.#test(statement.keyword, statement.text) : true;
      const doubts = [...earlier?.doubts ?? [], ...typeof test === "boolean" ? [] : test];
      const holds = earlier?.isSettled || test === false ? false : doubts.length === 0 || undefined;
      branches.push({ holds, doubts, isSettled: earlier?.isSettled || test === true });
    } else return false;
    return true;
  }

  /** A condition's answer, or the words that it depends on. */
  #test(keyword: string, text: Word): boolean | Doubts {
    const { variables } = this;
    const isNegated = keyword.startsWith("ifn");
    const operands = text.text.startsWith("(")
      ? splitArguments(text.slice(1, text.text.lastIndexOf(")")))
      : text.pieces(/"[^"]*"|'[^']*'/g).map((quoted) => quoted.slice(1, quoted.text.length - 1));
    const [left, right] = keyword.endsWith("def")
      ? [variables.valueOf(variables.expand(text).text, text.span), undefined]
      : operands.map((operand) => variables.expand(operand).trim());
    const words = [left ?? text, right ?? text.slice(0, 0)];
    if (this.keepsAllBranches || !left || words.some((word) => word.known === undefined)) return words;
    return (right ? left.text === right.text : left.text !== "") !== isNegated;
  }
}
