import { readdirSync, readFileSync } from "node:fs";
import { createMapper, stringify } from "tagwire";
import { folderBackend, loadFile } from "tagwire/node";
import { createStore } from "tagwire/store";
import { beforeEach, describe, expect, it } from "vitest";
import { allowFallback } from "../support/engine.js";
import { frozenAdditions } from "../support/frozen-additions.js";
import { frozenModels } from "../support/frozen-models.js";
import { shapeOf } from "../support/helpers.js";

// These files stand for what players have on disk. If one fails to load, fix the code; never write it anew.
const folder = new URL("../frozen/v1/", import.meta.url);

beforeEach(allowFallback);

describe.each(Object.entries(frozenModels))("the frozen save %s", (name, [schema, value]) => {
  it("loads whole", async () => {
    const files = readdirSync(folder).filter((file) => file.startsWith(`${name}.json`));
    expect(files).not.toHaveLength(0);
    for (const file of files)
      expect(shapeOf(await loadFile(new URL(file, folder), schema))).toEqual(shapeOf(value));
  });

  it("is still what gets written", () => {
    expect(stringify(schema, value)).toBe(readFileSync(new URL(`${name}.json`, folder), "utf8"));
  });
});

describe.each(Object.entries(frozenAdditions))("the frozen addition %s", (name, [schema, value, options]) => {
  const mapper = createMapper({ onLoss: "error", ...options });
  const read = () => readFileSync(new URL(`../v1-additions/${name}.json`, folder), "utf8");

  it("loads whole", () => {
    expect(shapeOf(mapper.parse(schema, read()))).toEqual(shapeOf(value));
  });

  it("is still what gets written", () => {
    expect(mapper.stringify(schema, value)).toBe(read());
  });
});

it("opens the frozen save slots, with their names and labels", async () => {
  const [schema, value] = frozenModels.world;
  const store = createStore(schema, folderBackend(new URL("slots", folder)));
  const slots = (await store.list()).sort((a, b) => (a.name < b.name ? -1 : 1));
  const names = ["../x", "CON", "Slot 1", "é😀"];
  expect(slots).toEqual(names.map((name) => ({ name, label: `label of ${name}`, savedAt: new Date(1e12) })));
  for (const name of names) expect(shapeOf(await store.get(name))).toEqual(shapeOf(value));
});
