import fc from "fast-check";

class Unit {}
class Chest extends Map {}
class Line extends Array {}
class Failure extends Error {}
class Spot {}
class Stranger {}
const SWORD = { damage: 3 };

const NAMES = ["a", "b", "c", "hp", "0", "17", "$id", "$ref", "$type", "$value", "$root", "$objects"];
const SCALARS = [
  0,
  -0,
  1.5,
  7,
  Number.NaN,
  2n ** 70n,
  "",
  "1",
  'é"\n😀\ud800',
  true,
  null,
  undefined,
  SWORD,
  Unit,
];

/** An `auto` with a schema inside it, and `auto` inside that, made with the given copy of the library. */
export function gameSchema({ auto, t }) {
  const game = auto({ Unit, Chest, Line, Failure }, { constants: { SWORD }, unknownTags: "keep" });
  const fields = { x: t.union([t.int, t.string]), note: t.string.optional(), holds: game, extra: t.json };
  return game.register("Spot", Spot, { schema: t.class(Spot, { fields }) });
}

export function randomFrom(seed) {
  let state = seed;
  const below = (count) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * count);
  };
  return { below, pick: (items) => items[below(items.length)] };
}

/** A graph of everything that `auto` saves. `size` repeats its parts, and `flaws` adds some that it cannot save. */
export function gameValue(seed, size, flaws = false) {
  const { below, pick } = randomFrom(seed);
  const made = [];
  let left = size;
  const some = (depth) => Array.from({ length: below(depth < 2 ? size : 4) }, () => value(depth + 1));
  const fill = (object, depth) => {
    for (let count = below(4); count > 0; count--) {
      const open = { writable: true, enumerable: true, configurable: true };
      const name = object.constructor === Object && below(9) === 0 ? "__proto__" : pick(NAMES);
      Object.defineProperty(object, name, { value: value(depth + 1), ...open });
    }
  };
  const addAll = (collection, depth) => {
    for (const item of some(depth)) {
      if (collection instanceof Map) collection.set(value(depth + 1), item);
      else if (collection instanceof Set) collection.add(item);
      else collection.push(item);
    }
  };
  const KINDS = [
    [() => ({}), fill],
    [
      () => ({}),
      (object, depth) => {
        for (const [at, item] of some(depth).entries()) object[at % 3 ? `k${at}` : at] = item;
      },
    ],
    [() => new Unit(), fill],
    [() => new Unit(), fill],
    [() => Object.create(null), fill],
    [() => [], addAll],
    [() => [], addAll],
    [() => [1], fill],
    [() => new Line(), addAll],
    [() => pick([new Map(), new Chest(), new Set()]), addAll],
    [() => pick([new Date(5), /a/g, new Map(), Object.assign(new Failure("no"), { stack: "" })]), fill],
    [() => Uint8Array.from({ length: below(20) ? 2 : 60 * size }, (_, at) => at), () => {}],
    [
      () => new Spot(),
      (spot, depth) =>
        Object.assign(spot, {
          x: pick([1, "a"]),
          holds: value(depth + 1),
          extra: pick([[{}], { $id: "2" }, 0]),
        }),
    ],
    [
      () => new Unit(),
      (unit, depth) => {
        let last = unit;
        for (let count = below(8) ? 2 : 120; count > 0; count--)
          last = last.next = below(2) ? new Unit() : {};
        made.push(last);
        fill(last, depth);
      },
    ],
  ];
  function value(depth) {
    if (flaws && below(40) === 0)
      return pick([
        () => 1,
        new Stranger(),
        Symbol("s"),
        { [Symbol("k")]: 1 },
        new Spot(),
        Object.assign(new Unit(), { toString: 1 }),
      ]);
    if (made.length > 0 && below(8) === 0) return pick(made);
    if (depth > 0 && (left-- <= 0 || depth > 8 || below(3) === 0)) return pick(SCALARS);
    const [make, complete] = pick(KINDS);
    const object = make();
    made.push(object);
    complete(object, depth);
    return object;
  }
  return value(0);
}

export const anySeed = fc.integer({ min: 1, max: 2 ** 31 });

export const anyFormat = fc.oneof(
  fc.constant({}),
  fc.record(
    {
      indent: fc.constantFrom(0, 1, "\t"),
      colonPadding: fc.constantFrom("none", "both"),
      sortKeys: fc.boolean(),
      layout: fc.constantFrom("expanded", "diff", "diff"),
    },
    { requiredKeys: [] },
  ),
);
