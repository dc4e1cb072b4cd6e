import * as vscode from "vscode";
import type { Request } from "../jobs/request";
import type { InspectorState } from "../jobs/worker/protocol";
import { Inspector } from "./inspector";
import type { Installation } from "./installation";
import { DocumentOrigin } from "./origin";
import { Problems } from "./problems";

/** Offered under "Open With…". */
const EDITOR = "matrixInspector.editor";
/** The same, as the default for files that are not text. */
const BINARY_EDITOR = "matrixInspector.binaryEditor";
/** For selections and untitled text, which no custom editor can stand for. */
const PANEL = "matrixInspector.panel";
const PANEL_OPTIONS = { retainContextWhenHidden: true };

/** Opens inspectors and keeps track of them. A file has one at most. */
export class Inspectors implements vscode.CustomReadonlyEditorProvider, vscode.Disposable {
  private readonly open = new Set<Inspector>();
  /** What a command will do with the editor that it has asked VS Code for, by file. */
  private readonly awaited = new Map<string, (inspector: Inspector) => void>();
  private readonly problems = new Problems();
  private readonly registrations = [EDITOR, BINARY_EDITOR].map((type) =>
    vscode.window.registerCustomEditorProvider(type, this, { webviewOptions: PANEL_OPTIONS }),
  );

  constructor(private readonly installation: Installation) {}

  get all(): Inspector[] {
    return [...this.open];
  }

  get active(): Inspector | undefined {
    return this.all.find((inspector) => inspector.panel.active);
  }

  /** Shows the origins and carries out the request, if any. Resolves when that has ended. */
  async show(origins: readonly DocumentOrigin[], request?: Request): Promise<InspectorState> {
    const [first] = origins;
    const start = (inspector: Inspector): Promise<InspectorState> => {
      inspector.origins = origins;
      return inspector.run(request);
    };
    const existing = this.all.find((inspector) => standsFor(inspector, first));
    if (existing) {
      existing.panel.reveal();
      return start(existing);
    }
    const column = this.column();
    if (!first.isWholeFile) {
      const panel = vscode.window.createWebviewPanel(PANEL, first.name, column, PANEL_OPTIONS);
      return start(this.add(panel, first));
    }
    return new Promise((resolve, reject) => {
      this.awaited.set(first.uri.toString(), (inspector) => resolve(start(inspector)));
      const options = { viewColumn: column, preview: false };
      vscode.commands
        .executeCommand("vscode.openWith", first.uri, EDITOR, options)
        .then(undefined, reject);
    });
  }

  openCustomDocument(uri: vscode.Uri): vscode.CustomDocument {
    return { uri, dispose() {} };
  }

  resolveCustomEditor({ uri }: vscode.CustomDocument, panel: vscode.WebviewPanel): void {
    const inspector = this.add(panel, new DocumentOrigin(uri));
    const start = this.awaited.get(uri.toString());
    this.awaited.delete(uri.toString());
    if (start) start(inspector);
    else void inspector.run();
  }

  dispose(): void {
    vscode.Disposable.from(...this.registrations, this.problems).dispose();
  }

  private add(panel: vscode.WebviewPanel, origin: DocumentOrigin): Inspector {
    const inspector = new Inspector(panel, [origin], this.installation, this.problems);
    panel.iconPath = this.installation.uri("media/matrix.svg");
    panel.onDidDispose(() => this.open.delete(inspector));
    this.open.add(inspector);
    return inspector;
  }

  /** With the other inspectors, or else beside whatever is open. */
  private column(): vscode.ViewColumn {
    const shared = this.all.find(({ panel }) => panel.visible)?.panel.viewColumn;
    const empty = vscode.window.tabGroups.activeTabGroup.tabs.length === 0;
    return shared ?? (empty ? vscode.ViewColumn.Active : vscode.ViewColumn.Beside);
  }
}

function standsFor({ origins: [shown] }: Inspector, origin: DocumentOrigin): boolean {
  return shown.uri.toString() === origin.uri.toString() && shown.isWholeFile === origin.isWholeFile;
}
