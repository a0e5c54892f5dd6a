import { describe, expect, it } from "vitest";
import { classesIn } from "../support.js";
import { load, modelOf } from "./models.js";

describe("a tag that decides the keys one level down", () => {
  const common = { description: "d", source: "s", quantity: 1, weight: 2, price: { gold: 1 } };
  const systems = {
    weapon: { damage: "1d6", range: 5 },
    spell: { level: 1, school: "fire" },
    armor: { rating: 3, isHeavy: true },
  };
  const items = (times: number, shape: (type: string, system: object) => object) =>
    Array.from({ length: times }, () => Object.entries(systems))
      .flat()
      .map(([type, system], index) => ({ id: `i${index}`, name: `N${index}`, ...shape(type, system) }));
  const SUBCLASSES = ["WeaponItem < Item", "SpellItem < Item", "ArmorItem < Item"];
  const subclasses = (list: unknown[]) =>
    classesIn(modelOf({ items: list })).filter((name) => name.includes("<"));

  it.each([1, 4])("gives each tag's part a class, however much they share (%i of each)", (times) => {
    const sample = { items: items(times, (type, system) => ({ type, system: { ...common, ...system } })) };
    const code = modelOf(sample);
    expect(classesIn(code)).toEqual([
      ...["Root", "Item", ...SUBCLASSES],
      ...["WeaponItemSystem", "SpellItemSystem", "ArmorItemSystem", "Price"],
    ]);
    expect(code).not.toContain("?:");
    expect(() => load(code, { items: [{ ...sample.items[0], type: "spell" }] })).toThrow(/damage|level/);
  });

  it.each<[string, (type: string, system: object) => object]>([
    ["under attributes", (type, attributes) => ({ type, attributes })],
    ["in a list", (kind, system) => ({ kind, points: [system, system] })],
    ["under a key of any name", (category, system) => ({ category, system })],
    ["beside a part that all share", (type, system) => ({ type, flags: common, system })],
    [
      "when all are numbers",
      (type, part) => ({ type, stats: Object.fromEntries(Object.keys(part).map((key) => [key, 1])) }),
    ],
  ])("is found %s", (_, shape) => {
    expect(subclasses(items(3, shape))).toEqual(SUBCLASSES);
  });

  it("is found where the parts have optional keys", () => {
    const list = items(6, (type, system) => ({ type, system })).map((item, index) =>
      index % 4 ? item : { ...item, system: { ...(item as never as { system: object }).system, note: "n" } },
    );
    expect(subclasses(list)).toEqual(SUBCLASSES);
  });

  const trees = (parts: object[]) =>
    parts.map((part, index) => ({ id: index, type: index % 2 ? "oak" : "elm", part }));
  const [a, b] = [systems.weapon, systems.spell];
  it.each([
    ["parts that vary regardless of it", trees([a, a, b, b, a, b, b, a])],
    ["a part with one more key", trees([common, { ...common, note: "n" }])],
    ["records of ids", trees([{ 17: 1 }, { 40: 2 }, { 17: 1 }, { 40: 2 }])],
    [
      "records that are each seen once",
      trees([
        { gold: 1, axe: 1 },
        { bow: 1, ale: 2 },
      ]),
    ],
    [
      "values that are each seen once",
      [a, b].map((meta, index) => ({ id: index, author: ["Ann", "Bob"][index], meta })),
    ],
  ])("is not seen in %s", (_, list) => {
    expect(subclasses(list)).toEqual([]);
  });

  it("leaves the parts to a tag of their own", () => {
    const shapes = [
      { kind: "disc", r: 1 },
      { kind: "box", w: 1 },
    ];
    expect(subclasses(trees([...shapes, ...shapes]))).toEqual(["DiscPart < Part", "BoxPart < Part"]);
  });
});
