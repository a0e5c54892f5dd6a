import fc from "fast-check";
import { LinkedList, registry, t } from "tagwire";
import { isIndex } from "../../src/json/value.js";

const RESERVED = ["$id", "$ref", "$value", "$version", "$baseVersion", "$root", "$objects"];

export const anyText = fc.oneof(
  fc.string(),
  fc.string({ unit: fc.integer({ min: 0, max: 0xffff }).map((code) => String.fromCharCode(code)) }),
  fc.string({ unit: "binary", minLength: 30, maxLength: 120 }),
  fc.constantFrom(
    ...RESERVED,
    "__proto__",
    "constructor",
    "toString",
    "1",
    '"];throw 1;//',
    "\u2028",
    "\ufeff",
    "NaN",
  ),
);
const fieldName = anyText.filter(
  (name) => ![...RESERVED, "__proto__", "constructor", "type", "$schema"].includes(name),
);
const noNegativeZero = (value) => value + 0;
const entries = (value) => fc.array(fc.tuple(anyText, value), { maxLength: 3 }).map(Object.fromEntries);

const { json: anyJson } = fc.letrec((tie) => ({
  json: fc.oneof(
    { maxDepth: 2 },
    fc.oneof(
      fc.constant(null),
      fc.boolean(),
      anyText,
      fc.double({ noNaN: true, noDefaultInfinity: true }).map(noNegativeZero),
    ),
    fc.array(tie("json"), { maxLength: 3 }),
    entries(tie("json")),
  ),
}));

export const anyNumber = fc.oneof(
  fc.double(),
  fc.double({ min: 1e-6, max: 1e15 }),
  fc.tuple(fc.integer(), fc.nat(9)).map(([digits, places]) => digits / 10 ** places),
);

const CONSTANTS = { LAVA: { heat: 9 }, 'é"': [], patrol: () => 1 };

/** A model is a schema together with an arbitrary of values that fit it. */
const leaves = [
  { schema: t.string, values: anyText },
  { schema: t.boolean, values: fc.boolean() },
  { schema: t.int, values: fc.oneof(fc.maxSafeInteger(), fc.integer({ min: -20000, max: 20000 })) },
  { schema: t.number, values: anyNumber.map(noNegativeZero) },
  { schema: t.bigint, values: fc.bigInt() },
  // `encode` has no number for a longer one, so those have tests of their own.
  { schema: t.int64, values: fc.maxSafeInteger().map(BigInt) },
  { schema: t.constant(CONSTANTS), values: fc.constantFrom(...Object.values(CONSTANTS)) },
  { schema: t.date, values: fc.date({ noInvalidDate: true }) },
  { schema: t.json, values: anyJson },
  { schema: t.literal(7), values: fc.constant(7) },
  { schema: t.enum(["UP", "DOWN", 'é"'], { wire: "index" }), values: fc.constantFrom("UP", "DOWN", 'é"') },
  { schema: t.enum(["a", "é\n", true]), values: fc.constantFrom("a", "é\n", true) },
  { schema: t.typedArray(Int16Array), values: fc.int16Array({ maxLength: 5 }) },
];

const few = (values) => fc.array(values, { maxLength: 5 });
const byName = (fields, pick) => Object.fromEntries(fields.map((field) => [field.name, pick(field)]));
const defined = (object) =>
  Object.fromEntries(Object.entries(object).filter(([, value]) => value !== undefined));

const fieldsOf = (model) =>
  fc
    .uniqueArray(fc.tuple(fieldName, model, fc.constantFrom("required", "required", "optional", "default")), {
      maxLength: 4,
      selector: ([name]) => name,
    })
    .map((list) =>
      list.map(([name, { schema, values }, presence]) => {
        if (presence === "optional" && !(name in Object.prototype)) {
          return { name, schema: schema.optional(), values: fc.option(values, { nil: undefined }) };
        }
        const [sample] = presence === "default" ? fc.sample(values, { numRuns: 1, seed: 1 }) : [];
        // A function would be taken for a factory.
        const fallback = typeof sample === "function" ? () => sample : sample;
        return { name, schema: presence === "default" ? schema.default(fallback) : schema, values };
      }),
    );
const valuesOf = (fields) =>
  fc
    .tuple(...fields.map((field) => field.values))
    .map((list) => defined(Object.fromEntries(fields.map(({ name }, index) => [name, list[index]]))));

const styles = fc.record({
  omitNull: fc.boolean(),
  omitDefaults: fc.boolean(),
  unknownFields: fc.constantFrom("error", "error", "ignore", "keep"),
});

function objectModel(fields, style) {
  return {
    schema: t.object(
      byName(fields, (field) => field.schema),
      style,
    ),
    values: valuesOf(fields),
  };
}

function classModel(fields, style, argCount, build, Base = class {}) {
  const args = fields.slice(0, argCount).map((field) => field.name);
  class Model extends Base {
    constructor(...given) {
      super();
      Object.assign(this, defined(Object.fromEntries(args.map((name, index) => [name, given[index]]))));
    }
  }
  const building = {
    args: { args },
    create: { args, create: () => new Model() },
    prototype: { construct: false },
  }[build];
  const options = { ...style, ...building, fields: byName(fields, (field) => field.schema) };
  return { Model, options, values: valuesOf(fields).map((values) => Object.assign(new Model(), values)) };
}

const layouts = fc
  .tuple(
    fc.constantFrom({}, { content: "data" }, { layout: "external" }, { layout: "array" }),
    fc.constantFrom({}, {}, { defaultTag: "A" }, { retired: ["B", 4] }),
  )
  .map(([layout, updates]) => ({ ...layout, ...updates }));

/** A map that loads the same from an object whose keys were reordered: indexes, ascending, and one other key. */
function inAnyOrder(pairs) {
  const byKey = Object.entries(Object.fromEntries(pairs.map((pair) => [pair[0], pair])));
  const indexes = byKey.filter(([key]) => isIndex(key)).length;
  return new Map(byKey.slice(0, indexes + 1).map(([, pair]) => pair));
}

const objectKeys = fc.constantFrom(
  { schema: t.string, values: anyText },
  { schema: t.int, values: fc.maxSafeInteger() },
  { schema: t.enum(["UP", 2, true]), values: fc.constantFrom("UP", 2, true) },
);

export const { model: anyModel } = fc.letrec((tie) => {
  const inner = tie("model");
  const wrap = (make) => inner.map(make);
  const classParts = fc.tuple(
    fieldsOf(inner),
    styles,
    fc.nat(3),
    fc.constantFrom("args", "args", "create", "prototype"),
  );
  return {
    model: fc.oneof(
      { maxDepth: 3, depthSize: "large" },
      { arbitrary: fc.constantFrom(...leaves), weight: 4 },
      wrap(({ schema, values }) => ({ schema: t.array(schema), values: few(values) })),
      wrap(({ schema, values }) => ({ schema: schema.nullable(), values: fc.option(values) })),
      wrap(({ schema, values }) => ({
        schema: t.set(schema),
        values: few(values).map((items) => new Set(items)),
      })),
      wrap(({ schema, values }) => ({
        schema: t.linkedList(schema),
        values: few(values).map((items) => new LinkedList(items)),
      })),
      wrap(({ schema, values }) => ({ schema: t.record(schema), values: entries(values) })),
      wrap(({ schema, values }) => ({ schema: t.grid(schema), values: few(fc.tuple(values, values)) })),
      wrap(({ schema, values }) => ({ schema: t.lazy(() => schema).refine(() => true, "never"), values })),
      wrap(({ schema, values }) => ({
        schema: t.convert(t.tuple([schema]), {
          encode: (box) => [box.content],
          decode: ([content]) => ({ content }),
        }),
        values: values.map((content) => ({ content })),
      })),
      fc
        .tuple(inner, fc.constantFrom({}, { alwaysId: false }, { type: "List" }))
        .map(([{ schema, values }, options]) => ({
          schema: t.values(t.array(schema), options),
          values: few(values),
        })),
      // The same value twice, so that whatever has identity in it is shared.
      wrap(({ schema, values }) => ({
        schema: t.tuple([schema, schema]),
        values: values.map((value) => [value, value]),
      })),
      wrap(({ schema, values }) => ({
        schema: t.array(t.shared(schema)),
        values: few(values).map((items) => [...items, ...items]),
      })),
      wrap(({ schema, values }) => ({
        schema: t.union([t.int, t.array(schema), t.string]),
        values: fc.oneof(fc.integer(), few(values), anyText),
      })),
      fc.tuple(inner, inner).map(([key, value]) => ({
        schema: t.map(key.schema, value.schema),
        values: few(fc.tuple(key.values, value.values)).map((pairs) => new Map(pairs)),
      })),
      fc.tuple(objectKeys, inner).map(([key, value]) => ({
        schema: t.map(key.schema, value.schema, { layout: "object" }),
        values: few(fc.tuple(key.values, value.values)).map(inAnyOrder),
      })),
      fc.tuple(fieldsOf(inner), fc.boolean()).map(([fields, isList]) => {
        const { schema, values } = objectModel(fields, {});
        return {
          schema: isList
            ? t.tagged("type", [
                [1, schema],
                ["1", schema],
              ])
            : t.tagged("type", { 1: schema }),
          values: fc.tuple(fc.constantFrom(1, "1"), values).map(([type, value]) => ({ type, ...value })),
        };
      }),
      fc.tuple(fieldsOf(inner), styles).map((parts) => objectModel(...parts)),
      fc.tuple(fieldsOf(inner), fieldsOf(inner)).map((both) => {
        const [a, b] = both.map((fields) => objectModel(fields, {}));
        return {
          schema: t.tagged("type", { a: a.schema, 'b"': b.schema }),
          values: fc.oneof(
            a.values.map((value) => ({ type: "a", ...value })),
            b.values.map((value) => ({ type: 'b"', ...value })),
          ),
        };
      }),
      classParts.map((parts) => {
        const { Model, options, values } = classModel(...parts);
        return { schema: t.class(Model, options), values };
      }),
      {
        weight: 2,
        arbitrary: fc
          .tuple(layouts, fc.array(classParts, { minLength: 1, maxLength: 3 }))
          .map(([layout, members]) => {
            class Base {}
            const schema = registry(Base, layout);
            class Branch extends Base {}
            const branch = schema.branch(Branch, { version: 2, migrations: { 1: (old) => old } });
            const values = members.map((parts, index) => {
              const member = classModel(...parts, members.length === 2 ? Branch : Base);
              const versions = index === 1 ? { version: 2, migrations: { 1: (old) => old } } : {};
              (members.length === 2 ? branch : schema).register(["A", 'é"\\', 3][index], member.Model, {
                ...member.options,
                ...versions,
              });
              return member.values;
            });
            return { schema, values: fc.oneof(...values) };
          }),
      },
    ),
  };
});

/** A random schema with a value that fits it. */
export const anySchemaAndValue = anyModel.chain(({ schema, values }) =>
  values.map((value) => ({ schema, value })),
);

const SNIPPETS = [
  '"',
  "\\",
  "{",
  "}",
  "[",
  "]",
  ",",
  ":",
  "null",
  "-",
  "0",
  "1e999",
  ".5",
  " ",
  "\n",
  "\0",
  '"$id":"1",',
  '"$ref":"1"',
  '{"$ref":"1"}',
  '"type":"A",',
  '{"type":"B"},',
  '"$version":2,',
  '"$version.1":2,',
  '"$values":[],',
  "9007199254740993",
  '"x":1,',
  "//",
  "\\u",
];

/** Functions that damage a document's bytes a little. */
export const anyMutation = fc
  .array(
    fc.tuple(
      fc.noBias(fc.nat(1e6)),
      fc.nat(3),
      fc.oneof(
        fc.constantFrom("", ...SNIPPETS).map((text) => [...Buffer.from(text)]),
        fc.nat(255).map((byte) => [byte]),
      ),
    ),
    { minLength: 1, maxLength: 2 },
  )
  .map((edits) => (bytes) => {
    const result = [...bytes];
    for (const [place, removed, inserted] of edits)
      result.splice(place % (result.length + 1), removed, ...inserted);
    return Uint8Array.from(result);
  });
