import { readFileSync } from "node:fs";
import type { Browser, Page } from "playwright-core";
import { expect, onTestFinished } from "vitest";

/** The example page, driven as a player would, with storage of its own. */
export class Painter {
  private constructor(
    readonly page: Page,
    private readonly backend: string,
  ) {}

  static async visit(browser: Browser, url: string, backend = "IndexedDB", quota?: number): Promise<Painter> {
    const context = await browser.newContext({ viewport: { width: 1154, height: 590 } });
    const page = await context.newPage();
    const uncaught: Error[] = [];
    page.on("pageerror", (error) => uncaught.push(error));
    onTestFinished(async () => {
      await context.close();
      expect(uncaught).toEqual([]);
    });
    // This applies to IndexedDB. The quota of localStorage is fixed, at about 5 MB.
    if (quota) {
      const debug = await context.newCDPSession(page);
      await debug.send("Storage.overrideQuotaForOrigin", { origin: new URL(url).origin, quotaSize: quota });
    }
    const painter = new Painter(page, backend);
    await page.goto(url);
    await painter.start();
    return painter;
  }

  private async start(): Promise<void> {
    expect(await this.status()).toBe("Ready.");
    await this.page.selectOption("#backend", this.backend);
    expect(await this.status()).toBe("Ready.");
  }

  /** Each action clears the status line at once, and fills it when it is over. */
  private status(): Promise<string> {
    return this.page.locator("#status:not(:empty)").innerText();
  }

  async reload(): Promise<void> {
    await this.page.reload();
    await this.start();
  }

  /** Drags across tiles of the 36 by 20 map that the page starts with. */
  async paint(brush: string, ...tiles: [x: number, y: number][]): Promise<void> {
    await this.page.getByRole("radio", { name: brush }).check();
    const box = await this.page.locator("#map").boundingBox();
    if (!box) throw new Error("the map is not visible");
    for (const [index, [x, y]] of tiles.entries()) {
      await this.page.mouse.move(box.x + ((x + 0.5) * box.width) / 36, box.y + ((y + 0.5) * box.height) / 20);
      if (index === 0) await this.page.mouse.down();
    }
    await this.page.mouse.up();
  }

  async save(name: string, label = ""): Promise<string> {
    await this.page.fill("#slot", name);
    await this.page.fill("#label", label);
    await this.page.getByRole("button", { name: "Save" }).click();
    return this.status();
  }

  async press(button: "Restore" | "Delete", name: string): Promise<string> {
    const row = this.page.locator("li", { has: this.page.getByText(name, { exact: true }) });
    await row.getByRole("button", { name: button }).click();
    return this.status();
  }

  slots(): Promise<string[]> {
    return this.page.locator("li strong").allInnerTexts();
  }

  async open(path: string): Promise<string> {
    const chooser = this.page.waitForEvent("filechooser");
    await this.page.click("#open");
    await (await chooser).setFiles(path);
    return this.status();
  }

  /** Gives the path of the downloaded file. */
  async download(): Promise<string> {
    const download = this.page.waitForEvent("download");
    await this.page.click("#download");
    await this.status();
    return (await download).path();
  }

  async downloadText(): Promise<string> {
    return readFileSync(await this.download(), "utf8");
  }

  picture(): Promise<string> {
    return this.page.locator("#map").evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());
  }
}
