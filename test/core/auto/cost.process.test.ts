// A stranger's save must cost memory in proportion to its size. Each case loads in a process with a small heap.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { afterAll, beforeAll, expect, it } from "vitest";

const LOADER = `
  import { readFileSync } from "node:fs";
  import { auto, safeParse, stringify, t } from "./index.ts";
  class Tile {}
  class Path extends Array {}
  class Hero {}
  class Made {}
  class Old {}
  const game = auto({ Tile, Path }, { unknownTags: "keep" })
    .register("Made", Made, { create: () => new Made() })
    .register("Old", Old, { version: 2, migrations: { 1: (old) => old } })
    .register("Hero", Hero, { schema: t.class(Hero, { fields: { bag: t.array(t.int) } }) });
  const into = process.argv[2] && JSON.parse(process.argv[2]);
  const result = safeParse(game, readFileSync(0, "utf8"), { into });
  console.log(result.ok ? stringify(game, result.value).length : result.error.code);
`;

const folder = mkdtempSync(join(tmpdir(), "tagwire-cost-"));
const outfile = join(folder, "load.mjs");

beforeAll(() => {
  const resolveDir = fileURLToPath(new URL("../../../src", import.meta.url));
  buildSync({
    stdin: { contents: LOADER, resolveDir },
    bundle: true,
    format: "esm",
    platform: "node",
    outfile,
  });
});
afterAll(() => rmSync(folder, { recursive: true }));

const load = (input, ...into) =>
  execFileSync(process.execPath, ["--max-old-space-size=256", outfile, ...into], {
    input,
    encoding: "utf8",
  }).trim();
const times = (count, json) => `[${Array(count).fill(json)}]`;

it.each([
  [5, '{"$sparse":33000000}'],
  [5, '{"32999999":1,"$sparse":33000000}'],
  [5, '{"$type":"Path","$sparse":33000000}'],
  [50_000, '{"$sparse":2000}'],
  [50_000, '{"1000":1}'],
  [50_000, '{"1000":1,"$type":"Tile"}'],
  [50_000, '{"1000":1,"$type":"Made"}'],
  [50_000, '{"1000":1,"$type":"Old","$version":2}'],
  [50_000, '{"1000":1,"$type":"Mod"}'],
  [50_000, '{"1000":1,"$noPrototype":true}'],
  [50_000, '{"1000":1,"$set":[]}'],
  [5_000, JSON.stringify({ $regexp: "/\\p{RGI_Emoji}/v" })],
])("loads %i of %s, and saves them again", (count, json) => {
  const text = times(count, json);
  expect(load(text)).toBe(String(text.length));
});

it.each([
  [50_000, '{"1000":1,"$sparse":0}'],
  [50_000, '{"1000":1,"$type":"Old"}'],
])("loads %i of %s", (count, json) => {
  expect(load(times(count, json))).toMatch(/^\d+$/);
});

it("migrates an object that holds many with a far index", () => {
  expect(load(`{"$type":"Old","all":${times(50_000, '{"1000":1}')}}`)).toMatch(/^\d+$/);
});

it("refuses an array of holes where a schema wants items", () => {
  expect(load('{"$type":"Hero","bag":{"$sparse":33000000}}')).toBe("wrong_type");
});

it("loads arrays with holes into live ones", () => {
  const objectOf = (json) => `{${[..."abcde"].map((key) => `"${key}":${json}`)}}`;
  const text = objectOf('{"$sparse":33000000}');
  expect(load(text, objectOf("[1]"))).toBe(String(text.length));
});
