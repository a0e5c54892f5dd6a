import { parse, registry, stringify, t } from "tagwire";
import { beforeEach, describe, expect, it } from "vitest";
import { allowFallback } from "../../support/engine.js";
import { lossesOf, make, restored, restoredBothWays } from "../../support/exact.js";
import { refuses, shapeOf } from "../../support/helpers.js";

// The compiled engine leaves an object that needs a migration to the other.
beforeEach(allowFallback);

class Entity {
  x = 0;
}
class Actor extends Entity {
  xp = 0;
}
class Boss extends Actor {
  phase = 1;
}
class Rock extends Entity {}

const root = (options = {}) => registry(Entity, { fields: { x: t.int }, ...options });
const privateFields = { xp: t.int };
const phase = { fields: { phase: t.int } };
const same = (old) => old;
const addXp = { version: 2, migrations: { 1: (old) => ({ ...old, xp: 100 }) } };
const doubleXp = {
  version: 3,
  migrations: { ...addXp.migrations, 2: (old) => ({ ...old, xp: old.xp * 2 }) },
};

describe("a branch", () => {
  it("hands its fields, migrations and hook to its members, and shares the registry's tags", () => {
    const calls = [];
    const hook = (name) => ({ afterLoad: () => calls.push(name) });
    const entities = root(hook("entity")).register("rock", Rock);
    const actors = entities.branch(Actor, { privateFields, ...addXp, ...hook("actor") });
    actors.register("actor", Actor).register("boss", Boss, { ...phase, ...hook("boss") });

    const text = '{"type":"boss","$version.1":2,"x":0,"xp":5,"phase":1}';
    expect(stringify(entities, make(Boss, { xp: 5 }), { onLoss: "error" })).toBe(text);
    expect(parse(actors, text)).toStrictEqual(make(Boss, { xp: 5 }));
    expect(calls).toEqual(["entity", "actor", "boss"]);
    expect(parse(entities, '{"type":"boss","x":0,"phase":1}').xp).toBe(100);
    expect([entities.tags, actors.tags]).toEqual([
      ["rock", "actor", "boss"],
      ["actor", "boss"],
    ]);
  });

  it("is the schema of its class's descendants only", () => {
    const entities = root().register("rock", Rock);
    const actors = entities.branch(Actor, { privateFields }).register("boss", Boss, phase);
    refuses(() => stringify(actors, new Rock()), "wrong_type", []);
    expect(() => parse(actors, '{"type":"rock","x":0}')).toThrow(/Actor/);
    refuses(() => stringify(actors, new Actor()), "unregistered_class", []);
    refuses(() => actors.register("stone", Rock), "invalid_definition", [], /does not extend Actor/);
    refuses(() => actors.register("rock", Actor), "invalid_definition", [], /used by both/);
  });

  it("counts its own versions, and migrates from the registry down", () => {
    const steps = [];
    const step = (name) => ({ version: 2, migrations: { 1: (old) => steps.push(name) && old } });
    const entities = root(step("entity"));
    entities
      .branch(Actor, { privateFields, ...step("actor") })
      .branch(Boss, { ...phase, ...step("bosses"), name: "boss" })
      .register("boss", Boss, step("boss"));
    const migrated = (markers) => {
      parse(entities, JSON.stringify({ type: "boss", x: 0, xp: 0, phase: 1, ...markers }));
      return steps.splice(0);
    };
    const current = { $baseVersion: 2, "$version.1": 2, "$version.boss": 2, $version: 2 };
    expect(JSON.parse(stringify(entities, new Boss()))).toMatchObject(current);
    expect(migrated({})).toEqual(["entity", "actor", "bosses", "boss"]);
    expect(migrated({ ...current, "$version.1": undefined })).toEqual(["actor"]);
    expect(migrated(current)).toEqual([]);
    refuses(() => migrated({ "$version.1": 3 }), "newer_version", ["$version.1"], /Actor/);
  });

  it.each([{}, { content: "data" }, { layout: "external" }, { layout: "array" }])(
    "takes part in cycles, with %o",
    (layout) => {
      class Hunter extends Actor {
        prey = null;
      }
      const entities = root(layout);
      const actors = entities.branch(Actor, { privateFields, ...addXp });
      actors.register("hunter", Hunter, { fields: { prey: actors } });
      const hunter = make(Hunter, { xp: 1 });
      hunter.prey = make(Hunter, { xp: 2, prey: hunter });
      const value = { one: hunter, other: hunter.prey };
      for (const copy of restoredBothWays(t.object({ one: entities, other: actors }), value))
        expect(shapeOf(copy)).toEqual(shapeOf(value));
    },
  );

  it("hands down its args", () => {
    class Named extends Entity {
      constructor(name) {
        super();
        this.name = name.toString();
      }
    }
    class Pet extends Named {}
    const named = root().branch(Named, { fields: { name: t.string }, args: ["name"] });
    expect(restored(named.register("pet", Pet), new Pet("Rex"))).toStrictEqual(new Pet("Rex"));
  });

  it("is sealed with its registry", () => {
    const entities = root();
    const actors = entities.branch(Actor, { privateFields });
    entities.seal();
    refuses(() => actors.register("actor", Actor), "invalid_definition", [], /sealed/);
  });
});

describe("the flat form", () => {
  it("reports a function that the member above saves as a constant", () => {
    const think = t.constant({ same });
    const entities = root()
      .register("actor", Actor, { privateFields, fields: { think } })
      .register("boss", Boss, { privateFields, ...phase });
    const save = () => stringify(entities, make(Boss, { think: same }), { onLoss: "error" });
    refuses(save, "data_loss", ["think"], /\.branch\(Actor/);
  });

  it("gives a member nothing of another, and points to branch", () => {
    const entities = root()
      .register("actor", Actor, { privateFields, ...addXp, afterLoad: same })
      .register("boss", Boss, phase);
    expect(stringify(entities, new Boss(), { onLoss: "ignore" })).toBe('{"type":"boss","x":0,"phase":1}');
    expect(lossesOf((options) => stringify(entities, new Boss(), options))).toEqual([
      [[], expect.stringMatching(/afterLoad of Actor does not run for Boss.*\.branch\(Actor/)],
      [["xp"], expect.stringMatching(/\.branch\(Actor/)],
    ]);
  });
});

describe("a class that moved to a branch with its migrations", () => {
  const flat = root().register("actor", Actor, { privateFields, ...addXp });
  const oldSave = stringify(flat, make(Actor, { xp: 7 }));
  const moved = (versions, own = {}) =>
    root()
      .branch(Actor, { privateFields, ...versions })
      .register("actor", Actor, own);

  it("loads its old saves, running just the steps that they lack", () => {
    expect(oldSave).toBe('{"type":"actor","$version":2,"x":0,"xp":7}');
    expect(parse(moved(addXp), oldSave).xp).toBe(7);
    expect(parse(moved(doubleXp), oldSave).xp).toBe(14);
    expect(parse(moved(doubleXp), '{"type":"actor","x":0}').xp).toBe(200);
    refuses(() => parse(moved(addXp), oldSave.replace(":2", ":3")), "newer_version", ["$version"]);
  });

  it("leaves the old saves of its subclass to the branch's first step", () => {
    const entities = root()
      .branch(Actor, { privateFields, ...addXp })
      .register("boss", Boss, phase);
    expect(parse(entities, '{"type":"boss","x":0,"phase":3}')).toStrictEqual(
      make(Boss, { xp: 100, phase: 3 }),
    );
  });

  it("keeps the version of a subclass that had its own", () => {
    const own = { ...phase, version: 2, migrations: { 1: (old) => ({ ...old, phase: 9 }) } };
    const entities = root()
      .branch(Actor, { privateFields, ...addXp })
      .register("boss", Boss, own);
    const loaded = parse(entities, '{"type":"boss","$version":2,"x":0,"phase":3}');
    expect(loaded).toStrictEqual(make(Boss, { xp: 100, phase: 3 }));
  });
});
