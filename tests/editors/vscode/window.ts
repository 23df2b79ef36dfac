// What a user does in one VS Code window, and what they see there.

import * as path from "node:path";
import type { Locator, Page, PageScreenshotOptions } from "playwright-core";

const SCREENSHOTS = path.join(import.meta.dirname, "../../../target/screenshots");

export class Window {
  readonly page: Page;
  readonly folder: string;

  constructor(page: Page, folder: string) {
    this.page = page;
    this.folder = folder;
  }

  /** Waits until an element of this kind shows this text. The editor draws its spaces as no-break spaces. */
  async sees(selector: string, text: string): Promise<Locator> {
    const hasText = new RegExp(text.replace(/[^\w\s]/g, "\\$&").replace(/\s+/g, "\\s*"));
    const found = this.page.locator(`${selector}:visible`, { hasText }).first();
    await found.waitFor();
    return found;
  }

  async seesCode(text: string): Promise<void> {
    await this.sees(".editor-instance .view-lines", text);
  }

  async seesError(isThere = true): Promise<void> {
    await this.page.locator(".squiggly-error").first().waitFor({ state: isThere ? "attached" : "detached" });
  }

  async press(...keys: string[]): Promise<void> {
    for (const key of keys) {
      await this.page.keyboard.press(key);
    }
  }

  async type(text: string): Promise<void> {
    await this.page.keyboard.type(text, { delay: 20 });
  }

  async command(title: string): Promise<void> {
    await this.pick(`>${title}`, title);
  }

  async openFile(name: string): Promise<void> {
    await this.pick(path.join(this.folder, name), name);
    await this.sees(".tab.active", name);
  }

  async goTo(line: number, column: number): Promise<void> {
    await this.pick(`:${line}:${column}`, `line ${line}`);
  }

  /** Asks again if need be, since a hover that comes before the server has started shows nothing. */
  async hover(line: number, column: number, text: string): Promise<void> {
    await this.goTo(line, column);
    const ask = setInterval(() => void this.press("Control+k", "Control+i").catch(() => undefined), 1500);
    await this.sees(".monaco-hover", text).finally(() => clearInterval(ask));
  }

  async screenshot(name: string, clip?: PageScreenshotOptions["clip"]): Promise<void> {
    await this.page.screenshot({ path: path.join(SCREENSHOTS, `${name.replace(/\W+/g, "-")}.png`), clip });
  }

  private async pick(query: string, row: string): Promise<void> {
    await this.press("F1");
    await this.page.locator(".quick-input-widget:visible input").first().fill(query);
    await this.sees(".quick-input-list .monaco-list-row.focused", row);
    await this.press("Enter");
  }
}
