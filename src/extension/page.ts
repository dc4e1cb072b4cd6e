import { randomUUID } from "node:crypto";
import type * as vscode from "vscode";
import type { Installation } from "./installation";

/**
 * Loads the inspector's page. It holds no user text: all of that arrives in messages. The page
 * keeps `key` in its state, by which a reloaded window finds the inspector on the shelf.
 */
export function loadPage(webview: vscode.Webview, installation: Installation, key: string): void {
  const folder = installation.uri("dist/webview");
  // Inlined, since a webview fetches each file through the window, by a slow round trip.
  const [style, script] = ["css", "js"].map((kind) =>
    installation.read(`dist/webview/main.${kind}`),
  );
  const catalogue = JSON.stringify(installation.catalogue).replaceAll("<", "\\u003c");
  const nonce = randomUUID();
  const policy = [
    "default-src 'none'",
    `script-src 'nonce-${nonce}'`,
    `style-src 'nonce-${nonce}'`,
    // For turning a plot into a PNG file.
    "img-src data:",
    // For the codicons.
    `font-src ${webview.cspSource}`,
  ].join("; ");
  webview.options = { enableScripts: true, localResourceRoots: [folder] };
  webview.html = `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <meta name="inspector" content="${key}">
    <title>Matrix Inspector</title>
    <script type="application/json" id="catalogue">${catalogue}</script>
    <base href="${webview.asWebviewUri(folder)}/">
    <style nonce="${nonce}">${style}</style>
  </head>
  <body>
    <script nonce="${nonce}">${script}</script>
  </body>
</html>`;
}
