import { setImmediate } from "node:timers/promises";
import type { Connection, Diagnostic } from "vscode-languageserver";
import { resolve } from "../files/paths.ts";
import { maskSecrets } from "../text/secrets.ts";
import { analyse, type Analysis } from "./analysis.ts";
import { diagnosticsFor } from "./diagnostics.ts";
import type { Editor, Snapshot } from "./editor.ts";

function pathsIn(analysis: Analysis | undefined): string[] {
  if (!analysis) return [];
  const { document, findings } = analysis;
  return [document.path, ...findings.map(({ path }) => resolve(document.root, path))];
}

/**
 * Keeps the editor's diagnostics up to date. There is no delay after an edit: edits that arrive during one run are
 * all answered by the next.
 */
export class Publisher {
  /** The last analysis of each open document, by URI. */
  readonly #analyses = new Map<string, Analysis>();
  /** The documents to lint, the most urgent last. */
  readonly #outdated = new Set<string>();
  #work?: Promise<void>;

  constructor(readonly editor: Editor, readonly connection: Connection) {}

  /** Lints the document first, and then each open one that read it. */
  changed(uri: string): void {
    const path = this.editor.snapshot(uri)?.path;
    if (!path) return;
    const readers = [...this.#analyses].filter(([, { inputs }]) => inputs.has(path)).map(([reader]) => reader);
    this.#schedule([...readers, uri]);
  }

  refreshAll(): void {
    this.#schedule([...this.#analyses.keys()]);
  }

  closed(uri: string): void {
    const last = this.#analyses.get(uri);
    this.#analyses.delete(uri);
    if (last) this.#send({ uri, diagnostics: this.#causedByCallers(last.document.path) });
    this.#publish(pathsIn(last).filter((path) => path !== last?.document.path));
    this.refreshAll();
  }

  /** The analysis of a document as it is now. */
  async current(uri: string): Promise<Analysis | undefined> {
    await this.#work;
    return this.#analyses.get(uri);
  }

  #schedule(uris: readonly string[]): void {
    for (const uri of uris) {
      this.#outdated.delete(uri);
      this.#outdated.add(uri);
    }
    this.#work ??= this.#lintOutdated();
  }

  async #lintOutdated(): Promise<void> {
    do {
      // Lets waiting messages in, so that a run doesn't start on a text that is already old.
      await setImmediate();
      const uri = [...this.#outdated].at(-1);
      if (uri === undefined) break;
      this.#outdated.delete(uri);
      const document = this.editor.snapshot(uri);
      if (document) await this.#lint(document);
    } while (this.#outdated.size > 0);
    this.#work = undefined;
  }

  async #lint(document: Snapshot): Promise<void> {
    const analysis = await analyse(this.editor, document).catch((error): Analysis => (
      { document, findings: [], troubles: [maskSecrets(`lint-refspecs failed: ${error}`)], inputs: new Set() }
    ));
    if (!this.editor.documents.get(document.uri)) return;
    const last = this.#analyses.get(document.uri);
    this.#analyses.set(document.uri, analysis);
    const diagnostics = diagnosticsFor(this.editor, analysis, document.path);
    this.#send({ uri: document.uri, version: document.version, diagnostics });
    this.#publish([...pathsIn(last), ...pathsIn(analysis)]);
  }

  /** Updates those of the files that are not open. An open one has its own run, which includes its callers. */
  #publish(paths: readonly string[]): void {
    for (const path of new Set(paths)) {
      const uri = this.editor.uriOf(path);
      if (!this.editor.documents.get(uri)) this.#send({ uri, diagnostics: this.#causedByCallers(path) });
    }
  }

  #causedByCallers(path: string): Diagnostic[] {
    const all = [...this.#analyses.values()].flatMap((analysis) => diagnosticsFor(this.editor, analysis, path));
    return [...new Map(all.map((one) => [JSON.stringify([one.code, one.range]), one])).values()];
  }

  /** It fails only where the editor has gone, and then the server is about to end. */
  async #send(message: Parameters<Connection["sendDiagnostics"]>[0]): Promise<void> {
    try {
      await this.connection.sendDiagnostics(message);
    } catch {
      this.#outdated.clear();
    }
  }
}
