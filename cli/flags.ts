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

/** `parseArgs` has its own errors, but they take several lines and suggest nothing. */
function checkFlags(args: string[]): void {
  for (const token of parseArgs({ args, options: OPTIONS, strict: false, tokens: true }).tokens) {
    if (token.kind !== "option") continue;
    const { name, rawName, value, inlineValue } = token;
    if (!Object.hasOwn(OPTIONS, name)) {
      const meant = closeTo(args[token.index]!.replace(/^-+|=.*/g, ""), Object.keys(OPTIONS));
      throw new UsageError(
        `unknown flag ${args[token.index]!.split("=")[0]}; ${meant ? `did you mean --${meant}?` : "see --help"}`,
      );
    }
    const takesValue = OPTIONS[name as keyof typeof OPTIONS].type === "string";
    if (takesValue && (!value || (!inlineValue && /^-./.test(value)))) throw new UsageError(`${rawName} needs a value`);
    if (!takesValue && value !== undefined) throw new UsageError(`${rawName} takes no value`);
  }
}

export function parseFlags(args: string[]): Flags {
  checkFlags(args);
  return parseArgs({ args, options: OPTIONS, allowPositionals: true, tokens: true });
}
