import * as vscode from "vscode";

/** Read errors in the Problems panel. One stays until its text is edited, deleted or read again. */
export class Problems implements vscode.Disposable {
  private readonly collection = vscode.languages.createDiagnosticCollection("matrix-inspector");
  private readonly edits = vscode.workspace.onDidChangeTextDocument((edit) => {
    if (edit.contentChanges.length > 0) this.clear(edit.document.uri);
  });
  private readonly deletions = vscode.workspace.onDidDeleteFiles(({ files }) => {
    for (const uri of files) this.clear(uri);
  });

  report({ uri, range }: vscode.Location, message: string): void {
    const diagnostic = new vscode.Diagnostic(range, message, vscode.DiagnosticSeverity.Error);
    diagnostic.source = "Matrix Inspector";
    this.collection.set(uri, [diagnostic]);
  }

  clear(uri: vscode.Uri): void {
    if (this.collection.has(uri)) this.collection.delete(uri);
  }

  dispose(): void {
    vscode.Disposable.from(this.collection, this.edits, this.deletions).dispose();
  }
}
