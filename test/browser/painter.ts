import { readFileSync } from "node:fs";
import type { Browser, Page } from "playwright-core";
import { expect } from "vitest";
import { chooseFile, downloadFrom, openPage } from "./drivers.js";

/** The example page, driven as a player would, with storage of its own. */
export class Painter {
  private constructor(
    readonly page: Page,
    private readonly backend: string,
  ) {}

  static async visit(browser: Browser, url: string, backend = "IndexedDB", quota?: number): Promise<Painter> {
    const page = await openPage(browser, url, backend === "IndexedDB" ? quota : undefined);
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
    await chooseFile(this.page, path, () => this.page.click("#open"));
    return this.status();
  }

  /** Gives the path of the downloaded file. */
  download(): Promise<string> {
    return downloadFrom(this.page, () => this.page.click("#download").then(() => this.status()));
  }

  async downloadText(): Promise<string> {
    return readFileSync(await this.download(), "utf8");
  }

  picture(): Promise<string> {
    return this.page.locator("#map").evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());
  }
}
