import fs from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import fc from "fast-check";
import { t } from "tagwire";
import { folderBackend, loadFile } from "tagwire/node";
import { createStore, memoryBackend } from "tagwire/store";
import { afterEach, describe, expect, it, vi } from "vitest";
import * as wrapping from "../../src/storage/store/wrapping.js";
import { runSync } from "../../src/storage/task.js";
import { BACKENDS } from "./backends.js";
import { game, refusal, scratch } from "./support.js";

afterEach(() => vi.unstubAllGlobals());

const wrapBytes = (bytes) => runSync(wrapping.wrapBytes(bytes));
const unwrap = (text) => runSync(wrapping.unwrap(text));

const packed = gzipSync('{"turn":9}');
const DAMAGED = [
  ["truncated", '{"turn":'],
  ["wrong_type", '{"turn":"x"}'],
  ["truncated", wrapBytes(packed.subarray(0, -3))],
  ["bad_gzip", wrapBytes(packed.map((byte, at) => (at === packed.length - 6 ? ~byte : byte)))],
  ["bad_gzip", "tagwire-base85:!!"],
];
const NEWER = ["unknown_field", '{"turn":9,"weather":"rain"}'];

describe.each(BACKENDS)("on %s", (_, makeBackend) => {
  describe.each([false, true])("with gzip: %s", (gzip) => {
    /** Turn 3 in the slot, with turns 2 and 1 behind it. */
    async function played(name = "a") {
      const backend = makeBackend();
      const store = createStore(game, backend, { gzip, backups: 2 });
      for (const turn of [0, 1, 2, 3]) await store.set(name, { turn });
      const keys = async () => (await backend.getKeys()).sort();
      return { backend, store, keys };
    }

    it("backups rotate, are no slots, and go with their slot", async () => {
      const { backend, store, keys } = await played();
      expect(await keys()).toEqual(["a.bak1", "a.bak2", "a.json", "a.meta"]);
      expect(await store.list()).toMatchObject([{ name: "a" }]);
      const plain = createStore(game, backend);
      expect(await plain.get("a")).toEqual({ turn: 3 });
      for (const [key, backup, turn] of [
        ["a.json", "a.bak1", 2],
        ["a.bak1", "a.bak2", 1],
      ]) {
        await backend.removeItem(key);
        const recover = vi.fn();
        expect(await plain.get("a", { recover, default: null })).toEqual({ turn });
        expect(recover.mock.calls).toMatchObject([[{ backup, error: { code: "not_found" } }]]);
      }
      await plain.delete("a");
      expect([await keys(), await store.get("a", { recover() {}, default: null })]).toEqual([[], null]);
    });

    it("recover stands in for damage only, and what does not load is set aside", async () => {
      for (const [code, content] of [...DAMAGED, NEWER]) {
        const { backend, store, keys } = await played();
        await backend.setItemRaw("a.json", content);
        const error = await refusal(store.get("a", { default: null }));
        expect(error).toMatchObject({ code, file: "a" });
        const recover = vi.fn();
        if (code === NEWER[0]) expect((await refusal(store.get("a", { recover }))).code).toBe(code);
        else expect(await store.get("a", { recover })).toEqual({ turn: 2 });
        expect(recover.mock.calls).toMatchObject(
          code === NEWER[0] ? [] : [[{ error: { code }, backup: "a.bak1" }]],
        );

        await store.set("a", { turn: 4 });
        await backend.removeItem("a.json");
        expect(await store.get("a", { recover })).toEqual({ turn: 2 });
        const aside = (await keys()).filter((key) => /^a\.unloadable-\d+$/.test(key));
        expect(aside).toHaveLength(1);
        expect(String(Buffer.from(await backend.getItemRaw(aside[0], {})))).toBe(content);
      }
    });

    it("the longest name has all of this, under keys that a back end may rely on", async () => {
      const name = "n".repeat(250);
      const { backend, store, keys } = await played(name);
      await backend.setItemRaw(`${name}.json`, "{");
      expect(await store.get(name, { recover() {} })).toEqual({ turn: 2 });
      await store.set(name, { turn: 4 });
      expect(await keys()).toEqual(
        Array(5).fill(expect.stringMatching(/^(?=.{1,255}$)[a-z\d_-]+\.[a-z\d-]+$/)),
      );
    });
  });

  it("gzip has the limits that it has in a file", async () => {
    const backend = makeBackend();
    const value = { turn: 1, notes: "x".repeat(979) };
    await createStore(game, backend, { gzip: true }).set("a", value);
    for (const [limits, exceeded] of [
      [{ bytes: 100, decompressedBytes: 1000 }, undefined],
      [{ decompressedBytes: 999 }, "decompressedBytes"],
      [{ bytes: 20, decompressedBytes: 1000 }, "bytes"],
    ]) {
      const store = createStore(game, backend, { gzip: true, limits });
      for (const step of [() => store.set("a", value), () => store.get("a")]) {
        if (exceeded) expect((await refusal(step())).reason).toContain(`limits.${exceeded} `);
        else await step();
      }
    }
  });
});

it("keeps a gzipped slot in a folder as a gzip file", async () => {
  const { folder } = scratch();
  await createStore(game, folderBackend(folder), { gzip: true }).set("a", { turn: 1 });
  expect(String(gunzipSync(fs.readFileSync(join(folder, "a.json"))))).toBe('{"turn":1}');
  expect(await loadFile(join(folder, "a.json"), game)).toEqual({ turn: 1 });
});

it("saves plain text where the runtime has no gzip, and takes no gzipped slot for a damaged one", async () => {
  const backend = memoryBackend();
  await createStore(game, backend, { gzip: true }).set("packed", { turn: 1 });
  vi.stubGlobal("CompressionStream", undefined);
  vi.stubGlobal("DecompressionStream", undefined);
  const store = createStore(game, backend, { gzip: true });
  await store.set("a", { turn: 2 });
  expect(backend.getItemRaw("a.json", {})).toBe('{"turn":2}');
  expect((await refusal(store.get("packed", { recover() {} }))).reason).toContain("no DecompressionStream");
});

it("lets recover decline with its own error", async () => {
  const backend = memoryBackend();
  backend.setItemRaw("a.bak1", '{"turn":1}');
  const declined = new Error("no");
  const recover = () => {
    throw declined;
  };
  await expect(createStore(game, backend).get("a", { recover })).rejects.toBe(declined);
});

it("keeps a slot that loads only leniently as a backup", async () => {
  const backend = memoryBackend();
  backend.setItemRaw("a.json", '{"turn":"7"}');
  const state = await createStore(game, backend).get("a", { lenient: true });
  await createStore(game, backend, { backups: 1 }).set("a", state);
  expect(backend.getItemRaw("a.bak1", {})).toBe('{"turn":"7"}');
});

it("wraps any bytes as text that needs no escapes", () => {
  fc.assert(
    fc.property(fc.uint8Array(), (bytes) => {
      const text = wrapBytes(bytes);
      expect([JSON.stringify(text), unwrap(text)]).toEqual([`"${text}"`, bytes]);
    }),
  );
});

it("opens the frozen slots that have gzip, backups and summaries", async () => {
  const folder = new URL("../frozen/v1-additions/slots", import.meta.url);
  const summary = t.object({ level: t.int });
  const store = createStore(game, folderBackend(folder), { summary });
  const names = ["gzip-bytes", "gzip-text", "wrapped-text"];
  const savedAt = new Date(1e12);
  expect(await store.list()).toEqual(
    names.map((name) => ({ name, savedAt, label: name, summary: { level: 2 } })),
  );
  for (const name of names) {
    expect(await store.get(name)).toEqual({ turn: 2, notes: "é🌍" });
    const backend = memoryBackend();
    backend.setItemRaw(`${name}.bak1`, fs.readFileSync(new URL(`${folder}/${name}.bak1`)));
    expect(await createStore(game, backend).get(name, { recover() {} })).toEqual({ turn: 1, notes: "é🌍" });
  }
});
