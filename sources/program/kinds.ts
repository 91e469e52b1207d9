import { mayRunGit } from "../filters.ts";
import type { FileKind } from "../kinds.ts";
import {
  isBundle,
  isGeneratedGo,
  mayRunGitInGo,
  mayRunGitInGroovy,
  mayRunGitInPowerShell,
  mayRunGitInProgram,
  mayRunGitInRuby,
} from "./filters.ts";
import type { Language } from "./syntax.ts";

export interface ProgramKind extends FileKind {
  readonly language: Language;
}

const KINDS: readonly Omit<ProgramKind, "load">[] = [
  {
    name: "JavaScript",
    language: "javascript",
    extensions: ["js", "mjs", "cjs", "jsx", "ts", "mts", "cts", "tsx"],
    content: /^#![^\n]*[/ ](?:node|deno|bun|zx|tsx|ts-node)\b/,
    filter: mayRunGitInProgram,
    isGenerated: isBundle,
  },
  {
    name: "Python",
    language: "python",
    extensions: ["py", "pyw"],
    content: /^#![^\n]*[/ ](?:python[\d.]*|uv run)\b/,
    filter: mayRunGitInProgram,
  },
  {
    name: "Ruby",
    language: "ruby",
    extensions: ["rb", "rake", "thor"],
    path: /(?:^|\/)(?:[Rr]ake|Fast|Cap|Thor|Danger)file$/,
    content: /^#![^\n]*[/ ]j?ruby[\d.]*\b/,
    filter: mayRunGitInRuby,
  },
  { name: "Go", language: "go", extensions: ["go"], filter: mayRunGitInGo, isGenerated: isGeneratedGo },
  {
    name: "PowerShell",
    language: "powershell",
    extensions: ["ps1", "psm1"],
    content: /^#![^\n]*[/ ]pwsh\b/,
    filter: mayRunGitInPowerShell,
  },
  { name: "batch", language: "batch", extensions: ["bat", "cmd"], filter: mayRunGit },
  {
    name: "Groovy",
    language: "groovy",
    extensions: ["groovy", "gradle", "jenkinsfile", "jenkins"],
    path: /(?:^|\/)jenkinsfile[^/]*$/i,
    filter: mayRunGitInGroovy,
  },
];

export const PROGRAM_KINDS: readonly ProgramKind[] = KINDS.map((kind) => ({
  ...kind,
  load: async () => (await import("./readers.ts")).readerFor(kind.language),
}));
