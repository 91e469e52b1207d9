// What the text of a file says about its calls, without parsing it. These tests may let too much through.

import type { SourceFile } from "../../text/source.ts";
import { mentionsAny } from "../filters.ts";
import { type FileKind, kindByPath, SHELL } from "../kinds.ts";
import type { ProjectFiles } from "../project_files.ts";
import { mayRunTool } from "../tools/mod.ts";
import { TASK_FILES, workspaceManifests } from "./task_files.ts";
import { folderOf, joinPaths } from "./paths.ts";

/** Git as a word or a part of a name, but not in "digit", "GitHub" or ".gitignore". */
const GIT =
  /(?:(?<![a-z])git|Git|(?<![A-Z])GIT|(?:py|node|lib)git)(?![hH]ub|HUB|[lL]ab|LAB|ea\b|ignore|attributes|modules|keep)|\bgh (?:pr checkout|co|repo sync)\b|dulwich|[Rr]ugged/;

/** Whether a file may run git, or a tool that works on the clone. `words` are the project's own names for those. */
export function touchesClone(text: string, words: readonly string[]): boolean {
  return GIT.test(text) || mentionsAny(text, words) || mayRunTool(text);
}

const JOB_FILE = new RegExp(
  [
    String.raw`\.(?:github|gitea|forgejo)/workflows/[^/]+\.ya?ml`,
    String.raw`[^/]*(?:gitlab-ci|pipelines?|\.travis|readthedocs)[^/]*\.ya?ml`,
    String.raw`(?:\.circleci|\.gitlab|\.azure|\.?azure-pipelines|\.?pipelines|\.?ci)/.+\.ya?ml`,
    String.raw`[^/]*jenkinsfile[^/]*`,
  ].map((pattern) => `(?:^|/)${pattern}$`).join("|"),
  "i",
);

/** Whether a CI system may start from a file with this path. */
export function isJobFile(path: string): boolean {
  return JOB_FILE.test(path);
}

/** Whether such a file is read for its calls alone. A program with no git in it is not: there are too many. */
export function mayCall(kind: FileKind, path: string): boolean {
  return kind === SHELL || isJobFile(path) || /^(?:Make|just|JSON)$/.test(kind.name) ||
    /(?:^|\/)(?:action|taskfile[^/]*)\.ya?ml$/i.test(path);
}

/** A run of the characters that paths are made of, with a slash or a dot in it. */
const PATH = /(?<![\w@+.\\/-])[\w@+-]*[./\\][\w@+.\\/-]*/g;
/** A folder that later commands may start from. */
const FOLDER =
  /(?:\b(?:cd|pushd|dir|directory|prefix|cwd|workspace|Directory)|\s-[Cw]|(?:DIR|PATH|ROOT))["']?[ =:(]+["']?(?:\$\{\{[^}]*\}\}\/|\$[({]?\w+[)}]?\/)?([\w@+./-]+)/g;
/** A script that an interpreter is given by its bare name, or a Python module. */
const BARE_NAME = /\b(?:(?:ba|z)?sh|source|python[\d.]*(?: -m)?|ruby|node|include) +([\w.-]+)/g;
/** The files that a Makefile or a pipeline includes by a pattern. */
const PATTERN = /(?<![\w./-])(?:([\w./-]{1,200})\/|(?<=include ))\*+(\.mk|\.make|\.ya?ml)\b/g;
const GO_PACKAGE = /\bgo run (?:-\S+ ){0,9}(\.[\w./-]*)/g;
const WORKSPACE_COMMAND = /\b(?:npm|yarn|pnpm|bun) .{0,200}?(?:workspace|--filter|-[Fw] )/;
const IMPORT_LINE = /^[ \t]*(?:import\b|export .* from |\} from |.*\brequire\().*/gm;
const MOST_FOLDERS = 50;
const MOST_REACHED = 1000;

function matchesIn(text: string, pattern: RegExp): Set<string> {
  return new Set(Array.from(text.matchAll(pattern), (match) => (match[1] ?? match[0]).replaceAll("\\", "/")));
}

/** What a path may name from any of these folders. Its start may be a variable or a checkout's folder, so each tail counts. */
function placesFor(files: ProjectFiles, folders: Iterable<string>, path: string): string[] {
  const names = path.split("/").slice(-10);
  const tails = names.map((_, index) => names.slice(index).join("/")).filter((tail) => /\w/.test(tail));
  return [...folders].flatMap((folder) => tails.flatMap((tail) => joinPaths(folder, tail) ?? []))
    .filter((place) => files.typeOf(place));
}

function findMentions(files: ProjectFiles, file: SourceFile): SourceFile[] {
  const path = files.pathOf(file);
  const isProgram = /\.[cm]?[jt]sx?$/.test(path);
  const text = isProgram ? file.text.replace(IMPORT_LINE, "") : file.text;
  const folders = new Set(["", folderOf(path), folderOf(folderOf(path))]);
  for (const name of matchesIn(text, FOLDER)) {
    for (const place of placesFor(files, ["", folderOf(path)], name)) {
      if (files.typeOf(place) === "folder" && folders.size < MOST_FOLDERS) folders.add(place);
    }
  }
  const names = [
    ...matchesIn(text, PATH),
    ...[...matchesIn(text, BARE_NAME)].flatMap((name) => [name, `${name.replaceAll(".", "/")}.py`]),
    ...Object.values(TASK_FILES).flatMap(({ command, names }) => command.test(text) ? names : []),
  ];
  const places = new Set(names.flatMap((name) => placesFor(files, folders, name)));
  const addAll = (folder: string | undefined, ending: string): void => {
    for (const place of folder && folder !== "." ? placesFor(files, folders, folder) : folders) {
      for (const name of files.list(place)) if (name.endsWith(ending)) places.add(joinPaths(place, name)!);
    }
  };
  for (const [, folder, ending] of text.matchAll(PATTERN)) addAll(folder, ending!);
  for (const folder of matchesIn(text, GO_PACKAGE)) addAll(folder, ".go");
  if (WORKSPACE_COMMAND.test(text)) { for (const manifest of workspaceManifests(files, "")) places.add(manifest); }
  return [...places].flatMap((place) => files.typeOf(place) === "file" ? place : startsOf(place))
    .flatMap((place) => place !== path && isCode(place) && files.open(place) || []);
}

/** The files that run when a folder is named: as an action or a Python package. */
function startsOf(folder: string): string[] {
  return ["action.yml", "action.yaml", "__main__.py"].map((name) => joinPaths(folder, name)!);
}

function isCode(path: string): boolean {
  return kindByPath(path) !== undefined && !/\.(?:md|txt)$/i.test(path);
}

const mentionsByTree = new WeakMap<ProjectFiles, Map<string, readonly SourceFile[]>>();

function mentionedFiles(files: ProjectFiles, file: SourceFile): readonly SourceFile[] {
  const known = mentionsByTree.get(files) ?? mentionsByTree.set(files, new Map()).get(files)!;
  if (!known.has(file.path)) known.set(file.path, findMentions(files, file));
  return known.get(file.path)!;
}

/** The files that a file names, those that they name, and so on. It stops at the first that `isWanted` accepts. */
export function leadsTo(files: ProjectFiles, start: SourceFile, isWanted: (file: SourceFile) => boolean): boolean {
  const reached = new Set(mentionedFiles(files, start));
  for (const file of reached) {
    if (isWanted(file) || reached.size > MOST_REACHED) return true;
    for (const next of mentionedFiles(files, file)) reached.add(next);
  }
  return false;
}

const LOOKS_LIKE_CALL =
  /\.\/|\.(?:sh|bash|zsh|ps1|bat|cmd|py|[cm]?[jt]s|rb|go|mk|ya?ml)\b|\b(?:g?make|MAKE|just|task|npm|yarn|pnpm|bun|deno|node|ruby|go run|run-[sp]|source|(?:ba)?sh|python3?)\b|\b(?:bin|scripts?|tools|hack|ci)\//;

/** Code that comes from a download or a variable, and what a step hands on to the later ones. */
const REACHES_FURTHER =
  /\|\s*(?:ba)?sh\b|\beval\b|^\s*\.\s|\binclude\b|GITHUB_(?:ENV|OUTPUT)|BASH_ENV|##vso|lint-refspecs-ignore/m;

/** Whether running a script or a recipe may change anything that we know, or give a finding. */
export function mayMatter(text: string, words: readonly string[]): boolean {
  return LOOKS_LIKE_CALL.test(text) || REACHES_FURTHER.test(text) || touchesClone(text, words);
}

/** Whether a file with no git of its own may call one that has. */
export function callsIntoGit(files: ProjectFiles, file: SourceFile, words: readonly string[]): boolean {
  return LOOKS_LIKE_CALL.test(file.text) && leadsTo(files, file, ({ text }) => touchesClone(text, words));
}
