// Finds the server's binary.

import { constants } from "node:fs";
import { access, stat } from "node:fs/promises";
import { homedir } from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";

const EXTENSION = process.platform === "win32" ? ".exe" : "";

/** The path of the binary. Throws a sentence for the user if there is none. */
export async function findBinary(context: vscode.ExtensionContext): Promise<string> {
  // In an untrusted workspace VS Code withholds the workspace's value: see `restrictedConfigurations`.
  const chosen = vscode.workspace.getConfiguration("hop").get("server.path", "").trim();
  const name = `hop${EXTENSION}`;
  const candidates = chosen ? meanings(chosen) : [context.asAbsolutePath(`server/${name}`), ...onPath(name)];
  for (const candidate of candidates) {
    if (await isExecutable(candidate)) {
      return candidate;
    }
  }
  throw new Error(
    chosen
      ? `The setting hop.server.path is ${JSON.stringify(chosen)}, but no program is there.`
      : "The hop binary was not found. Install it on your PATH, or give its place in the setting hop.server.path.",
  );
}

function meanings(setting: string): string[] {
  const expanded = setting.replace(/^~(?=[/\\])/, homedir).replace(/^\$\{workspaceFolder\}/, ".");
  if (path.isAbsolute(expanded)) {
    return [expanded, expanded + EXTENSION];
  }
  if (path.basename(expanded) === expanded) {
    return onPath(expanded);
  }
  // Even the user's own relative path must not run what an untrusted folder holds.
  const folder = vscode.workspace.isTrusted ? vscode.workspace.workspaceFolders?.[0] : undefined;
  return folder ? meanings(path.resolve(folder.uri.fsPath, expanded)) : [];
}

/** An editor started from a desktop often lacks Cargo's folder in its PATH. Relative entries are not searched. */
function onPath(name: string): string[] {
  const folders = [...(process.env.PATH ?? "").split(path.delimiter), path.join(homedir(), ".cargo", "bin")];
  return folders.filter((folder) => path.isAbsolute(folder)).flatMap((folder) => meanings(path.join(folder, name)));
}

async function isExecutable(file: string): Promise<boolean> {
  try {
    await access(file, constants.X_OK);
    return (await stat(file)).isFile();
  } catch {
    return false;
  }
}
