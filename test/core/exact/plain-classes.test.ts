import { decode, parse, registry, t } from "tagwire";
import { describe, expect, it } from "vitest";
import { errorOf } from "../../support/helpers.js";

describe("a constructor gets exactly its args", () => {
  class Probe {
    constructor(...given) {
      this.given = given;
    }
  }
  const fields = { a: t.int, b: t.int, c: t.int, given: t.ignore };
  const saved = { type: "p", a: 1, b: 2, c: 3 };

  it.each([[[]], [["b"]], [["type"]], [["c", "a"]], [["a", "type"]], [["c", "type", "b", "a"]]])(
    "%j",
    (args) => {
      const schema = registry(Probe, { args, fields }).register("p", Probe);
      const { given, a, b, c } = parse(schema, JSON.stringify(saved));
      expect(given).toEqual(args.map((name) => saved[name]));
      expect([a, b, c]).toEqual([1, 2, 3]);
    },
  );
});

describe("a key that JSON only inherits", () => {
  const schema = t.object({ a: t.int.aliases("old"), b: t.int.optional(), c: t.int.optional() });
  const inheriting = (inherited, own) =>
    Object.assign(Object.create(Object.assign(Object.create(null), inherited)), own);

  it.each([
    [{ b: 2 }, { a: 1 }, { a: 1 }],
    [{ b: 2, c: 3 }, { a: 1 }, { a: 1 }],
    [
      { c: 3, stray: 4 },
      { a: 1, b: 2 },
      { a: 1, b: 2 },
    ],
    [{ b: 2 }, { c: 3, a: 1 }, { a: 1, c: 3 }],
    [{ b: 2 }, { old: 1 }, { a: 1 }],
    [{ a: 9 }, { old: 1 }, { a: 1 }],
  ])("is not read: %j under %j", (inherited, own, expected) => {
    expect(decode(schema, inheriting(inherited, own))).toStrictEqual(expected);
  });

  it("does not stand in for a missing field", () => {
    expect(errorOf(() => decode(schema, inheriting({ a: 1, b: 2 }, {}))).code).toBe("missing_field");
  });
});

it("sees #private members whose names are not ASCII", () => {
  const define = (source) => () => t.class(new Function(`return ${source}`)(), { construct: false });
  expect(errorOf(define("class { #größe = 1; }")).message).toMatch(/#private members/);
  expect(errorOf(define("class { größe\u00a0= 1;\u2003#\u{20bb7} = 1; }")).message).toMatch(
    /#private members/,
  );
  expect(define("class { größe = 4; teil() { return this.größe / 2 + '/ #x'; } }")).not.toThrow();
});
