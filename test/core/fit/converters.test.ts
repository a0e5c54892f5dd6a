import { createMapper, parse, registry, stringify, t } from "tagwire";
import { describe, expect, it } from "vitest";
import { allowFallback } from "../../support/engine.js";
import { refuses, reorder, roundTrip } from "../../support/helpers.js";
import { GrassTile, MapTile, tileRegistry, tiles } from "../../support/tiles.js";

it("keeps the identity of instances inside a converted value", () => {
  const byColumn = t.convert(t.array(tiles), {
    encode: (index) => [...index.values()],
    decode: (list) => new Map(list.map((tile) => [tile.x, tile])),
  });
  const tile = new GrassTile(4, 0);
  const text = stringify(t.object({ tile: tiles, index: byColumn }), { tile, index: new Map([[4, tile]]) });
  const copy = parse(t.object({ index: byColumn, tile: tiles }), reorder(text));
  expect(copy.index.get(4)).toBe(copy.tile);
});

describe("a mapper's converters", () => {
  const row = t.object({ ok: t.boolean, at: t.array(t.date), name: t.string, n: t.int });
  const value = { ok: true, at: [new Date(5)], name: "ada", n: 1 };
  const sqlite = createMapper({
    converters: {
      boolean: t.convert(t.int, { encode: Number, decode: (n) => n === 1 }),
      date: t.convert(t.int, { encode: (date) => date.getTime(), decode: (ms) => new Date(ms) }),
      string: t.convert(t.string, {
        encode: (text) => text.toUpperCase(),
        decode: (text) => text.toLowerCase(),
      }),
      int: t.convert(t.string, { encode: String, decode: Number }),
    },
  });

  it("replace a kind everywhere, once, for that mapper alone", () => {
    const text = '{"ok":1,"at":[5],"name":"ADA","n":"1"}';
    expect(sqlite.stringify(row, value)).toBe(text);
    expect(sqlite.parse(row, text)).toEqual(value);
    expect(createMapper().stringify(row, value)).toBe(JSON.stringify(value));
    expect(stringify(row, value)).toBe(JSON.stringify(value));
  });

  it("see and give only values of their kind", () => {
    refuses(() => sqlite.stringify(row, { ...value, ok: "yes" }), "wrong_type", ["ok"]);
    refuses(() => sqlite.parse(t.int, '"x"'), "wrong_type", []);
    refuses(
      () => createMapper({ converters: { Date: t.date } }),
      "invalid_definition",
      [],
      /did you mean "date"/,
    );
  });
});

describe("classes with hand-written JSON methods", () => {
  class Lake extends MapTile {
    readonly type = "LAKE";
    toJson() {
      return { at: [this.x, this.y], unset: undefined, type: this.type };
    }
    static fromJson({ at, type }) {
      return type === "LAKE" ? new Lake(at[0], at[1]) : null;
    }
  }
  class Money {
    constructor(readonly cents) {}
    toJSON() {
      return this.cents;
    }
    static fromJSON(cents) {
      return new Money(cents);
    }
  }

  it("are registry members beside listed ones, with identity", () => {
    const schema = t.array(tileRegistry().register("LAKE", Lake));
    const lake = new Lake(1, 2);
    const value = [lake, new GrassTile(0, 0), lake];
    expect(stringify(schema, value)).toBe(
      '[{"$id":"1","type":"LAKE","at":[1,2]},{"type":"GRASS","x":0,"y":0},{"$ref":"1"}]',
    );
    const copy = roundTrip(schema, value);
    expect(copy).toStrictEqual(value);
    expect(copy[2]).toBe(copy[0]);
  });

  it("may give any JSON when they stand alone", () => {
    allowFallback();
    const [schema, money] = [t.array(t.class(Money)), new Money(5)];
    const text = stringify(schema, [new Money(1), money, money]);
    expect(text).toBe('[1,{"$id":"1","$value":5},{"$ref":"1"}]');
    expect(parse(schema, text)).toStrictEqual([new Money(1), money, money]);
  });

  it("need their own fromJSON where the inherited one builds the parent", () => {
    class Pond extends Lake {}
    refuses(() => tileRegistry().register("POND", Pond), "invalid_definition", [], /Pond inherits fromJson/);
  });

  it("never skip a migration", () => {
    refuses(
      () => parse(t.class(Money, { version: 2, migrations: { 1: (old) => old } }), "5"),
      "wrong_type",
      [],
    );
  });

  it("take migrations", () => {
    const schema = t.array(
      tileRegistry().register("LAKE", Lake, {
        version: 2,
        migrations: { 1: ({ x, y }) => ({ at: [x, y] }) },
      }),
    );
    expect(stringify(schema, parse(schema, '[{"type":"LAKE","x":1,"y":2}]'))).toBe(
      '[{"type":"LAKE","$version":2,"at":[1,2]}]',
    );
  });

  it("are not saved when their JSON would lose something or mislead", () => {
    refuses(() => stringify(t.class(Money), new Money({ a: new Map() })), "callback_failed", [], /Map/);
    refuses(() => stringify(t.class(Money), new Money({ $ref: "1" })), "invalid_value", ["$ref"]);
    refuses(() => stringify(registry(Money).register("m", Money), new Money({ type: "x" })), "tag_mismatch", [
      "type",
    ]);
  });
});

it("makes generic wrappers from functions", () => {
  const response = (data) =>
    t.object({ success: t.boolean, message: t.string, code: t.int, data: data.nullable() });
  for (const [schema, data] of [
    [tiles, new GrassTile(1, 2)],
    [t.array(t.date), [new Date(0)]],
    [tiles, null],
  ]) {
    const value = { success: true, message: "", code: 200, data };
    expect(roundTrip(response(schema), value)).toStrictEqual(value);
  }
  const tree = (item) => t.object({ item, children: t.array(t.lazy(() => tree(item))) });
  const value = { item: 1, children: [{ item: 2, children: [] }] };
  expect(roundTrip(tree(t.int), value)).toEqual(value);
});
