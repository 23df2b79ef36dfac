// Starts a real VS Code workbench, in a browser and with a throwaway profile, that has the release's extension.

import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";
import { createInterface } from "node:readline";
import { type Browser, chromium } from "playwright-core";

import { Window } from "./window.ts";

const SETTINGS = {
  "breadcrumbs.enabled": false,
  "chat.disableAIFeatures": true,
  "editor.hover.above": false,
  "editor.lightbulb.enabled": "off",
  "editor.minimap.enabled": false,
  "extensions.autoCheckUpdates": false,
  "files.autoSave": "off",
  "files.hotExit": "off",
  "json.schemaDownload.enable": false,
  "remote.autoForwardPorts": false,
  "security.workspace.trust.startupPrompt": "never",
  "telemetry.telemetryLevel": "off",
  "workbench.colorTheme": "Dark Modern",
  "workbench.enableExperiments": false,
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.startupEditor": "none",
};

function required(variable: string): string {
  const value = process.env[variable];
  if (!value) {
    throw new Error(`${variable} is not set: use tests/editors/run`);
  }
  return value;
}

export class Workbench {
  private readonly home = fs.mkdtempSync(path.join(tmpdir(), "hop-vscode-"));
  private server: ChildProcess | undefined;
  private browser: Browser | undefined;
  private address = "";

  /** No `hop` is on the PATH, so the server that answers is the one inside the extension. */
  async start(): Promise<void> {
    const profile = path.join(this.home, "profile");
    fs.mkdirSync(path.join(profile, "User"), { recursive: true });
    fs.writeFileSync(path.join(profile, "User", "settings.json"), JSON.stringify(SETTINGS));
    const env = { HOME: this.home, TMPDIR: this.home, PATH: "/usr/bin:/bin", EXTENSIONS_GALLERY: "{}" };
    const entry = path.join(required("HOP_TOOLS"), "vscode/code-server/out/node/entry.js");
    const common = [entry, "--user-data-dir", profile, "--disable-telemetry", "--disable-update-check"];
    const vsix = path.join(required("HOP_RELEASE"), "hop.vsix");
    execFileSync(process.execPath, [...common, "--install-extension", vsix], { env });

    const listen = ["--bind-addr", "127.0.0.1:0", "--auth", "none", "--disable-proxy"];
    const server = spawn(process.execPath, [...common, ...listen], { env, detached: true, stdio: "pipe" });
    this.server = server;
    server.stderr.resume();
    for await (const line of createInterface(server.stdout)) {
      this.address = /listening on (http\S+)/.exec(line)?.[1] ?? "";
      if (this.address) {
        break;
      }
    }
    server.stdout.resume();
    this.browser = await chromium.launch({
      executablePath: process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim(),
      args: ["--disable-gpu", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
    });
  }

  /** A new copy of the test project. */
  project(): string {
    const folder = path.join(fs.mkdtempSync(path.join(this.home, "project-")), "kitchen");
    fs.cpSync(path.join(import.meta.dirname, "../project"), folder, { recursive: true });
    return folder;
  }

  /** Opens a file of `folder` in a new window: with that folder as its untrusted workspace, or alone. */
  async open(folder: string, file: string, how: "in its folder" | "alone"): Promise<Window> {
    if (!this.browser) {
      throw new Error("the workbench did not start");
    }
    const url = new URL(this.address);
    url.search = new URLSearchParams(how === "alone" ? { ew: "true" } : { folder }).toString();
    url.searchParams.set("payload", JSON.stringify([["openFile", `vscode-remote://${url.host}${folder}/${file}`]]));
    const viewport = { width: 1100, height: 620 };
    const page = await this.browser.newPage({ viewport, deviceScaleFactor: 1.5, locale: "en-US" });
    page.setDefaultTimeout(60_000);
    await page.goto(url.href);
    return new Window(page, folder);
  }

  async stop(): Promise<void> {
    await this.browser?.close();
    if (this.server?.pid) {
      // Its group holds the extension hosts and their language servers.
      process.kill(-this.server.pid, "SIGKILL");
    }
    fs.rmSync(this.home, { recursive: true, force: true, maxRetries: 10 });
  }
}
