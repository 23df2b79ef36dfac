// Uses the extension and its server in a real VS Code, as a user would. `tests/editors/run` starts it.

import assert from "node:assert/strict";
import * as fs from "node:fs";
import * as path from "node:path";
import { after, before, type TestContext, test } from "node:test";

import type { Window } from "./window.ts";
import { Workbench } from "./workbench.ts";

const MENU_TYPE = "cost :: A -> Int where A = [both A A] | [dish {price: Int}]";

const workbench = new Workbench();
before(() => workbench.start());
after(() => workbench.stop());

/** One thing that the user does in a window. It leaves a screenshot, whether it passes or not. */
async function step(context: TestContext, window: Window, title: string, body: () => Promise<unknown>): Promise<void> {
  await context.test(title, async () => {
    await body().finally(() => window.screenshot(title));
  });
  await window.press("Escape", "Escape");
}

test("a file outside any project", async (context) => {
  const window = await workbench.open(workbench.project(), "menu.hop", "alone");
  await step(context, window, "hover shows a recursive type", async () => {
    await window.seesError();
    await window.hover(9, 2, MENU_TYPE);
    await window.sees(".monaco-hover", "however deeply its courses nest");
    await window.sees(".codelens-decoration a", "Run");
    // The README's picture, `docs/hover.png`, is a copy of this one.
    await window.screenshot("hover", { x: 54, y: 36, width: 1025, height: 345 });
  });
  await step(context, window, "an error shows its trace", () => window.hover(4, 13, "menu.hop(2, 8)"));
  await step(context, window, "a quick fix mends a misspelt field", async () => {
    await window.goTo(4, 13);
    await window.press("Control+.");
    await window.sees(".action-widget .monaco-list-row.focused", "price");
    await window.press("Enter");
    await window.seesCode("soup.price / 10");
    await window.seesError(false);
  });
  await step(context, window, "a term runs from its lens", async () => {
    await (await window.sees(".codelens-decoration a", "Run")).click();
    await window.sees(".codelens-decoration", "= 11");
  });
  await step(context, window, "renaming a field follows the flow", async () => {
    await window.goTo(2, 30);
    await window.press("F2");
    await window.page.locator(".rename-box input:focus").fill("euros");
    await window.press("Enter");
    await window.seesCode("d.euros");
    await window.seesCode("euros = 5");
  });
  await step(context, window, "completion offers exactly the fields", async () => {
    await window.press("Control+End");
    await window.type("tart.");
    await window.sees(".suggest-widget .monaco-list-row", "euros");
    const offered = await window.page.locator(".suggest-widget .label-name").allInnerTexts();
    assert.deepEqual(offered, ["euros", "name"]);
  });
  await step(context, window, "a term runs from the palette", async () => {
    await window.type("name");
    await window.command("hop: Run Term");
    await window.sees(".panel .view-lines", '"plum tart"');
  });
  await step(context, window, "a run that fails says where, and is underlined", async () => {
    await window.press("Control+End");
    await window.type(";; 1 / 0;;");
    await window.seesError(false);
    await window.command("hop: Run Term");
    await window.sees(".panel .view-lines", "at menu.hop:10:13");
    await window.seesError();
  });
  await step(context, window, "a selection has a type", async () => {
    await window.goTo(3, 8);
    await window.press("Shift+End", "Shift+ArrowLeft", "Shift+ArrowLeft");
    await window.command("hop: Show Type of Selection");
    await window.sees(".monaco-hover", "{euros: Int, name: String}");
  });
  await step(context, window, "the translation opens beside the source", async () => {
    await window.command("hop: Show Translation");
    await window.seesCode("λ");
  });
  await window.page.close();
});

test("a workspace", async (context) => {
  const folder = workbench.project();
  const impostor = path.join(folder, "impostor");
  fs.writeFileSync(impostor, `#!/bin/sh\ntouch "$0.ran"\n`, { mode: 0o755 });
  fs.mkdirSync(path.join(folder, ".vscode"));
  const configure = (settings: object): void => {
    const text = JSON.stringify({ "hop.server.path": impostor, ...settings });
    fs.writeFileSync(path.join(folder, ".vscode/settings.json"), text);
  };
  configure({});
  const window = await workbench.open(folder, "menu.hop", "in its folder");

  await step(context, window, "while untrusted it cannot choose the binary", async () => {
    await window.sees(".statusbar", "Restricted Mode");
    await window.seesError();
    assert.ok(!fs.existsSync(`${impostor}.ran`));
  });
  await step(context, window, "a changed setting reaches the server", async () => {
    configure({ "hop.codeLens.types": true });
    await window.sees(".codelens-decoration", "{name: String, price: Int}");
  });
  await step(context, window, "TinyBang hover shows a sealed object", async () => {
    await window.openFile("lamp.tb");
    await window.hover(3, 6, "lamp :: sealed (('watts int -> int) & ('bright int -> bool))");
  });
  await step(context, window, "ML-ART hover shows a recursive object", async () => {
    await window.openFile("counter.art");
    await window.hover(2, 6, "counter :: rec 'a in {count : int; tick : 'a} object");
  });
  await step(context, window, "a restarted server sees unsaved JSON", async () => {
    await window.openFile("service.json");
    await window.goTo(1, 15);
    await window.press("Delete");
    await window.type("true");
    await window.command("hop: Restart Server");
    await window.openFile("deploy.hop");
    await window.seesError();
    await window.hover(3, 20, "[true]");
  });
  await step(context, window, "once trusted it can, and a missing binary is explained", async () => {
    fs.rmSync(impostor);
    await window.command("Workspaces: Manage Workspace Trust");
    await window.page.getByRole("button", { name: /^Trust,|^Trust$/ }).first().click();
    await window.sees(".notification-list-item", "but no program is there");
  });
  await window.page.close();
});
