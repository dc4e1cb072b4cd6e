/* eslint-disable @typescript-eslint/no-require-imports */
/** Tests through the extension API alone, so they run in desktop VS Code and in code-server alike. */
const assert = require("node:assert/strict");
const { writeFileSync } = require("node:fs");

const EXTENSION = "matrix-inspector.matrix-inspector";

function file(vscode, name, text) {
  const uri = vscode.Uri.joinPath(vscode.workspace.workspaceFolders[0].uri, name);
  writeFileSync(uri.fsPath, text);
  return uri;
}

const svd = (vscode, ...args) => vscode.commands.executeCommand("matrixInspector.svd", ...args);

const tests = {
  async "registers each command that it contributes"(vscode) {
    const extension = vscode.extensions.getExtension(EXTENSION);
    await extension.activate();
    const registered = await vscode.commands.getCommands();
    for (const { command } of extension.packageJSON.contributes.commands) {
      assert.ok(registered.includes(command), command);
    }
  },

  async "Compute SVD resolves with a verified result"(vscode) {
    const { result } = await svd(vscode, file(vscode, "api.json", "[[3, 0], [4, 5]]"));
    assert.ok(Math.abs(result.values.re[0] - Math.sqrt(45)) < 1e-14);
    assert.ok(result.checks.passed);
    assert.deepEqual(
      result.factors.map(({ name }) => name),
      ["U", "V"],
    );
  },

  async "activation returns the library entry"(vscode) {
    const library = await vscode.extensions.getExtension(EXTENSION).activate();
    const matrix = await library.readMatrix(file(vscode, "library.csv", "3,0\n4,5\n").fsPath);
    const { values, checks } = await library.runTask("svd", matrix);
    assert.ok(checks.passed && Math.abs(values.re[0] - Math.sqrt(45)) < 1e-14);
    assert.ok(library.listMethods("svd").some(({ id }) => id === "dqds"));
    await assert.rejects(library.runTask("eig", [[1, 2]]), library.RefusalError);
  },

  async "a NaN is refused by its entry"(vscode) {
    const { failure } = await svd(vscode, file(vscode, "nan.json", "[[1, 2], [NaN, 4]]"));
    assert.match(failure.message, /row 2, column 1/);
  },

  async "an error in a selection is placed in its document, until that is edited"(vscode) {
    const uri = file(vscode, "script.py", "# Ragged.\n\nA = [[1, 2],\n     [3]]\n");
    const editor = await vscode.window.showTextDocument(uri);
    editor.selection = new vscode.Selection(2, 4, 3, 9);
    await svd(vscode);
    assert.equal(vscode.languages.getDiagnostics(uri)[0].range.start.line, 3);
    const edit = new vscode.WorkspaceEdit();
    edit.insert(uri, new vscode.Position(3, 7), ", 4");
    await vscode.workspace.applyEdit(edit);
    await editor.document.save();
    assert.deepEqual(vscode.languages.getDiagnostics(uri), []);
  },

  async "in a script, the matrix around the cursor is taken"(vscode) {
    const uri = file(vscode, "script.m", "A = [1 0; 0 1];\nB = [0 9; 2 0];\n");
    await vscode.window.showTextDocument(uri, { selection: new vscode.Range(1, 7, 1, 7) });
    assert.ok(Math.abs((await svd(vscode)).result.values.re[0] - 9) < 1e-14);
  },

  async "a .mtx file has its language, and opens with the inspector"(vscode) {
    const uri = file(vscode, "one.mtx", "%%MatrixMarket matrix array real general\n1 1\n-4\n");
    assert.equal((await vscode.workspace.openTextDocument(uri)).languageId, "matrix-market");
    await vscode.commands.executeCommand("vscode.openWith", uri, "matrixInspector.editor");
    assert.equal((await svd(vscode, uri)).result.values.re[0], 4);
    const tabs = vscode.window.tabGroups.all.flatMap((group) => group.tabs);
    assert.equal(tabs.filter((tab) => tab.label === "one.mtx").length, 1);
  },
};

exports.tests = tests;

/** The entry point that @vscode/test-electron calls. */
exports.run = async () => {
  const vscode = require("vscode");
  for (const [name, test] of Object.entries(tests)) {
    await test(vscode);
    await vscode.commands.executeCommand("workbench.action.closeAllEditors");
    console.log(`Passed: ${name}`);
  }
};
