import { randomUUID } from "node:crypto";
import type * as vscode from "vscode";
import type { Installation } from "./installation";

/**
 * Loads the inspector's page. It holds no user text: all of that arrives in messages. The page
 * keeps `key` in its state, by which a reloaded window finds the inspector on the shelf.
 */
export function loadPage(webview: vscode.Webview, installation: Installation, key: string): void {
  const address = (file: string): vscode.Uri =>
    webview.asWebviewUri(installation.uri(`dist/webview/${file}`));
  const nonce = randomUUID();
  const policy = [
    "default-src 'none'",
    `script-src 'nonce-${nonce}'`,
    `style-src ${webview.cspSource}`,
    // For turning a plot into a PNG file.
    "img-src data:",
    // For the codicons.
    `font-src ${webview.cspSource}`,
  ].join("; ");
  webview.options = { enableScripts: true, localResourceRoots: [installation.uri("dist/webview")] };
  webview.html = `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <meta name="inspector" content="${key}">
    <title>Matrix Inspector</title>
    <link rel="stylesheet" href="${address("main.css")}">
  </head>
  <body>
    <script nonce="${nonce}" src="${address("main.js")}"></script>
  </body>
</html>`;
}
