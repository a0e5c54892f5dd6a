// What Chromium and Firefox have to be asked for in different ways.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Browser, Page } from "playwright-core";
import { expect, onTestFinished } from "vitest";
import { launchBrowser } from "../../scripts/browsers.js";

export const isFirefox = process.env.TAGWIRE_BROWSER === "firefox";

async function launchFirefoxWithQuota(quota: number): Promise<Browser> {
  const browser = await launchBrowser("firefox", {
    "dom.quotaManager.temporaryStorage.fixedLimit": Math.ceil(quota / 1024),
  });
  onTestFinished(() => browser.close());
  return browser;
}

/**
 * A blank page with storage of its own, which fails the test if it throws. `quota` is the bytes that
 * IndexedDB may use for `url`. The quota of localStorage is fixed, at about 5 MB.
 */
export async function openPage(shared: Browser, url: string, quota?: number): Promise<Page> {
  const browser = quota && isFirefox ? await launchFirefoxWithQuota(quota) : shared;
  const context = await browser.newContext({ viewport: { width: 1154, height: 590 } });
  const page = await context.newPage();
  const uncaught: string[] = [];
  page.on("pageerror", ({ message }) => uncaught.push(message));
  onTestFinished(async () => {
    await context.close();
    // Firefox reports a blocked eval as an error even when the page catches it.
    expect(uncaught.filter((message) => !/blocked a JavaScript eval/.test(message))).toEqual([]);
  });
  if (quota && !isFirefox) {
    const debug = await context.newCDPSession(page);
    await debug.send("Storage.overrideQuotaForOrigin", { origin: new URL(url).origin, quotaSize: quota });
  }
  return page;
}

/** Gives the path of the file that `start` makes the page download. */
export async function downloadFrom(page: Page, start: () => Promise<unknown>): Promise<string> {
  if (!isFirefox) {
    const [download] = await Promise.all([page.waitForEvent("download"), start()]);
    return download.path();
  }
  // Firefox tells the driver nothing of a blob's download, so the blob is taken from the page.
  const blobs = await page.evaluateHandle(() => {
    const made: Blob[] = [];
    const { createObjectURL } = URL;
    URL.createObjectURL = (blob: Blob) => {
      made.push(blob);
      return createObjectURL(blob);
    };
    return made;
  });
  await start();
  const bytes = await blobs.evaluate(async ([blob]) => new Uint8Array(await blob.arrayBuffer()).join());
  const folder = mkdtempSync(join(tmpdir(), "tagwire-download-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, "download"), Uint8Array.from(bytes.split(","), Number));
  return join(folder, "download");
}

/** Gives `path` to the file input that `start` opens. */
export async function chooseFile(page: Page, path: string, start: () => Promise<unknown>): Promise<void> {
  // Firefox reports only the first chooser of a page.
  if (isFirefox) return page.setInputFiles("input[type=file]", path);
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), start()]);
  await chooser.setFiles(path);
}
