import * as vscode from "vscode";
import { ANALYSES, GRAPH_KINDS, STRATEGIES } from "@while-ls/common/protocol";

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
  <header id="controls" hidden>
    ${select("analysis", "Analysis", ANALYSES)}
    ${select("kind", "Graph", GRAPH_KINDS)}
    ${select("strategy", "Iteration strategy", STRATEGIES)}
    <span role="group" aria-label="Fixpoint iteration">
      <button id="start" title="Go to the sets before the first step">Start</button>
      <button id="back" title="Go back one step">Back</button>
      <button id="step" title="Take one step of the fixpoint iteration">Step</button>
      <button id="result" title="Go to the fixpoint">Result</button>
    </span>
  </header>
  <p id="progress" role="status">Analyzing…</p>
  <p id="problem" role="alert" hidden></p>
  <main id="content" hidden>
    <section id="graph">
      <svg id="canvas"><g id="viewport"></g></svg>
      <span id="zoom" role="group" aria-label="View">
        <button id="zoom-in" aria-label="Zoom in" title="Zoom in">+</button>
        <button id="zoom-out" aria-label="Zoom out" title="Zoom out">−</button>
        <button id="fit" title="Show the whole graph">Fit</button>
        <button id="toggle-table" aria-pressed="true" title="Show or hide the table">Table</button>
      </span>
    </section>
    <p id="no-graph" hidden></p>
    <section id="sets"><table id="table"></table></section>
  </main>
  <script type="module" src="${asset("panel.js")}"></script>
</body>
</html>`;
}

function select(id: string, label: string, choices: Record<string, string>): string {
  const options = Object.entries(choices).map(
    ([value, text]) => `<option value="${value}">${text}</option>`,
  );
  return `<select id="${id}" aria-label="${label}" title="${label}">${options.join("")}</select>`;
}
