import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { stringify } from "tagwire";
import { loadFile, saveFile } from "tagwire/node";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { HomeSettlementTile, RiverTile } from "../../examples/world/model.js";
import { world } from "../../examples/world/schema.js";
import { generateWorld } from "../../examples/world/terrain.js";
import { Painter } from "./painter.js";
import { startSite } from "./site.js";

let site: Awaited<ReturnType<typeof startSite>>;
beforeAll(async () => {
  site = await startSite();
});
afterAll(() => site?.stop());

const BACKENDS = ["IndexedDB", "localStorage"];

it("is built minified and without Node modules", () => {
  const assets = join(site.folder, "site", "assets");
  const scripts = readdirSync(assets).filter((name) => name.endsWith(".js"));
  expect(scripts).toHaveLength(1);
  expect(readFileSync(join(assets, scripts[0]), "utf8")).not.toMatch(/RiverTile|["'`]node:|browser-external/);
});

describe.each(["open", "strict"] as const)("under the %s policy", (policy) => {
  const visit = (backend?: string) => Painter.visit(site.browser, site.urls[policy], backend);

  it("allows eval only where the policy does", async () => {
    const { page } = await visit();
    // From a timer, since the debugger's own calls are exempt from the policy.
    const evaluates = await page.evaluate(
      "new Promise((done) => setTimeout(() => { try { done(Function('return true')()); } catch { done(false); } }))",
    );
    expect(evaluates).toBe(policy === "open");
  });

  it.each(BACKENDS)("restores a painted map from %s after a reload", async (backend) => {
    const painter = await visit(backend);
    const fresh = await painter.picture();
    await painter.paint("River", [2, 2], [3, 2], [4, 2]);
    const [picture, text] = [await painter.picture(), await painter.downloadText()];
    expect(picture).not.toBe(fresh);
    expect(await painter.save("Slot 1", "A new spring")).toBe("Saved Slot 1.");

    await painter.reload();
    expect(await painter.picture()).toBe(fresh);
    expect(await painter.page.innerText("#slots")).toContain("A new spring");
    expect(await painter.press("Restore", "Slot 1")).toBe("Restored Slot 1.");
    expect(await painter.picture()).toBe(picture);
    expect(await painter.downloadText()).toBe(text);
    expect(await painter.page.innerText("#summary")).toMatch(/ ([1-9]\d*) of \1 river tiles/);

    await painter.press("Delete", "Slot 1");
    await painter.reload();
    expect(await painter.slots()).toEqual(["Autosave"]);
  });

  it("downloads a save that Node loads", async () => {
    const painter = await visit();
    await painter.paint("Home", [1, 1]);
    await painter.paint("River", [5, 7]);
    const map = await loadFile(await painter.download(), world);
    expect(map.tiles[1][1]).toBeInstanceOf(HomeSettlementTile);
    expect(map.tiles[7][5]).toBeInstanceOf(RiverTile);
    expect([...map.river].at(-1)).toBe(map.tiles[7][5]);
  });

  it.each(["node.json", "node.json.gz"])("opens %s, saved by Node", async (name) => {
    const map = generateWorld(24, 12, 99);
    await saveFile(join(site.folder, name), world, map, { layout: "diff" });
    const painter = await visit();
    expect(await painter.open(join(site.folder, name))).toBe(`Opened ${name}.`);
    expect(await painter.downloadText()).toBe(stringify(world, map));
  });
});

it("says why a file does not open, and keeps the map", async () => {
  const text = stringify(world, generateWorld(6, 6), { layout: "diff" });
  writeFileSync(join(site.folder, "typo.json"), text.replace('"RIVER"', '"RIVR"'));
  writeFileSync(join(site.folder, "cut.gz"), gzipSync(text).subarray(0, 60));
  const painter = await Painter.visit(site.browser, site.urls.open);
  const picture = await painter.picture();
  expect(await painter.open(join(site.folder, "typo.json"))).toMatch(/^typo\.json:\d+:\d+: tiles.*"RIVER"\?/);
  expect(await painter.open(join(site.folder, "cut.gz"))).toBe("cut.gz: the gzip data is damaged");
  expect(await painter.picture()).toBe(picture);
});

describe.each(BACKENDS)("%s", (backend) => {
  it("shows names and labels as text", async () => {
    const painter = await Painter.visit(site.browser, site.urls.open, backend);
    const names = ["../x", "CON", "<b>bold</b>", "世界"];
    for (const name of names) await painter.save(name, "<i>label</i>");
    await painter.reload();
    expect((await painter.slots()).sort()).toEqual(names.sort());
    expect(await painter.page.locator("#slots b, #slots i").count()).toBe(0);
  });

  it("has the last stroke in the autosave after a reload, and after a visit that paints nothing", async () => {
    const painter = await Painter.visit(site.browser, site.urls.open, backend);
    await painter.paint("Lake", [1, 1]);
    const picture = await painter.picture();
    await painter.reload();
    await painter.reload();
    expect(await painter.page.getAttribute("#slots img", "alt")).toBe("36 × 20 tiles");
    expect(await painter.press("Restore", "Autosave")).toBe("Restored Autosave.");
    expect(await painter.picture()).toBe(picture);
  });
});

it("shows the newest slot first, as in the README's picture", async () => {
  const painter = await Painter.visit(site.browser, site.urls.strict);
  await painter.save("Slot 2", "The first morning");
  await painter.paint(
    "Lake",
    [4, 13],
    [5, 13],
    [6, 13],
    [6, 14],
    [5, 14],
    [4, 14],
    [3, 14],
    [4, 15],
    [5, 15],
  );
  await painter.paint("Home", [7, 12], [8, 12], [8, 13]);
  await painter.save("Slot 1", "Lakeside village");
  await painter.reload();
  await painter.press("Restore", "Slot 1");
  expect(await painter.slots()).toEqual(["Autosave", "Slot 1", "Slot 2"]);
  const path = process.env.TAGWIRE_SCREENSHOT;
  if (path) await painter.page.screenshot({ path, fullPage: true });
});
