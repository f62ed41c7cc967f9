// Real VS Code, served on loopback by code-server, with the packaged extension installed.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { requiredVariable } from "../environment.js";

export interface CodeServer {
  url: string;
  /** A temporary folder, removed by `stop`. */
  home: string;
  settingsFile: string;
  stop(): Promise<void>;
}

export async function startCodeServer(): Promise<CodeServer> {
  const home = mkdtempSync(join(tmpdir(), "while-ls-vscode-"));
  mkdirSync(join(home, "data/User"), { recursive: true });
  mkdirSync(join(home, "bin"));
  const node = requiredVariable("CODE_SERVER_NODE");
  const common = [
    requiredVariable("CODE_SERVER_ENTRY"),
    `--config=${home}/config.yaml`,
    `--user-data-dir=${home}/data`,
    `--extensions-dir=${home}/extensions`,
  ];
  // Nothing is inherited that could point at the user's own VS Code or a marketplace, and the
  // path has neither a server nor Rust.
  const env = { PATH: `${home}/bin:/usr/bin:/bin`, HOME: home, EXTENSIONS_GALLERY: "{}" };

  // VS Code takes its extensions' path from a login shell.
  writeFileSync(join(home, ".profile"), `export PATH=${env.PATH}`);

  execFileSync(node, [...common, "--install-extension", requiredVariable("VSIX")], {
    env,
    stdio: "pipe",
  });

  const disabled = ["telemetry", "update-check", "workspace-trust", "proxy"];
  // By default, the extension host of a closed window waits hours for it to come back. A few
  // seconds would be too few: under load, an open window can lose its connection too.
  const options = ["--bind-addr=127.0.0.1:0", "--auth=none", "--reconnection-grace-time=90"];
  const child = spawn(node, [...common, ...options, ...disabled.map((x) => `--disable-${x}`)], {
    env,
    // A process group of its own, so that its extension hosts and their servers end with it.
    detached: true,
  });
  const kill = (): void => {
    if (child.pid && child.exitCode === null) process.kill(-child.pid, "SIGKILL");
  };
  process.once("exit", kill);

  const url = await new Promise<string>((resolve, reject) => {
    let log = "";
    const read = (chunk: Buffer): void => {
      log += chunk.toString();
      const address = /listening on (http:\/\/127\.0\.0\.1:\d+)\//.exec(log)?.[1];
      if (address) resolve(address);
    };
    child.stdout.on("data", read);
    child.stderr.on("data", read);
    child.once("exit", () => reject(new Error(`code-server ended:\n${log}`)));
  });

  return {
    url,
    home,
    settingsFile: join(home, "data/User/settings.json"),
    async stop() {
      process.off("exit", kill);
      kill();
      if (child.exitCode === null) await once(child, "exit");
      rmSync(home, { recursive: true, force: true, maxRetries: 5 });
    },
  };
}
