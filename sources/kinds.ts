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
  extensions: [
    "sh",
    "bash",
    "zsh",
    "ksh",
    "dash",
    "zsh-theme",
    "zsh-template",
    "zshrc",
    "bashrc",
    "command",
    "bats",
    "ebuild",
    "eclass",
  ],
  path:
    /(?:^|\/)(?:(?:\.|dot[_-])(?:(?:ba|z|k)shrc|z?profile|bash_\w+|zshenv|zlog(?:in|out)|aliases|functions|envrc)(?:\.local)?|(?:ba|z)shrc|PKGBUILD)(?:\.symlink)?$/,
  content: /^#![^\n]*[/ @](?:(?:ba|z|da|k|mk|a)?sh|bats|shell)\b|^#(?:compdef|autoload)\b/i,
  filter: mayRunGit,
  load: () => readShellScript,
};

/** A section, and a key in it, that only git has. */
function setting(section: string, key: string): string {
  return String.raw`^[ \t]*\[${section}\][^[]{0,2000}?(?<=[\s\]])(?:${key})`;
}

const GIT_SETTINGS = [
  setting('remote "[^"]*"', String.raw`(?:url|pushurl|fetch|push|mirror|prune\w*|tagopt)\b`),
  setting('branch "[^"]*"', String.raw`(?:remote|merge|rebase|pushremote)\b`),
  setting(
    "(?:push|fetch|pull)",
    String.raw`(?:default|followtags|autosetupremote|prune\w*|rebase|ff|all|recursesubmodules)\b`,
  ),
  setting("core", String.raw`(?:repositoryformatversion|bare|excludesfile|autocrlf)\b`),
  setting("include", String.raw`path\s*=`),
  setting("alias", String.raw`=\s*"?(?:!.*\bgit\b|(?:push|fetch|pull|checkout|commit|rebase)\b)`),
  String.raw`^[ \t]*\[includeif "(?:gitdir|onbranch|hasconfig)`,
];

export const GIT_CONFIG: FileKind = {
  name: "git config",
  extensions: ["gitconfig"],
  path:
    /(?:^|\/)(?:[._]?|dot[_-])git_?config(?:[._-](?!(?:md|py|[jt]s|sh|go|rb|rs|json|ya?ml|[ch]|ps1|html)$)[^/]*)?$|(?:^|\/)[^/]*git\/config(?:\.worktree)?$/i,
  content: new RegExp(GIT_SETTINGS.join("|"), "im"),
  filter: () => true,
  load: async () => (await import("./git_config.ts")).readConfigText,
};

const RUNBOOK_NAME = [
  "releasing(?:[_-][\\w-]+)?|publishing|maintaining|(?:[\\w-]*[_-])?runbook",
  "(?:[a-z]+[_-])?release(?:[_-]?(?:process|checklist|procedures?|guide|steps|instructions|howto|management|workflow|setup|rollback|strategy|flow))?",
  "(?:how[_-]?to|(?:making|cutting|creating|make|cut|create)(?:[_-]a)?(?:[_-]new)?)[_-]?releases?",
].join("|");

/** Markdown whose shell blocks people paste into a terminal. Other Markdown files often show what not to do. */
export const RUNBOOK: FileKind = {
  name: "runbook",
  path: new RegExp(String.raw`(?:^|/)(?:${RUNBOOK_NAME})(?:/README|/SKILL)?\.(?:md|markdown)$`, "i"),
  filter: mayRunGit,
  load: async () => (await import("./markdown.ts")).readRunbook,
};

/** In order of precedence. A new kind of file is one entry here, and its reader. */
export const KINDS: readonly FileKind[] = [
  SHELL,
  {
    name: "fish",
    extensions: ["fish"],
    content: /^#![^\n]*[/ ]fish\b/,
    filter: mayRunGit,
    load: async () => (await import("./shell/fish.ts")).readFish,
  },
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
  dll so a o class pyc wasm mp3 mp4 wav c h cc cpp hpp cxx cs csproj sln props targets resx razor cshtml rs java kt
  kts scala swift m php pl pm lua dart vue svelte sql proto tf tsp bicep ipynb hs ex exs erl el vim tex
  pem crt key gitignore gitattributes dockerignore editorconfig apk`.split(/\s+/),
);

const BY_EXTENSION = new Map(
  KINDS.flatMap((kind) => kind.extensions?.map((extension) => [extension, kind] as const) ?? []),
);
const HOOK = /(?:^|\/)(?:\.husky|\.?githooks|\.git\/hooks)\/[^./]+$/;
/** A file that is only ever sourced or autoloaded has no shebang, but it defines functions or names its shell. */
const SHELL_LIBRARY = new RegExp(
  [
    String.raw`^(?:[\w:.-]+ ?\(\)|function [\w:.-]+(?: ?\(\))?)\s?\{(?:$| .*\}$)`,
    String.raw`^# shellcheck shell=|\b(?:ft|filetype|mode)[=:] ?(?:ba|z)?sh\b`,
    String
      .raw`^[ \t]*(?:(?:builtin )?emulate -\w+ zsh\b|setopt \w|(?:local|typeset)(?: -\w+)? \w+(?:=|$)|alias [\w-]+=["'])`,
  ].join("|"),
  "m",
);
const AUTOLOADED =
  /(?:^|\/)(?:[^/]*zsh[^/]*\/(?:[^/]+\/)*(?:functions|autoload)|\.?zfunc(?:tions|s)?|site-functions)\/[^./]+$/;
const SHELL_TEMPLATE = /\.(?:ba|z)?sh\.(?:in|tmpl|tpl|template|j2|jinja2?|erb|tt|inc|example|dist|symlink)$/i;
/** A Python script whose first lines are a string to Python, and tell the shell which Python to start. */
const STARTS_PYTHON = /^#!.*\n(?:#.*\n|\n){0,20}(?:"""|'''|"exec" .*python)/;
const PROSE_FILE = /(?:^|\/)(?:README|INSTALL|CHANGE\w*|NEWS|TODO|NOTES|FAQ|HACKING|CONTRIBUTING)[^/]*$/i;
const SPECIAL_NAME = /file|rc\b|config|package\.json|deno\.json|bash_|zsh|zlog|aliases|functions|PKGBUILD/i;

/** The kind of a file by its path alone; "by content" where only its first lines can tell. */
export function kindByPath(path: string): FileKind | "by content" | undefined {
  const name = path.slice(path.lastIndexOf("/") + 1);
  const dot = name.lastIndexOf(".");
  const extension = dot < 0 ? "" : name.slice(dot + 1).toLowerCase();
  const byExtension = BY_EXTENSION.get(extension);
  if (byExtension) return byExtension;
  if (SHELL_TEMPLATE.test(name)) return SHELL;
  if (/\.git\/(?:remotes|branches)\/[^/]+$/.test(path)) return LEGACY_REMOTE;
  if (/^(?:md|markdown)$/.test(extension)) return RUNBOOK.path!.test(path) ? RUNBOOK : undefined;
  if (NEVER_READ.has(extension) && extension !== "json") return undefined;
  const byName = SPECIAL_NAME.test(name) ? KINDS.find((kind) => kind.path?.test(path)) : undefined;
  return byName ?? (extension === "json" ? undefined : "by content");
}

/** The kind of a file whose name says nothing. A hook with no shebang is run by the shell. */
export function kindByContent(path: string, text: string): FileKind | undefined {
  const hasShebang = /^#(?:!|compdef|autoload)/.test(text);
  if (hasShebang && STARTS_PYTHON.test(text)) return BY_EXTENSION.get("py");
  if (hasShebang) return KINDS.find((kind) => kind !== GIT_CONFIG && kind.content?.test(text.slice(0, 200)));
  const mayBeSourced = /(?:^|\/)\.?[^./]+(?:\.(?:lib|subr|conf))?$/.test(path) && !PROSE_FILE.test(path) &&
    !text.startsWith("<?");
  if (HOOK.test(path) || AUTOLOADED.test(path) || (mayBeSourced && SHELL_LIBRARY.test(text))) return SHELL;
  return isGitConfig(path, text) ? GIT_CONFIG : undefined;
}

/** Many programs have ini files with an `[include]` or an `[alias]` section, and prose may quote a config. */
function isGitConfig(path: string, text: string): boolean {
  const opensAsConfig = /^(?:\s*[#;].*\n)*\s*\[/.test(text) && !/hgrc|mercurial/i.test(path);
  return opensAsConfig && GIT_CONFIG.content!.test(text);
}

/** Reads a file with its kind's reader, and then the commands that the reader missed. */
export async function readAs(kind: FileKind, file: SourceFile, reading: Reading): Promise<void> {
  await (await kind.load())(file, reading);
  const lookAlikes = reading.lookAlikesIn(file);
  for (const { span } of reading.transfers) if (span.file === file) lookAlikes.settle(span);
  const { open } = lookAlikes;
  if (open.length > 0) (await import("./net.ts")).readStrayCommands(open, reading);
}
