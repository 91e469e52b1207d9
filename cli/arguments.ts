import { FAIL_LEVELS, type Overrides } from "../lint/settings.ts";
import { oneOfChoices, UsageError } from "../lint/usage_error.ts";
import { RULE_NAMES } from "../rules/mod.ts";
import { type Level, LEVELS } from "../rules/support/level.ts";
import type { Flags } from "./flags.ts";
import { FORMATS } from "./formats.ts";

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

/** A hook passes nothing but paths, and need not wait for the parser of flags to load. */
async function flagsOf(args: string[]): Promise<Flags> {
  if (args[0] === "--") {
    return { values: {}, positionals: args.slice(1), tokens: [{ kind: "option-terminator", index: 0 }] };
  }
  if (args.every((arg) => arg === "-" || !arg.startsWith("-"))) return { values: {}, positionals: args, tokens: [] };
  return (await import("./flags.ts")).parseFlags(args);
}

function ruleNames(lists: readonly string[] | undefined, flag: string): string[] | undefined {
  const names = lists?.flatMap((list) => list.match(/[^\s,]+/g) ?? []);
  if (names?.length === 0) throw new UsageError(`${flag} needs the name of a rule`);
  return names?.map((name) => oneOfChoices(name, RULE_NAMES, "rule", `${flag}: `));
}

const OPPOSITES = [["config", "no-config"], ["baseline", "no-baseline"], ["quiet", "verbose"]] as const;

/** `isFile` settles whether a first word like `rules` is a command, since pre-commit passes file names with no `--`. */
export async function parseCommandLine(
  given: readonly string[],
  isFile: (name: string) => boolean,
): Promise<CommandLine> {
  // In `explain git push -f`, the flags are git's.
  const gitAt = given[0] === "explain" ? given.indexOf("git") : -1;
  const args = gitAt < 0 ? [...given] : [...given.slice(0, gitAt), given.slice(gitAt).join(" ")];
  const { values, positionals, tokens } = await flagsOf(args);
  for (const [one, other] of OPPOSITES) {
    if (values[one] && values[other]) throw new UsageError(`--${one} and --${other} contradict each other`);
  }
  const isFirstAPath = tokens.find((token) => token.kind !== "option")?.kind === "option-terminator" ||
    (COMMANDS.some((command) => command === positionals[0]) && positionals.length > 1 && positionals.every(isFile));
  const named = isFirstAPath ? undefined : COMMANDS.find((command) => command === positionals[0]);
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
