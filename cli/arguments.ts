import { host } from "../files/host.ts";
import { resolve } from "../files/paths.ts";
import { statOf } from "../files/read.ts";
import { FAIL_LEVELS, type Overrides } from "../lint/settings.ts";
import { oneOfChoices, UsageError } from "../lint/usage_error.ts";
import { RULE_NAMES } from "../rules/mod.ts";
import { type Level, LEVELS } from "../rules/support/level.ts";
import type { Flags } from "./flags.ts";
import { FORMATS } from "./formats.ts";
import { userFolder } from "./terminal.ts";

export const HELP = `lint-refspecs finds the git push, fetch and pull commands that fail or lose work.

Usage:
  lint-refspecs [PATH...]              lint files and folders (default .), and a repository's git config
  lint-refspecs -                      lint standard input: a script, a workflow or \`git config --list\`
  lint-refspecs list [PATH...]         say in plain words what each push, fetch and pull does
  lint-refspecs explain RULE           show a rule's page
  lint-refspecs explain 'git push …'   take one command, or one refspec, apart
  lint-refspecs rules                  list the rules
  lint-refspecs --lsp                  run as an editor's language server

What to read:
  --staged                 lint the staged files as the index holds them, for a commit hook
  --since REF              report only what is new since this branch left REF; also for list
  --exclude GLOB           skip these paths; may be repeated
  --git-config             lint the repository's git config even when only files are named
  --no-git-config          don't read the repository's git config
  --global                 also read your own git config
  --stdin-filename NAME    the name, and so the kind, of standard input
  --checkouts              make list show checkouts and clones too

What to report:
  --select RULE,...        only these rules
  --ignore RULE,...        not these rules
  --min-level LEVEL        only error, warning, or note (default) and above
  --config FILE            use these settings, not .lint-refspecs.ini
  --no-config              use no settings file
  --baseline FILE          only findings that aren't recorded there
  --no-baseline            don't use the baseline that the settings name
  --write-baseline FILE    record today's findings there

How to report:
  --format FORMAT          text (default), concise, json, sarif, github or gitlab
  --output FILE            write the report there, not to standard output
  --fail-on LEVEL          exit 1 at error, warning (default), note, or never
  --color WHEN             auto (default), always or never
  -q, --quiet              print findings and problems, and nothing else
  -v, --verbose            also show notes in full, and list skipped files with the reason

Fixing:
  --fix                    rewrite files with the fixes that can't change what a working command does
  --unsafe-fixes           also rewrite them with the fixes that guess your intent; writes even without --fix
  --diff                   print the fixes of either as a patch, and change no file

  -h, --help               show this
  -V, --version            show the version

Exit status: 0 if nothing reaches --fail-on, 1 if something does, 2 for bad usage or an unreadable path.
`;

const COMMANDS = ["list", "explain", "rules"] as const;

export interface CommandLine extends Overrides {
  readonly command: typeof COMMANDS[number] | "lint" | "help" | "version" | "lsp";
  readonly operands: readonly string[];
  readonly format: keyof typeof FORMATS;
  readonly output?: string;
  readonly failOn?: typeof FAIL_LEVELS[number];
  readonly minLevel: Level;
  readonly color: "auto" | "always" | "never";
  readonly verbosity: "quiet" | "normal" | "verbose";
  readonly staged: boolean;
  readonly since?: string;
  readonly checkouts: boolean;
  readonly exclude: readonly string[];
  readonly config?: string;
  readonly gitConfig?: boolean;
  readonly global: boolean;
  readonly stdinFilename?: string;
  readonly baseline?: string;
  readonly noBaseline: boolean;
  readonly writeBaseline?: string;
  readonly fix: boolean;
  readonly unsafeFixes: boolean;
  readonly diff: boolean;
}

function isFile(name: string): boolean {
  return statOf(resolve(userFolder(), name))?.isFile === true;
}

/** A hook passes nothing but paths, and need not wait for the parser of flags to load. */
async function flagsOf(args: string[]): Promise<Flags> {
  const isTerminated = args[0] === "--";
  const positionals = args.slice(isTerminated ? 1 : 0);
  if (positionals.every((arg) => arg === "-" || !arg.startsWith("-"))) {
    return { values: {}, positionals, tokens: isTerminated ? [{ kind: "option-terminator", index: 0 }] : [] };
  }
  const { parseFlags, withHookFlagsFirst } = await import("./flags.ts");
  return parseFlags(isTerminated && host.env.get("PRE_COMMIT") ? withHookFlagsFirst(args, isFile) : args);
}

/** In `explain git push -f`, the flags are git's. */
function withGitCommandJoined(args: readonly string[]): string[] {
  const start = args[0] === "explain" ? args.findIndex((arg) => /^(?:git|push|fetch|pull)$/.test(arg)) : -1;
  return start < 0 ? [...args] : [...args.slice(0, start), args.slice(start).join(" ")];
}

/** Words that other tools take as a command, and what does that here. */
const NOT_COMMANDS = new Map([
  ["check", "to lint, name only the paths"],
  ["lint", "to lint, name only the paths"],
  ["fix", "did you mean --fix?"],
  ["help", "did you mean --help?"],
  ["version", "did you mean --version?"],
  ["lsp", "did you mean --lsp?"],
  ["server", "did you mean --lsp?"],
  ["rule", "did you mean explain?"],
]);

/** A first word like `rules` is a command, unless it is one of several files: a hook may name those with no `--`. */
function commandIn({ positionals, tokens }: Flags): typeof COMMANDS[number] | undefined {
  if (tokens.find((token) => token.kind !== "option")?.kind === "option-terminator") return undefined;
  const [first = ""] = positionals;
  const hint = NOT_COMMANDS.get(first);
  if (hint && !statOf(resolve(userFolder(), first))) {
    throw new UsageError(`${first}: there is no such command, file or folder; ${hint}`);
  }
  const command = COMMANDS.find((name) => name === first);
  return command && positionals.length > 1 && positionals.every(isFile) ? undefined : command;
}

function ruleNames(lists: readonly string[] | undefined, flag: string): string[] | undefined {
  const names = lists?.flatMap((list) => list.match(/[^\s,]+/g) ?? []);
  if (names?.length === 0) throw new UsageError(`${flag} needs the name of a rule`);
  return names?.map((name) => oneOfChoices(name, RULE_NAMES, "rule", `${flag}: `));
}

const OPPOSITES = [["config", "no-config"], ["baseline", "no-baseline"], ["quiet", "verbose"]] as const;

export async function parseCommandLine(args: readonly string[]): Promise<CommandLine> {
  const flags = await flagsOf(withGitCommandJoined(args));
  const { values, positionals, tokens } = flags;
  for (const [one, other] of OPPOSITES) {
    if (values[one] && values[other]) throw new UsageError(`--${one} and --${other} contradict each other`);
  }
  const named = commandIn(flags);
  const gitConfig = tokens.findLast((token) => token.kind === "option" && token.name.endsWith("git-config"));
  return {
    command: values.help ? "help" : values.version ? "version" : values.lsp ? "lsp" : named ?? "lint",
    operands: positionals.slice(named ? 1 : 0),
    format: oneOfChoices(values.format ?? "text", Object.keys(FORMATS) as (keyof typeof FORMATS)[], "--format"),
    output: values.output === "-" || values.output === "/dev/stdout" ? undefined : values.output,
    failOn: values["fail-on"] === undefined
      ? undefined
      : oneOfChoices(values["fail-on"], FAIL_LEVELS, "--fail-on level"),
    minLevel: oneOfChoices(values["min-level"] ?? "note", LEVELS, "--min-level"),
    color: oneOfChoices(values.color ?? "auto", ["auto", "always", "never"], "--color"),
    verbosity: values.quiet ? "quiet" : values.verbose ? "verbose" : "normal",
    staged: values.staged ?? false,
    since: values.since,
    checkouts: values.checkouts ?? false,
    select: ruleNames(values.select, "--select"),
    ignore: ruleNames(values.ignore, "--ignore"),
    noConfig: values["no-config"],
    exclude: values.exclude ?? [],
    config: values.config,
    gitConfig: gitConfig?.kind === "option" ? gitConfig.name === "git-config" : undefined,
    global: values.global ?? false,
    stdinFilename: values["stdin-filename"],
    baseline: values.baseline,
    noBaseline: values["no-baseline"] ?? false,
    writeBaseline: values["write-baseline"],
    fix: values.fix ?? values["unsafe-fixes"] ?? false,
    unsafeFixes: values["unsafe-fixes"] ?? false,
    diff: values.diff ?? false,
  };
}
