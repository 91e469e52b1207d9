import { mayRunGit } from "../filters.ts";
import type { FileKind } from "../kinds.ts";
import { isBundle, mayRunGitInProgram } from "./filters.ts";
import type { Language } from "./syntax.ts";

const programs = () => import("./readers.ts");

export interface ProgramKind extends FileKind {
  readonly language: Language;
}

export const PROGRAM_KINDS: readonly ProgramKind[] = [
  {
    name: "JavaScript",
    language: "javascript",
    extensions: ["js", "mjs", "cjs", "jsx", "ts", "mts", "cts", "tsx"],
    content: /^#![^\n]*[/ ](?:node|deno|bun|zx|tsx|ts-node)\b/,
    filter: mayRunGitInProgram,
    isGenerated: isBundle,
    load: async () => (await programs()).readJavaScript,
  },
  {
    name: "Python",
    language: "python",
    extensions: ["py", "pyw"],
    content: /^#![^\n]*[/ ](?:python[\d.]*|uv run)\b/,
    filter: mayRunGitInProgram,
    load: async () => (await programs()).readPython,
  },
  {
    name: "PowerShell",
    language: "powershell",
    extensions: ["ps1", "psm1"],
    content: /^#![^\n]*[/ ]pwsh\b/,
    filter: mayRunGit,
    load: async () => (await programs()).readPowerShell,
  },
  {
    name: "batch",
    language: "batch",
    extensions: ["bat", "cmd"],
    filter: mayRunGit,
    load: async () => (await programs()).readBatch,
  },
  {
    name: "Groovy",
    language: "groovy",
    extensions: ["groovy", "jenkinsfile", "jenkins"],
    path: /(?:^|\/)jenkinsfile[^/]*$/i,
    filter: mayRunGit,
    load: async () => (await programs()).readGroovy,
  },
];
