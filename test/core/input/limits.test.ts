import { createMapper, decode, format, parse, registry, safeParse, stringify, t, toBytes } from "tagwire";
import { expect, it } from "vitest";
import { allowFallback } from "../../support/engine.js";
import { refuses } from "../../support/helpers.js";

const nest = (depth) => "[".repeat(depth) + "]".repeat(depth);

it("limits size in bytes, alike for saving and loading", () => {
  const mapper = createMapper({ limits: { bytes: 6 } });
  expect(mapper.parse(t.string, mapper.toBytes(t.string, "éé"))).toBe("éé");
  refuses(() => mapper.stringify(t.string, "ééa"), "limit_exceeded", [], /limits\.bytes/);
  refuses(() => mapper.parse(t.string, '"ééa"'), "limit_exceeded", []);
  refuses(() => mapper.stringify(t.json, [1], { indent: 2 }), "limit_exceeded", []);
  expect(mapper.parse(t.string, '"ééa"', { limits: { bytes: 7 } })).toBe("ééa");
});

it("limits nesting to 256, alike for saving and loading", () => {
  allowFallback();
  expect(JSON.stringify(parse(t.json, nest(256)))).toBe(nest(256));
  refuses(() => parse(t.json, nest(257)), "limit_exceeded", [], /column 257.*limits\.depth/);
  refuses(() => decode(t.json, JSON.parse(nest(257))), "limit_exceeded", []);
  expect(stringify(t.json, JSON.parse(nest(256)))).toBe(nest(256));
  refuses(() => stringify(t.json, JSON.parse(nest(257))), "limit_exceeded", Array(256).fill(0));
  expect(stringify(t.json, JSON.parse(nest(600)), { limits: { depth: 600 } })).toBe(nest(600));
  expect(parse(t.string, JSON.stringify(`\\"${nest(600)}`), { compile: false })).toHaveLength(1202);
});

it("limits a bigint's digits", () => {
  refuses(() => parse(t.bigint, `"${"9".repeat(10_001)}"`), "limit_exceeded", [], /bigintDigits/);
  refuses(() => toBytes(t.bigint, 1000n, { limits: { bigintDigits: 3 } }), "limit_exceeded", []);
  expect(parse(t.bigint, '"-999"', { limits: { bigintDigits: 3 } })).toBe(-999n);
});

it("answers with its own error where the stack ends before the limit does", () => {
  const limits = { depth: Infinity };
  const nested = t.array(t.lazy(() => nested));
  for (const schema of [t.json, nested])
    expect(safeParse(schema, nest(200_000), { limits }).error.code).toBe("limit_exceeded");
  refuses(() => format(nest(200_000), { limits }), "limit_exceeded", []);
});

it("reads deep nesting with the tag last, up to the limit", () => {
  allowFallback();
  class Group {}
  const groups = registry(Group, {
    fields: { child: t.union([t.string, t.lazy(() => groups)]).nullable() },
  }).register("g", Group);
  const text = (depth) => `${'{"child":'.repeat(depth)}"${"x".repeat(1e6)}"${',"type":"g"}'.repeat(depth)}`;
  let depth = 0;
  for (let group = parse(groups, text(256)); group instanceof Group; group = group.child) depth++;
  expect(depth).toBe(256);
  refuses(() => parse(groups, text(100_000)), "limit_exceeded", []);
});

it("pollutes no prototype", () => {
  allowFallback();
  const text = '{"__proto__":{"polluted":1},"constructor":{"prototype":{"polluted":1}}}';
  const migrations = { 1: (old) => old };
  for (const schema of [
    t.json,
    t.record(t.json),
    t.object({}, { unknownFields: "keep", version: 2, migrations }),
  ]) {
    const value = parse(schema, text);
    expect([Object.getPrototypeOf(value), value.polluted]).toEqual([Object.prototype, undefined]);
    expect(stringify(schema, value)).toContain(text.slice(1));
  }
});
