import * as vscode from "vscode";
import { Inspector } from "./inspector";
import { DocumentOrigin } from "./origin";
import type { Services } from "./services";
import { keepsWarm, onSettingsChange } from "./settings";

/** Offered under "Open With…". */
const EDITOR = "matrixInspector.editor";
/** The same, as the default for saved results and files that are not text. */
const DEFAULT_EDITOR = "matrixInspector.defaultEditor";
/** For selections and untitled text, which no custom editor can stand for. */
const PANEL = "matrixInspector.panel";
const PANEL_OPTIONS = { retainContextWhenHidden: true };

/** Opens inspectors and keeps track of them. A file has one at most. */
export class Inspectors
  implements vscode.CustomReadonlyEditorProvider, vscode.WebviewPanelSerializer, vscode.Disposable
{
  private readonly open = new Set<Inspector>();
  /** The commands that wait for VS Code to open an editor, by file. */
  private readonly awaited = new Map<string, ((inspector: Inspector) => void)[]>();
  private readonly registrations = [
    ...[EDITOR, DEFAULT_EDITOR].map((type) =>
      vscode.window.registerCustomEditorProvider(type, this, { webviewOptions: PANEL_OPTIONS }),
    ),
    vscode.window.registerWebviewPanelSerializer(PANEL, this),
    onSettingsChange(() => {
      if (!keepsWarm()) this.services.keepers.dispose();
      for (const { session } of this.open) session.update();
    }),
  ];

  constructor(private readonly services: Services) {}

  get all(): Inspector[] {
    return [...this.open];
  }

  get active(): Inspector | undefined {
    return this.all.find((inspector) => inspector.panel.active);
  }

  /** Reveals or opens the inspector of these origins. It waits to be run. */
  async show(origins: readonly DocumentOrigin[]): Promise<Inspector> {
    const existing = this.all.find((inspector) => standsFor(inspector, origins[0]));
    existing?.panel.reveal();
    const inspector = existing ?? (await this.create(origins[0]));
    inspector.origins = origins;
    return inspector;
  }

  openCustomDocument(uri: vscode.Uri): vscode.CustomDocument {
    return { uri, dispose() {} };
  }

  resolveCustomEditor({ uri }: vscode.CustomDocument, panel: vscode.WebviewPanel): void {
    const { shelf } = this.services;
    const origin = new DocumentOrigin(uri);
    const inspector = this.add(panel, origin);
    const commands = this.awaited.get(uri.toString());
    this.awaited.delete(uri.toString());
    if (commands) return commands.forEach((resume) => resume(inspector));
    const shelved = shelf.find(shelf.keyOf(origin));
    void (shelved ? inspector.resume(shelved) : inspector.run());
  }

  async deserializeWebviewPanel(
    panel: vscode.WebviewPanel,
    state?: { key?: string },
  ): Promise<void> {
    const shelved = state?.key && this.services.shelf.find(state.key);
    if (shelved) void this.add(panel, shelved.origins[0]).resume(shelved);
    else panel.dispose();
  }

  dispose(): void {
    vscode.Disposable.from(...this.registrations).dispose();
  }

  private async create(origin: DocumentOrigin): Promise<Inspector> {
    const column = this.column();
    if (!origin.isWholeFile) {
      const panel = vscode.window.createWebviewPanel(PANEL, origin.name, column, PANEL_OPTIONS);
      panel.iconPath = this.services.installation.uri("media/matrix.svg");
      return this.add(panel, origin);
    }
    const file = origin.uri.toString();
    return new Promise((resolve, reject) => {
      this.awaited.set(file, [...(this.awaited.get(file) ?? []), resolve]);
      const options = { viewColumn: column, preview: false };
      vscode.commands
        .executeCommand("vscode.openWith", origin.uri, EDITOR, options)
        .then(undefined, (error) => {
          this.awaited.delete(file);
          reject(error);
        });
    });
  }

  private add(panel: vscode.WebviewPanel, origin: DocumentOrigin): Inspector {
    const inspector = new Inspector(panel, [origin], this.services);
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
