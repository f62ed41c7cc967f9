// The dataflow panel, in a webview.
import { element } from "@while-ls/common/dom";
import type { ToPage, View } from "@while-ls/common/panel/messages";
import { PanelPage } from "@while-ls/common/panel/page";

const vscode = acquireVsCodeApi<View>();

// A webview can start a worker only from a blob.
const workerUrl = fetch(new URL("graphviz.js", import.meta.url))
  .then((response) => response.text())
  .then((code) => URL.createObjectURL(new Blob([code], { type: "text/javascript" })));

const page = new PanelPage(document.body.appendChild(element("main")), {
  post(message) {
    if (message.type === "view") vscode.setState(message.view);
    vscode.postMessage(message);
  },
  startLayoutWorker: async () => new Worker(await workerUrl, { type: "module" }),
});
page.choose(vscode.getState() ?? {});
window.addEventListener("message", ({ data }: MessageEvent<ToPage>) => page.receive(data));
