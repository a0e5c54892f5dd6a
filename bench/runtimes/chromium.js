import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { launchBrowser } from "../../scripts/browsers.js";

// An isolated page gets the precise clock.
const HEADERS = {
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
};

const PAGE = `<script>
  const turns = new MessageChannel();
  globalThis.host = {
    build: "/dist/index.js",
    load: async (name) => (await fetch("/scratch/" + name)).text(),
    nextTurn: () => new Promise((resolve) => {
      turns.port1.onmessage = resolve;
      turns.port2.postMessage(0);
    }),
    newBackend: async () => (await import("/dist/store.js")).indexedDbBackend("bench"),
  };
</script>`;

/** A runtime whose `open` gives a page with a process and caches of its own. */
export async function startChromium({ buildOf, scratch }) {
  const folders = {
    bench: fileURLToPath(new URL("..", import.meta.url)),
    dist: join(buildOf("tagwire"), "dist"),
    scratch,
  };
  const server = createServer(async (request, response) => {
    const [, folder, ...path] = new URL(request.url, "http://127.0.0.1").pathname.split("/");
    const isFile = Object.hasOwn(folders, folder);
    const body = isFile ? await readFile(join(folders[folder], ...path)).catch(() => undefined) : PAGE;
    response.writeHead(body ? 200 : 404, {
      ...HEADERS,
      "Content-Type": `text/${isFile ? "javascript" : "html"}`,
    });
    response.end(body);
  });
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  const browser = await launchBrowser("chromium");
  async function open() {
    const page = await browser.newPage();
    await page.goto(`http://127.0.0.1:${server.address().port}/`);
    return {
      call: (...call) =>
        page.evaluate(
          async ([name, ...args]) => (await import("/bench/measure/job.js"))[name](...args),
          call,
        ),
      close: () => page.close(),
    };
  }
  return { title: `Chromium ${browser.version()}`, open, stop: () => browser.close() };
}
