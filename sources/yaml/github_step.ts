import type { ActionStep, GitWords } from "../../ci/action_step.ts";
import type { JobEvent } from "../../git/clone/events.ts";
import { mapTables, tableOn } from "../../git/clone/repo_state.ts";
import { withRows } from "../../git/clone/table.ts";
import { lineAt, lineText, type Span, textOf } from "../../text/source.ts";
import { Word } from "../../text/word.ts";
import { Machine } from "../machine.ts";
import { runArgv } from "../shell/mod.ts";
import { splitWords } from "../shell/split.ts";
import { interpolate } from "./github_expressions.ts";
import type { Yaml } from "./tree.ts";

/** The version of an action that is pinned to a commit, as the comment after it gives it. */
function pinnedVersion({ file, end }: Span): string | undefined {
  return /#.*?(?:[\s#=@])v?(\d+(?:\.\d+)*)\b|#v?(\d+(?:\.\d+)*)\b/.exec(lineText(file, lineAt(file, end)) ?? "")
    ?.slice(1).join("");
}

/** One step that `uses` an action. */
export class UsesStep implements ActionStep {
  readonly span: Span;
  /** In lower case, without its version, and without the host that Gitea and Forgejo allow before it. */
  readonly name: string;
  readonly version?: string;
  /** By their names in lower case, since GitHub ignores the case of those. */
  readonly inputs: ReadonlyMap<string, Yaml>;

  constructor(readonly node: Yaml, readonly uses: Yaml, readonly machine: Machine) {
    const [name = "", version = ""] = uses.text!.replace(/^https:\/\/[^/]+\//, "").split("@");
    this.span = uses.span;
    this.name = name.toLowerCase();
    this.version = /^[0-9a-f]{40}$/.test(version) ? pinnedVersion(uses.span) : version;
    this.inputs = inputsOf(node);
  }

  get events(): readonly JobEvent[] {
    return this.machine.world.events;
  }

  get mayBeDetached(): boolean {
    return this.events.some((event) => tableOn(this.machine.repo, event).head.kind === "detached");
  }

  /** With `event`, the input as it is on that event alone. */
  input(name: string, event?: JobEvent): Word | undefined {
    const given = this.inputs.get(name.toLowerCase())?.word?.trim();
    const value = given && interpolate(given, this.machine, event && [event]);
    return value?.text ? value : undefined;
  }

  words(name: string): Word[] {
    const value = this.input(name);
    return value ? splitWords(value) : [];
  }

  isOn(name: string, byDefault = false): boolean | undefined {
    const text = this.input(name)?.text.toLowerCase();
    if (text === undefined) return byDefault;
    return text === "true" || text === "false" ? text === "true" : undefined;
  }

  flag(name: string, flag: string): Word[] {
    const isOn = this.isOn(name);
    if (isOn === false) return [];
    const word = Word.literal(flag, this.input(name)!.span);
    // A workflow that hands its own input on leaves the choice to each caller.
    return [isOn && !textOf(word.span).includes("inputs.") ? word : word.optional()];
  }

  git(...words: GitWords): void {
    this.#run(this.machine, words);
  }

  quietly(...words: GitWords): void {
    const { machine } = this;
    const apart = new Machine(machine.reading.scratch());
    apart.state = machine.state;
    this.#run(apart, words);
    machine.state = apart.state;
    // Nor is it the author's mistake that the action's fetch comes just before a lease.
    machine.repo = mapTables(
      machine.repo,
      (table) => withRows(table, table.refs.map((ref) => ({ ...ref, unseen: false }))),
    );
  }

  elsewhere(work: () => void): void {
    this.machine.child(() => {
      this.machine.changeFolder(undefined);
      work();
    });
  }

  changeFolder(path: Word | undefined): void {
    if (path) this.machine.changeFolder(path);
  }

  forget(): void {
    this.machine.forgetHead();
  }

  #run(machine: Machine, parts: GitWords): void {
    const { span } = this.node;
    const words = ["git", ...parts].map((part) => typeof part === "string" ? Word.literal(part, this.span) : part);
    machine.at(span, () => runArgv(machine, words, span, { dialect: "argv" }), true);
  }
}

/** The `with` of a step or job, by names in lower case. */
export function inputsOf(node: Yaml): Map<string, Yaml> {
  return new Map([...node.get("with")?.entries ?? []].map(([name, value]) => [name.toLowerCase(), value]));
}
