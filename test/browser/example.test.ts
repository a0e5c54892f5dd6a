import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { stringify } from "tagwire";
import { loadFile, saveFile } from "tagwire/node";
import { exportSave, importSave } from "tagwire/store";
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

    await painter.paint("Lake", [2, 2]);
    await painter.reload();
    expect(await painter.picture()).not.toBe(picture);
    expect(await painter.page.innerText("#slots")).toContain("A new spring");
    expect(await painter.press("Restore", "Slot 1")).toBe("Restored Slot 1.");
    expect(await painter.picture()).toBe(picture);
    expect(await painter.downloadText()).toBe(text);
    expect(await painter.page.innerText("#summary")).toMatch(/ ([1-9]\d*) of \1 river tiles/);

    await painter.press("Delete", "Slot 1");
    await painter.reload();
    expect(await painter.slots()).toEqual([]);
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
  expect(await painter.open(join(site.folder, "cut.gz"))).toMatch(/^cut\.gz: the gzip data is cut short/);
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

  it("goes on from the last stroke after a reload, and after a visit that paints nothing", async () => {
    const painter = await Painter.visit(site.browser, site.urls.open, backend);
    await painter.paint("Lake", [1, 1]);
    const picture = await painter.picture();
    await painter.reload();
    await painter.reload();
    expect(await painter.page.getAttribute("#slots img", "alt")).toBe("36 × 20 tiles");
    expect(await painter.picture()).toBe(picture);
  });

  /** Two tabs that both paint. The one that is second to save is told of the conflict. */
  async function inConflict() {
    const first = await Painter.visit(site.browser, site.urls.open, backend);
    await first.paint("Home", [20, 1]);
    await first.reload();
    const second = await first.newTab();
    await first.paint("Lake", [1, 1]);
    await second.paint("Home", [9, 9]);
    const isTold = (tab: Painter) => tab.page.locator("#conflict").isVisible();
    await expect.poll(async () => (await isTold(first)) || isTold(second), { timeout: 60_000 }).toBe(true);
    const [late, early] = (await isTold(first)) ? [first, second] : [second, first];
    await late.page.getByText("From a conflict", { exact: true }).waitFor();
    return { late, early, mine: await late.picture(), theirs: await early.picture() };
  }

  it("offers the other tab's map in a conflict, and keeps this one as a copy", async () => {
    const { late, mine, theirs } = await inConflict();
    expect(await late.click("Load that map")).toBe("Restored Autosave.");
    expect(await late.picture()).toBe(theirs);
    expect(await late.page.locator("#conflict").isVisible()).toBe(false);
    expect(await late.press("Restore", "From a conflict")).toBe("Restored a copy of Autosave.");
    expect(await late.picture()).toBe(mine);
    await late.press("Delete", "From a conflict");
    expect(await late.page.innerText("#slots")).not.toContain("From a conflict");
  });

  it("takes the autosave over in a conflict, and keeps the other tab's map as a copy", async () => {
    const { late, early, mine, theirs } = await inConflict();
    expect(await late.click("Keep this one")).toMatch(/^Kept this map/);
    await early.page.close();
    await late.reload();
    expect(await late.picture()).toBe(mine);
    await late.press("Restore", "From a conflict");
    expect(await late.picture()).toBe(theirs);
  });
});

it("keeps a map for each back end", async () => {
  const painter = await Painter.visit(site.browser, site.urls.open);
  const fresh = await painter.picture();
  await painter.paint("Lake", [1, 1]);
  const picture = await painter.picture();
  await painter.keepIn("localStorage");
  expect(await painter.picture()).toBe(fresh);
  await painter.keepIn("IndexedDB");
  expect(await painter.picture()).toBe(picture);
});

it("says that an autosave does not load, and shows it as a copy once it is replaced", async () => {
  const painter = await Painter.visit(site.browser, site.urls.open, "localStorage");
  // A page of the same site that runs no script.
  await painter.page.route("**/empty", (route) => route.fulfill({ contentType: "text/html", body: "" }));
  await painter.page.goto(`${site.urls.open}empty`);
  await painter.page.evaluate(() => localStorage.setItem("map-painter/_41utosave.json", '{"width":'));
  await painter.page.goto(site.urls.open);
  await painter.page.getByText(/cut short|ends/).waitFor();
  await painter.paint("Lake", [1, 1]);
  const picture = await painter.picture();
  await painter.reload();
  expect(await painter.picture()).toBe(picture);
  expect(await painter.page.innerText("#slots")).toContain("Did not load");
});

it("exports a map that Node imports, and imports Node's", async () => {
  const painter = await Painter.visit(site.browser, site.urls.strict);
  await painter.paint("Home", [1, 1]);
  await painter.click("Export");
  const exported = await importSave(world, await painter.page.inputValue("#text"));
  expect(stringify(world, exported)).toBe(await painter.downloadText());

  const map = generateWorld(24, 12, 99);
  const text = await exportSave(world, map);
  await painter.page.fill("#text", text.slice(0, 500));
  expect(await painter.click("Import")).toContain(`cut short: 500 of its ${text.length} characters`);
  await painter.page.fill("#text", text.replace(/.{70}/g, "> $&\n"));
  expect(await painter.click("Import")).toBe("Imported.");
  await painter.reload();
  expect(await painter.downloadText()).toBe(stringify(world, map));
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
  await painter.click("Export");
  expect(await painter.slots()).toEqual(["Slot 1", "Slot 2"]);
  const path = process.env.TAGWIRE_SCREENSHOT;
  if (path) await painter.page.screenshot({ path, fullPage: true });
});
