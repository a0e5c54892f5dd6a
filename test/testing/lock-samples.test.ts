import { auto, createMapper, parse, stringify, t } from "tagwire";
import { breakingChanges, lockOf } from "tagwire/testing";
import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { saying } from "../support/exact.js";
import { refuses } from "../support/helpers.js";
import { lockFile, version } from "./lock-support.js";

beforeEach(() => {
  vi.spyOn(console, "warn").mockImplementation(() => {});
});
afterEach(() => console.warn.mockRestore());

/** A release with one class, and a sample with an instance for each set of properties. */
function release(instances, options = () => ({})) {
  class Sword {
    constructor(properties = instances[0]) {
      Object.assign(this, properties);
    }
  }
  const schema = auto({}).register("Sword", Sword, options(Sword));
  return [schema, { samples: [instances.map((properties) => new Sword(properties))] }];
}

const changes = (before, after) => breakingChanges(JSON.parse(JSON.stringify(lockOf(...before))), ...after);
const at = (name, pattern) => ({ path: ["Sword", name], message: saying(pattern) });
const first = release([{ name: "a", power: 3 }]);
const load = ([schema]) => parse(schema, stringify(first[0], first[1].samples[0]))[0];
const second = [{ name: "a", attack: 1, wear: 0 }];

describe("a second release", () => {
  it("is refused for a renamed and a new property, which only samples show", () => {
    const next = release(second);
    expect(changes([first[0]], [next[0]])).toEqual([]);
    expect(changes(first, next)).toEqual([
      at("power", /"power" of Sword is gone.* renamed to "attack" or "wear", raise the version/),
      at("attack", /"attack" of Sword is new, so old saves load without it/),
      at("wear", /"wear" of Sword is new.*migration that sets it, or give Sword a create/),
    ]);
  });

  it("passes with the migration that it asks for", () => {
    const migrations = { 1: ({ power, ...old }) => ({ ...old, attack: power, wear: 0 }) };
    const next = release(second, () => ({ version: 2, migrations }));
    expect(changes(first, next)).toEqual([]);
    expect({ ...load(next) }).toEqual({ name: "a", attack: 3, wear: 0 });
  });

  it("passes with create for a new property, and ignore for one that is gone", () => {
    const next = release([{ name: "", wear: 0 }], (Sword) => ({
      create: () => new Sword(),
      ignore: ["power"],
    }));
    expect(changes(first, next)).toEqual([]);
    expect({ ...load(next) }).toEqual({ name: "a", wear: 0 });
  });

  it("takes create for a rename only if it reads the old property", () => {
    const afresh = release(second, (Sword) => ({ create: () => new Sword() }));
    expect(load(afresh).attack).toBe(1);
    expect(changes(first, afresh)).toEqual([at("power", /gone/)]);
    const moving = release(second, (Sword) => ({
      create: ({ power }) => new Sword({ attack: power, wear: 0 }),
    }));
    expect(changes(first, moving)).toEqual([]);
  });

  it("may add a property that is ignored, undefined, or not on every instance", () => {
    const old = { name: "a", power: 3 };
    const instances = [
      { ...old, sprite: 1, owner: undefined },
      { ...old, sprite: 1, owner: undefined, curse: 1 },
    ];
    expect(
      changes(
        first,
        release(instances, () => ({ ignore: ["sprite"] })),
      ),
    ).toEqual([]);
  });

  it("is refused when a property that some instances had is gone, or is on all of them", () => {
    const before = release([{ curse: 1 }, {}]);
    expect(changes(before, release([{}]))).toEqual([at("curse", /still in use, add a sample/)]);
    expect(changes(before, release([{ curse: 0 }]))).toEqual([at("curse", /is now always set/)]);
  });

  it("is compared with the fields of a schema that the class got", () => {
    const withFields = (fields) =>
      release([{ name: "a", attackPower: 1, wear: 0 }], (Sword) => ({
        schema: t.class(Sword, { naming: "SCREAMING_SNAKE_CASE", fields: { name: t.string, ...fields } }),
      }));
    expect(changes(first, withFields({ attackPower: t.int, wear: t.int }))).toEqual([
      { path: ["Sword", "power"], message: saying(/"attackPower" of Sword is new.*\.aliases\("power"\)/) },
      { path: ["Sword", "WEAR"], message: saying(/required/) },
    ]);
    const mended = withFields({ attackPower: t.int.aliases("power"), wear: t.int.default(0) });
    expect(changes(first, mended)).toEqual([]);
    expect({ ...load(mended) }).toEqual({ name: "a", attackPower: 3, wear: 0 });
  });
});

it("lets the migration of a base class answer only for a change to all the classes below it", () => {
  const family = (common, own, options) => {
    class Item {}
    class Sword extends Item {}
    class Cloak extends Item {}
    const schema = auto({ Sword, Cloak }).register("Item", Item, options);
    return [
      schema,
      { samples: [Object.assign(new Sword(), common, own), Object.assign(new Cloak(), common)] },
    ];
  };
  expect(changes(family({ mass: 1 }, {}), family({ weight: 1 }, { wear: 0 }, version(2)))).toEqual([
    at("wear", /is new.*unless the migration of Item sees to it/),
  ]);
  expect(console.warn).not.toHaveBeenCalled();
});

describe("classes that no sample held", () => {
  class Hero {
    $gold = 1;
    bag = new Map([["left", new Gem()]]);
  }
  class Gem {}
  class Dragon {}

  it("are in the lock, and are named once on the console", () => {
    const schema = t.object({ hero: auto({ Hero, Gem, Dragon }) });
    const options = { samples: [{ hero: new Hero() }], mapper: createMapper({ onLoss: "error" }) };
    expect(lockOf(schema, options).types.hero).toEqual({
      auto: true,
      members: {
        Dragon: {},
        Gem: { properties: { always: [] } },
        Hero: { properties: { always: ["$gold", "bag"] } },
      },
      unsampled: ["Dragon"],
    });
    lockOf(schema, options);
    expect(console.warn.mock.calls).toEqual([
      [saying(/no sample holds "Dragon", so the lock does not check/)],
    ]);
  });

  it("are named when the samples are left out of a later check", () => {
    expect(changes(first, [release(second)[0]])).toEqual([]);
    expect(console.warn.mock.calls).toEqual([[saying(/no sample holds "Sword"/)]]);
  });
});

it("refuses samples that are no list, or cannot be saved", () => {
  refuses(() => lockOf(first[0], { samples: {} }), "invalid_argument", [], /such as \[game]/);
  refuses(
    () => lockOf(first[0], { samples: [1, { act() {} }] }),
    "wrong_type",
    [],
    /samples\[1]\.act cannot/,
  );
});

it("remembers each release in a file, also one from before the samples", () => {
  const file = lockFile();
  file.check(first[0]);
  file.check(...first);
  expect(file.failure(...release(second))).toMatch(/Sword\.power: property "power" of Sword is gone/);
  file.check(...release(second, () => version(2)));
  // The migration to version 2 does not run for the saves of version 2.
  const third = release([{ ...second[0], runes: [] }], () => version(2));
  expect(file.failure(...third).match(/^- .*?:/gm)).toEqual(["- Sword.runes:"]);
  file.accept(...third);
  vi.stubEnv("CI", "true");
  expect(file.failure(...third)).toBe("");
});
