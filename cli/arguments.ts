import { FAIL_LEVELS } from "../lint/settings.ts";
import { oneOfChoices } from "../lint/usage_error.ts";
import { type Level, LEVELS } from "../rules/support/level.ts";
import type { Flags } from "./flags.ts";
import { FORMATS } from "./formats.ts";

export const HELP = `lint-refspecs finds the git push, fetch and pull commands that fail or lose work.

Usage:
  lint-refspecs [PATH...]              lint files and folders (default .), and a repository's git config
  lint-refspecs -                      lint standard input
  lint-refspecs list [PATH...]         say in plain words what each push, fetch and pull does
  lint-refspecs explain RULE           show a rule's page
  lint-refspecs explain 'git push …'   take one command apart
  lint-refspecs rules                  list the rules

Reporting:
  --format FORMAT          text (default), json, sarif, github or gitlab
  --output FILE            write the report there, not to standard output
  --fail-on LEVEL          exit 1 at error, warning (default), note, or never
  --min-level LEVEL        show only error, warning, or note (default) and above
  --color WHEN             auto (default), always or never

Choosing:
  --exclude GLOB           pass over these paths; may be repeated
  --config FILE            use these settings, not .lint-refspecs.ini
  --git-config             lint the repository's config even beside single files
  --no-git-config          don't read the repository's config
  --global                 also read your own git config
  --stdin-filename NAME    the name, and so the kind, of standard input

Adopting:
  --write-baseline FILE    record today's findings
  --baseline FILE          report only findings that aren't recorded there
  --fix                    apply the fixes that can't change what a working command does
  --unsafe-fixes           also apply those that follow the likely intent
  --diff                   show the fixes, and write nothing

  -h, --help               show this
  -V, --version            show the version

Exit status: 0 if nothing reaches --fail-on, 1 if something does, 2 for bad usage or an unreadable path.
`;

const COMMANDS = ["list", "explain", "rules"] as const;

export interface CommandLine {
  readonly command: typeof COMMANDS[number] | "lint" | "help" | "version";
  readonly operands: readonly string[];
  readonly format: keyof typeof FORMATS;
  readonly output?: string;
  readonly failOn?: typeof FAIL_LEVELS[number];
  readonly minLevel: Level;
  readonly color: "auto" | "always" | "never";
  readonly exclude: readonly string[];
  readonly config?: string;
  readonly gitConfig?: boolean;
  readonly global: boolean;
  readonly stdinFilename?: string;
  readonly baseline?: string;
  readonly writeBaseline?: string;
  readonly fix: boolean;
  readonly unsafeFixes: boolean;
  readonly diff: boolean;
}

/** `isFile` settles whether a first word like `rules` is a command, since pre-commit passes file names with no `--`. */
export async function parseCommandLine(
  given: readonly string[],
  isFile: (name: string) => boolean,
): Promise<CommandLine> {
  // In `explain git push -f`, the flags are git's.
  const gitAt = given[0] === "explain" ? given.indexOf("git") : -1;
  const args = gitAt < 0 ? [...given] : [...given.slice(0, gitAt), given.slice(gitAt).join(" ")];
  // A hook passes nothing but paths, and need not wait for the parser to load.
  const { values, positionals, tokens }: Flags = args.some((arg) => arg.startsWith("-"))
    ? (await import("./flags.ts")).parseFlags(args)
    : { values: {}, positionals: args, tokens: [] };
  const isFirstAPath = tokens.find((token) => token.kind !== "option")?.kind === "option-terminator" ||
    (COMMANDS.some((command) => command === positionals[0]) && positionals.length > 1 && positionals.every(isFile));
  const named = isFirstAPath ? undefined : COMMANDS.find((command) => command === positionals[0]);
  const gitConfig = tokens.findLast((token) => token.kind === "option" && token.name.endsWith("git-config"));
  return {
    command: values.help ? "help" : values.version ? "version" : named ?? "lint",
    operands: positionals.slice(named ? 1 : 0),
    format: oneOfChoices(values.format ?? "text", Object.keys(FORMATS) as (keyof typeof FORMATS)[], "--format"),
    output: values.output === "-" ? undefined : values.output,
    failOn: values["fail-on"] === undefined
      ? undefined
      : oneOfChoices(values["fail-on"], FAIL_LEVELS, "--fail-on level"),
    minLevel: oneOfChoices(values["min-level"] ?? "note", LEVELS, "--min-level"),
    color: oneOfChoices(values.color ?? "auto", ["auto", "always", "never"], "--color"),
    exclude: values.exclude ?? [],
    config: values.config,
    gitConfig: gitConfig?.kind === "option" ? gitConfig.name === "git-config" : undefined,
    global: values.global ?? false,
    stdinFilename: values["stdin-filename"],
    baseline: values.baseline,
    writeBaseline: values["write-baseline"],
    fix: values.fix ?? values["unsafe-fixes"] ?? false,
    unsafeFixes: values["unsafe-fixes"] ?? false,
    diff: values.diff ?? false,
  };
}
