import { describe, expect, it } from "vitest";
import { classesIn } from "../support.js";
import { expectToKeep, load, modelOf } from "./models.js";

const LIST = "System.Collections.Generic.List`1[[G.Unit, G]], mscorlib";
const DICTIONARY = "System.Collections.Generic.Dictionary`2[[System.String, mscorlib],[G.Unit, G]], mscorlib";
const orc = { $type: "G.Orc, G", hp: 3 };
const elf = { $type: "G.Elf, G", mp: 1 };

describe("a tag outside the fields", () => {
  const pets = [
    ["Cat", { lives: 9 }],
    ["Dog", { tricks: 2 }],
  ] as const;
  const CLASSES = ["Root", "Pet", "Cat < Pet", "Dog < Pet"];

  it.each([
    ['content: "data"', (ctor, data) => ({ ctor, data })],
    ['content: "c"', (type, c) => ({ type, c })],
    ['layout: "array"', (tag, fields) => [tag, fields]],
    ['layout: "external"', (tag, fields) => ({ [tag]: fields })],
  ])("gives one class for each tag, with %s", (option, wrap) => {
    const sample = { pets: pets.map(([tag, fields]) => wrap(tag, fields)) };
    const code = modelOf(sample);
    expect(code).toContain(option);
    expect(classesIn(code)).toEqual(CLASSES);
    expect(load(code, sample).pets[0].lives).toBe(9);
    expect(classesIn(modelOf(sample, { constructors: true }))).toEqual(CLASSES);
  });

  it("keeps similar payloads apart, and finds those inside them", () => {
    const dog = { ctor: "Dog", data: { name: "a", ctor: 1 } };
    const code = modelOf({ pets: [{ ctor: "Cat", data: { name: "b", friend: dog } }, dog] });
    expect(classesIn(code)).toEqual(CLASSES);
    expect(code).toContain("friend!: Pet;");
  });

  it.each([
    [
      "in lower case",
      [
        ["cat", { lives: 9 }],
        ["dog", { tricks: 2 }],
      ],
    ],
    ["with the same fields", ["Cat", "Dog", "Cat"].map((tag) => [tag, { name: "a" }])],
  ])("finds wrapped classes %s", (_, pets) => {
    expect(modelOf({ pets })).toContain("pets!: Pet[];");
  });

  it("takes no map's entries for classes", () => {
    const users = [
      ["Ann", { age: 1 }],
      ["Bob", { age: 2 }],
    ];
    expect(modelOf({ users, banned: users })).toContain("users!: [string, User][];");
  });

  it("reads Java's own collections around wrapped classes", () => {
    const [cat, dog] = pets.map(([tag, fields]) => [`org.zoo.${tag}`, fields]);
    const code = modelOf([
      "org.zoo.Zoo",
      { pets: ["java.util.ArrayList", [cat, dog]], ages: ["java.util.HashMap", { rex: 3 }] },
    ]);
    expect(classesIn(code)).toEqual(["Zoo", "Pet", "Cat < Pet", "Dog < Pet"]);
    expect(code).toMatch(/pets!: \[string, Pet\[\]\];\s+ages!: \[string, Record<string, number>\];/);
  });
});

describe("collections", () => {
  it("reads $values as an array, which two fields may share", () => {
    const sample = { $id: "1", units: { $id: "2", $values: [orc, elf] }, chosen: { $ref: "2" } };
    const code = modelOf(sample);
    expect(code).toMatch(/units!: Unit\[\];\s+chosen!: Unit\[\];/);
    const loaded = load(code, sample);
    expect(loaded.chosen).toBe(loaded.units);
  });

  it("lets two fields share a list that is empty in the samples", () => {
    const sample = { all: { $id: "1", $values: [] }, some: { $ref: "1" } };
    const loaded = load(modelOf(sample), sample);
    expect(loaded.some).toBe(loaded.all);
  });

  it("keeps a list of a name and an object a list", () => {
    expect(modelOf({ items: { $values: ["Cat", { lives: 9 }] } })).toContain("items!: (string | Item)[];");
  });

  it("gives an empty list the items of the others of its type, and no id that it did not have", () => {
    const code = modelOf({
      units: { $type: LIST, $values: [orc, elf] },
      fallen: { $type: LIST, $values: [] },
    });
    expect(code).toContain("fallen!: Unit[];");
    expect(code).toContain("alwaysId: false");
  });

  it("puts a list that every subclass has in the base", () => {
    const bag = ($id, ...$values) => ({ $id, $values });
    const code = modelOf({
      units: [
        { ...orc, bag: bag("1", { n: 1 }) },
        { ...elf, bag: bag("2") },
      ],
    });
    expect(code).toMatch(/abstract class Unit \{[^}]*bag!: Bag\[\];/);
  });

  it("reads a dictionary with a type as a record", () => {
    const sample = { units: { $id: "1", $type: DICTIONARY, ugg: orc, ela: elf }, again: { $ref: "1" } };
    const code = modelOf(sample);
    const loaded = load(code, sample);
    expect(Object.keys(loaded.units)).toEqual(["ugg", "ela"]);
    expect(loaded.again).toBe(loaded.units);
    expectToKeep(code, { ...sample, units: { $id: "1", $type: DICTIONARY, bob: orc } });
    expect(() => load(code, { ...sample, units: { $id: "1", bob: orc } })).toThrow(/expected a dictionary/);
  });

  it("keeps the type of each list where a field has several", () => {
    const code = modelOf([
      { $type: LIST, $values: [orc] },
      { $type: "G.Unit[], G", $values: [elf] },
    ]);
    expect(classesIn(code)).toEqual(expect.arrayContaining(["UnitList < RootItem", "UnitArray < RootItem"]));
  });
});
