import { registry, t } from "tagwire";

class Entity {
  x = 1;
}
class Actor extends Entity {
  xp = 2;
}
class Boss extends Actor {
  rival = null;
}

/** A step that runs on a current save shows in what is loaded. */
const upTo = (version) => ({
  version,
  migrations: Object.fromEntries(
    Array.from({ length: version - 1 }, (_, at) => [at + 1, (old) => ({ ...old, x: -1 })]),
  ),
});

function entitiesWith(options, versions = (_) => ({})) {
  const entities = registry(Entity, { fields: { x: t.int }, ...options, ...versions(2) });
  entities
    .branch(Actor, { fields: { xp: t.int }, ...versions(3) })
    .register("actor", Actor)
    .branch(Boss, { name: "bosses", fields: { rival: entities.nullable() }, ...versions(4) })
    .register("boss", Boss, versions(5));
  return t.array(entities);
}

const boss = new Boss();
boss.rival = boss;
const twice = (value) => [value, value];
const CONSTANTS = { LAVA: { heat: 9 }, patrol: () => "patrol" };

/** By file name, a schema, the value that the file holds, and the mapper's options. */
export const frozenAdditions = {
  branches: [entitiesWith({}, upTo), [new Actor(), new Boss()]],
  "array-layout": [entitiesWith({ layout: "array" }), [new Actor(), boss, boss]],
  constants: [t.array(t.constant(CONSTANTS)), [CONSTANTS.LAVA, CONSTANTS.patrol, CONSTANTS.LAVA]],
  int64: [t.array(t.int64), [0n, 2n ** 53n + 1n, -(2n ** 63n), 2n ** 64n - 1n]],
  values: [
    t.tuple([
      t.array(t.values(t.array(t.int))),
      t.values(t.set(t.string), { type: "HashSet" }),
      t.values(t.array(t.int), { alwaysId: false }),
    ]),
    [[...twice([1]), []], new Set(["a"]), [2]],
  ],
  "shared-all": [
    t.tuple([
      t.array(t.object({ n: t.int })),
      t.grid(t.int),
      t.array(t.map(t.string, t.date)),
      t.array(t.record(t.string)),
      t.array(t.json),
      t.array(t.typedArray(Uint8Array)),
    ]),
    [
      twice({ n: 1 }),
      twice([1]),
      twice(new Map(twice(new Date(0)).map((date, at) => [`day ${at}`, date]))),
      [...twice({ a: "b" }), { $ref: "1" }],
      twice({ list: [1] }),
      twice(Uint8Array.of(1, 2)),
    ],
    { shared: "all" },
  ],
};
