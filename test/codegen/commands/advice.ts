import { auto, parse, stringify } from "tagwire";
import { generate } from "tagwire/codegen";
import { describe, expect, it } from "vitest";
import { project, smallProject } from "../support.js";

function warningsOf(source: string | string[], out: string) {
  const warnings: string[] = [];
  generate(source, { out, tags: "class-name", onWarning: (each) => warnings.push(each) });
  return warnings;
}

describe("a fromJSON that was written for a reviver", () => {
  const parts = `
    export class Vec { constructor(public x = 0) {} set(x: number) { this.x = x } }
    export class Item { id = ""; static fromJSON(json: any) { return Object.assign(new Item(), json) as Item } }
    export class Axe extends Item {}
    const ITEMS: Record<string, Item> = {};
    const types: any = {};
    const wrap = (ctor: string, from: any): { ctor: string; data: any } => ({ ctor, data: { ...from } });
    function revive<T>(Class: new () => T, data: any): T {
      const made = new Class();
      for (const key in data) (made as any)[key] = data[key];
      return made;
    }
    function itemFrom(json: any): Item { return Item.fromJSON(json) }`;
  const spread = "return { ...this }";
  const assign = "return Object.assign(new X(), json)";
  const vec = "pos = new Vec()";
  const items = "items: Item[] = []";
  const then = (code: string) => `const made = new X(); ${code}; return made`;
  const cases: Record<string, [fields: string, to: string, from: string, lost?: string]> = {
    spread: [`${vec}; ${items}`, spread, assign, "Vec, Item"],
    helpers: [vec, 'return wrap("X", this)', "return revive(X, json.data)", "Vec"],
    named: [items, "return { items: this.items }", then("made.items = json.items"), "Item"],
    untyped: [vec, "const out: any = { pos: this.pos }; return out", then("made.pos = json.pos"), "Vec"],
    argument: ["constructor(public pos: Vec) {}", "return [this.pos]", "return new X(json[0])", "Vec"],
    constructed: ["pos: Vec; constructor() { this.pos = new Vec(0) }", spread, assign, "Vec"],
    nested: ["slots: { all: Record<string, Item | null> } = { all: {} }", spread, assign, "Item"],
    date: ["at = new Date()", spread, assign, "Date"],
    tree: ["children: X[] = []", spread, assign, "X"],
    half: [`${vec}; ${items}`, spread, then("made.pos = new Vec(json.pos.x)"), "Item"],
    plain: ["hp = 1; at = { x: 1 }; tags = ['a']", spread, assign],
    unwritten: [`${vec}; hp = 1`, "return { hp: this.hp, x: this.pos.x }", assign],
    mapped: [items, spread, then("made.items = json.items.map(Item.fromJSON)")],
    helper: [items, spread, then("made.items = json.items.map(itemFrom)")],
    subclass: [items, spread, then("made.items = json.items.map(() => new Axe())")],
    generic: [vec, spread, then("made.pos = revive(Vec, json.pos)")],
    lookup: [items, spread, then("for (const { id } of json.items) made.items.push(ITEMS[id]!)")],
    table: [items, spread, then("for (const { id } of json.items) made.items.push(new types[id]())")],
    filled: [vec, spread, then("made.pos.set(json.pos.x)")],
    assigned: [vec, spread, then("Object.assign(made.pos, json.pos)")],
    inConstructor: [
      "pos: Vec; constructor(at: any) { this.pos = new Vec(at.x) }",
      spread,
      "return new X(json.pos)",
    ],
    dated: ["at = new Date()", spread, then("made.at = new Date(json.at)")],
    recursive: ["children: X[] = []", spread, then("made.children = json.children.map(X.fromJSON)")],
  };
  const classOf = (name: string, tags = "") => {
    const [fields, to, from] = cases[name];
    return `/** @serializable ${tags} */ export class X {
      ${fields}
      toJSON() { ${to} }
      static fromJSON(json: any): X { ${from} }
    }`.replace(/\bX\b/g, `X_${name}`);
  };

  it("is told from one that rebuilds what toJSON gave", () => {
    const at = project({ "a.ts": [parts, ...Object.keys(cases).map((name) => classOf(name))].join("\n") });
    const found = warningsOf(at("a.ts"), at("gen.ts")).map((warning) =>
      /X_(\w+)\.toJSON gives instances of (.*) that fromJSON does not rebuild.*add @fields/
        .exec(warning)
        ?.slice(1)
        .map((part) => part.replace(/^X_.*/, "X")),
    );
    expect(found).toEqual(
      Object.entries(cases).flatMap(([name, each]) => (each[3] ? [[name, each[3]]] : [])),
    );
  });

  it("gives way to @fields, which restores the instances", async () => {
    const at = project({ "a.ts": `${parts}\n${classOf("spread", "@fields")}` });
    expect(warningsOf(at("a.ts"), at("gen.ts"))).toEqual([]);
    const [{ X_spread, Axe }, { schemaOf }] = [await import(at("a.ts")), await import(at("gen.ts"))];
    const hero = Object.assign(new X_spread(), { items: [new Axe()] });
    hero.pos.set(4);
    expect(parse(schemaOf(X_spread), stringify(schemaOf(X_spread), hero))).toStrictEqual(hero);
  });
});

describe("marks that cannot be used", () => {
  const marked = "\n/** @serializable */ export class A { x = 1 }";
  const IN_SCRIPT = /a\.js:2:5: .*JavaScript file.*auto\(\)/;

  it.each([
    ["a pattern", "src/*.js", {}, {}, IN_SCRIPT],
    ["the files of tsconfig.json", undefined, {}, {}, IN_SCRIPT],
    ["the files of a tsconfig.json that allows it", undefined, {}, { allowJs: true }, IN_SCRIPT],
    ["a folder that has TypeScript too", "src", { "src/main.ts": "export {}" }, {}, IN_SCRIPT],
    ["a folder", "src", {}, {}, /no TypeScript files; JavaScript.*auto\(\)/],
    ["a file", "src/a.js", {}, {}, /not a TypeScript file; JavaScript.*auto\(\)/],
  ])("names JavaScript as the cause, given %s", (_, source, more, options, message) => {
    const at = smallProject({ "src/a.js": marked, ...more }, options);
    const sources = source ? at(source) : [];
    expect(() => generate(sources, { out: at("gen.ts"), tsconfig: at("tsconfig.json") })).toThrow(message);
  });

  it("gives advice that saves the class", async () => {
    const { A } = await import(smallProject({ "a.js": marked })("a.js"));
    const schema = auto({ A }).of(A);
    expect(parse(schema, stringify(schema, new A()))).toStrictEqual(new A());
  });

  it("warns of marked JavaScript beside marked TypeScript, but not of the compiler's output", () => {
    const at = smallProject({ "a.js": marked, "b.ts": marked, "dist/b.js": marked });
    expect(warningsOf(at(), at("gen.ts"))).toEqual([expect.stringMatching(IN_SCRIPT)]);
  });

  it("still reads the JavaScript that a pattern names under allowJs", () => {
    const at = smallProject({ "a.js": marked }, { allowJs: true });
    expect(warningsOf(at("*.js"), at("gen.ts"))).toEqual([]);
  });

  it.each(["// @serializable\nexport class A {}", "/** @serializable */ export const A = class {}"])(
    "points to the mark in %j",
    (text) => {
      const at = smallProject({ "a.ts": `\n${text}` });
      expect(() => generate(at(), { out: at("gen.ts") })).toThrow(/a\.ts:2:\d: .*two stars.*`class Name`/);
    },
  );
});
