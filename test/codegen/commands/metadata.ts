import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { decode, encode, parse, stringify } from "tagwire";
import { analyze, generate, infer } from "tagwire/codegen";
import { afterAll, describe, expect, it } from "vitest";
import { classesIn, expectToCompile, project, run, smallProject } from "../support.js";

const modules: string[] = [];
afterAll(() => expectToCompile(modules));

const source = `
export enum Status { Open = "open", Paid = "paid" }
export enum Level { Low, High }
export type Size = "S" | "L";
export type Step = { op: "move"; by: number } | { op: "stop" };
export class Box<T> { constructor(public content: T) {} }

export abstract class Line {
  abstract readonly kind: string;
  /** @int */ count = 1;
}
export class Goods extends Line { readonly kind: string = "goods"; size: Size | null = null; }
export class Fragile extends Goods { override readonly kind = "fragile"; padding = 0.5; }
export class Fee extends Line { readonly kind = "fee"; }

/** @serializable */
export class Order {
  /** @key order_id */ id = "";
  status = Status.Open;
  level = Level.High;
  note?: string;
  lines: Line[] = [new Goods(), new Fragile(), new Fee()];
  prices: Record<string, (number | null)[]> = { a: [1.5, null] };
  stock = new Map([["a", true]]);
  tags = new Set(["x"]);
  photo = new Uint8Array([1, 2]);
  placed = new Date(0);
  spot: [number, string] = [1, "a"];
  address = { city: "Ely" };
  steps: Step[] = [{ op: "move", by: 1 }, { op: "stop" }];
  gift = new Box(2n);
  extra: unknown = null;
}
`;

describe("analyze", () => {
  const at = smallProject({ "order.ts": source }, { lib: ["ES2015"] });
  const types = analyze(at("order.ts"), { out: at("meta") });

  it("writes a file for each type, in squint_json's vocabulary", () => {
    const names = "box fee fragile goods level line order orderaddress size status stepmove stepstop".split(
      " ",
    );
    expect(readdirSync(at("meta"))).toEqual(names.map((name) => `sqdb_${name}.json`));
    expect(JSON.parse(readFileSync(at("meta/sqdb_order.json"), "utf8"))).toEqual(types["sqdb_order.json"]);
    expect(
      types["sqdb_order.json"].members?.map(({ name, type, nullable }) => `${name}: ${type} ${nullable}`),
    ).toEqual([
      "id: String false",
      "status: Status false",
      "level: Level false",
      "note: String? true",
      "lines: List<Line> false",
      "prices: Map<String, List<double?>> false",
      "stock: Map<String, bool> false",
      "tags: List<String> false",
      "photo: Uint8List false",
      "placed: String false",
      "spot: List<dynamic> false",
      "address: OrderAddress false",
      "steps: List<dynamic> false",
      "gift: Box false",
      "extra: dynamic false",
    ]);
  });

  it("describes enums, hierarchies and tags", () => {
    expect(types["sqdb_status.json"]).toMatchObject({
      values: ["Open", "Paid"],
      valuesJSON: ["open", "paid"],
    });
    expect(types["sqdb_level.json"]).toMatchObject({ valuesJSON: ["0", "1"], exactValues: [0, 1] });
    expect(types["sqdb_line.json"]).toMatchObject({
      abstract: true,
      tagKey: "kind",
      subclasses: ["Goods", "Fee"],
    });
    expect(types["sqdb_fragile.json"]).toMatchObject({ extends: "Goods", tag: "fragile" });
    expect(types["sqdb_fragile.json"].members?.map(({ name }) => name)).toEqual([
      "kind",
      "count",
      "size",
      "padding",
    ]);
  });

  it.each([false, true])(
    "gives infer enough to read what the original classes save (constructors: %s)",
    async (constructors) => {
      generate(at("order.ts"), { out: at("gen.ts") });
      // In turn: importing both at once can give vitest two copies of the model.
      const { Order } = await import(at("order.ts"));
      const { orderSchema } = await import(at("gen.ts"));
      const text = stringify(orderSchema, new Order());
      const { code } = infer(at("meta/sqdb_order.json"), { constructors });
      modules.push(code);
      expect(classesIn(code)).toEqual(
        expect.arrayContaining(["Order", "Goods < Line", "Fragile < Goods", "Box<T>"]),
      );
      const { rootSchema } = run(code);
      const loaded = parse(rootSchema, text);
      expect(loaded).toMatchObject({ placed: new Date(0), tags: new Set(["x"]), gift: { content: 2n } });
      expect(stringify(rootSchema, loaded)).toBe(text);
      expect(infer(at("meta")).code).toContain("export const rootSchema = orderSchema;");
    },
  );

  it("tells the user's types from built-in ones of the same name", async () => {
    const at = smallProject({
      "model.ts": `export class Grid<T> { constructor(public cells: T[]) {} }
        export class Optional<T> { constructor(public held: T) {} }
        export class Literal<T> { constructor(public held: T) {} }
        export class DateTime { day = 1 }
        /** @serializable */ export class World {
          grid = new Grid([1]); pet = new Optional("cat"); word = new Literal(true);
          note?: string; clock = new DateTime(); saved = new Date(0); mode: "a" | "b" = "a";
        }`,
    });
    const members = analyze(at("model.ts"), { out: at("meta") })["sqdb_world.json"].members;
    expect(members?.[0]).toMatchObject({ type: "Grid", exactType: "@Grid<double>" });
    generate(at("model.ts"), { out: at("gen.ts") });
    const { World } = await import(at("model.ts"));
    const text = stringify((await import(at("gen.ts"))).worldSchema, new World());
    const { code } = infer(at("meta/sqdb_world.json"));
    modules.push(code);
    const { rootSchema } = run(code);
    expect(parse(rootSchema, text)).toMatchObject({ clock: { day: 1 }, saved: new Date(0) });
    expect(stringify(rootSchema, parse(rootSchema, text))).toBe(text);
  });

  it("describes an inherited object type once", () => {
    const text = `/** @serializable */ export abstract class Actor {
        abstract readonly type: string;
        stats = { str: 1 };
        mood: { is: "calm" } | { is: "angry"; at: string } = { is: "calm" };
      }
      export class Hero extends Actor { readonly type = "hero" }
      export class Orc extends Actor { readonly type = "orc" }`;
    const files = analyze({ name: at("actor.ts"), text }, { out: at("actors") });
    expect(Object.values(files).map(({ className }) => className)).toEqual(
      "Actor ActorMoodAngry ActorMoodCalm ActorStats Hero Orc".split(" "),
    );
    modules.push(infer(at("actors")).code);
    expect(modules.at(-1)).toContain('.register("orc", Orc)');
  });

  it("carries a class with its own toJSON through infer unchanged", () => {
    const text = `/** @serializable */ export abstract class A { abstract readonly type: string; n = 1 }
      export class B extends A { readonly type = "b" }
      export class C extends A { readonly type = "c"; toJSON() { return { own: 1 } } static fromJSON() { return new C() } }`;
    analyze({ name: at("opaque.ts"), text }, { out: at("opaque") });
    const { code } = infer(at("opaque"), { constructors: true });
    modules.push(code);
    const { rootSchema } = run(code);
    for (const json of [
      { type: "b", n: 2 },
      { type: "c", own: 1 },
    ])
      expect(encode(rootSchema, decode(rootSchema, json))).toEqual(json);
  });

  it("takes source text, in one piece or several", () => {
    const a = {
      name: at("a.ts"),
      text: 'import { B } from "./b.js";\n/** @serializable */ export class A { b = new B() }',
    };
    const b = { name: at("b.ts"), text: "export class B {}" };
    expect(Object.keys(analyze([a, b]))).toEqual(["sqdb_a.json", "sqdb_b.json"]);
    const twins = "/** @serializable */ export class Ab {}\n/** @serializable */ export class AB {}";
    expect(() => analyze({ name: at("c.ts"), text: twins })).toThrow(
      /c.ts:2:\d+: AB would share a metadata file/,
    );
  });

  it("writes nothing when a file is another tool's", () => {
    const out = project({ "sqdb_status.json": '{"className":"Status","values":["A"]}' });
    expect(() => analyze(at("order.ts"), { out: out() })).toThrow(/sqdb_status.json: .*--overwrite/);
    expect(readdirSync(out())).not.toContain("sqdb_order.json");
  });
});

describe("infer from another tool's metadata", () => {
  const member = (name: string, type: string, nullable = false) => ({ name, type, nullable });
  const files = (...types: { className: string; [key: string]: unknown }[]) =>
    project(
      Object.fromEntries(
        types.map((type) => [`sqdb_${type.className.toLowerCase()}.json`, JSON.stringify(type)]),
      ),
    );

  it("resolves siblings, and reads JSON as Dart writes it", () => {
    const at = files(
      {
        className: "Reply",
        members: [
          member("first_name", "String", true),
          member("mood", "Mood"),
          member("plain", "Plain?", true),
          member("rows", "List<List<Grid?>>"),
          member("byId", "Map<int,double>"),
          member("samples", "Float64List"),
          member("any", "dynamic"),
        ],
      },
      { className: "Mood", values: ["GOOD", "BAD"], valuesJSON: ["good", "bad"] },
      { className: "Plain", values: ["a", "b"], valuesJSON: [] },
      { className: "Grid", members: [member("reply", "Reply", true)] },
    );
    const { code } = infer(at("sqdb_reply.json"));
    modules.push(code);
    const { rootSchema } = run(code);
    const json = {
      mood: "bad",
      plain: "b",
      rows: [[null, { reply: null }]],
      byId: { 1: 2.5 },
      samples: [0.5],
      any: [1],
    };
    const loaded = decode(rootSchema, json);
    expect(loaded).toMatchObject({ firstName: null, mood: "BAD", samples: new Float64Array([0.5]) });
    expect(encode(rootSchema, loaded)).toEqual({ ...json, first_name: null });
  });

  it.each([
    ["a missing sibling", { members: [member("b", "B")] }, /put "sqdb_b.json" beside this file/],
    ["a path as a type", { members: [member("b", "../../b")] }, /is not described/],
    ["a broken type", { members: [member("b", "List<int")] }, /is not a type/],
    [
      "a member without a type",
      { members: [{ name: "b" }] },
      /sqdb_a.json:1:\d+: members\[0\].type: missing/,
    ],
    ["neither members nor values", {}, /expected members for a class/],
    ["values that do not pair up", { values: ["A", "B"], valuesJSON: ["a"] }, /each member once/],
    ["a class above itself", { members: [], extends: "A" }, /cannot extend/],
    ["one key twice", { members: [member("b", "int"), member("b", "int")] }, /used by both/],
  ])("refuses %s", (_, body, message) => {
    expect(() => infer(files({ className: "A", ...body })("sqdb_a.json"))).toThrow(message);
  });

  it("tells metadata from data that looks like it, and refuses a mixture", () => {
    const school = { name: "a.json", text: '{"className":"4b","members":[{"name":"Ann","type":"pupil"}]}' };
    expect(classesIn(infer(school).code)).toEqual(["Root", "Member"]);
    const at = project();
    writeFileSync(at("x.json"), JSON.stringify({ className: "X", members: [member("n", "int")] }));
    expect(classesIn(infer(at("x.json")).code)).toEqual(["X"]);
    expect(() => infer([at("x.json"), school])).toThrow(/one kind at a time/);
  });
});
