import { parse, stringify, t, toBytes } from "tagwire";
import { expect, it } from "vitest";
import { make } from "../support/exact.js";
import { errorOf } from "../support/helpers.js";

it.each([
  [0, 1],
  [1, 0],
])("links two chunks that were saved apart, loaded in the order %i, %i", (...order) => {
  class Entity {
    id = 0;
    hp = 0;
    target = null;
  }
  const world = new Map();
  const entity = (id, all) => all.get(id) ?? all.set(id, make(Entity, { id })).get(id);
  const byId = t.convert(t.int, { encode: ({ id }) => id, decode: entity });
  const chunk = t.array(
    t.class(Entity, {
      fields: { id: t.int, hp: t.int, target: byId.nullable() },
      create: ({ id }, all) => entity(id, all),
    }),
  );
  const wolf = make(Entity, { id: 1, hp: 30 });
  wolf.target = make(Entity, { id: 2, hp: 5, target: wolf });
  const texts = [wolf, wolf.target].map((each) => stringify(chunk, [each]));
  expect(texts).toEqual(['[{"id":1,"hp":30,"target":2}]', '[{"id":2,"hp":5,"target":1}]']);

  const [[first], [second]] = order.map((at) => parse(chunk, texts[at], { context: world, onLoss: "error" }));
  expect(first.target).toBe(second);
  expect(second.target).toBe(first);
  expect([world.get(1).hp, world.get(2).hp]).toEqual([30, 5]);
});

it("reads and writes JSON inside a string, and gives both paths of a fault in it", () => {
  const inner = t.object({ id: t.int64 });
  const state = t.convert(t.string, {
    encode: (value) => stringify(inner, value),
    decode: (text) => parse(inner, text),
  });
  const outer = t.object({ state });
  const text = '{"state":"{\\"id\\":9007199254740993}"}';
  expect(parse(outer, text)).toEqual({ state: { id: 9007199254740993n } });
  expect(stringify(outer, parse(outer, text))).toBe(text);
  const error = errorOf(() => parse(outer, '{"state":"{\\"id\\":true}"}'));
  expect([error.path, error.cause.path]).toEqual([["state"], ["id"]]);
});

it("reads and writes base64 around a document, whatever its characters", () => {
  const schema = t.object({ name: t.string });
  const code = btoa(
    Array.from(toBytes(schema, { name: "Zoë 😀" }), (byte) => String.fromCharCode(byte)).join(""),
  );
  expect(Buffer.from(code, "base64").toString()).toBe('{"name":"Zoë 😀"}');
  expect(
    parse(
      schema,
      Uint8Array.from(atob(code), (char) => char.charCodeAt(0)),
    ),
  ).toEqual({ name: "Zoë 😀" });
});
