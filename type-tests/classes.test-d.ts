import { type Schema, t } from "tagwire";
import { expectError, expectType } from "tsd";
import { GrassTile, type MapTile, place, tiles, type WorldMap, world } from "./model.js";

expectType<Schema<WorldMap>>(world);

class Point {
  constructor(
    readonly x: number,
    readonly y: number,
  ) {}
}
expectType<Schema<Point>>(t.class(Point, { args: ["x", "y"], fields: place }));

// Every data property is listed or ignored. Methods and callbacks need not be.
class Hero {
  name = "";
  cache?: string[];
  onHit: (() => void) | null = null;
  private level = 1;
  train(): number {
    return ++this.level;
  }
}
expectType<Schema<Hero>>(
  t.class(Hero, { fields: { name: t.string, cache: t.ignore }, privateFields: { level: t.int } }),
);
expectType<Schema<Hero>>(t.class(Hero, { fields: { name: t.string }, partial: true }));
expectError(t.class(Hero));
expectError(t.class(Hero, { fields: { name: t.string } }));
expectError(t.class(Hero, { fields: { name: t.string, cache: t.ignore, level: t.int } }));
expectError(t.class(Hero, { fields: { name: t.int }, partial: true }));
expectError(t.class(Hero, { fields: { name: "string" }, partial: true }));
expectError(t.class(Hero, { partial: true, unknownField: "keep" }));

class Indexed {
  [key: string]: unknown;
  size = 0;
}
expectType<Schema<Indexed>>(t.class(Indexed, { fields: { size: t.int } }));
expectError(t.class(Indexed));

// A schema gives the property's type, and covers all its values.
declare const holder: <T>() => new () => { value: T };
type Nested = string | readonly Nested[];
type MutableNested = string | MutableNested[];
declare const nested: Schema<MutableNested>;
t.class(holder<readonly number[]>(), { fields: { value: t.array(t.int) } });
t.class(holder<readonly (readonly number[])[]>(), { fields: { value: t.grid(t.int) } });
t.class(holder<readonly [number, string]>(), { fields: { value: t.tuple([t.int, t.string]) } });
t.class(holder<ReadonlyMap<string, MapTile>>(), { fields: { value: t.map(t.string, tiles.seal()) } });
t.class(holder<ReadonlySet<string>>(), { fields: { value: t.set(t.string) } });
t.class(holder<MapTile | null>(), { fields: { value: tiles.seal().nullable() } });
t.class(holder<unknown>(), { fields: { value: t.json } });
t.class(holder<Nested>(), { fields: { value: nested } });
expectError(t.class(holder<number>(), { fields: { value: t.int.nullable() } }));
expectError(t.class(holder<number | null>(), { fields: { value: t.int } }));
expectError(t.class(holder<number | undefined>(), { fields: { value: t.int.default(0) } }));
expectError(t.class(holder<string>(), { fields: { value: t.enum(["a", "b"]) } }));
expectError(t.class(holder<Date | Point>(), { fields: { value: t.date } }));
expectError(t.class(holder<(MapTile | null)[][]>(), { fields: { value: t.grid(tiles) } }));
expectError(t.class(holder<Map<string, number | null>>(), { fields: { value: t.map(t.string, t.int) } }));
expectError(t.class(holder<GrassTile>(), { fields: { value: tiles } }));

class Chunk {
  heights = new Uint8Array(4);
  constructor(
    readonly light: Uint8Array,
    readonly layers: Uint8Array[],
  ) {}
}
const bytes = t.typedArray(Uint8Array);
expectType<Schema<Chunk>>(
  t.class(Chunk, {
    args: ["light", "layers"],
    fields: { heights: bytes, light: bytes, layers: t.array(bytes) },
  }),
);
expectError(t.class(holder<Uint8Array>(), { fields: { value: t.typedArray(Int8Array) } }));

// args fit the constructor.
class Sign {
  constructor(
    readonly text: string,
    readonly size = 1,
    readonly note?: string,
  ) {}
}
const sign = { text: t.string, size: t.int, note: t.string.optional() };
expectType<Schema<Sign>>(t.class(Sign, { args: ["text"], fields: sign }));
expectType<Schema<Sign>>(t.class(Sign, { args: ["text", "size", "note"], fields: sign }));
expectError(t.class(Sign, { fields: sign }));
expectError(t.class(Sign, { args: ["size", "text"], fields: sign }));
expectError(t.class(Sign, { args: ["note"], fields: sign }));
expectError(t.class(Sign, { args: ["txt"], fields: sign }));
expectError(t.class(Sign, { args: ["text"], fields: { ...sign, text: t.ignore } }));
expectError(t.class(Point, { args: ["x", "y", "x"], fields: place }));

declare class Path {
  constructor(...steps: number[]);
  from: number;
  to: number;
  [Symbol.toStringTag]: string;
}
expectType<Schema<Path>>(t.class(Path, { args: ["from", "to"], fields: { from: t.int, to: t.int } }));

class Secret {
  constructor(private readonly code: number) {}
  opens(code: number): boolean {
    return code === this.code;
  }
}
expectType<Schema<Secret>>(t.class(Secret, { args: ["code"], privateFields: { code: t.int } }));
expectError(t.class(Secret, { args: ["code"], privateFields: { code: t.string } }));

// create
class Shop {
  note?: string;
  private constructor(readonly name: string) {}
  static open(fields: { name: string; note?: string }): Shop {
    return Object.assign(new Shop(fields.name), fields);
  }
}
const shop = { name: t.string, note: t.string.optional() };
expectType<Schema<Shop>>(t.class(Shop, { fields: shop, create: Shop.open }));
t.class(Shop, {
  create(fields, context) {
    expectType<{ name: string; note?: string }>(fields);
    expectType<unknown>(context);
    return Shop.open(fields);
  },
  fields: shop,
  afterLoad: (instance) => expectType<Shop>(instance),
});
t.class(Shop, {
  args: ["name"],
  fields: shop,
  create(fields, open: typeof Shop.open) {
    expectType<{ name: string }>(fields);
    return open(fields);
  },
  afterLoad: (instance, shops: Shop[]) => shops.push(instance),
});
expectError(t.class(Shop, { args: ["name"], fields: shop }));
expectError(t.class(Shop, { args: ["note"], fields: shop, create: Shop.open }));
expectError(t.class(Shop, { fields: shop, create: () => new GrassTile(0, 0) }));

// Recursion needs one annotation, on the constant or on the function.
class Link {
  constructor(readonly next: Link | null) {}
}
const link: Schema<Link> = t.class(Link, { args: ["next"], fields: { next: t.lazy(() => link).nullable() } });
const chain = t.class(Link, {
  args: ["next"],
  fields: { next: t.lazy((): Schema<Link> => chain).nullable() },
});
expectType<Schema<Link>>(chain);
