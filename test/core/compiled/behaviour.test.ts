import { parse, registry, stringify, t, toBytes } from "tagwire";
import { expect, it } from "vitest";
import { allowFallback } from "../../support/engine.js";
import { errorOf, roundTrip } from "../../support/helpers.js";

function counted() {
  const log = [];
  class Unit {
    constructor(readonly name) {
      log.push(`new ${name}`);
      if (name === "bad") throw new Error(`failure ${log.length}`);
    }
  }
  const name = t.convert(t.string, { encode: String, decode: (text) => log.push(`decode ${text}`) && text });
  const units = registry(Unit, {
    args: ["name"],
    fields: { name, pet: t.lazy(() => units).optional() },
  }).register("u", Unit, {
    version: 2,
    migrations: { 1: (old) => log.push(`migrate ${old.name}`) && old },
    afterLoad: (unit) => log.push(`hook ${unit.name}`),
  });
  return { log, schema: t.array(units) };
}

const unit = (name, rest = "") => `{"type":"u","$version":2,"name":"${name}"${rest}}`;

it.each([
  ["stays in the layout", unit("b")],
  ["changes the order of keys", '{"name":"b","$version":2,"type":"u"}'],
  ["has a comment", `/* late */ ${unit("b")}`],
  ["has a trailing comma", `${unit("b")},`],
  ["repeats a key", `{"type":"u","$version":2,"name":"x","name":"b"}`],
  ["has an old version", '{"type":"u","name":"b"}'],
])("runs user code once per object when the document %s halfway", (_, second) => {
  allowFallback();
  const { log, schema } = counted();
  parse(schema, `[${unit("a")},${second}]`);
  const migration = second.includes("$version") ? [] : ["migrate b"];
  expect(log).toEqual(["decode a", "new a", ...migration, "decode b", "new b", "hook a", "hook b"]);
});

it("constructs in one order, whatever the engine and the order of keys", () => {
  const { log, schema } = counted();
  parse(
    schema,
    `[{"pet":${unit("b", ',"pet":{"$ref":"1"}')},"name":"a","type":"u","$version":2,"$id":"1"},${unit("c")}]`,
  );
  expect(log.filter((line) => line.startsWith("new"))).toEqual(["new c", "new a", "new b"]);
});

it("does not run a failing constructor a second time", () => {
  expect(errorOf(() => parse(counted().schema, `[${unit("bad")}]`)).cause.message).toBe("failure 2");
});

it("lets converters and hooks call the library again", () => {
  const inner = t.array(t.string);
  const embedded = t.convert(t.string, {
    encode: (list) => stringify(inner, list),
    decode: (text) => parse(inner, text),
  });
  class Holder {}
  const holder = t.class(Holder, {
    fields: { before: t.string, list: embedded, after: t.string },
    afterLoad: (self) => Object.assign(self, { copy: roundTrip(embedded, self.list) }),
  });
  const value = { before: "a", list: ["b", "c"], after: "d" };
  expect({ ...roundTrip(holder, Object.assign(new Holder(), value)) }).toEqual({
    ...value,
    copy: ["b", "c"],
  });
});

it("keeps large loads apart when a constructor starts one inside another", () => {
  class Cell {
    constructor(readonly n) {
      if (n === 5000) inner = parse(cells, textFrom(100_000));
    }
  }
  const cells = t.array(t.class(Cell, { args: ["n"], fields: { n: t.int } }));
  const listFrom = (first) => Array.from({ length: 20_000 }, (_, index) => ({ n: first + index }));
  const textFrom = (first) => JSON.stringify(listFrom(first));
  let inner = parse(cells, textFrom(200_000));

  expect(JSON.stringify(parse(cells, textFrom(0)))).toBe(textFrom(0));
  expect(JSON.stringify(inner)).toBe(textFrom(100_000));
});

it("finds sharing among any small number of objects", () => {
  class Coin {}
  const coins = t.array(t.class(Coin));
  for (let count = 1; count <= 20; count++) {
    const distinct = Array.from({ length: count }, () => new Coin());
    const loaded = roundTrip(coins, [...distinct, ...distinct]);
    expect(loaded.map((coin) => loaded.indexOf(coin))).toEqual([...distinct.keys(), ...distinct.keys()]);
  }
});

it("returns bytes that are the caller's own", () => {
  const first = toBytes(t.string, "first");
  toBytes(t.string, "other");
  expect(Buffer.from(first.buffer).toString()).toBe('"first"');
});

it("reads bytes at an offset of a larger buffer", () => {
  const list = Array.from({ length: 9000 }, (_, n) => n);
  expect(parse(t.array(t.int), Buffer.from(`99${JSON.stringify(list)}99`).subarray(2, -2))).toEqual(list);
});

it("keeps hostile keys and tags as text", () => {
  const hostile = [
    '"];globalThis.hacked=1;//',
    "\\",
    "\u2028",
    `\`\${globalThis.hacked=1}\``,
    "*/",
    "\ud800",
  ];
  for (const text of hostile) {
    class Thing {}
    const schema = registry(Thing, { tag: `${text}!`, fields: { [text]: t.enum([text]) } }).register(
      text,
      Thing,
    );
    const value = Object.assign(new Thing(), { [text]: text });
    expect(roundTrip(schema, value)).toStrictEqual(value);
  }
  expect(globalThis.hacked).toBeUndefined();
});
