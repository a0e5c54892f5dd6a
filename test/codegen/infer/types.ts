import { describe, expect, it } from "vitest";
import { classesIn } from "../support.js";
import { from, modelOf, modelOfTexts } from "./models.js";

describe("values", () => {
  it.each([
    ["integers", ["1", "2"], "t.int"],
    ["an integer beside a fraction", ["1", "2.5"], "t.number"],
    ["an integer past 2^53", ["1", "9007199254740993"], "t.int64"],
    ["a long integer beside a fraction", ["0.5", "9007199254740993"], "t.union([t.int64, t.number])"],
    ["a large double beside a fraction", ["0.5", "100000000000000000000"], "t.number"],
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
    for (const number of ["1e999", "9007199254740993.0", "0.12345678901234567891"]) {
      expect(from(`{\n"id":${number}}`).warnings).toEqual([expect.stringMatching(`^a.json:2: .*${number}`)]);
    }
    expect(from("[0.10000000000000000555, 12345678901234567891]").warnings).toEqual([]);
    expect(from('{"$ref":"#","id":9007199254740993}').warnings[1]).toContain("past 2^53");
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
    [
      "one shape under keys that every object has",
      { poses: [1, 2, 3].map((k) => ({ o: { k }, r: { k }, p: { k }, a: { k }, s: { k } })) },
      ["Root", "Pose", "PoseValue"],
    ],
    [
      "different things under keys that vary",
      {
        edits: [
          { title: { was: "" } },
          { issue: { number: 1 } },
          { repo: { forks: 1 } },
          { user: { login: "" } },
        ],
      },
      ["Root", "Edit", "Issue", "Repo", "Title", "User"],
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
