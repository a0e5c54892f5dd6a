import { createMapper, type OnLoss, type Schema, stringify, type TagwireError, t } from "tagwire";
import { expectAssignable, expectError, expectType } from "tsd";
import { load } from "./model.js";

// Constants
class Terrain {
  static readonly LAVA = new Terrain(9);
  static readonly ICE = new Terrain(0);
  static readonly ALL = [Terrain.LAVA, Terrain.ICE];
  private constructor(readonly heat: number) {}
  static hottest(): Terrain {
    return Terrain.LAVA;
  }
}
type Think = (monster: Monster) => void;
declare const patrol: Think;
declare class Moods {
  mood: string;
  static calm(monster: Monster): void;
  static angry(monster: Monster): void;
}
class Monster {
  floor = Terrain.ICE;
  think = patrol;
}
expectType<Schema<Terrain>>(t.constant({ LAVA: Terrain.LAVA }));
expectType<Schema<Terrain>>(t.constant(Terrain, { aliases: { MAGMA: "LAVA" } }));
expectType<Schema<Terrain | Think>>(t.constant({ LAVA: Terrain.LAVA, patrol }));
expectType<Schema<typeof Monster | typeof Moods>>(t.constant({ Monster, Moods }));
expectType<Schema<Terrain>>(t.constant({} as Record<string, Terrain>));
t.class(Monster, { fields: { floor: t.constant(Terrain), think: t.constant({ patrol }) } });
t.class(Monster, { fields: { floor: t.ignore, think: t.constant(Moods) } });
expectError(t.class(Monster, { fields: { floor: t.constant({ patrol }) } }));
expectError(t.constant({ patrol }, { aliases: { walk: "patrl" } }));
expectError(t.constant(Terrain, { aliases: { EVERY: "ALL" } }));

// Other programs' numbers and collections
expectType<Schema<bigint>>(t.int64);
expectType<Schema<Set<bigint>>>(t.values(t.set(t.int64), { type: "Ids", alwaysId: false }));
expectError(t.values(t.array(t.int), { type: 1 }));

// A converter's context has the type that either function gives it.
const byId = t.convert(t.int, {
  encode: (monster: Monster, all: Monster[]) => all.indexOf(monster),
  decode(id, all) {
    expectType<Monster[]>(all);
    return all[id];
  },
});
expectType<Monster>(load(byId));
stringify(byId, new Monster(), { context: [] });
expectError(t.convert(t.int, { encode: (value: number, context) => context.id + value, decode: Number }));

// A getter without a setter, whose object is filled in place
class Body {
  readonly #position = { x: 0 };
  get position(): { x: number } {
    return this.#position;
  }
}
expectType<Schema<Body>>(t.class(Body, { fields: { position: t.object({ x: t.int }) } }));
expectError(t.class(Body, { fields: { position: t.object({ x: t.string }) } }));

// Losses
expectAssignable<OnLoss>("error");
createMapper({ shared: "all", onLoss: (loss) => expectType<TagwireError>(loss) });
expectError(createMapper({ onLoss: "throw" }));

// t.lazy keeps the type of a schema that is a type parameter.
export function later<T, S extends Schema<T>>(schema: S, usual: T): Schema<T> {
  return t.lazy(() => schema).default(usual);
}
expectType<Schema<number>>(t.lazy<number>(() => t.int));
