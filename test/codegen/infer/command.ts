import { readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { parse, type Schema, stringify } from "tagwire";
import { infer } from "tagwire/codegen";
import { describe, expect, it } from "vitest";
import { project } from "../support.js";
import { expectToKeep, from, load, modelOf, modules, run } from "./models.js";

const shapes = [
  { kind: "circle", id: 1, radius: 1.5 },
  { kind: "rect", id: 2, size: { w: 1, h: 2 }, label: "door" },
  { kind: "rect", id: 3, size: { w: 1, h: 2 } },
  { kind: "group", id: 4, shapes: [{ kind: "circle", id: 5, radius: 2 }] },
];

it("writes a model that a person would keep", async () => {
  const code = modelOf({ "page-title": "Plan", shapes }, { name: "Drawing" });
  await expect(code).toMatchFileSnapshot("__snapshots__/drawing.ts.txt");
  const { rootSchema, GroupShape } = run(code);
  const drawing = parse(rootSchema, JSON.stringify({ "page-title": "", shapes })) as { shapes: unknown[] };
  expect(drawing.shapes[3]).toBeInstanceOf(GroupShape);
});

describe("options", () => {
  it("writes constructors that work", () => {
    const { RectShape, Size, rootSchema } = run(modelOf({ shapes }, { constructors: true })) as Record<
      string,
      new (
        fields: object,
      ) => object
    >;
    const text = stringify(
      rootSchema as unknown as Schema<unknown>,
      parse(rootSchema as unknown as Schema<unknown>, JSON.stringify({ shapes })),
    );
    expect(JSON.parse(text)).toEqual({ shapes });
    expect({ ...new RectShape({ id: 7, size: new Size({ w: 1, h: 2 }) }) }).toEqual({
      kind: "rect",
      id: 7,
      size: { w: 1, h: 2 },
    });
  });

  it("refuses a key that no sample has, and says how to keep it", () => {
    const later = { shapes: [{ kind: "circle", id: 1, radius: 2, glow: true }], seed: 7 };
    const strict = modelOf({ shapes });
    expect(strict).toMatch(/^\/\/.*\n\/\/.*--unknown-fields keep/);
    expect(() => load(strict, later)).toThrow(/unknown field/);
    expectToKeep(modelOf({ shapes }, { unknownFields: "keep" }), later);
    expect(load(modelOf({ shapes }, { unknownFields: "ignore" }), later)).not.toHaveProperty("seed");
    expect(() => from("{}", { unknownFields: "kep" as "keep" })).toThrow(/"keep"/);
  });

  it("always writes .key, and spaces fields", () => {
    const code = modelOf({ a: 1, b: 2 }, { alwaysKey: true, blankLines: true });
    expect(code).toContain('a: t.int.key("a")');
    expect(code).toContain("  a!: number;\n\n  b!: number;");
  });

  it("writes classes that import nothing", () => {
    const { code } = from(JSON.stringify({ shapes, extra: null }), { classesOnly: true });
    modules.add(code);
    expect(code).not.toMatch(/import|Schema/);
    expect(code).toContain("extra!: unknown;");
  });
});

describe("files", () => {
  const text = '{"größe":1}';
  it.each([
    ["a byte-order mark", Buffer.from(`\ufeff${text}`)],
    ["UTF-16", Buffer.from(`\ufeff${text}`, "utf16le")],
    ["comments and a trailing comma", '// level\n{"größe":1,}'],
    ["gzip", gzipSync(text)],
  ])("reads %s", (_, content) => {
    expect(infer(project({ "a.json": content })("a.json")).code).toBe(from(text).code);
    expect(from(content).code).toBe(from(text).code);
  });

  it("reads each JSON file in a folder", () => {
    const at = project({ "saves/a.json": '{"a":1}', "saves/old/b.json": '{"b":1}', "saves/notes.txt": "" });
    expect(infer(at("saves")).code).toMatch(/a\?: number;\s+b\?: number;/);
  });

  it("names the file and line of a fault", () => {
    expect(() => from('{\n"a" 1}')).toThrow(/^a.json:2:5: /);
    expect(() => infer("absent.json")).toThrow(/^absent.json: the file does not exist/);
  });

  it("replaces what the first release wrote", () => {
    const at = project({
      "old.ts":
        "// Written by tagwire infer (59e2c15c). Edit freely: an edited file is not replaced.\n\nexport type Root = number;\n",
    });
    expect(from("true", { out: at("old.ts") }).code).toBe(readFileSync(at("old.ts"), "utf8"));
  });

  it("replaces only its own untouched output", () => {
    const at = project({ "mine.ts": "// mine" });
    expect(() => from("1", { out: at("mine.ts") })).toThrow(/did not write this file; pass --overwrite/);
    const out = at("new/model.ts");
    writeFileSync(out, from("1", { out }).code.replaceAll("\n", "\r\n"));
    writeFileSync(out, `${from("true", { out }).code}// edited`);
    expect(() => from("1", { out })).toThrow(/was edited/);
    expect(from("1", { out, overwrite: true }).code).toBe(readFileSync(out, "utf8"));
    expect(readFileSync(at("mine.ts"), "utf8")).toBe("// mine");
  });
});
