// A game imports tagwire, and its mod brings another copy.
import assert from "node:assert/strict";
import { mkdtempSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, describe, it } from "node:test";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import * as game from "tagwire";
import { toJsonSchema } from "tagwire/json-schema";
import { loadFile, saveFile } from "tagwire/node";
import { createStore, memoryBackend } from "tagwire/store";

const require = createRequire(import.meta.url);
const folder = mkdtempSync(join(tmpdir(), "tagwire-copies-"));
after(() => rmSync(folder, { recursive: true }));

buildSync({
  stdin: { contents: 'export * from "tagwire";', resolveDir: fileURLToPath(new URL(".", import.meta.url)) },
  bundle: true,
  minify: true,
  format: "cjs",
  outfile: join(folder, "mod.cjs"),
});

const MODS = { CommonJS: require("tagwire"), "a minified bundle": require(join(folder, "mod.cjs")) };

class Tile {}
class Portal extends Tile {
  to = "";
  sprite = "drawn";
}

for (const [name, mod] of Object.entries(MODS)) {
  describe(`ESM with ${name}`, () => {
    it("is two copies", () => assert.notEqual(mod.parse, game.parse));

    for (const compile of [true, false]) {
      it(`saves a class that the mod registers, with its t.ignore (compile: ${compile})`, () => {
        const tiles = game.registry(Tile);
        tiles.register("portal", Portal, { fields: { to: mod.t.string, sprite: mod.t.ignore } });
        const schema = mod.t.array(tiles);
        const portal = Object.assign(new Portal(), { to: "moon" });
        const loaded = mod.parse(schema, game.stringify(schema, [portal, portal], { compile }), { compile });
        assert.deepEqual(loaded, [portal, portal]);
        assert.equal(loaded[0], loaded[1]);
      });

      it(`saves the mod's LinkedList (compile: ${compile})`, () => {
        const schema = game.t.linkedList(game.t.int);
        const text = game.stringify(schema, new mod.LinkedList([1, 2]), { compile });
        const loaded = game.parse(schema, text, { compile });
        assert.deepEqual([...loaded], [1, 2]);
        assert.ok(loaded instanceof mod.LinkedList);
        assert.ok(!([] instanceof mod.LinkedList));
      });

      it(`writes back a placeholder that the mod loaded (compile: ${compile})`, () => {
        const schema = game.t.array(game.registry(Tile, { tag: "type", unknownTags: "keep" }));
        const text = '[{"$id":"1","type":"gone","size":2},{"$ref":"1"}]';
        const loaded = mod.parse(schema, text, { compile });
        assert.ok(loaded[0] instanceof game.UnknownVariant);
        assert.equal(game.stringify(schema, loaded, { compile }), text);
      });
    }

    it("saves the mod's values with auto, whichever copy made the schema", () => {
      const portal = new Portal();
      const value = { portal, path: new mod.LinkedList([portal]) };
      for (const schema of [game.auto({ Portal }), mod.auto({ Portal })]) {
        const loaded = game.parse(schema, game.stringify(schema, value));
        assert.deepEqual(loaded.portal, portal);
        assert.equal(loaded.path.head.value, loaded.portal);
      }
    });

    it("uses the mod's mapper for files, slots and JSON Schema", async () => {
      const mapper = mod.createMapper({ naming: "snake_case" });
      const schema = game.t.object({ hitPoints: game.t.int });
      const path = join(folder, `${name}.json`);
      await saveFile(path, schema, { hitPoints: 3 }, { mapper });
      assert.deepEqual(await loadFile(path, game.t.json), { hit_points: 3 });
      assert.deepEqual(await loadFile(path, schema, { mapper }), { hitPoints: 3 });

      const slots = createStore(schema, memoryBackend(), { mapper });
      await slots.set("first", { hitPoints: 3 });
      assert.deepEqual(await slots.get("first"), { hitPoints: 3 });
      assert.match(JSON.stringify(toJsonSchema(schema, { mapper })), /hit_points/);
    });

    it("recovers from a backup through the mod's mapper", async () => {
      const options = { mapper: mod.createMapper(), backups: 1 };
      const path = join(folder, `${name}.damaged.json`);
      await saveFile(path, game.t.int, 1, options);
      await saveFile(path, game.t.json, "no number", options);
      const codes = [];
      const recover = ({ error }) => codes.push(error.code);
      assert.equal(await loadFile(path, game.t.int, { mapper: options.mapper, recover }), 1);
      assert.deepEqual(codes, ["wrong_type"]);
    });

    it("keeps the code and path of a fault in the mod's schema", () => {
      const tiles = mod.registry(Tile).register("tile", Tile);
      const schema = game.t.object({ tiles: mod.t.array(tiles) });
      assert.throws(() => game.stringify(schema, { tiles: [new Portal()] }), {
        code: "unregistered_class",
        path: ["tiles", 0],
      });
    });

    it("knows the other's errors", () => {
      assert.throws(() => mod.parse(mod.t.int, "{"), game.TagwireError);
      assert.throws(() => game.parse(game.t.int, "{"), mod.TagwireError);
      assert.ok(!(new Error("other") instanceof game.TagwireError));
    });

    it("keeps instanceof exact for a user's subclass", () => {
      class SaveError extends game.TagwireError {}
      class Queue extends game.LinkedList {}
      assert.ok(new Queue() instanceof Queue && new Queue() instanceof mod.LinkedList);
      assert.ok(!(new mod.LinkedList() instanceof Queue));
      assert.ok(!(new mod.TagwireError("syntax", "") instanceof SaveError));
    });
  });
}
