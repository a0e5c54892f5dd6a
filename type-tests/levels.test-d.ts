import { registry, type Schema, type SealedRegistry, t, type UnknownVariant } from "tagwire";
import { expectError, expectType } from "tsd";
import { load, place } from "./model.js";

// construct: false asks nothing of the constructor, and still asks for every property.
class Sprite {
  frame = 0;
  private constructor(private readonly canvas: object) {}
  draw(): object {
    return this.canvas;
  }
}
const frame = { frame: t.int };
expectType<Schema<Sprite>>(
  t.class(Sprite, { construct: false, fields: frame, privateFields: { canvas: t.ignore } }),
);
expectError(t.class(Sprite, { construct: true, fields: frame }));
expectError(t.class(Sprite, { construct: false }));
expectError(t.class(Sprite, { construct: false, fields: frame, args: ["frame"] }));
expectError(t.class(Sprite, { construct: "no", fields: frame }));
const bare = { construct: false, fields: frame };
t.class(Sprite, bare);

abstract class Entity {
  abstract readonly type: string;
  constructor(
    public x: number,
    public y: number,
  ) {}
}
class Rock extends Entity {
  readonly type = "rock";
}
class Actor extends Entity {
  readonly type: string = "actor";
  hp = 1;
  sprite?: Sprite;
  protected xp = 0;
  constructor(team: { size: number }) {
    super(0, 0);
    team.size++;
  }
}
class Boss extends Actor {
  override readonly type = "boss";
  phase = 0;
}
class Ghost extends Actor {
  constructor() {
    super({ size: 0 });
  }
}
const actor = { hp: t.int, sprite: t.ignore };
const phase = { phase: t.int };

// It is inherited, until a level says how instances are built.
const made = registry(Entity, { fields: place, construct: false });
made.register("rock", Rock).register("actor", Actor, { fields: actor });
made.register("rock", Rock, { args: ["x", "y"] });
made.register("rock", Rock, { create: ({ x, y }) => new Rock(x, y) });
made.register("ghost", Ghost, { fields: actor, construct: true });
expectError(made.register("rock", Rock, { construct: true }));
expectError(made.register("rock", Rock, { args: ["x"] }));
expectError(made.branch(Actor, { fields: actor, construct: true }).register("actor", Actor));

const entities = registry(Entity, { args: ["x", "y"], fields: place });
entities.register("rock", Rock, { construct: true });
entities.register("actor", Actor, { fields: actor, construct: false });
expectError(entities.register("actor", Actor, { fields: actor }));

// Branches
const actors = entities.branch(Actor, {
  name: "actor",
  construct: false,
  fields: actor,
  privateFields: { xp: t.int },
  version: 2,
  migrations: { 1: (old) => ({ ...old, xp: 0 }) },
  afterLoad: (loaded) => expectType<Actor>(loaded),
});
expectType<Actor>(load(actors));
expectType<Schema<Boss>>(actors.of(Boss));
expectType<SealedRegistry<Actor | Boss, "actor" | "boss">>(
  actors.register("actor", Actor).register("boss", Boss, { fields: phase }).seal(),
);
expectType<Boss>(load(actors.branch(Boss, { fields: phase }).register("boss", Boss)));
actors.register("boss", Boss, {
  fields: phase,
  create(fields) {
    expectType<{ x: number; y: number; hp: number; xp: number; phase: number }>(fields);
    return new Boss({ size: 0 });
  },
});
entities
  .branch(Actor, {
    args: ["type", "x"],
    fields: actor,
    create(fields, team: { size: number }, { Class }) {
      expectType<{ type: string; x: number }>(fields);
      return new Class(team);
    },
  })
  .register("boss", Boss, { fields: phase });
entities.branch(Rock).register("rock", Rock);
entities.branch(Actor, { partial: true, construct: false }).register("boss", Boss, { fields: phase });
expectType<Rock | UnknownVariant>(
  load(registry(Entity, { fields: place, unknownTags: "keep" }).branch(Rock)),
);
expectError(entities.branch(Actor));
expectError(entities.branch(Date));
expectError(entities.branch(Actor, { fields: { ...actor, x: t.int } }));
expectError(entities.branch(Actor, { fields: actor, tag: "kind" }));
expectError(entities.branch(Actor, { fields: actor }).register("actor", Actor));
expectError(actors.register("rock", Rock));
expectError(actors.register("boss", Boss));
expectError(actors.register("boss", Boss, { fields: { ...phase, hp: t.int } }));
expectError(actors.of(Rock));
expectError(actors.seal().branch(Boss, { fields: phase }));
