// Schemas as plain data, so that they can be edited at random and built again.
import fc from "fast-check";
import { createMapper, LinkedList, registry, t } from "tagwire";

const pickFrom = (random) => (list) => list[random(list.length)];
const times = (count, make) => Array.from({ length: count }, (_, at) => make(at));

const LEAVES = {
  string: ["", "a", "b", "NaN", "12", "2020-01-02T03:04:05.000Z", "AAAA"],
  boolean: [true, false],
  int: [0, 1, 2, -7],
  number: [0, 1, 0.5, Number.NaN, 1e300],
  bigint: [0n, 12n, 2n ** 70n],
  int64: [1n, 2n ** 60n + 1n],
  date: [new Date(0), new Date(1e12)],
  json: [null, 1, "a", [1], { x: 1 }, { $ref: "9" }],
};
const CONSTANTS = { a: () => 1, b: () => 2, c: () => 3 };
const LISTS = ["array", "set", "linkedList"];
const WRAPPERS = [...LISTS, "record", "nullable", "shared", "convert", "refine", "values"];
const NAMES = ["x", "y", "maxHp", "kind"];
const LAYOUTS = [{}, { tag: "t" }, { content: "data" }, { layout: "external" }, { layout: "array" }];

function randomField(random, name, depth) {
  const absence = pickFrom(random)([undefined, undefined, "optional", "default"]);
  return { name, type: randomSpec(random, depth), absence, seed: random(1e6) + 1, aliases: [] };
}

function randomStruct(random, kind, depth, names = NAMES) {
  const fields = names.filter(() => random(2)).map((name) => randomField(random, name, depth));
  const style = { omitDefaults: random(2) === 0, omitNull: random(4) === 0 };
  return { kind, fields, style, version: 1, id: random(1e6), aliases: [] };
}

export function randomSpec(random, depth = 3) {
  const pick = pickFrom(random);
  const inner = () => randomSpec(random, depth - 1);
  const members = (kind) =>
    ["A", "B", "C"].slice(random(3)).map((tag) => ({ ...randomStruct(random, kind, depth - 1), tag }));
  const leaves = [
    () => ({ kind: pick(Object.keys(LEAVES)) }),
    () => ({ kind: pick(["int", "string", "number"]) }),
    () => ({ kind: "enum", members: ["a", "b", "c"].slice(random(3)), wire: pick(["value", "index"]) }),
    () =>
      pick([
        { kind: "constant", members: ["a", "b"] },
        { kind: "typed", ctor: "Int16Array" },
        { kind: "self" },
      ]),
  ];
  const composites = [
    () => ({ kind: pick(WRAPPERS), inner: inner() }),
    () => ({ kind: pick(["tuple", "union", "union", "map"]), items: [inner(), inner()] }),
    () => ({ kind: "union", items: times(2, () => randomStruct(random, pick(["object", "class"]), 0)) }),
    () => ({
      kind: "twice",
      items: times(
        2,
        (
          (one) => () =>
            structuredClone(one)
        )(inner()),
      ),
    }),
    () => randomStruct(random, pick(["object", "class"]), depth - 1),
    () => ({ kind: "tagged", members: members("object") }),
    () => ({
      ...randomStruct(random, "registry", 0, ["id"]),
      members: members("class"),
      layout: pick(LAYOUTS),
    }),
  ];
  return pick(depth <= 0 || (depth < 3 && random(3) === 0) ? leaves : composites)();
}

/** A small generator of numbers below a bound, from one of fast-check's seeds. */
export function randomFrom(seed) {
  let state = seed >>> 0 || 1;
  return (bound) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
}
export const anyRandom = fc.noBias(fc.integer());

class Box {
  constructor(public content) {}
}

/** Gives the schema, its mapper, and a function that makes values for it. */
export function build({ root, mapper }) {
  const classes = new Map();
  class Base {}
  const classFor = (id) =>
    classes.get(id) ??
    classes
      .set(
        id,
        class extends Base {
          static id = id;
        },
      )
      .get(id);
  const versioned = ({ version }) => ({
    version,
    migrations: Object.fromEntries(times(version - 1, (at) => [at + 1, (old) => old])),
  });
  const struct = (spec) => {
    const parts = spec.fields.map((field) => [field, model(field.type)]);
    const usual = (field, { make }) => make(randomFrom(field.seed), 0);
    const fields = parts.map(([field, part]) => {
      const schema = part.schema.aliases(...field.aliases);
      if (field.absence === "optional") return [field.name, schema.optional()];
      return [field.name, field.absence ? schema.default(usual(field, part)) : schema];
    });
    const make = (random, depth) =>
      Object.fromEntries(
        parts.flatMap(([field, part]) => {
          if (!field.absence || random(2)) return [[field.name, part.make(random, depth)]];
          return field.absence === "default" ? [[field.name, usual(field, part)]] : [];
        }),
      );
    return { fields: Object.fromEntries(fields), options: { ...spec.style, ...versioned(spec) }, make };
  };

  const built = new Map();
  /** Equal descriptions give one schema, as a constant that is used twice does. */
  const model = (spec) => {
    const text = JSON.stringify(spec);
    return built.get(text) ?? built.set(text, create(spec)).get(text);
  };
  const create = (spec) => {
    const { kind } = spec;
    const oneOf = (schema, values) => ({ schema, make: (random) => pickFrom(random)(values) });
    if (kind in LEAVES) return oneOf(t[kind], LEAVES[kind]);
    if (kind === "enum") return oneOf(t.enum(spec.members, { wire: spec.wire }), spec.members);
    if (kind === "typed")
      return oneOf(t.typedArray(globalThis[spec.ctor]), [new globalThis[spec.ctor]([1, 2, 3])]);
    if (kind === "constant") {
      const values = Object.fromEntries(spec.members.map((name) => [name, CONSTANTS[name]]));
      return oneOf(t.constant(values), Object.values(values));
    }
    if (kind === "self") {
      const make = (random, depth) => (depth > 0 ? [whole.make(random, depth - 1)] : []);
      return { schema: t.array(t.lazy(() => whole.schema)), make };
    }
    if (spec.inner) {
      const { schema, make } = model(spec.inner);
      const few = (...args) => times(args[0](3), () => make(...args));
      const forms = {
        array: () => [t.array(schema), few],
        set: () => [t.set(schema), (...args) => new Set(few(...args))],
        linkedList: () => [t.linkedList(schema), (...args) => new LinkedList(few(...args))],
        values: () => [t.values(t.array(schema)), few],
        record: () => [
          t.record(schema),
          (...args) => Object.fromEntries(few(...args).map((item, at) => [NAMES[at], item])),
        ],
        nullable: () => [schema.nullable(), (...args) => (args[0](2) ? make(...args) : null)],
        shared: () => [t.shared(schema), make],
        refine: () => [schema.refine((value) => value !== 1 && value !== "a", "not this one"), make],
        convert: () => [
          t.convert(schema, {
            encode: (box) => (box instanceof Box ? box.content : box.no.box),
            decode: (wire) => new Box(wire),
          }),
          (...args) => new Box(make(...args)),
        ],
      };
      const [wrapped, makeWrapped] = forms[kind]();
      return { schema: wrapped, make: makeWrapped };
    }
    if (spec.items) {
      const parts = spec.items.map(model);
      const schemas = parts.map(({ schema }) => schema);
      const all = (...args) => parts.map(({ make }) => make(...args));
      if (kind === "union")
        return { schema: t.union(schemas), make: (...args) => pickFrom(args[0])(parts).make(...args) };
      if (kind === "map")
        return { schema: t.map(schemas[0], schemas[1]), make: (...args) => new Map([all(...args)]) };
      const twice = (...args) => new Array(2).fill(parts[0].make(...args));
      return { schema: t.tuple(schemas), make: kind === "twice" ? twice : all };
    }
    if (kind === "tagged") {
      const parts = spec.members.map((member) => [member.tag, struct(member)]);
      const variants = parts.map(([tag, { fields, options }]) => [tag, t.object(fields, options)]);
      const make = (...args) =>
        (([type, part]) => ({ type, ...part.make(...args) }))(pickFrom(args[0])(parts));
      return { schema: t.tagged("type", Object.fromEntries(variants)), make };
    }
    const { fields, options, make } = struct(spec);
    const instance = (id, ...values) => Object.assign(new (classFor(id))(), ...values);
    if (kind === "object") return { schema: t.object(fields, options), make };
    if (kind === "class") {
      return {
        schema: t.class(classFor(spec.id), { fields, ...options }),
        make: (...args) => instance(spec.id, make(...args)),
      };
    }
    const schema = registry(Base, { fields, ...options, ...spec.layout });
    const makers = spec.members.map((member) => {
      const own = struct(member);
      schema.register(member.tag, classFor(member.id), {
        fields: own.fields,
        ...own.options,
        aliases: member.aliases,
      });
      return (...args) => instance(member.id, make(...args), own.make(...args));
    });
    return { schema, make: (...args) => pickFrom(args[0])(makers)(...args) };
  };
  const whole = model(root);
  return { ...whole, mapper: createMapper({ ...mapper, onLoss: "ignore" }) };
}

function partsOf(spec) {
  const members = (spec.members ?? []).filter((member) => member.kind);
  const inner = [
    spec.inner ?? [],
    spec.items ?? [],
    members,
    (spec.fields ?? []).map(({ type }) => type),
  ].flat();
  return [spec, ...inner.flatMap(partsOf)];
}

function become(spec, other) {
  for (const key of Object.keys(spec)) delete spec[key];
  Object.assign(spec, other);
}

/** Changes one thing. A migration is beyond what a lock can judge, so `migrates` says when one may be added. */
export function edit(game, random, migrates) {
  const pick = pickFrom(random);
  const spec = pick(partsOf(game.root));
  const { kind, fields, members, items } = spec;
  const field = pick(fields ?? []);
  const member = pick(members ?? []);
  const list = members ?? (kind === "union" ? items : fields);
  const anywhere = [
    () => become(spec, randomSpec(random, random(2))),
    () => become(spec, { kind: pick(WRAPPERS.slice(4)), inner: { ...spec } }),
    () => become(spec, { kind: "union", items: [randomSpec(random, random(2)), { ...spec }] }),
    () => become(spec, { kind: "union", items: [{ ...spec }, randomSpec(random, random(2))] }),
    () =>
      Object.assign(
        game.mapper,
        pick([{ shared: "all" }, { shared: undefined }, { naming: "snake_case" }, { naming: undefined }]),
      ),
  ];
  const edits = [
    ...(spec.tag ? [] : [pick(anywhere), pick(anywhere)]),
    kind in LEAVES && (() => Object.assign(spec, { kind: pick(Object.keys(LEAVES)) })),
    kind === "typed" && (() => Object.assign(spec, { ctor: pick(["Uint16Array", "Int8Array"]) })),
    kind === "enum" && (() => Object.assign(spec, { wire: pick(["value", "index"]) })),
    kind === "enum" && (() => members.splice(random(4), 0, "d")),
    spec.inner && (() => become(spec, spec.inner)),
    LISTS.includes(kind) && (() => Object.assign(spec, { kind: pick(LISTS) })),
    list && (() => list.reverse()),
    list?.length > 1 && (() => list.splice(random(list.length), 1)),
    kind === "registry" && (() => Object.assign(spec, { layout: pick(LAYOUTS) })),
    member?.tag &&
      (() => Object.assign(member, { tag: `${member.tag}2`, aliases: random(2) ? [member.tag] : [] })),
    member?.tag &&
      (() => members.push({ ...randomStruct(random, member.kind, 0), tag: `N${members.length}` })),
    fields && (() => fields.push(randomField(random, `new${spec.id}${fields.length}`, 1))),
    fields &&
      (() =>
        Object.assign(
          spec.style,
          pick([{ unknownFields: "ignore" }, { omitDefaults: false }, { omitNull: false }]),
        )),
    fields && migrates && (() => spec.version++),
    spec.version > 1 && (() => spec.version--),
    ["class", "object"].includes(kind) &&
      !spec.tag &&
      (() => Object.assign(spec, { kind: pick(["class", "object"]) })),
    field && (() => Object.assign(field, { absence: pick([undefined, "optional", "default"]) })),
    field && (() => Object.assign(field, { seed: random(1e6) })),
    field &&
      (() => Object.assign(field, { name: `${field.name}Now`, aliases: random(3) ? [field.name] : [] })),
  ];
  pick(edits.filter(Boolean))();
}

/** Whether what was loaded holds what was saved, in a type that may be wider. */
export function holds(loaded, saved) {
  if (loaded instanceof Box || saved instanceof Box) {
    return holds(
      loaded instanceof Box ? loaded.content : loaded,
      saved instanceof Box ? saved.content : saved,
    );
  }
  if (typeof loaded === "bigint" && Number.isSafeInteger(saved)) return loaded === BigInt(saved);
  const nameOf = (value) => Object.keys(CONSTANTS).find((name) => CONSTANTS[name] === value) ?? value;
  if (typeof saved !== "object" || saved === null) return Object.is(nameOf(loaded), nameOf(saved));
  if (typeof loaded !== "object" || loaded === null) return false;
  if (saved instanceof Date) return loaded instanceof Date && +loaded === +saved;
  if (ArrayBuffer.isView(saved) && loaded.constructor !== saved.constructor) return false;
  if (Symbol.iterator in saved) {
    const [ours, theirs] = [[...(Symbol.iterator in loaded ? loaded : [0, 0, 0, 0])], [...saved]];
    return ours.length === theirs.length && theirs.every((item, at) => holds(ours[at], item));
  }
  // A field may be dropped on purpose, with `unknownFields`.
  return Object.entries(saved).every(([name, value]) => {
    const now = Object.keys(loaded).find((key) => key.replace(/(Now)+$/, "") === name.replace(/(Now)+$/, ""));
    return now === undefined || loaded[now] === undefined || holds(loaded[now], value);
  });
}
