import { parseArgs } from "node:util";
import { UsageError } from "../lint/usage_error.ts";
import { closeTo } from "../text/nearest.ts";

const TEXT = { type: "string" } as const;
const SWITCH = { type: "boolean" } as const;
const OPTIONS = {
  "format": TEXT,
  "output": TEXT,
  "fail-on": TEXT,
  "min-level": TEXT,
  "color": TEXT,
  "exclude": { ...TEXT, multiple: true },
  "select": { ...TEXT, multiple: true },
  "ignore": { ...TEXT, multiple: true },
  "staged": SWITCH,
  "since": TEXT,
  "checkouts": SWITCH,
  "config": TEXT,
  "no-config": SWITCH,
  "git-config": SWITCH,
  "no-git-config": SWITCH,
  "global": SWITCH,
  "stdin-filename": TEXT,
  "write-baseline": TEXT,
  "baseline": TEXT,
  "no-baseline": SWITCH,
  "fix": SWITCH,
  "unsafe-fixes": SWITCH,
  "diff": SWITCH,
  "quiet": { ...SWITCH, short: "q" },
  "verbose": { ...SWITCH, short: "v" },
  "lsp": SWITCH,
  // Editors add these to the command of any language server.
  "stdio": SWITCH,
  "clientProcessId": TEXT,
  "help": { ...SWITCH, short: "h" },
  "version": { ...SWITCH, short: "V" },
} as const;

export type Flags = ReturnType<typeof parseArgs<{ options: typeof OPTIONS; allowPositionals: true; tokens: true }>>;

/** What users of git, Ruff and ShellCheck type, and what does that here. */
const COUNTERPARTS = new Map([
  ["--cached", "--staged"],
  ["--exit-zero", "--fail-on never"],
  ["--isolated", "--no-config"],
  ["--norc", "--no-config"],
  ["--rcfile", "--config"],
  ["--output-format", "--format"],
  ["--output-file", "--output"],
  ["--severity", "--min-level"],
  ["--extend-exclude", "--exclude"],
  ["--extend-ignore", "--ignore"],
  ["--json", "--format json"],
  ["--sarif", "--format sarif"],
  ["--dry-run", "--diff"],
  ["--stdin", "-"],
]);

function unknownFlag(flag: string): UsageError {
  const close = closeTo(flag.replace(/^-+/, ""), Object.keys(OPTIONS));
  const meant = COUNTERPARTS.get(flag) ?? (close && `--${close}`);
  return new UsageError(`unknown flag ${flag}; ${meant ? `did you mean ${meant}?` : "see --help"}`);
}

function takesValue(name: string): boolean {
  return Object.hasOwn(OPTIONS, name) && OPTIONS[name as keyof typeof OPTIONS].type === "string";
}

/** `parseArgs` has its own errors, but they take several lines and suggest nothing. */
function checkFlags(args: string[]): void {
  for (const token of parseArgs({ args, options: OPTIONS, strict: false, tokens: true }).tokens) {
    if (token.kind !== "option") continue;
    const { name, rawName, value, inlineValue } = token;
    if (!Object.hasOwn(OPTIONS, name)) throw unknownFlag(args[token.index]!.split("=")[0]!);
    const lacksValue = !value || (!inlineValue && /^-./.test(value));
    if (takesValue(name) && lacksValue) throw new UsageError(`${rawName} needs a value`);
    if (!takesValue(name) && value !== undefined) throw new UsageError(`${rawName} takes no value`);
  }
}

/**
 * pre-commit puts the user's `args` after the hook's `--`, and then the staged files. This moves the flags among them
 * to the front. A staged file exists, so it is never taken for a flag.
 */
export function withHookFlagsFirst(args: readonly string[], isFile: (name: string) => boolean): string[] {
  const flags: string[] = [];
  const paths: string[] = [];
  for (const arg of args) {
    const last = flags.at(-1) ?? "";
    const isValue = last.startsWith("--") && takesValue(last.slice(2));
    if (isValue || (/^-(?!-$)/.test(arg) && !isFile(arg))) flags.push(arg);
    else if (arg !== "--") paths.push(arg);
  }
  return [...flags, "--", ...paths];
}

export function parseFlags(args: string[]): Flags {
  checkFlags(args);
  return parseArgs({ args, options: OPTIONS, allowPositionals: true, tokens: true });
}
