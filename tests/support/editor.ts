import { pathToFileURL } from "node:url";
import { LspClient } from "../../tools/lsp_client.ts";
import { CLI, ENVIRONMENT, type Sandbox } from "./sandbox.ts";

/** A language server that runs in a sandbox, addressed by file name. Declare it with `await using`. */
export class TestEditor {
  readonly client: LspClient;
  /** The text of each open file. */
  readonly texts = new Map<string, string>();

  constructor(readonly box: Sandbox, command = CLI) {
    this.client = new LspClient(command, box.root, ENVIRONMENT);
  }

  static async start(box: Sandbox, command = CLI) {
    const editor = new TestEditor(box, command);
    await editor.client.initialize(Deno.pid);
    return editor;
  }

  uri(name: string) {
    return name.startsWith("untitled:") ? name : pathToFileURL(this.box.path(name)).href;
  }

  /** Opens the file or replaces its text, and returns its diagnostics. */
  async type(name: string, text: string, languageId = "") {
    const isOpen = this.texts.has(name);
    this.texts.set(name, text);
    const uri = this.uri(name);
    return (await (isOpen ? this.client.change(uri, { text }) : this.client.open(uri, text, languageId))).diagnostics;
  }

  notify(method: string, name: string) {
    if (method === "didClose") this.texts.delete(name);
    return this.client.connection.sendNotification(`textDocument/${method}`, { textDocument: { uri: this.uri(name) } });
  }

  request(method: string, name: string, params: object) {
    const textDocument = { uri: this.uri(name) };
    return this.client.connection.sendRequest(`textDocument/${method}`, { textDocument, ...params });
  }

  actions(name: string, range: object) {
    return this.request("codeAction", name, { range, context: { diagnostics: [] } });
  }

  /** What the editor shows for a file once the server is idle: a request for actions waits for that. */
  async shown(name: string) {
    const nowhere = { line: 1e6, character: 0 };
    await this.actions(name, { start: nowhere, end: nowhere });
    return this.client.published.get(this.uri(name))?.diagnostics ?? [];
  }

  async [Symbol.asyncDispose]() {
    if (this.client.server.exitCode === null) await this.client.stop();
  }
}
