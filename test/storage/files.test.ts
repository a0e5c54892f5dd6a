import fs from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { gunzipSync, gzipSync } from "node:zlib";
import { createMapper, stringify, t } from "tagwire";
import { describe, expect, it } from "vitest";
import { RiverTile } from "../../examples/world/model.js";
import { world } from "../../examples/world/schema.js";
import { generateWorld } from "../../examples/world/terrain.js";
import { contents, game, refusal, scratch, TWINS } from "./support.js";

describe.each(TWINS)("$mode files", ({ save, load }) => {
  it("holds just the document, in folders made on the way", async () => {
    const { folder, path } = scratch("a/b 世界/save.json");
    const map = generateWorld(12, 12);
    await save(path, world, map, { indent: 2 });
    expect(contents(join(folder, "a/b 世界"))).toEqual({ "save.json": stringify(world, map, { indent: 2 }) });
    const restored = await load(path, world);
    const [spring] = restored.river;
    expect(spring).toBeInstanceOf(RiverTile);
    expect(spring).toBe(restored.tiles[spring.y][spring.x]);
  });

  it("takes file URLs, and the longest name that the system does", async () => {
    const { path } = scratch(`a #%20?${"n".repeat(248)}`);
    await save(pathToFileURL(path), game, { turn: 1 });
    expect(await load(path, game)).toEqual({ turn: 1 });
    expect(await load(pathToFileURL(path).href, game)).toEqual({ turn: 1 });
  });

  it.each(["", undefined, 3, new URL("data:,x")])("refuses %o as a path", async (path) => {
    expect((await refusal(save(path as never, game, { turn: 1 }))).code).toBe("invalid_argument");
    expect((await refusal(load(path as never, game))).code).toBe("invalid_argument");
  });

  it("uses the mapper and the context", async () => {
    class Hero {
      maxHp = 1;
    }
    const seen: unknown[] = [];
    const hero = t.class(Hero, { fields: { maxHp: t.int }, afterLoad: (_, context) => seen.push(context) });
    const mapper = createMapper({ naming: "snake_case" });
    const { path } = scratch();
    await save(path, hero, new Hero(), { mapper });
    expect(fs.readFileSync(path, "utf8")).toBe('{"max_hp":1}');
    expect(await load(path, hero, { mapper, context: "scene" })).toEqual(new Hero());
    expect(seen).toEqual(["scene"]);
  });

  it("leaves the file alone when the value does not fit", async () => {
    const { folder, path } = scratch();
    await save(path, game, { turn: 1 });
    expect(await refusal(save(path, game, { turn: 1.5 }))).toMatchObject({ file: path, path: ["turn"] });
    expect(contents(folder)).toEqual({ "save.json": '{"turn":1}' });
  });

  it("tells a missing file from an unreadable one, and creates nothing", async () => {
    const { folder, path } = scratch("none/save.json");
    const error = await refusal(load(path, game));
    expect([error.code, error.message]).toEqual(["not_found", `${path}: the file does not exist`]);
    const { code, message } = await refusal(load(folder, game));
    expect([code, message]).toEqual(["storage_failed", `${folder}: this is a folder; name a file`]);
    expect(contents(folder)).toEqual({});
  });

  const packed = gzipSync('{"turn":1}');
  it.each([
    ["empty_input", ""],
    ["truncated", '{"turn":'],
    ["bad_encoding", Buffer.from('{"turn":1,"notes":"é"}', "latin1")],
    ["truncated", packed.subarray(0, -3)],
    ["truncated", packed.subarray(0, 2)],
    ["bad_gzip", packed.map((byte, at) => (at === packed.length - 6 ? ~byte : byte))],
  ])("refuses a damaged file as %s", async (code, content) => {
    const { path } = scratch();
    fs.writeFileSync(path, content);
    expect(await refusal(load(path, game))).toMatchObject({ code, file: path });
  });

  it.each([Buffer.from, gzipSync])("names file, line and column", async (pack) => {
    const { path } = scratch();
    fs.writeFileSync(path, pack('{\n  "turn": true\n}'));
    expect((await refusal(load(path, game))).message).toContain(`${path}:2:11: turn: `);
  });

  it("reads UTF-16 with comments, as parse does", async () => {
    const { path } = scratch();
    fs.writeFileSync(path, '\ufeff{"turn": 5.0, // edited\r\n}', "utf16le");
    expect(await load(path, game)).toEqual({ turn: 5 });
  });

  it.each([
    ["a.json.gz", undefined, true],
    ["A.GZ", undefined, true],
    ["a.json", true, true],
    ["a.gz", false, false],
  ])("writes %s with gzip: %s, and loads it by its content", async (name, gzip, isPacked) => {
    const { path } = scratch(name);
    await save(path, game, { turn: 1 }, { gzip });
    const stored = fs.readFileSync(path);
    expect(String(isPacked ? gunzipSync(stored) : stored)).toBe('{"turn":1}');
    expect(await load(path, game)).toEqual({ turn: 1 });
  });

  describe("limits", () => {
    const value = { turn: 1, notes: "x".repeat(979) };

    it.each([
      [false, { bytes: 1000 }, undefined],
      [false, { bytes: 999 }, "bytes"],
      [false, { decompressedBytes: 10 }, undefined],
      [true, { decompressedBytes: 1000 }, undefined],
      [true, { decompressedBytes: 999 }, "decompressedBytes"],
      [true, { bytes: 999 }, "decompressedBytes"],
      [true, { bytes: 100, decompressedBytes: 1000 }, undefined],
      [true, { bytes: 20, decompressedBytes: 1000 }, "bytes"],
      [true, { bytes: Infinity }, undefined],
      [true, { decompressedBytes: 0 }, "decompressedBytes"],
    ])("agree on saving and loading with gzip: %s and %o", async (gzip, limits, exceeded) => {
      const { path } = scratch();
      await save(path, game, value, { gzip });
      for (const options of [{ limits }, { mapper: createMapper({ limits }) }]) {
        for (const step of [
          () => save(path, game, value, { gzip, ...options }),
          () => load(path, game, options),
        ]) {
          if (!exceeded) await step();
          else {
            const reason = expect.stringContaining(`limits.${exceeded} `);
            expect(await refusal(step())).toMatchObject({ code: "limit_exceeded", file: path, reason });
          }
        }
      }
      expect(await load(path, game)).toEqual(value);
    });

    it("count every member of a gzip file", async () => {
      const { path } = scratch();
      fs.writeFileSync(path, Buffer.concat([gzipSync(" ".repeat(5000)), packed]));
      expect(await load(path, game)).toEqual({ turn: 1 });
      const error = await refusal(load(path, game, { limits: { decompressedBytes: 1000 } }));
      expect(error.code).toBe("limit_exceeded");
    });

    it("do not mistake the end of a file cut short for its size", async () => {
      const { path } = scratch();
      const whole = gzipSync(stringify(world, generateWorld(8, 8)));
      for (let length = 2; length < whole.length; length++) {
        fs.writeFileSync(path, whole.subarray(0, length));
        expect((await refusal(load(path, world, { limits: { bytes: 10_000 } }))).code).toBe("truncated");
      }
    });
  });
});
