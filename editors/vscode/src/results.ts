// Aims the server's commands at the cursor, and shows what they answer.

import * as vscode from "vscode";
import * as lsp from "vscode-languageclient/node";

interface Answer {
  text: string;
  failed: boolean;
  language?: string;
}

const VIEW_SCHEME = "hop-view";
const VIEW_TITLES: Partial<Record<string, string>> = {
  "hop.showTranslation": "Translation",
  "hop.showExactType": "Exact type",
  "hop.showCoreType": "Core type",
};

export class Results implements vscode.Disposable {
  private readonly runs = vscode.window.createOutputChannel("hop: Run");
  private readonly views = new Map<string, string>();
  private readonly viewChanged = new vscode.EventEmitter<vscode.Uri>();
  private readonly viewProvider = vscode.workspace.registerTextDocumentContentProvider(VIEW_SCHEME, {
    onDidChange: this.viewChanged.event,
    provideTextDocumentContent: (uri) => this.views.get(uri.path),
  });
  /** The type of a selection, which takes the place of the next hover. */
  private nextHover: vscode.Hover | undefined;

  readonly middleware: lsp.Middleware = {
    executeCommand: async (command, [given]: unknown[], next) => {
      // A code lens names its term. A menu passes a URI, and the palette nothing.
      const isFromLens = lsp.Location.is(given);
      const place = isFromLens ? given : selection();
      const answer = (await next(command, place && command !== "hop.stop" ? [place] : [])) as Answer | null;
      if (answer) {
        await this.show(command, answer, isFromLens);
      }
      return answer;
    },
    provideHover: (document, position, token, next) => {
      const hover = this.nextHover;
      this.nextHover = undefined;
      return hover ?? next(document, position, token);
    },
  };

  dispose(): void {
    vscode.Disposable.from(this.runs, this.viewChanged, this.viewProvider).dispose();
  }

  private async show(command: string, answer: Answer, isFromLens: boolean): Promise<void> {
    const title = VIEW_TITLES[command];
    if (command === "hop.run") {
      this.showRun(answer, isFromLens);
    } else if (answer.failed) {
      void vscode.window.showInformationMessage(withoutLinks(answer.text));
    } else if (title) {
      await this.showView(title, answer);
    } else {
      const code = new vscode.MarkdownString().appendCodeblock(answer.text, answer.language);
      this.nextHover = new vscode.Hover(code, vscode.window.activeTextEditor?.selection);
      await vscode.commands.executeCommand("editor.action.showHover");
    }
  }

  /** The server puts a short value in the lens that was clicked, and then no panel needs to open. */
  private showRun({ text, failed }: Answer, isFromLens: boolean): void {
    this.runs.replace(`${text.trimEnd()}\n`);
    if (failed || !isFromLens || !/^.{0,60}$/u.test(text.trimEnd())) {
      this.runs.show(true);
    }
  }

  private async showView(title: string, { text, language }: Answer): Promise<void> {
    const uri = vscode.Uri.from({ scheme: VIEW_SCHEME, path: title });
    this.views.set(uri.path, text);
    this.viewChanged.fire(uri);
    const document = await vscode.workspace.openTextDocument(uri);
    await vscode.languages.setTextDocumentLanguage(document, language ?? "plaintext");
    await vscode.window.showTextDocument(uri, { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true });
  }
}

function selection(): lsp.Location | undefined {
  const editor = vscode.window.activeTextEditor;
  if (!editor) {
    return undefined;
  }
  const { start, end } = editor.selection;
  const range = lsp.Range.create(start.line, start.character, end.line, end.character);
  return lsp.Location.create(editor.document.uri.toString(), range);
}

/** A notification would turn `[label](command:…)` in a user's string into a link. */
function withoutLinks(text: string): string {
  return text.replaceAll("](", "] (");
}
