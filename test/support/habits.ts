// Random class hierarchies, written the ways that games write theirs. They are compiled from source,
// since #private members can be made no other way.
import fc from "fast-check";
import { registry, t } from "tagwire";

const TERRAIN = [{ name: "grass" }, { name: "lava" }, () => "patrol"];
const terrain = t.constant({ GRASS: TERRAIN[0], LAVA: TERRAIN[1], patrol: TERRAIN[2] });
const numbers = t.array(t.int);

const hidden = (name, setter = "") => `#${name}; get ${name}() { return this.#${name}; } ${setter}`;
const setter = (name, value) => `set ${name}(value) { this.#${name} = ${value}; }`;

/**
 * How a class holds one property, which its constructor takes as `given`. A habit that is `risky` may
 * rightly end in a report; the others must come back without one. `changes` marks a changed argument.
 */
const HABITS = {
  plain: (name) => ({ schema: t.int, init: `this.${name} = given ?? 0` }),
  optional: (name) => ({
    schema: t.int.optional(),
    init: `this.${name} = given ?? 7`,
    changes: true,
    clears: true,
  }),
  derived: (name) => ({ schema: t.int, init: `this.${name} = (given ?? 0) + 1`, changes: true }),
  unlisted: (name) => ({ init: `this.${name} = given ?? 0`, risky: true }),
  ignored: (name) => ({
    schema: t.ignore,
    init: `this.${name} = given ?? 0`,
    members: `get ${name}Shown() { return this.${name} * 2; }`,
  }),
  arrow: (name) => ({ init: `this.${name} = () => this`, needsConstructor: true }),
  accessor: (name) => ({
    schema: t.int,
    init: `this.#${name} = (given ?? 0) * 2`,
    members: hidden(name, setter(name, "value")),
    changes: true,
  }),
  drifting: (name) => ({
    schema: t.int,
    init: `this.#${name} = given ?? 0`,
    members: hidden(name, setter(name, "value + 1")),
    risky: true,
  }),
  getterOnly: (name) => ({
    schema: t.int,
    init: `this.#${name} = (given ?? 0) - 1`,
    members: hidden(name),
    changes: true,
    risky: true,
  }),
  constant: (name) => ({
    schema: terrain,
    init: `this.${name} = given ?? TERRAIN[0]`,
    value: (n) => TERRAIN[n % 3],
  }),
  list: (name) => ({
    schema: numbers,
    init: `this.${name} = [0].concat(given ?? [])`,
    value: (n) => [n],
    changes: true,
  }),
  sharedList: (name) => ({
    schema: t.shared(numbers),
    init: `this.${name} = [].concat(given ?? [])`,
    value: (n) => [n],
    changes: true,
    shares: true,
  }),
  readOnlyList: (name) => ({
    schema: numbers,
    init: `Object.defineProperty(this, "${name}", { value: [0].concat(given ?? []), enumerable: true })`,
    value: (n) => [n],
    changes: true,
  }),
  hiddenList: (name) => ({
    schema: numbers,
    init: `this.#${name} = [].concat(given ?? [])`,
    members: hidden(name),
    value: (n) => [n, n],
  }),
  link: (name, any) => ({ schema: any.nullable(), init: `this.${name} = null`, links: true, changes: true }),
};

const anyLevel = fc.array(fc.constantFrom(...Object.keys(HABITS)), { maxLength: 3 });

function classOf(Parent, own, all, lock) {
  const inits = own.map((each) => `{ const given = args[${all.indexOf(each)}]; ${each.init}; }`);
  const body = `constructor(...args) { super(...args); ${inits.join(" ")} ${lock ? `Object.${lock}(this);` : ""} }`;
  const source = `return class Model extends Parent { ${own.map(({ members = "" }) => members).join(" ")} ${body} }`;
  return new Function("Parent", "TERRAIN", source)(Parent, TERRAIN);
}

const fieldsOf = (properties) => ({
  fields: Object.fromEntries(properties.flatMap(({ name, schema }) => (schema ? [[name, schema]] : []))),
});

function buildingOf({ build, argCount }, Class, all) {
  if (build === "prototype") return { construct: false };
  const canBeArg = ({ schema, links }) => schema && schema !== t.ignore && !links;
  if (build === "create") {
    // What `create` reads it may change on purpose, so it reads only what the constructor stores as it is.
    const reads = (each, at) => at < argCount && canBeArg(each) && !each.changes;
    return {
      args: all.filter(canBeArg).map(({ name }) => name),
      create: (fields) =>
        new Class(...all.map((each, at) => (reads(each, at) ? fields[each.name] : undefined))),
    };
  }
  const args = all.slice(0, argCount).filter((_, at) => all.slice(0, at + 1).every(canBeArg));
  if (build === "swapped" && args.every(({ value }) => !value)) args.reverse();
  return { args: args.map(({ name }) => name) };
}

/** `define` throws where the library refuses the class. */
export const anyHierarchy = fc
  .record({
    levels: fc.tuple(anyLevel, anyLevel, anyLevel),
    isFlat: fc.constantFrom(false, false, false, true),
    lock: fc.constantFrom("", "", "", "freeze", "seal"),
    build: fc.constantFrom("args", "swapped", "create", "prototype"),
    argCount: fc.nat(4),
    layout: fc.constantFrom({}, { content: "data" }, { layout: "array" }),
    instances: fc.array(fc.array(fc.nat(9), { minLength: 9, maxLength: 9 }), { minLength: 1, maxLength: 3 }),
  })
  .map((plan) => ({ plan, define: () => define(plan) }));

function define(plan) {
  const any = t.lazy(() => schema);
  const levels = plan.levels.map((habits, depth) =>
    habits.map((habit, at) => ({
      name: `${habit}${depth}${at}`,
      ...HABITS[habit](`${habit}${depth}${at}`, any),
    })),
  );
  const all = levels.flat();
  const Base = classOf(class {}, levels[0], all);
  const Middle = classOf(Base, levels[1], all);
  const Leaf = classOf(Middle, levels[2], all, plan.lock);
  const schema = registry(Base, { ...plan.layout, ...fieldsOf(levels[0]) });
  const own = { ...fieldsOf(levels[2]), ...buildingOf(plan, Leaf, all) };
  // The flat form would drop #private state of the middle class, which nothing but `verify` can see.
  const isFlat = plan.isFlat && levels[1].every(({ members }) => !members);
  if (isFlat) schema.register("middle", Middle, fieldsOf(levels[1])).register("leaf", Leaf, own);
  else schema.branch(Middle, fieldsOf(levels[1])).register("leaf", Leaf, own);

  const value = plan.instances.map(
    (picks) => new Leaf(...all.map((each, at) => each.value?.(picks[at]) ?? picks[at])),
  );
  value.forEach((instance, index) => {
    all.forEach(({ name, links, shares, clears }, at) => {
      const pick = plan.instances[index][at];
      const other = value[pick % value.length];
      if (links) Reflect.set(instance, name, other);
      else if (shares) Reflect.set(instance, name, other[name]);
      else if (clears && pick < 3) Reflect.set(instance, name, undefined);
    });
  });
  const needsConstructor = all.some((each) => each.needsConstructor || each.members?.startsWith("#"));
  const mayReport =
    isFlat ||
    all.some(({ risky, changes }) => risky || (changes && plan.lock !== "")) ||
    (plan.lock !== "" && plan.build === "create") ||
    (needsConstructor && (plan.lock !== "" || plan.build === "prototype"));
  return { schema: t.array(schema), value, mayReport };
}
