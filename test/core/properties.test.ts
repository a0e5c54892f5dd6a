import fc from "fast-check";
import {
  clone,
  createMapper,
  decode,
  encode,
  parse,
  safeParse,
  stringify,
  TagwireError,
  t,
  toBytes,
} from "tagwire";
import { beforeEach, expect, it } from "vitest";
import { world } from "../../examples/world/schema.js";
import { generateWorld } from "../../examples/world/terrain.js";
import { anyMutation, anySchemaAndValue, anyText } from "../support/arbitraries.js";
import { allowFallback } from "../support/engine.js";
import { Anchored, anyGraph, vertexSchema } from "../support/graphs.js";
import { nestingOf, reorder, shapeOf } from "../support/helpers.js";

beforeEach(allowFallback);

// Containers and leaves have no identity unless their schema says so.
const isInstance = (value) => value.constructor?.name === "Model";
const layouts = fc
  .constantFrom({}, { content: "data" }, { layout: "external" }, { layout: "array" })
  .map(vertexSchema);

it("restores any value of any schema, through every operation", () => {
  fc.assert(
    fc.property(anySchemaAndValue, ({ schema, value }) => {
      const text = stringify(schema, value);
      const expected = shapeOf(value, isInstance);
      expect(Buffer.from(toBytes(schema, value)).toString()).toBe(text);
      // Text puts `$id` before a key such as "1", which no object can.
      expect(JSON.stringify(encode(schema, value))).toBe(JSON.stringify(JSON.parse(text)));
      const copies = [
        parse(schema, text),
        parse(schema, Buffer.from(text)),
        parse(schema, stringify(schema, value, { layout: "diff" })),
        decode(schema, JSON.parse(text)),
        clone(schema, value),
      ];
      for (const copy of copies) {
        expect(shapeOf(copy, isInstance)).toEqual(expected);
        expect(stringify(schema, copy)).toBe(text);
      }
      expect(shapeOf(parse(schema, reorder(text)), isInstance)).toEqual(expected);
    }),
  );
});

it('restores any value with all of its sharing under shared: "all"', () => {
  const mapper = createMapper({ shared: "all", onLoss: "error" });
  fc.assert(
    fc.property(anySchemaAndValue, ({ schema, value }) => {
      const [pair, both] = [t.tuple([schema, schema]), [value, value]];
      const text = mapper.stringify(pair, both, { compile: false });
      expect(mapper.stringify(pair, both)).toBe(text);
      expect(shapeOf(mapper.parse(pair, text), isInstance)).toEqual(shapeOf(both, isInstance));
      expect(mapper.stringify(pair, mapper.parse(pair, text))).toBe(text);
    }),
  );
});

it("restores any graph, in any layout and key order", () => {
  fc.assert(
    fc.property(layouts, anyGraph(), (schema, all) => {
      const text = stringify(schema, all.at(-1));
      expect(nestingOf(text)).toBeLessThanOrEqual(256);
      for (const variant of [text, reorder(text), reorder(text, (keys) => keys.reverse())]) {
        expect(shapeOf(parse(schema, variant))).toEqual(shapeOf(all.at(-1)));
      }
    }),
    { numRuns: 80 },
  );
});

it("saves a graph exactly when its constructors can be put in some order", () => {
  const schema = t.array(vertexSchema());
  fc.assert(
    fc.property(anyGraph(true), (all) => {
      const built = new Set();
      const canBuild = (vertex) =>
        !(vertex instanceof Anchored) || [vertex.anchor, ...vertex.crew].every((each) => built.has(each));
      for (const _ of all) for (const vertex of all.filter(canBuild)) built.add(vertex);
      if (built.size < all.length)
        expect(() => stringify(schema, all)).toThrow(expect.objectContaining({ code: "cycle" }));
      else expect(shapeOf(parse(schema, stringify(schema, all)))).toEqual(shapeOf(all));
    }),
  );
});

it("restores every string, lone surrogates included", () => {
  fc.assert(
    fc.property(anyText, (text) => {
      expect(parse(t.string, toBytes(t.string, text))).toBe(text);
      expect(parse(t.string, `"${text.replace(/[^\u0080-\uffff]/g, "")}"`)).toBe(
        text.replace(/[^\u0080-\uffff]/g, ""),
      );
    }),
  );
});

function expectErrorOrFit(schema, bytes) {
  // A number such as 1e999 loads with a report, as a value that does not fit.
  const result = safeParse(schema, bytes, { onLoss: "error" });
  if (result.ok) expect(() => stringify(schema, result.value)).not.toThrow();
  else {
    expect(result.error).toBeInstanceOf(TagwireError);
    // No user code here throws, so this code would be a crash of the library's own.
    expect(result.error.code).not.toBe("callback_failed");
  }
}

it("answers every mutation of a save with an error or a value that fits", () => {
  fc.assert(
    fc.property(
      anySchemaAndValue,
      fc.array(anyMutation, { minLength: 10 }),
      ({ schema, value }, mutations) => {
        const bytes = toBytes(schema, value);
        for (const mutate of mutations) expectErrorOrFit(schema, mutate(bytes));
      },
    ),
  );
  const bytes = toBytes(world, generateWorld(3, 6));
  fc.assert(
    fc.property(anyMutation, (mutate) => expectErrorOrFit(world, mutate(bytes))),
    { numRuns: 3000 },
  );
});

it("says of every truncation of a save that it is cut short", () => {
  fc.assert(
    fc.property(anySchemaAndValue, fc.nat(2), ({ schema, value }, indent) => {
      const list = t.array(schema);
      const bytes = toBytes(list, [value], { indent });
      for (let end = 1; end < Math.min(bytes.length, 400); end++) {
        expect(safeParse(list, bytes.subarray(0, end)).error?.code).toBe("truncated");
      }
    }),
    { numRuns: 100 },
  );
});
