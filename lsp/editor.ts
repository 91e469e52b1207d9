import { fileURLToPath, pathToFileURL } from "node:url";
import type { TextDocuments } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { host } from "../files/host.ts";
import { dirname, isInside, join, resolve } from "../files/paths.ts";
import { findRepository } from "../files/repository.ts";
import { DISK, type Tree, withOverlay } from "../files/tree.ts";
import { FileCache } from "../lint/file_cache.ts";

/** An open document as it was at one moment. */
export interface Snapshot {
  readonly uri: string;
  readonly version: number;
  /** For a document that was never saved, a name in the first workspace folder. */
  readonly path: string;
  /** The folder that paths in messages start from. */
  readonly root: string;
  readonly text: string;
  /** The editor takes it for a shell script, whatever its name and first line. */
  readonly isShell: boolean;
}

const SHELL_LANGUAGES = ["sh", "bash", "zsh", "shellscript"];

/** What an unsaved document's name ends in, by the protocol's name for its language. */
const EXTENSIONS = new Map([
  ...SHELL_LANGUAGES.map((language) => [language, "sh"] as const),
  ["yaml", "yml"],
  ["javascript", "js"],
  ["typescript", "ts"],
  ["python", "py"],
  ["ruby", "rb"],
  ["go", "go"],
  ["groovy", "groovy"],
  ["powershell", "ps1"],
  ["bat", "bat"],
  ["makefile", "mk"],
  ["dockerfile", "dockerfile"],
]);

function pathOfUri(uri: string): string | undefined {
  try {
    return resolve(fileURLToPath(uri));
  } catch {
    return undefined;
  }
}

/** The editor's folders and open documents, by path. */
export class Editor {
  readonly cache: FileCache = new FileCache();
  #folders: readonly string[] = [];

  constructor(readonly documents: TextDocuments<TextDocument>) {}

  setFolders(uris: readonly string[]): void {
    this.#folders = uris.flatMap((uri) => pathOfUri(uri) ?? []);
  }

  /** Undefined for a document that is closed, or that is no file, such as the old side of a diff. */
  snapshot(uri: string): Snapshot | undefined {
    const document = this.documents.get(uri);
    const path = document && this.#pathOf(document);
    if (!document || !path) return undefined;
    const root = findRepository(dirname(path))?.root ?? this.#folders.find((folder) => isInside(folder, path));
    const { version, languageId } = document;
    const isShell = SHELL_LANGUAGES.includes(languageId);
    return { uri, version, path, root: root ?? dirname(path), text: document.getText(), isShell };
  }

  /** The disk, with the open documents and then `drafts` in the place of their files. */
  tree(drafts: ReadonlyMap<string, string> = new Map()): Tree {
    const open = this.documents.all().flatMap((document) => {
      const path = this.#pathOf(document);
      return path ? [[path, document.getText()] as const] : [];
    });
    return withOverlay(DISK, new Map([...open, ...drafts]));
  }

  /** An open file keeps the editor's own spelling of its URI. */
  uriOf(path: string): string {
    return this.documents.all().find((document) => this.#pathOf(document) === path)?.uri ?? pathToFileURL(path).href;
  }

  #pathOf({ uri, languageId }: TextDocument): string | undefined {
    if (!uri.startsWith("untitled:")) return pathOfUri(uri);
    const extension = EXTENSIONS.get(languageId);
    return extension && join(this.#folders[0] ?? host.cwd(), `${uri.replace(/\W/g, "-")}.${extension}`);
  }
}
