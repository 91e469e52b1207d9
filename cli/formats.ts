import { toResult } from "../lint/result.ts";
import type { Run } from "../lint/types.ts";
import type { Paint } from "../report/paint.ts";
import { printableJson } from "../report/printable.ts";
import { formatConcise, formatText, type TextOptions } from "../report/text.ts";
import { RULES } from "../rules/mod.ts";
import { VERSION } from "./version.ts";

/** A new format is one file in `report/`, and one entry here. */
export const FORMATS = {
  text: formatText,
  concise: formatConcise,
  json: (run) => printableJson(toResult(run)),
  sarif: async (run) => (await import("../report/sarif.ts")).formatSarif(run, RULES, VERSION),
  github: async (run) => (await import("../report/github.ts")).formatGithub(run),
  gitlab: async (run) => (await import("../report/gitlab.ts")).formatGitlab(run),
} satisfies Record<string, (run: Run, paint: Paint, options: TextOptions) => string | Promise<string>>;
