import { startServer } from "@while-ls/wasm";
import * as vscode from "vscode";
import {
  BrowserMessageReader,
  BrowserMessageWriter,
  type MessageTransports,
} from "vscode-languageclient/browser";

/** Starts a server, which ends with the client's `exit`. */
export async function connect(assets: vscode.Uri): Promise<MessageTransports> {
  const read = async (name: string): Promise<Uint8Array<ArrayBuffer>> =>
    new Uint8Array(await vscode.workspace.fs.readFile(vscode.Uri.joinPath(assets, name)));
  const [script, wasm] = await Promise.all([read("worker.js"), read("server.wasm")]);
  // VS Code starts no worker from the files of an extension that is installed remotely.
  const url = URL.createObjectURL(new Blob([script], { type: "text/javascript" }));

  // The client speaks to a port in objects, and the server in JSON.
  const { port1: client, port2: ours } = new MessageChannel();
  const server = startServer({
    worker: () => new Worker(url),
    wasm,
    onMessage: (json) => ours.postMessage(JSON.parse(json)),
  });
  ours.onmessage = ({ data }: MessageEvent<{ method?: string }>) => {
    if (data.method === "exit") server.dispose();
    else server.send(JSON.stringify(data));
  };
  return { reader: new BrowserMessageReader(client), writer: new BrowserMessageWriter(client) };
}
