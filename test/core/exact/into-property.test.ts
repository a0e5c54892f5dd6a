import fc from "fast-check";
import { auto, parse, registry, safeParse, stringify, t } from "tagwire";
import { expect, it } from "vitest";
import { allowFallback } from "../../support/engine.js";
import { shapeOf } from "../../support/helpers.js";

class Thing {
  name = "";
  left = null;
  right = null;
  list = [];
  set = new Set();
  map = new Map();
  named = {};
  when = new Date(0);
}
class Room extends Thing {}
class Being extends Thing {}

const thing = t.lazy(() => things);
const things = registry(Thing, {
  fields: {
    name: t.string,
    left: thing.nullable(),
    right: thing.nullable(),
    list: t.shared(t.array(thing)),
    set: t.set(thing),
    map: t.map(thing, t.int),
    named: t.record(thing),
    when: t.date,
  },
})
  .register("room", Room)
  .register("being", Being);

/** Each move changes one of the things made so far. */
const MOVES = [
  (a, b) => Object.assign(a, { left: b }),
  (a, b) => Object.assign(a, { right: b }),
  (a, b, n) => Object.assign(a.named, { [`k${n % 3}`]: b }),
  (a, _, n) => delete a.named[`k${n % 3}`],
  (a, b) => a.list.push(b),
  (a, b) => Object.assign(a, { list: b.list }),
  (a) => a.list.pop(),
  (a, b) => a.set.delete(b) || a.set.add(b),
  (a, b, n) => a.map.delete(b) || a.map.set(b, n),
  (a, _, n) => Object.assign(a, { name: `n${n}`, when: new Date(n) }),
  (a) => Object.assign(a, { left: null }),
];
const moves = fc.array(fc.tuple(fc.nat(MOVES.length - 1), fc.nat(5), fc.nat(5), fc.nat(9)), {
  maxLength: 60,
  size: "max",
});

function play(history) {
  const all = Array.from({ length: 6 }, (_, index) => (index % 3 ? new Being() : new Room()));
  for (const [move, a, b, n] of history) MOVES[move](all[a], all[b], n);
  return all[0];
}

const holdsProperties = (value) => value instanceof Thing || value?.constructor === Object;

/** Every pair of a live and a saved object of one class in one place, with the path of properties that leads there. */
function placesOf(live, saved) {
  const places = [[live, saved, []]];
  for (const [here, there, path] of places) {
    const isFirst = places.find(([a, b]) => a === here && b === there)[2] === path;
    for (const key of isFirst && holdsProperties(here) ? Object.keys(there) : []) {
      const [a, b] = [here[key], there[key]];
      if (a && typeof a === "object" && a.constructor === b?.constructor) places.push([a, b, [...path, key]]);
    }
  }
  return places;
}

it.each(Object.entries({ "a schema": things, auto: auto({ Room, Being }) }))(
  "under %s, loading into any earlier or later state equals a fresh load, and keeps identities",
  (_, schema) => {
    allowFallback();
    let kept = 0;
    fc.assert(
      fc.property(moves, fc.nat(60), fc.nat(60), (history, now, then) => {
        const [live, saved] = [play(history.slice(0, now)), play(history.slice(0, then))];
        const [before, text] = [stringify(schema, live), stringify(schema, saved)];
        const places = placesOf(live, saved);
        const at = (path) => path.reduce((holder, key) => holder[key], live);

        const refusing = schema.refine(() => false, "no");
        expect(safeParse(refusing, text, { into: live }).ok).toBe(false);
        expect(stringify(schema, live)).toBe(before);
        for (const [here, , path] of places) expect(at(path)).toBe(here);

        expect(parse(schema, text, { into: live })).toBe(live);
        expect(stringify(schema, live)).toBe(text);
        expect(shapeOf(live)).toEqual(shapeOf(parse(schema, text)));
        // Where two places compete for one object, only one of them can keep it.
        const isContested = ([a, b]) => places.some(([c, d]) => (a === c) !== (b === d));
        const lost = places.filter(isContested).map(([, , path]) => `${path},`);
        for (const [here, , path] of places) {
          if (lost.some((start) => `${path},`.startsWith(start))) continue;
          expect(at(path), `${path}`).toBe(here);
          kept++;
        }
      }),
    );
    expect(kept).toBeGreaterThan(50);
  },
);
