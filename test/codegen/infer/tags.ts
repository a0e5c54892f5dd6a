import { parse, stringify } from "tagwire";
import type { InferOptions } from "tagwire/codegen";
import { describe, expect, it } from "vitest";
import { classesIn } from "../support.js";
import { load, modelOf, run } from "./models.js";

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
    [
      "names",
      [
        { name: "Ann", age: 1 },
        { name: "Bob", email: "b" },
      ],
    ],
    [
      "the times of keyframes",
      [
        { t: 0, s: 1, ease: 1 },
        { t: 9, s: 1, hold: 1 },
      ],
    ],
    [
      "values that are each seen once, in objects that barely differ",
      [
        { city: "Ely", a: 1, b: 1, c: 1, d: 1, phone: 1 },
        { city: "Rye", a: 1, b: 1, c: 1, d: 1, fax: 1 },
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

  it("keeps the fields of such an object apart", () => {
    const changes = { issue: { number: 1 }, repo: { forks: 1 } };
    const empty = { type: "A_A", changes: {} };
    expect(classesIn(modelOf([empty, empty, { type: "B_B", changes }])).slice(-3)).toEqual([
      "Changes",
      "Issue",
      "Repo",
    ]);
  });

  it("gives each tag's payload a class of its own, where other keys stand beside it", () => {
    const items = [
      { ctor: "Player", id: 1, data: { hp: 1 } },
      { ctor: "Chest", id: 2, data: { gold: 1 } },
    ];
    expect(classesIn(modelOf(items))).toEqual([
      "RootItem",
      "Player < RootItem",
      "Chest < RootItem",
      "PlayerData",
      "ChestData",
    ]);
  });

  it.each(["@", "ty", "what"])("finds %s in objects that are each seen once", (key) => {
    const items = [
      { [key]: "Door", x: 1, open: true },
      { [key]: "Chest", x: 2, gold: 2 },
    ];
    expect(classesIn(modelOf(items))).toEqual(["RootItem", "Door < RootItem", "Chest < RootItem"]);
  });

  it("prefers the key that predicts the others best, and takes numbers", () => {
    const items = [0, 1, 2, 3, 4, 5].map((n) => ({ colour: "aabbcc"[n], code: n % 3, ["pqr"[n % 3]]: true }));
    expect(subclasses(items)).toEqual(["Thing0 < Thing", "Thing1 < Thing", "Thing2 < Thing"]);
  });

  it("finds a tag though some of its values have the same fields", () => {
    const items = [
      { z: "a", p: 1 },
      { z: "b", p: 1 },
      { z: "c", q: 1 },
    ];
    expect(subclasses([...items, ...items])).toHaveLength(3);
  });

  it("checks a tag that has one value", () => {
    const code = modelOf({ $type: "G.Axe, G", dmg: 1 });
    expect(classesIn(code)).toEqual(["Axe"]);
    expect(() => load(code, { $type: "G.Potion, G", dmg: 1 })).toThrow(/unknown tag "G.Potion, G"/);
  });

  it.each([
    ["Game.Units.Orc, Game, Version=1.0.0.0", "Orc"],
    ["Orc, Assembly-CSharp", "Orc"],
    ["Game.Army+Orc, Game", "Orc"],
    ["Game.Box`1[[Game.Orc, Game]], Game", "OrcBox"],
    ["Game.Map, Game", "GameMap"],
    ["com.game.Army$Orc", "Orc"],
    [".Orc", "Orc"],
    ["Game_Actor", "GameActor"],
    ["Game.Thing, Game", "Thing"],
  ])("names the class of %s %s", ($type, name) => {
    const [first] = subclasses([{ $type }, { $type: "Game.Elf, Game" }]);
    expect(first).toBe(`${name} < ${name === "Thing" ? "ThingBase" : "Thing"}`);
  });

  it("keeps classes with the same keys apart, and makes one of each tag wherever it is", () => {
    const [point, size] = ["G.Point, G", "G.Size, G"].map(($type) => ({ $type, x: 1, y: 1 }));
    const code = modelOf({ at: point, extent: size, home: { door: { $type: point.$type, z: 1 } } });
    expect(classesIn(code)).toEqual(["Root", "Point", "Size", "Home"]);
  });

  it("takes the marker that most objects have, and keeps their lists of different things apart", () => {
    const list = (...items: unknown[]) => ({ "@c": 1, "@a": items });
    const boat = { _type: "boat", "@": "Game_Vehicle" };
    const code = modelOf({
      states: list(),
      flags: list(true),
      vehicles: list(boat),
      timer: { "@": "Game_Timer" },
    });
    expect(classesIn(code)).toEqual(["Root", "States", "Flags", "Vehicles", "GameTimer", "GameVehicle"]);
  });

  it("keeps a hierarchy beside objects that have no tag", () => {
    const code = modelOf({ units: [{ hp: 1 }, { $type: "G.Orc, G", hp: 2 }, { $type: "G.Elf, G", hp: 2 }] });
    expect(code).toContain("units!: (Unit | PlainUnit)[];");
    expect(subclasses([{ type: "a", p: 1 }, {}, { type: "b", q: 1 }])).toEqual([
      "AThing < Thing",
      "BThing < Thing",
    ]);
  });

  it("finds one hierarchy in a syntax tree, whatever its literals hold", () => {
    const key = { type: "Name", text: "k" };
    const property = { type: "Property", key, value: { type: "Literal", value: 1 } };
    const code = modelOf({ type: "Program", body: [{ type: "Literal", value: {} }, property, key] });
    expect(classesIn(code)).toEqual([
      "Node",
      "ProgramNode < Node",
      "LiteralNode < Node",
      "PropertyNode < Node",
      "NameNode < Node",
    ]);
    expect(code).toMatch(/key!: Node;\s+value!: Node;/);
  });

  it("takes an object with the fields of every node for a node", () => {
    const node = (type: string, fields: object) => ({ type, start: 0, end: 1, ...fields });
    const name = node("Name", { text: "a" });
    const body = [name, node("Call", { callee: name }), node("Let", { parts: [node("Part", { mode: 1 })] })];
    expect(subclasses(body)).toContain("PartThing < Thing");
  });

  it("takes the groups at the top for shapes, and keeps layers apart", () => {
    const it = [
      { ty: "el", d: 1 },
      { ty: "fl", c: 1 },
      { ty: "tr", p: 1 },
    ];
    const code = modelOf({
      layers: [
        { ty: 4, shapes: [{ ty: "gr", it }] },
        { ty: 2, refId: "a" },
      ],
    });
    expect(classesIn(code).join()).toBe(
      "Root,Layer,Layer4 < Layer,Layer2 < Layer,Shape,GrShape < Shape,ElShape < Shape,FlShape < Shape,TrShape < Shape",
    );
  });

  it.each(["bound", "children"])("gives the stubs under %s a type of their own", (key) => {
    const code = modelOf({
      shapes: [
        { id: "a", type: "box", x: 1, y: 1, [key]: [{ id: "b", type: "arrow" }] },
        { id: "b", type: "arrow", x: 2, y: 2, points: [1] },
      ],
    });
    expect(code).toMatch(/abstract class Shape \{[^}]*x!: number;\s+y!: number;/);
    expect(code).toMatch(/class \w+ \{\s+id!: string;\s+type!: string;\s+\}/);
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
