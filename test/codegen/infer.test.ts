import { readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { parse, registry, type Schema, stringify, t } from "tagwire";
import { type InferOptions, infer } from "tagwire/codegen";
import { afterAll, describe, expect, it } from "vitest";
import { classesIn, expectToCompile, inferFaithfully, project, run } from "./support.js";

const modules: string[] = [];
afterAll(() => expectToCompile(modules));

function modelOfTexts(texts: string[], options?: InferOptions): string {
  modules.push(inferFaithfully(texts, options));
  return modules[modules.length - 1];
}
const modelOf = (sample: unknown, options?: InferOptions) => modelOfTexts([JSON.stringify(sample)], options);
const from = (text: string | Uint8Array, options?: InferOptions) => infer({ name: "a.json", text }, options);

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

describe("values", () => {
  it.each([
    ["integers", ["1", "2"], "t.int"],
    ["an integer beside a fraction", ["1", "2.5"], "t.number"],
    ["a whole number spelled as a fraction", ["1.0"], "t.number"],
    ["null beside a string", ["null", '"a"'], "t.string.nullable()"],
    ["only null", ["null"], "t.json"],
    ["an empty array", ["[]"], "t.array(t.json)"],
    ["an empty object", ["{}"], "t.record(t.json)"],
    ["mixed values", ['"a"', "1", "[true]"], "t.union([t.string, t.int, t.array(t.boolean)])"],
    ["a grid", ["[[1,2],[3,4]]"], "t.grid(t.int)"],
    ["ragged rows", ["[[1,2],[3]]"], "t.array(t.array(t.int))"],
    ["points", ["[[1.5,2],[3,4]]"], "t.array(t.array(t.number))"],
    ["pairs", ['[["a",1],["b",2]]'], "t.array(t.tuple([t.string, t.int]))"],
    ["a date as tagwire writes it", ['"2024-05-06T07:08:09.000Z"'], "t.date"],
    ["a date that would come back respelled", ['"2024-05-06T07:08:09Z"'], "t.string"],
    ["infinity as tagwire writes it", ['"Infinity"', "1"], "t.number"],
    ["keys that are numbers", ['{"17":"a","4":"b"}'], "t.record(t.string)"],
    ["keys that are paths", ['{"a/b":1,"c.png":2}'], "t.record(t.int)"],
    ["keys that vary", ['{"oak":1,"elm":2}', '{"ash":3,"yew":4}'], "t.record(t.int)"],
  ])("reads %s", (_, values, schema) => {
    expect(modelOfTexts(values.map((value) => `{"v":${value}}`))).toContain(`{ v: ${schema} }`);
  });

  it("makes a field optional when a sample lacks it", () => {
    const code = modelOfTexts(['{"a":1,"b":null}', '{"a":1}', '{"a":1,"b":true}']);
    expect(code).toContain("b?: boolean | null;");
    expect(code).toContain("b: t.boolean.nullable().optional()");
  });

  it("takes the other axis of a fraction for a number", () => {
    expect(modelOf({ x: 1.5, y: 2, index: 3 })).toContain("x: t.number, y: t.number, index: t.int");
  });

  it.each(["1", '"a"', "null", "[]", "{}", "[[1],[2]]", "[".repeat(60) + "]".repeat(60)])(
    "takes %s as a root",
    (text) => {
      expect(modelOfTexts([text])).toContain("export type Root = ");
    },
  );

  it("warns of a number that cannot be kept, and of JSON in a string", () => {
    expect(from('{\n"id":12345678901234567891}').warnings).toEqual([
      expect.stringMatching(/^a.json:2: .*12345678901234567891/),
    ]);
    expect(from('"{\\"a\\":1}"').warnings).toEqual([expect.stringContaining("stringified twice")]);
  });
});

describe("classes", () => {
  const address = { street: "High", city: "Ely" };
  it.each([
    ["one shape in two places", { homeAddress: address, workAddress: address }, ["Root", "Address"]],
    ["a role and a list", { home: address, places: [address] }, ["Root", "Place"]],
    ["points", { from: { x: 1, y: 1 }, to: { y: 2, x: 2 } }, ["Root", "Point"]],
    ["the same keys with other kinds", { a: { v: 1 }, b: { v: "x" } }, ["Root", "A", "B"]],
    ["a tree", { name: "a", children: [{ name: "b", children: [{ name: "c" }] }] }, ["Root"]],
    ["a tree of one level", { name: "a", children: [{ name: "b" }] }, ["Root"]],
    [
      "an owner that merely looks like its parent",
      { id: 1, name: "a", owner: { id: 2, name: "b" } },
      ["Root", "Owner"],
    ],
    [
      "plurals",
      { categories: [{ a: 1 }], boxes: [{ b: 1 }], status: [{ c: 1 }] },
      ["Root", "Category", "Box", "Status"],
    ],
    [
      "a record of one shape",
      { users: { ann: { age: 1 }, bob: { age: 2 }, cy: { age: 3 } } },
      ["Root", "User"],
    ],
    [
      "lists of different things",
      { defs: { a: [{ p: 1 }], b: [{ q: 1 }], c: [{ r: 1 }] } },
      ["Root", "Defs", "A", "B", "C"],
    ],
    ["names that the language has", { map: { a: 1 }, date: { b: 1 } }, ["Root", "RootMap", "RootDate"]],
    [
      "one name for two shapes",
      { a: { meta: { x: 1 } }, b: { meta: { y: "" }, z: 1 } },
      ["Root", "A", "B", "Meta", "BMeta"],
    ],
  ])("finds those of %s", (_, sample, expected) => {
    expect(classesIn(modelOf(sample))).toEqual(expected);
  });
});

describe("tags", () => {
  const subclasses = (items: unknown[], options?: InferOptions) =>
    classesIn(modelOf({ things: items }, options)).filter((name) => name.includes("<"));

  it.each(["type", "kind", "__type", "$type", "@type", "__typename", "eventType"])("finds %s", (key) => {
    const items = [
      { [key]: "cat", lives: 9 },
      { [key]: "dog", breed: "pug" },
    ];
    expect(subclasses(items)).toEqual(["CatThing < Thing", "DogThing < Thing"]);
  });

  it("finds a key of any name that decides the shape", () => {
    const items = [
      { form: "a", p: 1 },
      { form: "b", q: 1 },
    ];
    expect(subclasses([...items, ...items])).toHaveLength(2);
  });

  it("finds constants that add no fields", () => {
    expect(
      subclasses([
        { x: 1, type: "GRASS" },
        { x: 2, type: "DEEP_LAKE" },
      ]),
    ).toEqual(["GrassThing < Thing", "DeepLakeThing < Thing"]);
  });

  it.each([
    [
      "sentences",
      [
        { type: "red car", a: 1 },
        { type: "old bike", b: 1 },
      ],
    ],
    [
      "an empty value",
      [
        { type: "", a: 1 },
        { type: "door", b: 1 },
      ],
    ],
    ["words that decide nothing", ["oak", "elm", "oak", "elm"].map((type) => ({ type, height: 1 }))],
    ["a key that some lack", [{ type: "a", p: 1 }, { type: "b", q: 1 }, { q: 2 }]],
    [
      "a map editor's objects",
      [
        {
          objects: [
            { type: "spawn", point: true },
            { type: "chest", gid: 1 },
          ].map((each) => ({ ...each, rotation: 0, visible: true })),
        },
      ],
    ],
    [
      "a feature's properties",
      [{ properties: { type: "ROAD", lanes: 1 } }, { properties: { type: "PARK", area: 1 } }],
    ],
  ])("sees free text in %s", (_, items) => {
    expect(subclasses(items)).toEqual([]);
  });

  it("does not stutter in the names of subclasses", () => {
    const geometries = [
      { type: "GeometryCollection", n: 1 },
      { type: "Point", x: 1 },
    ];
    const layerInstances = [{ __type: "AutoLayer" }, { __type: "Tiles" }];
    expect(classesIn(modelOf({ geometries, layerInstances })).filter((name) => name.includes("<"))).toEqual([
      "GeometryCollection < Geometry",
      "PointGeometry < Geometry",
      "AutoLayerInstance < LayerInstance",
      "TilesLayerInstance < LayerInstance",
    ]);
  });

  it("shares a field that one tag leaves empty", () => {
    const code = modelOf([
      { type: "A_A", style: { bold: true } },
      { type: "B_B", style: {} },
    ]);
    expect(code).toMatch(/abstract class RootItem \{[^}]*style!: Style;/);
  });

  it("gives each tag's payload a class of its own", () => {
    const items = [
      { ctor: "Player", data: { hp: 1 } },
      { ctor: "Chest", data: { gold: 1 } },
    ];
    expect(classesIn(modelOf(items))).toEqual([
      "RootItem",
      "Player < RootItem",
      "Chest < RootItem",
      "PlayerData",
      "ChestData",
    ]);
  });

  it("joins a root to the hierarchy that it belongs to", () => {
    const leaf = { type: "Leaf", size: 1 };
    const code = modelOf({ type: "Branch", nodes: [leaf, { type: "Branch", nodes: [leaf] }] });
    expect(classesIn(code)).toEqual(["Node", "BranchNode < Node", "LeafNode < Node"]);
    expect(code).toContain("export type Root = Node;");
  });

  it("keeps unknown tags where they are open-ended", () => {
    const { rootSchema } = run(
      modelOf([
        { __type: "Int", v: 1 },
        { __type: "Array<Int>", v: [1] },
      ]),
    );
    const other = '[{"__type":"Color","v":"red"}]';
    expect(stringify(rootSchema, parse(rootSchema, other))).toBe(other);
  });

  it("obeys the tag option", () => {
    const items = [
      { type: "a", code: 1, p: 1 },
      { type: "b", code: 2, q: 1 },
    ];
    expect(subclasses(items, { tag: "code" })).toEqual(["Thing1 < Thing", "Thing2 < Thing"]);
    expect(subclasses(items, { tag: false })).toEqual([]);
    expect(() => subclasses(items, { tag: "kode" })).toThrow(/under "kode"/);
    expect(() => subclasses(items, { tag: "$ref" })).toThrow(/reserved/);
  });
});

describe("names", () => {
  it.each([
    ["annoyance-rate", "annoyanceRate"],
    ["NAME_EN", "nameEn"],
    ["2d", "_2d"],
    ["class", "class_"],
    ["constructor", "constructor_"],
    ["toString", "toString_"],
    ["__proto__", "proto"],
    ['say "hi"', "sayHi"],
    ["имя поля", "имяПоля"],
    ["", "field"],
    ["😀", "field"],
  ])("turns the key %j into %s", (key, name) => {
    const code = modelOfTexts([`{${JSON.stringify(key)}:1,"other":""}`]);
    expect(code).toContain(`${name}: t.int.key(${JSON.stringify(key)})`);
  });

  it("keeps names apart, and lets a good key keep its own", () => {
    const code = modelOf({ a_b: 1, "a-b": 2, aB: 3, 名前: "" });
    expect(code).toMatch(/a_b: t.int,\s+aB2: t.int.key\("a-b"\),\s+aB: t.int,\s+名前: t.string/);
  });

  it("keeps users' text as text", () => {
    const hostile = ["*/ throw 1; /*", '"); throw 1; ("', "\u0024{1}`", "a\nb\u2028", "\u202e", "__proto__"];
    const code = modelOf(hostile.map((text, index) => ({ $type: text, [text]: { [`n${index}`]: 1 } })));
    expect(classesIn(code).filter((name) => name.includes("<"))).toHaveLength(hostile.length);
    expect(code).not.toMatch(/[\u2028\u202e]/);
  });

  it("makes a type name of the root's, or refuses it", () => {
    expect(classesIn(from('{"a":1}', { name: "save game" }).code)).toEqual(["SaveGame"]);
    expect(classesIn(from('[{"a":1}]', { name: "Users" }).code)).toEqual(["User"]);
    expect(() => from("{}", { name: "Map" })).toThrow(/such as MapData/);
  });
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

  it("always writes .key, and spaces fields", () => {
    const code = modelOf({ a: 1, b: 2 }, { alwaysKey: true, blankLines: true });
    expect(code).toContain('a: t.int.key("a")');
    expect(code).toContain("  a!: number;\n\n  b!: number;");
  });

  it("writes classes that import nothing", () => {
    const { code } = from(JSON.stringify({ shapes, extra: null }), { classesOnly: true });
    modules.push(code);
    expect(code).not.toMatch(/import|Schema/);
    expect(code).toContain("extra!: unknown;");
  });
});

describe("reserved keys", () => {
  abstract class Cell {
    abstract readonly type: string;
    next: Cell | null = null;
  }
  class Wet extends Cell {
    readonly type = "wet";
    depth = 1;
  }
  class Dry extends Cell {
    readonly type = "dry";
  }
  const cells: Schema<Cell> = registry(Cell, { fields: { next: t.lazy(() => cells).nullable() } })
    .register("wet", Wet, { version: 2, migrations: { 1: (old) => old }, fields: { depth: t.int } })
    .register("dry", Dry);
  const chain = (length: number): Cell[] => {
    const all = Array.from({ length }, (_, index) => (index % 2 ? new Wet() : new Dry()));
    for (const [index, cell] of all.entries()) cell.next = all[(index + 1) % length];
    return all;
  };

  it.each([false, true])(
    "follows a save's references, cycles and versions (constructors: %s)",
    (constructors) => {
      const text = stringify(t.object({ cells: t.array(cells) }), { cells: chain(4) });
      const code = modelOfTexts([text], { constructors });
      expect(classesIn(code)).toEqual(["Root", "Cell", "DryCell < Cell", "WetCell < Cell"]);
      const loaded = parse(run(code).rootSchema, text) as { cells: Cell[] };
      expect(loaded.cells[3].next).toBe(loaded.cells[0]);
      expect(from(text).warnings).toEqual([expect.stringContaining("fill in the migrations")]);
    },
  );

  it("reads a save whose long chain was moved to a table", () => {
    const text = stringify(cells, chain(5000)[0]);
    expect(text).toContain('"$objects"');
    expect(classesIn(modelOfTexts([text]))).toHaveLength(3);
  });

  it("models foreign JSON that uses them as data", () => {
    const schema = { $id: "urn:a", $$ref: 1, items: { $ref: "#/a", title: "x" }, $version: "1.0" };
    const code = modelOf(schema);
    expect(classesIn(code)).toEqual(["Root", "Items"]);
    expect(parse(run(code).rootSchema, JSON.stringify(schema))).toMatchObject({
      id: "urn:a",
      items: { ref: "#/a" },
    });
  });

  it("keeps a save with shared containers as it is", () => {
    const [list, shared] = [[1], t.shared(t.array(t.int))];
    expect(modelOfTexts([stringify(t.tuple([shared, shared]), [list, list])])).toContain("withReservedKeys(");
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
