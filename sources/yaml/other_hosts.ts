// YAML of any other kind that holds scripts: AppVeyor, Cirrus, Drone, Buildkite, Cloud Build, CodeBuild, Tekton, Argo,
// Ansible, lefthook and more. Nothing is known of the clone that they run in.

import { newRepo } from "../../git/clone/repo_state.ts";
import { newHole } from "../../text/hole.ts";
import { Word } from "../../text/word.ts";
import { Machine } from "../machine.ts";
import type { Reading } from "../reading.ts";
import { runArgv } from "../shell/mod.ts";
import { runScript } from "./scripts.ts";
import { POWERSHELL, type Runner, SH } from "./system.ts";
import type { Yaml } from "./tree.ts";

/** The keys whose value is a script, or a list of its lines. */
const SCRIPT_KEY = new RegExp(
  [
    "(?:\\w+_)?scripts?|commands?|cmds?|runs?|entry|sh|bash|ps|pwsh|powershell",
    "(?:ansible\\.\\w+\\.)?(?:win_)?(?:shell|command|raw)",
    "init|install|on_(?:success|failure|finish)|(?:before|after|pre|post)[_:-][\\w:-]+|hooks|finally|override-\\w+",
  ].map((names) => `^(?:${names})$`).join("|"),
);
/** Keys and folders under which commands are shown, not run. */
const SHOWS_COMMANDS =
  /^(?:docs?|documentation|examples?|samples?|_?data|locales?|i18n|l10n|lang|translations|fixtures?|testdata|snippets?|cheat\w*|questions|lessons?|levels|rules|tests?_?cases|cases|expected)$/i;
/** Jinja and Go templates, Argo's and Tekton's parameters. */
const TEMPLATE = /\$?\{\{.{0,500}?\}\}|\$\((?:params|inputs|workspaces|results|context)\.[\w.-]+\)/gs;

function withHoles(text: Word): Word {
  return text.replace(/\{%.{0,500}?%\}/gs, () => " ")
    .replace(TEMPLATE, ([whole], span) => Word.unknown(newHole(whole, { id: whole }), span))
    .replace(/\$\$(?=[\w{(])/g, () => "$");
}

/** Reads the scripts of a document that belongs to none of the systems that we know. */
export function readOtherHost(document: Yaml, reading: Reading): void {
  const { file } = document.span;
  const folders = (reading.around.files?.pathOf(file) ?? file.path).split("/").slice(0, -1);
  // A saved command with its description is an entry of a catalogue.
  const isCatalogue = document.get("command") && (document.get("description") ?? document.get("tags"));
  const isInPlaybook = document.isList && document.items.some((item) => item.get("hosts") ?? item.get("name"));
  const isShown = isCatalogue ||
    (folders.some((name) => SHOWS_COMMANDS.test(name)) && !isInPlaybook && !document.get("kind"));
  if (isShown) reading.setAside(document.span);
  else new Host(reading, /appveyor[^/]*$/i.test(file.path)).visit(document);
}

class Host {
  readonly #seen = new Set<Yaml>();

  constructor(readonly reading: Reading, readonly isAppVeyor: boolean) {}

  visit(node: Yaml): void {
    if (this.#seen.has(node)) return;
    this.#seen.add(node);
    if (node.isList) return node.items.forEach((item) => this.visit(item));
    const argv = argumentsOf(node);
    if (argv) {
      this.#run(
        node,
        (machine) => machine.at(node.span, () => runArgv(machine, argv, node.span, { dialect: "argv" }), true),
      );
    }
    for (const [key, value] of node.entries) {
      if (SHOWS_COMMANDS.test(key)) this.reading.setAside(value.span);
      if (SHOWS_COMMANDS.test(key) || (argv && /^(?:command|args)$/.test(key))) continue;
      if (SCRIPT_KEY.test(key) || isScriptIn(node, key)) this.#runLines(key, value, node);
      this.visit(value);
    }
  }

  /** The lines of a list share a shell. */
  #runLines(key: string, value: Yaml, step: Yaml): void {
    const lines = value.items.flatMap((item) => item.word ? withHoles(item.word) : []);
    if (
      !lines.some(({ text }) => /git/i.test(text) || this.reading.around.wrappers.some((name) => text.includes(name)))
    ) return;
    const script = Word.join(
      lines.flatMap((line) => [line, Word.literal("\n", { ...line.span, start: line.span.end })]),
      value.span,
    );
    this.#run(
      step,
      (machine) => machine.at(value.span, () => runScript(machine, script, this.#runnerFor(key, script, step))),
    );
  }

  #runnerFor(key: string, { text }: Word, step: Yaml): Runner {
    const interpreter = /^#!.*/.exec(text)?.[0] ?? (key === "source" ? step.texts("command").join(" ") : "");
    if (/python/.test(interpreter)) return { language: "python" };
    if (/node/.test(interpreter)) return { language: "javascript" };
    if (/^(?:ps|pwsh|powershell)$|win_shell/.test(key)) return POWERSHELL;
    return this.isAppVeyor && key !== "sh" && !/\$\w/.test(text) ? { language: "batch" } : SH;
  }

  #run(step: Yaml, work: (machine: Machine) => void): void {
    const machine = new Machine(this.reading, newRepo("unknown"));
    // The paths in these scripts need not start at our work tree's root.
    machine.checkouts.set(machine.world.folder, "other");
    machine.isFailureTolerated = ["ignore_errors", "soft_fail", "allow_failures", "allowFailure"]
      .some((key) => /^(?:true|yes)$/i.test(step.get(key)?.text ?? "")) || step.get("failed_when") !== undefined;
    machine.at(step.span, () => work(machine));
  }
}

/** Argo's `source` and Bitrise's `content` are scripts only in their own places. */
function isScriptIn(node: Yaml, key: string): boolean {
  if (key === "source") return node.get("image") !== undefined;
  return key === "content" && /^#!.*sh\b/.test(node.get("content")?.text ?? "");
}

/** The words of a step that gives a program and its arguments apart, as a container does. */
function argumentsOf(node: Yaml): Word[] | undefined {
  const list = (key: string): readonly Yaml[] | undefined => node.get(key)?.isList ? node.get(key)!.items : undefined;
  const args = list("args") ?? list("argv");
  const command = list("command");
  // Buildkite's `command` is a list of whole lines.
  if (!args && (!command || /\s/.test(command[0]?.text ?? " "))) return undefined;
  const program = (node.get("entrypoint") ?? node.get("command") ?? node.get("path"))?.items ?? [];
  const words = [...program, ...args ?? []].flatMap((item) => item.word ? withHoles(item.word) : []);
  const image = node.get("image") ?? node.get("name");
  const runsGit = program.length === 0 && /\/git(?:[:@].*)?$/.test(image?.text ?? "");
  if (runsGit) return [Word.literal("git", image!.span), ...words];
  // An image's own entry point is often a shell.
  return words[0]?.text === "-c" ? [Word.literal("sh", words[0].span), ...words] : words;
}
