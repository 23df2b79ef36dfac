// Starts, stops and restarts the language server.

import * as vscode from "vscode";
import * as lsp from "vscode-languageclient/node";

import { findBinary } from "./binary";

const PROGRAMS = ["hop", "tinybang", "mlart"].flatMap((language) => [
  { language, scheme: "file" },
  { language, scheme: "untitled" },
]);
const DATA = ["json", "jsonc"].map((language) => ({ language, scheme: "file" }));

export class Server {
  readonly log = vscode.window.createOutputChannel("hop", { log: true });
  private client: lsp.LanguageClient | undefined;
  /** Starts and stops wait for each other, so that two quick restarts leave one server. */
  private queue = Promise.resolve();

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly middleware: lsp.Middleware,
  ) {}

  restart(): Promise<void> {
    this.queue = this.stop()
      .then(() => this.start())
      .catch((error: unknown) => void this.offerHelp(error));
    return this.queue;
  }

  stop(): Promise<void> {
    this.queue = this.queue.then(async () => {
      const client = this.client;
      this.client = undefined;
      // A server that has crashed cannot be stopped politely, and need not be.
      await client?.dispose().catch(() => undefined);
    });
    return this.queue;
  }

  async sendSettings(): Promise<void> {
    if (this.client?.isRunning()) {
      const settings = { hop: vscode.workspace.getConfiguration().get("hop") };
      await this.client.sendNotification(lsp.DidChangeConfigurationNotification.type, { settings });
    }
  }

  private async start(): Promise<void> {
    const command = await findBinary(this.context);
    this.log.info(`Starting ${command}`);
    const client = new lsp.LanguageClient(
      "hop",
      "hop",
      { command, args: ["lsp"] },
      {
        documentSelector: PROGRAMS,
        initializationOptions: { showsResults: true },
        outputChannel: this.log,
        middleware: this.middleware,
      },
    );
    client.onDidChangeState(({ newState }) => {
      const isServing = newState === lsp.State.Running;
      void vscode.commands.executeCommand("setContext", "hop.isServing", isServing);
    });
    this.client = client;
    await client.start();
    serveData(client);
  }

  private async offerHelp(error: unknown): Promise<void> {
    const message = error instanceof Error ? error.message : String(error);
    this.log.error(message);
    const choice = await vscode.window.showErrorMessage(message, "Open Setting", "Try Again");
    if (choice === "Open Setting") {
      await vscode.commands.executeCommand("workbench.action.openSettings", "hop.server.path");
    } else if (choice === "Try Again") {
      await this.restart();
    }
  }
}

/**
 * Programs import JSON, so the server needs its unsaved text and can describe its keys. JSON is not in the
 * client's selector, since that would make hop a rival of the editor's own JSON formatter.
 */
function serveData(client: lsp.LanguageClient): void {
  const registerOptions: lsp.TextDocumentChangeRegistrationOptions = {
    documentSelector: DATA,
    syncKind: lsp.TextDocumentSyncKind.Incremental,
  };
  for (const feature of [
    client.getFeature(lsp.DidOpenTextDocumentNotification.method),
    client.getFeature(lsp.DidChangeTextDocumentNotification.method),
    client.getFeature(lsp.DidCloseTextDocumentNotification.method),
    client.getFeature(lsp.HoverRequest.method),
    client.getFeature(lsp.ReferencesRequest.method),
  ]) {
    feature.register({ id: "data", registerOptions });
  }
}
