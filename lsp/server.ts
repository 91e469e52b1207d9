import process from "node:process";
import { setImmediate } from "node:timers";
import {
  CodeActionKind,
  type Connection,
  createConnection,
  type InitializeResult,
  TextDocuments,
  TextDocumentSyncKind,
} from "vscode-languageserver";
import { createProtocolConnection, StreamMessageReader, StreamMessageWriter } from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { codeActionsAt } from "./code_actions.ts";
import { Editor } from "./editor.ts";
import { hoverAt } from "./hover.ts";
import { Publisher } from "./publisher.ts";

const INITIALIZED: InitializeResult = {
  serverInfo: { name: "lint-refspecs" },
  capabilities: {
    textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
    codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] },
    hoverProvider: true,
  },
};

/** Once the input has ended, the messages that came before the end get this long to be answered. */
const LAST_ANSWERS_MS = 300;

/** The library's own connection for Node polls the editor's process with signals, which Deno doesn't permit us. */
function connect(exit: (code: number) => void): Connection {
  const reader = new StreamMessageReader(process.stdin);
  const writer = new StreamMessageWriter(process.stdout);
  const watchDog = { shutdownReceived: false, initialize: () => {}, exit };
  const hangUp = (): void => void setTimeout(() => exit(watchDog.shutdownReceived ? 0 : 1), LAST_ANSWERS_MS);
  process.stdin.once("end", hangUp).once("error", hangUp);
  return createConnection((logger) => createProtocolConnection(reader, writer, logger), watchDog);
}

function listen(connection: Connection): void {
  const documents = new TextDocuments(TextDocument);
  const editor = new Editor(documents);
  const publisher = new Publisher(editor, connection);

  connection.onInitialize(({ workspaceFolders, rootUri }) => {
    editor.setFolders(workspaceFolders?.map(({ uri }) => uri) ?? (rootUri ? [rootUri] : []));
    return INITIALIZED;
  });
  documents.onDidChangeContent(({ document }) => publisher.changed(document.uri));
  // Settings, baselines and the git config change on disk without a word, so these moments look at them again.
  documents.onDidOpen(() => publisher.refreshAll());
  documents.onDidSave(() => publisher.refreshAll());
  documents.onDidClose(({ document }) => publisher.closed(document.uri));
  connection.onDidChangeWatchedFiles(() => publisher.refreshAll());

  connection.onCodeAction(async ({ textDocument, range, context }) => {
    const isWanted = context.only?.includes(CodeActionKind.QuickFix) ?? true;
    const analysis = isWanted ? await publisher.current(textDocument.uri) : undefined;
    return analysis ? codeActionsAt(editor, analysis, range) : [];
  });
  connection.onHover(({ textDocument, position }) => {
    const document = editor.snapshot(textDocument.uri);
    return document ? hoverAt(editor, document, position) : null;
  });
  documents.listen(connection);
  connection.listen();
}

/**
 * Speaks the Language Server Protocol on standard input and output. It ends the process itself once the editor is done,
 * since Deno would wait for the open input.
 */
export function serve(): Promise<never> {
  return new Promise(() => listen(connect((code) => setImmediate(() => process.exit(code)))));
}
