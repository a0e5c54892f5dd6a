// A user's module, compiled against the packed package by .ci/typescript-versions.
// Everything is exported, so the compiler must be able to name each type in a declaration file.
import { createMapper, LinkedList, registry, type Schema, t } from "tagwire";

export abstract class Tile {
  abstract readonly type: string;
  note?: string;
  constructor(readonly x: number) {}
}
export class Grass extends Tile {
  readonly type = "GRASS";
}
export class River extends Tile {
  readonly type = "RIVER";
  flow: "UP" | "DOWN" | null = null;
}
export class World {
  tiles: readonly Tile[][] = [];
  river = new LinkedList<Tile>();
  heights = new Uint8Array(4);
  cache = new Map<string, Tile>();
  constructor(readonly light: Uint8Array) {}
}
export class Reply<T> {
  note?: string;
  constructor(readonly data: T | null) {}
  static of<T>(fields: { data: T | null; note?: string }): Reply<T> {
    return Object.assign(new Reply(fields.data), fields);
  }
}

export const note = t.string.optional();
export const bytes = t.typedArray(Uint8Array);
export const transient = { cache: t.ignore };
export const noTiles = registry(Tile, { args: ["x"], fields: { x: t.int, note } });
export const tiles = noTiles
  .register("GRASS", Grass)
  .register("RIVER", River, { fields: { flow: t.enum(["UP", "DOWN"]).nullable() } });
export const sealed = tiles.seal();
export const modded = registry(Tile, {
  partial: true,
  unknownTags: "keep",
  create: (fields, _, { Class }) => new Class(fields),
}).register("GRASS", Grass);
export const world = t.class(World, {
  args: ["light"],
  fields: { ...transient, tiles: t.grid(tiles), river: t.linkedList(tiles), heights: bytes, light: bytes },
});
export const shape = t.tagged("kind", { dot: t.object({ note }), blob: t.object({ data: t.json }) });
export const response = <T>(data: Schema<T>) => t.object({ data: data.nullable(), note });
export const reply = <T>(data: Schema<T>) =>
  t.class(Reply<T>, { fields: { data: data.nullable(), note }, create: (fields) => Reply.of(fields) });
export const mapper = createMapper({ naming: "snake_case" });

// @ts-expect-error: flow is not listed
noTiles.register("RIVER", River);
// @ts-expect-error: flow can be null
noTiles.register("RIVER", River, { fields: { flow: t.enum(["UP", "DOWN"]) } });
// @ts-expect-error: note can be missing
registry(Tile, { fields: { x: t.int, note: t.string } });
// @ts-expect-error: note does not fit the constructor
noTiles.register("GRASS", Grass, { args: ["note"] });
// @ts-expect-error: World is no Tile
noTiles.register("WORLD", World);
// @ts-expect-error: the class has another tag
noTiles.register("GRAS", Grass);
// @ts-expect-error: the tag is taken
tiles.register("GRASS", Grass);
