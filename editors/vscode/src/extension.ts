// The extension's entry point: it ties the server to the commands and settings that control it.

import * as vscode from "vscode";

import { Results } from "./results";
import { Server } from "./server";

let running: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const results = new Results();
  const server = new Server(context, results.middleware);
  running = server;
  context.subscriptions.push(
    results,
    server.log,
    vscode.commands.registerCommand("hop.restart", () => server.restart()),
    vscode.commands.registerCommand("hop.showLog", () => {
      server.log.show();
    }),
    vscode.workspace.onDidGrantWorkspaceTrust(() => server.restart()),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("hop.server.path")) {
        await server.restart();
      } else if (change.affectsConfiguration("hop")) {
        await server.sendSettings();
      }
    }),
  );
  await server.restart();
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
