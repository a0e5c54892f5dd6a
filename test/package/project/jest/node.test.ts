// Jest runs tests in a realm of its own, so whatever Node's modules make or throw is foreign there.
import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { deserialize, serialize } from "node:v8";
import { clone, parse, stringify, TagwireError, t } from "tagwire";
import { infer } from "tagwire/codegen";
import { toJsonSchema } from "tagwire/json-schema";
import { folderBackend, loadFile, loadFileSync, saveFile } from "tagwire/node";
import { createStore } from "tagwire/store";
import { verify } from "tagwire/testing";
import { world, worldWith } from "./game";

const folder = mkdtempSync(join(tmpdir(), "tagwire-jest-"));
afterAll(() => rmSync(folder, { recursive: true }));

it.each(["save.json", "save.json.gz"])("saves and loads %s", async (name) => {
  await saveFile(join(folder, name), world, worldWith("Orléans"));
  const loaded = await loadFile(join(folder, name), world);
  expect(loaded).toStrictEqual(worldWith("Orléans"));
  expect(loaded.road.head?.value).toBe(loaded.tiles[0]);
});

it("says that a file is missing", async () => {
  const loading = loadFile(join(folder, "missing.json"), world);
  await expect(loading).rejects.toBeInstanceOf(TagwireError);
  await expect(loading).rejects.toMatchObject({ code: "not_found" });
});

it('recovers a save that is cut in the middle of "é", and keeps the good backup', async () => {
  const path = join(folder, "cut.json");
  for (const name of ["Nîmes", "Orléans"]) await saveFile(path, world, worldWith(name), { backups: 1 });
  const whole = readFileSync(path);
  writeFileSync(path, whole.subarray(0, whole.indexOf("é") + 1));

  const recover = jest.fn();
  expect(await loadFile(path, world, { recover })).toStrictEqual(worldWith("Nîmes"));
  expect(recover.mock.calls).toMatchObject([[{ error: { code: "truncated" } }]]);

  await saveFile(path, world, worldWith("Sète"), { backups: 1 });
  expect(loadFileSync(`${path}.bak1`, world)).toStrictEqual(worldWith("Nîmes"));
});

it("takes values that Node made", () => {
  const schema = t.object({ at: t.date, names: t.map(t.string, t.int), seen: t.set(t.int) });
  const value = { at: new Date(5), names: new Map([["a", 1]]), seen: new Set([2]) };
  expect(clone(schema, deserialize(serialize(value)))).toStrictEqual(value);

  const { mtime } = statSync(folder);
  expect(mtime instanceof Date).toBe(false);
  expect(stringify(t.date, mtime)).toBe(JSON.stringify(mtime));
  expect(parse(t.int, deserialize(serialize(Uint8Array.of(0x37).buffer)))).toBe(7);
});

it("has the other entry points", async () => {
  const slots = createStore(world, folderBackend(join(folder, "slots")));
  await slots.set("first", worldWith("Lyon"));
  expect(await slots.get("first")).toStrictEqual(worldWith("Lyon"));
  expect(verify(world, worldWith("Lyon"))).toEqual([]);
  expect(toJsonSchema(t.int)).toMatchObject({ type: "integer" });
  expect(infer({ name: "sample.json", text: "[1]" }).code).toContain("t.array(t.int)");
});
