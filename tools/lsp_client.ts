// Just enough of an editor to drive the language server, for its tests and its benchmark.
import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { once } from "node:events";
import { pathToFileURL } from "node:url";
import {
  createMessageConnection,
  type MessageConnection,
  type PublishDiagnosticsParams,
  StreamMessageReader,
  StreamMessageWriter,
} from "vscode-languageserver/node";

/** A server that hangs is ended after this long, and all that waits for it fails. */
const LONGEST_SESSION_MS = 120_000;

export class LspClient {
  readonly connection: MessageConnection;
  readonly server: ChildProcessWithoutNullStreams;
  /** The server's exit code. */
  readonly exited: Promise<number | null>;
  /** What was last published, by URI. */
  readonly published: Map<string, PublishDiagnosticsParams> = new Map();
  #version = 0;
  #onPublish?: (params: PublishDiagnosticsParams) => void;

  constructor([program, ...args]: readonly string[], readonly cwd: string, env?: Record<string, string>) {
    this.server = spawn(program!, [...args, "--lsp"], { cwd, env, timeout: LONGEST_SESSION_MS });
    let errors = "";
    this.server.stderr.on("data", (chunk) => errors += chunk);
    const { stdout, stdin } = this.server;
    this.connection = createMessageConnection(new StreamMessageReader(stdout), new StreamMessageWriter(stdin));
    this.connection.onNotification("textDocument/publishDiagnostics", (params: PublishDiagnosticsParams) => {
      this.published.set(params.uri, params);
      this.#onPublish?.(params);
    });
    this.connection.listen();
    this.exited = once(this.server, "close").then(([code]) => {
      if (errors) console.error(errors);
      this.connection.dispose();
      return code;
    });
  }

  async initialize(processId: number | null = null): Promise<unknown> {
    const params = { processId, rootUri: pathToFileURL(this.cwd).href, capabilities: {} };
    const result = await this.connection.sendRequest("initialize", params);
    await this.connection.sendNotification("initialized", {});
    return result;
  }

  /** Like `change`, it returns once the diagnostics of that text have come. */
  open(uri: string, text: string, languageId = ""): Promise<PublishDiagnosticsParams> {
    return this.#edit(uri, "didOpen", (version) => ({ textDocument: { uri, languageId, version, text } }));
  }

  change(uri: string, change: { text: string; range?: unknown }): Promise<PublishDiagnosticsParams> {
    return this.#edit(uri, "didChange", (version) => ({ textDocument: { uri, version }, contentChanges: [change] }));
  }

  #edit(uri: string, method: string, paramsFor: (version: number) => object): Promise<PublishDiagnosticsParams> {
    const version = ++this.#version;
    return new Promise((resolve, reject) => {
      this.#onPublish = (params) => params.uri === uri && params.version === version && resolve(params);
      this.exited.then((code) => reject(new Error(`the server exited ${code}`)));
      this.connection.sendNotification(`textDocument/${method}`, paramsFor(version)).catch(reject);
    });
  }

  async stop(): Promise<number | null> {
    await this.connection.sendRequest("shutdown");
    await this.connection.sendNotification("exit");
    return this.exited;
  }
}
