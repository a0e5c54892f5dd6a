// The main jobs, for any runtime. Usage: smoke.mjs FOLDER, where FOLDER is all that it may write to.
import assert from "node:assert/strict";
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { LinkedList, parse, registry, stringify, t, toBytes } from "tagwire";
import { discovered } from "tagwire/discovered";
import { folderBackend, loadFile, loadFileSync, saveFile, saveFileSync } from "tagwire/node";
import { createStore, exportSave, importSave } from "tagwire/store";

class Tile {
  x = 0;
}
class Town extends Tile {
  name = "Orléans 😀";
}
const tiles = registry(Tile, { fields: { x: t.int } }).register("town", Town, { fields: { name: t.string } });
const world = t.object({ tiles: t.array(tiles), road: t.linkedList(tiles), at: t.date });

const towns = Array.from({ length: 500 }, (_, x) => Object.assign(new Town(), { x }));
const value = { tiles: towns, road: new LinkedList([towns[7]]), at: new Date(5) };

function assertRestored(copy) {
  assert.deepEqual(copy, value);
  assert.equal(copy.road.head.value, copy.tiles[7]);
}

for (const compile of [true, false]) {
  assertRestored(parse(world, stringify(world, value, { compile }), { compile }));
  assertRestored(parse(world, toBytes(world, value, { compile }), { compile }));
}

const folder = process.argv[2];
for (const name of ["save.json", "save.json.gz"]) {
  const path = join(folder, "new", name);
  await assert.rejects(loadFile(path, world), { code: "not_found" });
  await saveFile(path, world, value, { backups: 1 });
  assertRestored(loadFileSync(path, world));
  saveFileSync(path, world, value, { backups: 1 });
  assertRestored(await loadFile(path, world));

  writeFileSync(path, Uint8Array.of(0x5b, 0x22, 0xc3));
  const codes = [];
  assertRestored(await loadFile(path, world, { recover: ({ error }) => codes.push(error.code) }));
  assert.deepEqual(codes, ["truncated"]);
}
assert.equal(readdirSync(join(folder, "new")).length, 4, "two saves, two backups and no temporary file");

const slots = createStore(world, folderBackend(join(folder, "slots")), { gzip: true, backups: 1 });
await slots.set("Slot 1", value);
await slots.set("Slot 1", value);
assertRestored(await slots.get("Slot 1"));

assertRestored(await importSave(world, await exportSave(world, value)));
assert.throws(() => discovered(), /tagwire\/plugin/);

console.log("restored");
