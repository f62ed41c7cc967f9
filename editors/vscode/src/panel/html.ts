import * as vscode from "vscode";

/** The panel's page. It holds no text of the user's: that arrives in messages, and stays text. */
export function pageHtml(webview: vscode.Webview, assets: vscode.Uri): string {
  const asset = (name: string): string =>
    webview.asWebviewUri(vscode.Uri.joinPath(assets, name)).toString();
  // Graphviz is WebAssembly in a worker, and a webview can start a worker only from a blob.
  const policy = [
    "default-src 'none'",
    `style-src ${webview.cspSource}`,
    `script-src ${webview.cspSource} 'wasm-unsafe-eval'`,
    `connect-src ${webview.cspSource}`,
    "worker-src blob:",
  ].join("; ");

  return `<!DOCTYPE html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta http-equiv="Content-Security-Policy" content="${policy}">
  <link rel="stylesheet" href="${asset("style.css")}">
  <title>Dataflow</title>
</head>
<body>
  <script type="module" src="${asset("panel.js")}"></script>
</body>
</html>`;
}
