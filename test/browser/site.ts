import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build, preview } from "vite";
import { launchBrowser } from "../../scripts/browsers.js";

/** The example's minified build on two local ports, one of which forbids `eval`, and a browser. */
export async function startSite() {
  const folder = mkdtempSync(join(tmpdir(), "tagwire-browser-"));
  const config = {
    root: fileURLToPath(new URL("../../examples/browser", import.meta.url)),
    logLevel: "warn" as const,
    build: { outDir: join(folder, "site"), emptyOutDir: true, minify: true },
  };
  await build(config);
  const serve = (headers: Record<string, string>) =>
    preview({ ...config, preview: { host: "127.0.0.1", port: 0, headers } });
  const open = await serve({});
  const strict = await serve({ "Content-Security-Policy": "default-src 'self'; img-src data:" });
  const browser = await launchBrowser(process.env.TAGWIRE_BROWSER);
  return {
    folder,
    browser,
    urls: { open: open.resolvedUrls?.local[0] ?? "", strict: strict.resolvedUrls?.local[0] ?? "" },
    async stop() {
      await browser.close();
      await Promise.all([open.close(), strict.close()]);
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
