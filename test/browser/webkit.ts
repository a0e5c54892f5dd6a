// Drives WebKitGTK through its WebDriver, on a display of its own. Playwright needs a patched WebKit.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { vi } from "vitest";

async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

export async function launchWebKit() {
  const [port, home] = [await freePort(), mkdtempSync(join(tmpdir(), "tagwire-webkit-"))];
  const driver = spawn("xvfb-run", ["--auto-servernum", "WebKitWebDriver", `--port=${port}`], {
    detached: true,
    stdio: "ignore",
    env: { ...process.env, HOME: home, TMPDIR: home },
  });
  await once(driver, "spawn");
  let base = `http://127.0.0.1:${port}`;
  async function send(path: string, body?: object, method = body ? "POST" : "GET") {
    const response = await fetch(base + path, { method, body: JSON.stringify(body) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`WebKit: ${path}: ${value.error} ${value.message}`);
    return value;
  }
  async function close() {
    await send("", undefined, "DELETE").catch(() => {});
    const exit = once(driver, "exit");
    process.kill(-driver.pid);
    await exit;
    rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  }
  let first: string;
  try {
    await vi.waitFor(() => send("/status"), { timeout: 60_000, interval: 100 });
    base += `/session/${(await send("/session", { capabilities: {} })).sessionId}`;
    first = await send("/window");
  } catch (error) {
    await close();
    throw error;
  }

  /** A tab with the few methods of Playwright's `Page` that the tests use. */
  async function newPage() {
    await send("/window", { handle: first });
    const { handle } = await send("/window/new", { type: "tab" });
    const inTab = async (...given) => {
      await send("/window", { handle });
      return send(...given);
    };
    return {
      goto: (url: string) => inTab("/url", { url }),
      reload: () => inTab("/refresh", {}),
      close: () => inTab("/window", undefined, "DELETE"),
      evaluate: (expression: string) => inTab("/execute/sync", { script: `return ${expression}`, args: [] }),
    };
  }
  return { newPage, close };
}
