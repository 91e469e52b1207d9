import type { SourceFile } from "../text/source.ts";
import { mayRunGit } from "./filters.ts";
import { PROGRAM_KINDS } from "./program/kinds.ts";
import type { Reader, Reading } from "./reading.ts";
import { readShellScript } from "./shell/mod.ts";
import { TASK_KINDS } from "./tasks/kinds.ts";
import { mayRunGitInYaml } from "./yaml/filter.ts";

/** A kind of file that we can read. */
export interface FileKind {
  readonly name: string;
  /** Extensions in lower case. */
  readonly extensions?: readonly string[];
  /** Matches a path with `/`, whatever its extension. */
  readonly path?: RegExp;
  /** Matches the start of a file whose name says nothing. */
  readonly content?: RegExp;
  /** A file that fails this has no findings, and is never parsed. */
  readonly filter: (text: string, wordsForGit: readonly string[]) => boolean;
  /** A walk passes over such a file. */
  readonly isGenerated?: (text: string, path: string) => boolean;
  readonly load: () => Reader | Promise<Reader>;
}

export const SHELL: FileKind = {
  name: "shell",
  extensions: ["sh", "bash", "zsh", "ksh", "dash", "zsh-theme", "command"],
  path:
    /(?:^|\/)(?:(?:\.|dot[_-])(?:(?:ba|z|k)shrc|z?profile|bash_\w+|zshenv|zlog(?:in|out)|aliases|functions|envrc)(?:\.local)?|(?:ba|z)shrc|PKGBUILD)(?:\.symlink)?$/,
  content: /^#![^\n]*[/ ](?:ba|z|da|k|a)?sh\b|^#compdef\b/,
  filter: mayRunGit,
  load: () => readShellScript,
};

export const GIT_CONFIG: FileKind = {
  name: "git config",
  extensions: ["gitconfig"],
  path:
    /(?:^|\/)(?:[._]?|dot[_-])git_?config(?:[._-](?!(?:md|py|[jt]s|sh|go|rb|rs|json|ya?ml|[ch]|ps1|html)$)[^/]*)?$|(?:^|\/)[^/]*git\/config(?:\.worktree)?$/i,
  content:
    /^[ \t]*\[(?:(?:remote|branch) "|(?:alias|push|fetch|pull|include)\]|includeif ")|^[ \t]*\[core\]\s+(?:repositoryformatversion|bare)\b/im,
  filter: () => true,
  load: async () => (await import("./git_config.ts")).readConfigText,
};

const RUNBOOK_NAME = [
  "releasing|publishing|maintaining|(?:[\\w-]*[_-])?runbook",
  "release(?:[_-]?(?:process|checklist|procedures?|guide|steps|instructions|howto|management|workflow))?",
  "(?:how[_-]?to|(?:making|cutting|creating|make|cut|create)(?:[_-]a)?(?:[_-]new)?)[_-]?releases?",
].join("|");

/** Markdown whose shell blocks people paste into a terminal. Other Markdown files often show what not to do. */
export const RUNBOOK: FileKind = {
  name: "runbook",
  path: new RegExp(String.raw`(?:^|/)(?:${RUNBOOK_NAME})\.(?:md|markdown)$`, "i"),
  filter: mayRunGit,
  load: async () => (await import("./markdown.ts")).readRunbook,
};

/** In order of precedence. A new kind of file is one entry here, and its reader. */
export const KINDS: readonly FileKind[] = [
  SHELL,
  {
    name: "YAML",
    extensions: ["yml", "yaml"],
    filter: mayRunGitInYaml,
    load: async () => (await import("./yaml/mod.ts")).readYaml,
  },
  ...PROGRAM_KINDS,
  ...TASK_KINDS,
  GIT_CONFIG,
];

const LEGACY_REMOTE: FileKind = {
  name: "legacy remote",
  filter: () => true,
  load: async () => (await import("./git_config.ts")).readLegacyRemote,
};

/** Documents, data, media and languages that we don't read. A file with any other extension may have a shebang. */
const NEVER_READ = new Set(
  `mdx rst adoc html htm xml xsd svg css scss less json jsonl json5 lock sum mod toml csv tsv po pot map
  snap patch diff log sample png jpg jpeg gif ico webp bmp pdf woff woff2 ttf otf eot zip gz tgz bz2 xz tar jar war exe
  dll so a o class pyc wasm mp3 mp4 wav c h cc cpp hpp cxx cs csproj sln props targets resx razor cshtml go rs java kt
  kts gradle scala swift m rb php pl pm lua dart vue svelte sql proto tf tsp bicep ipynb hs ex exs erl el vim tex
  pem crt key gitignore gitattributes dockerignore editorconfig apk`.split(/\s+/),
);

const BY_EXTENSION = new Map(
  KINDS.flatMap((kind) => kind.extensions?.map((extension) => [extension, kind] as const) ?? []),
);
const HOOK = /(?:^|\/)(?:\.husky|\.?githooks|\.git\/hooks)\/[^./]+$/;
/** A file that is only ever sourced has no shebang, but it defines functions or names its shell. */
const SHELL_LIBRARY = /^\w+\(\) ?\{$|^# shellcheck shell=|\b(?:ft|filetype)=(?:ba|z)?sh\b/m;
const SPECIAL_NAME = /file|rc\b|config|package\.json|deno\.json|bash_|zsh|zlog|aliases|functions|PKGBUILD/i;

/** The kind of a file by its path alone; "by content" where only its first lines can tell. */
export function kindByPath(path: string): FileKind | "by content" | undefined {
  const name = path.slice(path.lastIndexOf("/") + 1);
  const dot = name.lastIndexOf(".");
  const extension = dot < 0 ? "" : name.slice(dot + 1).toLowerCase();
  const byExtension = BY_EXTENSION.get(extension);
  if (byExtension) return byExtension;
  if (/\.git\/(?:remotes|branches)\/[^/]+$/.test(path)) return LEGACY_REMOTE;
  if (/^(?:md|markdown)$/.test(extension)) return RUNBOOK.path!.test(path) ? RUNBOOK : undefined;
  if (NEVER_READ.has(extension) && extension !== "json") return undefined;
  const byName = SPECIAL_NAME.test(name) ? KINDS.find((kind) => kind.path?.test(path)) : undefined;
  return byName ?? (extension === "json" ? undefined : "by content");
}

/** The kind of a file whose name says nothing. A hook with no shebang is run by the shell. */
export function kindByContent(path: string, text: string): FileKind | undefined {
  const hasShebang = text.startsWith("#!") || text.startsWith("#compdef");
  if (hasShebang) return KINDS.find((kind) => kind !== GIT_CONFIG && kind.content?.test(text.slice(0, 200)));
  if (HOOK.test(path) || (!/\.[^/]*$/.test(path) && SHELL_LIBRARY.test(text))) return SHELL;
  // Mercurial's config has an [alias] section too, and prose may quote a config.
  const opensAsConfig = /^(?:\s*[#;].*\n)*\s*\[/.test(text) && !/hgrc|mercurial/i.test(path);
  return opensAsConfig && GIT_CONFIG.content!.test(text) ? GIT_CONFIG : undefined;
}

/** Reads a file with its kind's reader. */
export async function readAs(kind: FileKind, file: SourceFile, reading: Reading): Promise<void> {
  await (await kind.load())(file, reading);
}
