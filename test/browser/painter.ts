import { readFileSync } from "node:fs";
import type { Browser, Page } from "playwright-core";
import { expect } from "vitest";
import { chooseFile, downloadFrom, openPage } from "./drivers.js";

/** The example page, driven as a player would, with storage of its own. */
export class Painter {
  private constructor(readonly page: Page) {}

  static async visit(browser: Browser, url: string, backend = "IndexedDB", quota?: number): Promise<Painter> {
    const page = await openPage(browser, url, backend === "IndexedDB" ? quota : undefined);
    const painter = new Painter(page);
    await page.goto(url);
    expect(await painter.status()).toBe("Ready.");
    if (backend !== "IndexedDB") expect(await painter.keepIn(backend)).toBe("Ready.");
    return painter;
  }

  /** Another tab, with the same storage. */
  async newTab(): Promise<Painter> {
    const other = new Painter(await this.page.context().newPage());
    await other.page.goto(this.page.url());
    expect(await other.status()).toBe("Ready.");
    return other;
  }

  async keepIn(backend: string): Promise<string> {
    await this.page.selectOption("#backend", backend);
    return this.status();
  }

  /** Each action clears the status line at once, and fills it when it is over. */
  private status(): Promise<string> {
    return this.page.locator("#status:not(:empty)").innerText();
  }

  async reload(): Promise<void> {
    await this.page.reload();
    expect(await this.status()).toBe("Ready.");
  }

  /** Drags across tiles of the 36 by 20 map that the page starts with. */
  async paint(brush: string, ...tiles: [x: number, y: number][]): Promise<void> {
    await this.page.bringToFront();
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
    return this.click("Save");
  }

  async click(button: string): Promise<string> {
    await this.page.bringToFront();
    await this.page.getByRole("button", { name: button }).click();
    return this.status();
  }

  /** `name` is that of a slot, or the title of a copy. */
  async press(button: "Restore" | "Delete", name: string): Promise<string> {
    const row = this.page.locator(".slot, .copy", { has: this.page.getByText(name, { exact: true }) });
    await row.getByRole("button", { name: button }).click();
    return this.status();
  }

  /** Without the autosave, which comes when it is due. */
  async slots(): Promise<string[]> {
    return (await this.page.locator("li strong").allInnerTexts()).filter((name) => name !== "Autosave");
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
